//! The situations of the sharing group.

/// In a script, `own` is the binary, and `other` runs the other program. Each waits out its lag.
/// The binary is also on the path, as `termcap`.
pub struct Case {
    pub name: &'static str,
    pub script: &'static str,
    /// Each text that the user waits to see, and the keys typed then.
    pub user: &'static [(&'static str, &'static str)],
    /// The screen must show one of these in the end.
    pub outcomes: &'static [&'static str],
    pub needs_root: bool,
    /// Whether it is also run with every core busy.
    pub is_loaded: bool,
}

const PLAIN: Case =
    Case { name: "", script: "", user: &[], outcomes: &[], needs_root: false, is_loaded: false };

pub const SECRET: &str = "kq7-vz9-xj4";
const TYPED_SECRET: &str = "kq7-vz9-xj4\r";

const ANSWERED: &[&str] = &["<light complete>"];

const REFUSED: &[&str] = &["< shared>"];
const IN_BACKGROUND: &[&str] = &["< background>"];

/// Either is right where the other reader comes and goes. With any other status, replies were lost.
const ANSWERED_OR_REFUSED: &[&str] = &["<light complete>", "< shared>", "< background>"];

const fn prompt(
    name: &'static str,
    script: &'static str,
    user: &'static [(&'static str, &'static str)],
) -> Case {
    Case { name, script, user, outcomes: &["accepted"], ..PLAIN }
}

/// The key comes without Enter, so a pager that was left in canonical mode never gets it.
const fn pager(
    name: &'static str,
    script: &'static str,
    user: &'static [(&'static str, &'static str)],
) -> Case {
    Case { name, script, user, outcomes: &[""], ..PLAIN }
}

const fn unattended(script: &'static str) -> Case {
    Case { name: script, script, outcomes: &["light"], ..PLAIN }
}

/// The shell prints its findings in angle brackets, and the user then leaves it.
const fn in_prompt(
    name: &'static str,
    script: &'static str,
    outcomes: &'static [&'static str],
) -> Case {
    Case { name, script, user: &[(">done", "exit\r")], outcomes, ..PLAIN }
}

/// The same, once the user has pressed Ctrl-G.
const fn in_binding(name: &'static str, script: &'static str) -> Case {
    Case {
        name,
        script,
        user: &[("ready", "\x07"), (">done", "exit\r")],
        outcomes: ANSWERED,
        ..PLAIN
    }
}

/// A full-screen program runs the binary, and goes on reading keys in the way that is named.
const fn in_hook(name: &'static str, script: &'static str) -> Case {
    Case { name, script, outcomes: &["< shared>, and 0 bytes came as keys"], ..PLAIN }
}

/// The other reader is outside the job, or has yet to start. `show` prints the findings.
const fn outside(
    name: &'static str,
    script: &'static str,
    outcomes: &'static [&'static str],
) -> Case {
    Case { name, script, outcomes, is_loaded: true, ..PLAIN }
}

const fn as_root(case: Case) -> Case {
    Case { needs_root: true, ..case }
}

/// The binary runs as another user than the writer, which `/proc` then hides from it.
const HIDEPID: &str = r#"export -f own other; unshare -m bash -c 'mount -t proc -o hidepid=2 proc /proc
    other ssh-keygen -y -f key | setpriv --reuid 54321 --regid 54321 --clear-groups bash -c "own; cat"'"#;

const HIDDEN_WRITER: &str = r#"unshare -m bash -c 'mount -t proc -o hidepid=2 proc /proc
    sleep 0.8 | setpriv --reuid 54321 --regid 54321 --clear-groups show'"#;

/// `script` gives the binary one of gVisor's own ptys.
const GVISOR: &str = "modes=$(stty -g); stty raw -echo; runsc --root $PWD/runsc.$$ --network none --ignore-cgroups do \
    script -qec $PWD/show /dev/null; stty $modes";

/// The accounts are those in `etc`, in a mount namespace that ends with the run.
const SUDO: &str = "other unshare -m sh -c 'for f in passwd shadow sudoers; do mount --bind etc/$f /etc/$f; done
    exec setpriv --reuid 54321 --regid 54321 --clear-groups sudo -k -p Password: echo accepted' | { own; cat; }";

