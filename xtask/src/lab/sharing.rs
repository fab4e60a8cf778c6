//! Pipelines in which the binary meets a program that prompts or pages.
//!
//! The programs and the pty are real. The terminal and the user are played, so that a run is quick
//! enough to repeat by the hundred.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::{Duration, Instant};

use super::stage::Group;
use super::{report, tally};
use crate::pty::{self, Pty};
use crate::tools::{self, command, quote};
use crate::{Result, fixtures};

pub const PACKAGES: &[&str] = &["openssh-client", "sudo", "less", "fzf", "jq", "git", "strace"];

const SECRET: &str = "kq7-vz9-xj4";
const ROUND_TRIPS: [Duration; 2] = [Duration::ZERO, Duration::from_millis(50)];

/// How long the binary starts after the other program, in milliseconds. Below zero it is first.
const LAGS: [i32; 15] = [0, 2, -2, 5, -5, 10, -10, 20, -20, 45, -45, 90, -90, 200, -200];

const LIMIT: Duration = Duration::from_secs(6);

/// A run with a user mostly waits. The others are timed, and go one at a time.
const JOBS: usize = 6;

/// In a script, `own` is the binary, and `other` runs the other program. Each waits out its lag.
struct Case {
    name: &'static str,
    script: &'static str,
    /// What the user waits to see, and then types.
    user: Option<(&'static str, Keys)>,
    /// What the screen must show in the end.
    outcome: &'static str,
}

#[derive(Clone, Copy)]
enum Keys {
    Secret,
    /// Without Enter, so a pager that was left in line mode never gets it.
    Key(u8),
}

const fn prompt(name: &'static str, script: &'static str, cue: &'static str) -> Case {
    Case { name, script, user: Some((cue, Keys::Secret)), outcome: "accepted" }
}

const fn pager(name: &'static str, script: &'static str, cue: &'static str, key: u8) -> Case {
    Case { name, script, user: Some((cue, Keys::Key(key))), outcome: "" }
}

const fn alone(script: &'static str) -> Case {
    Case { name: script, script, user: None, outcome: "light" }
}

/// The accounts are those in `etc`, in a mount namespace that ends with the run.
const SUDO: &str = "other unshare -m sh -c 'for f in passwd shadow sudoers; do mount --bind etc/$f /etc/$f; done
    exec setpriv --reuid 54321 --regid 54321 --clear-groups sudo -k -p Password: echo accepted' | { own; cat; }";

const CASES: &[Case] = &[
    prompt("ssh-keygen | prog", "other ssh-keygen -y -f key | { own; cat; }", "passphrase"),
    prompt("sudo | prog", SUDO, "Password:"),
    prompt(
        "read -s | prog",
        "other bash -c 'read -rsp Password: word </dev/tty; [ $word = $(cat secret) ] && echo accepted' | { own; cat; }",
        "Password:",
    ),
    pager("prog | less", "{ own; seq 1000 1200; } | other less", ":\x1b[K", b'q'),
    pager(
        "prog --stream stderr | less",
        "{ own --stream stderr get theme; seq 1000 1200; } | other less",
        "1001",
        b'q',
    ),
    pager(
        "prog --stream stderr | more",
        "{ own --stream stderr get theme; seq 1000 1200; } | other more",
        "More",
        b'q',
    ),
    pager(
        "prog --stream stderr | fzf",
        "{ own --stream stderr get theme; seq 1000 1200; } | other fzf",
        "1001",
        b'\r',
    ),
    alone("echo $(own get theme)"),
    alone("own --json | jq .theme.value"),
    alone("echo x | own get theme"),
    alone("git log | own get theme"),
    // As in a strict snap.
    Case {
        name: "locks refused",
        ..alone("strace -qq -o /dev/null -e inject=fcntl:error=EACCES $BINARY get theme")
    },
];

pub fn run(binary: &Path, args: &super::Args) -> Result {
    let home = furnish()?;
    let exchanges = fixtures::exchanges(&fixtures::named("xterm")?);
    let is_chosen = |case: &&Case| {
        args.names.is_empty() || args.names.iter().any(|name| case.name.contains(name))
    };
    let mut outcomes = Vec::new();
    for case in CASES.iter().filter(is_chosen) {
        if case.script == SUDO && !rustix::process::geteuid().is_root() {
            println!("{:<58}not run: it needs root", case.name);
            continue;
        }
        for trip in ROUND_TRIPS {
            let runs = tools::in_parallel(
                &Vec::from_iter(0..args.runs),
                if case.user.is_some() { JOBS } else { 1 },
                |&run| {
                    let lag = if case.user.is_some() { LAGS[run % LAGS.len()] } else { 0 };
                    let script = script(case, binary, home.path(), lag);
                    // Some users type the moment that they see the prompt.
                    let reaction = Duration::from_millis([150, 20, 400, 60][run % 4]);
                    play(case, &script, &exchanges, trip, reaction)
                        .map_err(|error| format!("lag {lag} ms: {error}"))
                },
            );
            let mut times: Vec<_> = runs.iter().flatten().collect();
            times.sort();
            let problems: Vec<_> = runs.iter().filter_map(|run| run.clone().err()).collect();
            let median = times.get(times.len() / 2).filter(|_| case.user.is_none());
            let median = median.map_or(String::new(), |time| format!(", in {time:.0?}"));
            let title =
                format!("{}, {trip:?} link: {} of {}{median} ", case.name, times.len(), args.runs);
            outcomes.push(report(&title, &problems));
        }
    }
    tally(&outcomes)
}

/// A folder with a locked key, an account that may use sudo, and a history to list.
fn furnish() -> Result<tempfile::TempDir> {
    let home = tempfile::tempdir()?;
    fs::set_permissions(&home, fs::Permissions::from_mode(0o755))?;
    fs::write(home.path().join("secret"), SECRET)?;
    let script = r#"ssh-keygen -q -t ed25519 -a 1 -C accepted -N $(cat secret) -f key
        mkdir etc; printf 'root:x:0:0::/:/bin/sh\nlab:x:54321:54321::/:/bin/sh\n' > etc/passwd
        perl -e 'print "root:*:1::::::\nlab:", crypt($ARGV[0], q($6$lab$)), ":1::::::\n"' $(cat secret) > etc/shadow
        printf 'Defaults use_pty, !fqdn, !lecture, !syslog\nlab ALL=(ALL) ALL\n' > etc/sudoers; chmod 440 etc/sudoers
        git init -q; git -c user.name=lab -c user.email=lab@example.com commit -q --allow-empty -m first"#;
    tools::run(command("sh").args(["-ec", script]).current_dir(&home))?;
    Ok(home)
}

/// Job control is on, as in an interactive shell.
fn script(case: &Case, binary: &Path, home: &Path, lag: i32) -> String {
    let wait =
        |millis: i32| if millis > 0 { format!("sleep 0.{millis:03};") } else { String::new() };
    let (own, other, binary) = (wait(lag), wait(-lag), quote(binary));
    format!(
        "set -m; cd {}; BINARY={binary}; own() {{ {own} {binary} \"$@\"; }}; other() {{ {other} \"$@\"; }}\n{}; :",
        quote(home),
        case.script
    )
}

/// Returns how long the script took, or the harm that was done.
fn play(
    case: &Case,
    script: &str,
    exchanges: &[(Vec<u8>, Vec<u8>)],
    trip: Duration,
    reaction: Duration,
) -> Result<Duration> {
    let pty = Pty::open(pty::SIZE)?;
    let (modes, mut send) = (pty.modes(), pty::delayed(pty.master.try_clone()?, trip));
    let mut shell = pty.shell(script)?;
    shell.env_clear().envs([
        ("PATH", "/usr/bin:/usr/sbin"),
        ("TERM", "xterm-256color"),
        ("LANG", "C.UTF-8"),
    ]);
    let (start, mut child) = (Instant::now(), Group(shell.spawn()?));
    let (mut screen, mut answered, mut keys, mut due) = (Vec::new(), 0, None, None);
    let shows = |screen: &[u8], text: &str| String::from_utf8_lossy(screen).contains(text);
    let mut took = None;
    // The last replies may still be on their way when the script ends.
    while took.is_none_or(|took| start.elapsed() < took + trip + Duration::from_millis(10)) {
        screen.extend(pty::read_within(&pty.master, Duration::from_millis(2))?);
        let mut replies = Vec::new();
        let from = answered;
        for at in from..screen.len() {
            if let Some((query, reply)) =
                exchanges.iter().find(|(query, _)| screen[at..].starts_with(query))
            {
                replies.extend(reply);
                answered = at + query.len();
            }
        }
        if let Some((_, wanted)) =
            case.user.filter(|(cue, _)| keys.is_none() && shows(&screen, cue))
        {
            let typed: Vec<u8> = match wanted {
                Keys::Secret => format!("{SECRET}\r").into(),
                Keys::Key(key) => vec![key],
            };
            (keys, due) = (Some(typed.into_iter()), Some(Instant::now() + reaction));
        }
        if due.is_some_and(|due| due <= Instant::now()) {
            replies.extend(keys.as_mut().and_then(Iterator::next));
            due = Some(Instant::now() + Duration::from_millis(12));
        }
        send(replies);
        took = took.or(child.0.try_wait()?.map(|_| start.elapsed()));
        if start.elapsed() > LIMIT {
            return Err(format!(
                "stuck, after {}",
                screen[screen.len().saturating_sub(120)..].escape_ascii()
            )
            .into());
        }
    }
    let harm = match () {
        () if SECRET
            .as_bytes()
            .windows(4)
            .any(|piece| screen.windows(4).any(|shown| shown == piece)) =>
        {
            "the secret was shown"
        }
        () if !shows(&screen, case.outcome) => "the outcome is missing",
        () if shows(&screen, "^[") => "a reply was echoed",
        () if pty.modes() != modes => "the modes were changed",
        () if !pty.left_over(Duration::from_millis(5))?.is_empty() => {
            "input was left for the shell"
        }
        () => return Ok(took.unwrap_or_default()),
    };
    Err(harm.into())
}
