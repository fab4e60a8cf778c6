//! The binary beside programs that use the terminal too: prompts, pagers, shells and TUIs.
//!
//! The programs and the pty are real. The terminal and the user are played, so that a run is quick
//! enough to repeat by the hundred.

mod cases;
mod load;
mod recipe;
mod sshd;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::{Duration, Instant};

use self::cases::{CASES, Case, SECRET};
use self::load::Load;
use self::sshd::Sshd;
use super::stage::Group;
use super::{report, tally};
use crate::pty::{self, Pty};
use crate::tools::{self, command, quote, root};
use crate::{Result, fixtures};

pub const PACKAGES: &[&str] = &[
    "openssh-client",
    "openssh-server",
    "bubblewrap",
    "runsc",
    "sudo",
    "less",
    "fzf",
    "jq",
    "git",
    "strace",
    "fish",
    "zsh",
    "tmux",
    "python3",
    "nodejs",
];

const SLOW_LINK: Duration = Duration::from_millis(50);

/// Each round trip and load under which a case is run.
const CONDITIONS: [(Duration, Load); 3] =
    [(Duration::ZERO, Load::Idle), (SLOW_LINK, Load::Idle), (SLOW_LINK, Load::Busy)];

/// How long the binary starts after the other program, in milliseconds. Below zero it is first.
const LAGS: [i32; 15] = [0, 2, -2, 5, -5, 10, -10, 20, -20, 45, -45, 90, -90, 200, -200];

const FILES: &str = "xtask/src/lab/sharing";

const LIMIT: Duration = Duration::from_secs(6);

/// A run with a user mostly waits, and one under load is not timed. The others are timed, and go one at a time.
const JOBS: usize = 6;

pub fn run(binary: &Path, args: &super::Args) -> Result {
    let home = furnish()?;
    let exchanges = fixtures::exchanges(&fixtures::named("xterm")?);
    // Some cases run it as a user who may not enter the checkout.
    fs::copy(binary, home.path().join("termcap"))?;
    let _sshd = Sshd::start(home.path())?;
    let is_chosen =
        |case: &str| args.names.is_empty() || args.names.iter().any(|name| case.contains(name));
    let mut outcomes = Vec::new();
    for case in CASES.iter().filter(|case| is_chosen(case.name)) {
        if case.needs_root && !rustix::process::geteuid().is_root() {
            println!("{:<58}not run: it needs root", case.name);
            continue;
        }
        let is_timed = case.user.is_empty() && !case.is_loaded;
        for (trip, load) in CONDITIONS {
            if load == Load::Busy && !case.is_loaded {
                continue;
            }
            let runs = load.during(|| {
                tools::in_parallel(
                    &Vec::from_iter(0..args.runs),
                    if is_timed { 1 } else { JOBS },
                    |&run| {
                        let lag = if case.user.is_empty() { 0 } else { LAGS[run % LAGS.len()] };
                        let script = script(case, home.path(), lag);
                        // Some users type the moment that they see the prompt.
                        let reaction = Duration::from_millis([150, 20, 400, 60][run % 4]);
                        play(case, &script, &exchanges, trip, reaction)
                            .map_err(|error| format!("lag {lag} ms: {error}"))
                    },
                )
            });
            let mut times: Vec<_> = runs.iter().flatten().collect();
            times.sort();
            let problems: Vec<_> = runs.iter().filter_map(|run| run.clone().err()).collect();
            let median = if is_timed { times.get(times.len() / 2) } else { None };
            let median = median.map_or(String::new(), |time| format!(", in {time:.0?}"));
            let busy = if load == Load::Busy { ", busy" } else { "" };
            let title = format!(
                "{}, {trip:?} link{busy}: {} of {}{median} ",
                case.name,
                times.len(),
                args.runs
            );
            outcomes.push(report(&title, &problems));
        }
    }
    let shells = if is_chosen("recipe") { &recipe::SHELLS[..] } else { &[] };
    for &shell in shells {
        let lost = recipe::lost_commands(shell, &format!("{}:/usr/bin", home.path().display()))?;
        outcomes.push(report(&format!("recipe in new tmux windows, {}", shell.0), &lost));
    }
    tally(&outcomes)
}