pub const CASES: &[Case] = &[
    prompt(
        "ssh-keygen | prog",
        "other ssh-keygen -y -f key | { own; cat; }",
        &[("passphrase", TYPED_SECRET)],
    ),
    as_root(prompt("sudo | prog", SUDO, &[("Password:", TYPED_SECRET)])),
    prompt(
        "read -s | prog",
        "other bash -c 'read -rsp Password: word </dev/tty; [ $word = $(cat secret) ] && echo accepted' | { own; cat; }",
        &[("Password:", TYPED_SECRET)],
    ),
    Case {
        outcomes: &["light\r\nssh-ed25519"],
        ..prompt(
            "ssh-keygen | prog --wait-for-input",
            "other ssh-keygen -y -f key | { own --wait-for-input get theme; cat; }",
            &[("passphrase", TYPED_SECRET)],
        )
    },
    pager("prog | less", "{ own; seq 1000 1200; } | other less", &[(":\x1b[K", "q")]),
    pager(
        "prog --stream stderr | less",
        "{ own --stream stderr get theme; seq 1000 1200; } | other less",
        &[("1001", "q")],
    ),
    pager(
        "prog --stream stderr | more",
        "{ own --stream stderr get theme; seq 1000 1200; } | other more",
        &[("More", "q")],
    ),
    pager(
        "prog --stream stderr | fzf",
        "{ own --stream stderr get theme; seq 1000 1200; } | other fzf",
        &[("1001", "\r")],
    ),
    unattended("echo $(own get theme)"),
    unattended("own --json | jq .theme.value"),
    unattended("echo x | own get theme"),
    unattended("git log | own get theme"),
    unattended("(sleep 0.2; echo x) | own get theme"),
    unattended("(sleep 0.7; echo x) | own --wait-for-input get theme"),
    unattended("node -e 'setTimeout(() => console.log(1), 50)' | own --wait-for-input get theme"),
    // As in a strict snap.
    Case {
        name: "locks refused",
        ..unattended("strace -qq -o /dev/null -e inject=fcntl:error=EACCES termcap get theme")
    },
    as_root(Case { name: "in gVisor", outcomes: ANSWERED, ..unattended(GVISOR) }),
    in_prompt("fish prompt", "fish -N -C 'source $LAB/prompts.fish; use_prompt plain'", ANSWERED),
    in_prompt(
        "fish prompt beside a helper",
        "fish -N -C 'source $LAB/prompts.fish; use_prompt plain; sleep 5 & disown'",
        ANSWERED,
    ),
    in_prompt(
        "fish asynchronous prompt",
        "fish -N -C 'source $LAB/prompts.fish; use_prompt asynchronous'",
        ANSWERED_OR_REFUSED,
    ),
    in_prompt(
        "fish asynchronous prompt, still busy",
        "fish -N -C 'source $LAB/prompts.fish; use_prompt busy'",
        ANSWERED_OR_REFUSED,
    ),
    in_binding("fish key binding", "fish -N -C 'source $LAB/prompts.fish; bind \\cg show_theme'"),
    in_binding("zsh widget piped to tr", "ZDOTDIR=zsh zsh -di"),
    in_binding("bash key binding piped to tr", "bash --rcfile $LAB/bindings.sh -i"),
    in_hook("hook under select", "python3 $LAB/hook.py select"),
    in_hook("hook beside a thread in read", "python3 $LAB/hook.py thread-read"),
    in_hook("hook beside a thread in select", "python3 $LAB/hook.py thread-select"),
    in_hook("hook beside a thread in epoll", "python3 $LAB/hook.py thread-epoll"),
    Case {
        user: &[("(END)", "q")],
        ..outside(
            "prog | less, in zsh",
            "zsh -fic 'termcap get probe.status theme | less; :'",
            &["shared"],
        )
    },
    outside("prog | cat, in zsh", "zsh -fic 'termcap get theme | cat; :'", &["light"]),
    outside(
        "prog | read, in zsh",
        "zsh -fic 'termcap get theme | read word; echo $word'",
        &["light"],
    ),
    outside(
        "ssh through a ControlMaster | prog",
        "ssh -F ssh/config lab 'echo x; sleep 0.4' | show --wait-for-input",
        REFUSED,
    ),
    outside(
        "ssh -n through a ControlMaster | prog",
        "ssh -F ssh/config -n lab 'echo x; sleep 0.2' | show --wait-for-input",
        ANSWERED,
    ),
    as_root(outside("su -c prog &", "su nobody -s /bin/sh -c $PWD/show & wait", IN_BACKGROUND)),
    as_root(outside("su -c prog", "su nobody -s /bin/sh -c $PWD/show", ANSWERED)),
    as_root(outside(
        "bwrap --new-session prog &",
        "bwrap --dev-bind / / --new-session show & wait",
        IN_BACKGROUND,
    )),
    as_root(outside(
        "bwrap --new-session prog",
        "bwrap --dev-bind / / --new-session show",
        ANSWERED,
    )),
    as_root(outside(
        "bwrap --unshare-pid prog &",
        "stty -icanon; bwrap --dev-bind / / --unshare-pid --proc /proc --new-session show & wait; stty icanon",
        REFUSED,
    )),
    as_root(outside(
        "bwrap --unshare-pid prog",
        "bwrap --dev-bind / / --unshare-pid --proc /proc --new-session show",
        ANSWERED,
    )),
    outside(
        "setsid prog, which the shell does not wait for",
        "setsid sh -c 'sleep 0.1; show; touch $0' done.$$; until [ -e done.$$ ]; do sleep 0.02; done",
        IN_BACKGROUND,
    ),
    as_root(Case {
        is_loaded: true,
        ..prompt("ssh-keygen hidden by hidepid | prog", HIDEPID, &[("passphrase", TYPED_SECRET)])
    }),
    as_root(outside("silent writer hidden by hidepid | prog", HIDDEN_WRITER, REFUSED)),
];