/// A folder with a locked key, an account that may use sudo, a history to list, and start-up files.
fn furnish() -> Result<tempfile::TempDir> {
    let home = tempfile::tempdir()?;
    fs::set_permissions(&home, fs::Permissions::from_mode(0o755))?;
    fs::write(home.path().join("secret"), SECRET)?;
    let script = r#"ssh-keygen -q -t ed25519 -a 1 -C accepted -N $(cat secret) -f key
        mkdir etc; printf 'root:x:0:0::/:/bin/sh\nlab:x:54321:54321::/:/bin/sh\n' > etc/passwd
        perl -e 'print "root:*:1::::::\nlab:", crypt($ARGV[0], q($6$lab$)), ":1::::::\n"' $(cat secret) > etc/shadow
        printf 'Defaults use_pty, !fqdn, !lecture, !syslog\nlab ALL=(ALL) ALL\n' > etc/sudoers; chmod 440 etc/sudoers
        mkdir -p zsh .local/share/fish/generated_completions; echo '. $LAB/bindings.sh' > zsh/.zshrc
        cp $0/show.sh show; chmod 755 show
        git init -q; git -c user.name=lab -c user.email=lab@example.com commit -q --allow-empty -m first"#;
    tools::run(command("sh").args(["-ec", script]).arg(root().join(FILES)).current_dir(&home))?;
    Ok(home)
}

/// Job control is on, as in an interactive shell.
fn script(case: &Case, home: &Path, lag: i32) -> String {
    let wait =
        |millis: i32| if millis > 0 { format!("sleep 0.{millis:03};") } else { String::new() };
    let own = wait(lag);
    let other = wait(-lag);
    format!(
        "set -m; cd {}; export HOME=$PWD PATH=$PWD:$PATH LAB={}\nown() {{ {own} termcap \"$@\"; }}; other() {{ {other} \"$@\"; }}\n{}; :",
        quote(home),
        quote(&root().join(FILES)),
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
    let modes = pty.modes();
    let mut send = pty::delayed(pty.master.try_clone()?, trip);
    let mut shell = pty.shell(script)?;
    shell.env_clear().envs([
        ("PATH", "/usr/bin:/usr/sbin"),
        ("TERM", "xterm-256color"),
        ("LANG", "C.UTF-8"),
    ]);
    let start = Instant::now();
    let mut child = Group(shell.spawn()?);
    let mut screen = Vec::new();
    let mut answered = 0;
    let mut keys = "".bytes();
    let mut due = None;
    let mut steps = case.user.iter().peekable();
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
        if let Some((_, typed)) = steps.next_if(|(cue, _)| shows(&screen, cue)) {
            keys = typed.bytes();
            due = Some(Instant::now() + reaction);
        }
        if due.is_some_and(|due| due <= Instant::now()) {
            replies.extend(keys.next());
            due = Some(Instant::now() + Duration::from_millis(12));
        }
        send(replies);
        took = took.or(child.0.try_wait()?.map(|_| start.elapsed()));
        if start.elapsed() > LIMIT {
            return Err(format!("stuck, after {}", tail(&screen)).into());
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
        () if !case.outcomes.iter().any(|outcome| shows(&screen, outcome)) => {
            return Err(format!("the outcome is missing from {}", tail(&screen)).into());
        }
        () if shows(&screen, "^[") || shows(&screen, "rgb:") => "a reply was echoed",
        () if pty.modes() != modes => "the modes were changed",
        () if !pty.left_over(Duration::from_millis(5))?.is_empty() => {
            "input was left for the shell"
        }
        () => return Ok(took.unwrap_or_default()),
    };
    Err(harm.into())
}

fn tail(screen: &[u8]) -> impl std::fmt::Display {
    screen[screen.len().saturating_sub(120)..].escape_ascii()
}
