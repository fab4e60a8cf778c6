//! The Windows build under Wine, against Microsoft's OpenConsole.exe: as a window, and as a ConPTY
//! with an engine beyond it. `xtask/engines/console` stands in for the kernel's console driver.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use super::{differences, engines, report, tally};
use crate::Result;
use crate::pty::carry;
use crate::tools::{self, command, quote, root, wait_for};

pub const PACKAGES: &[&str] = &[
    "rustc-web",
    "cargo-web",
    "rust-web-src",
    "gcc-mingw-w64-x86-64-win32",
    "wine",
    "wine64",
    "xvfb",
    "xauth",
];

const WINE: &str = "/usr/lib/wine/wine64";
const TARGET: &str = "x86_64-pc-windows-gnu";

/// Each version of OpenConsole, and the release of node-pty that carries it. From 1.22 on, a
/// ConPTY passes queries through.
const SERVERS: [(&str, &str); 2] = [("1.20", "1.1.0-beta20"), ("1.23", "1.1.0")];

/// Libraries that Wine 8 lacks, with where each function leads. Only a search would call ICU.
const STAND_INS: &str = r#"stand_in() { name=$1; shift; printf '%s\n' EXPORTS "$@" > exports.def; $cc -shared exports.def -o $name.dll; }
    stand_in api-ms-win-shell-namespace-l1-1-0 SHCreateItemFromParsingName=shell32.SHCreateItemFromParsingName
    stand_in bcryptprimitives ProcessPrng=advapi32.SystemFunction036
    stand_in icu $(for name in uregex_close uregex_end64 uregex_find uregex_findNext uregex_open uregex_setStackLimit \
        uregex_setTimeLimit uregex_setUText uregex_start64 utext_close utext_setup; do echo $name=kernel32.DebugBreak; done)"#;

/// Set once the lab runs on an X server of its own.
const ON_DISPLAY: &str = "LAB_ON_DISPLAY";

const JSON: &str = "termcap.exe --json --timeout 5000";

#[derive(Clone, Copy)]
struct Console {
    version: &'static str,
    /// The engine beyond it, if it is a ConPTY.
    engine: Option<&'static str>,
    variables: &'static [(&'static str, &'static str)],
}

/// What a command printed, and the lines of the console's description that it changed.
struct Visit {
    output: String,
    changes: Vec<String>,
    /// The engine's cells.
    beyond: String,
}

fn folder() -> PathBuf {
    root().join("target/lab/windows")
}

pub fn run() -> Result {
    if std::env::var_os(ON_DISPLAY).is_none() {
        let mut again = command("xvfb-run");
        let ran = tools::run(
            again
                .arg("-a")
                .arg(std::env::current_exe()?)
                .args(std::env::args().skip(1))
                .env(ON_DISPLAY, "1"),
        );
        // The server of this prefix has lost its display.
        _ = wine("wineserver").arg("-k").status();
        return ran;
    }
    build()?;
    let mut outcomes = Vec::new();
    for (version, _) in SERVERS {
        let is_new = version != "1.20";
        let window = Console { version, engine: None, variables: &[] };
        let ghostty = Console { engine: Some("ghostty"), ..window };
        let vscode = Console {
            engine: Some("xterm-js"),
            variables: &[("TERM_PROGRAM", "vscode"), ("TERM_PROGRAM_VERSION", "1.105.0")],
            ..window
        };
        let theme = if is_new { json!("dark") } else { Value::Null };
        for (console, expected) in [
            (
                window,
                json!({"terminal": "conhost", "color_depth": "truecolor", "theme": theme, "sixel": is_new, "bracketed_paste": true}),
            ),
            (
                ghostty,
                json!({"terminal": "ghostty", "theme": "dark", "columns": 80, "kitty_keyboard": true, "kitty_graphics": is_new}),
            ),
            (
                vscode,
                json!({"terminal": "vscode", "hyperlinks": true, "sixel": false, "columns": 80}),
            ),
        ] {
            let name = format!(
                "{version}, {}",
                console.engine.map_or("window".into(), |engine| format!("ConPTY to {engine}"))
            );
            for (case, problems) in console.cases(&expected)? {
                outcomes.push(report(&format!("{name}: {case}"), &problems));
            }
        }
    }
    let mut tests = cargo("test");
    let tested = tools::run(tests.args([
        "--workspace",
        "--exclude",
        "xtask",
        "--all-features",
        "--lib",
        "--tests",
        "--no-fail-fast",
    ]));
    outcomes.push(report(
        "the test suite",
        &Vec::from_iter(tested.err().map(|error| error.to_string())),
    ));
    tally(&outcomes)
}

impl Console {
    fn cases(self, expected: &Value) -> Result<Vec<(&'static str, Vec<String>)>> {
        let untouched = self.visit("termcap.exe --version", "", "")?.beyond;
        let harm = |visit: &Visit| {
            [
                visit.changes.clone(),
                Vec::from_iter((visit.beyond != untouched).then(|| "the engine was marked".into())),
            ]
            .concat()
        };
        let unless = |is_right: bool, visit: &Visit| {
            Vec::from_iter((!is_right).then(|| format!("it printed {:.300}", visit.output)))
        };
        let mut cases = Vec::new();
        for (case, typeahead) in [("the profile", ""), ("the Windows key waiting", "#")] {
            let visit = self.visit(JSON, typeahead, "")?;
            let found = serde_json::from_str(&visit.output).unwrap_or_default();
            cases.push((case, [harm(&visit), differences(&found, expected)].concat()));
        }
        // For the fixtures.
        let name = format!("{}-{}.json", self.version, self.engine.unwrap_or("window"));
        fs::write(
            folder().join(name),
            self.visit("termcap.exe record --timeout 5000", "", "")?.output,
        )?;

        let visit = self.visit("termcap.exe get terminal --timeout 5000", "", "")?;
        cases.push((
            "one key",
            [harm(&visit), unless(visit.output.trim() == expected["terminal"], &visit)].concat(),
        ));

        let visit = self.visit(JSON, "dir", "")?;
        cases.push((
            "typeahead is left",
            [harm(&visit), unless(visit.output.contains("input_pending"), &visit)].concat(),
        ));

        let mut changes = self.visit(">termcap.exe --timeout 5000", "", "")?.changes;
        changes.retain(|change| !change.starts_with("screen") && !change.starts_with("cursor"));
        cases.push(("the report", changes));

        let mut visit = self.visit("visitor.exe", "a^_", "bc!")?;
        visit.changes.retain(|change| change != "input ");
        let is_right = visit.output == r"Some((2, 8)) a\x1b[A\x00bc Some(Interrupt)";
        cases.push(("a session, with Ctrl-C", [harm(&visit), unless(is_right, &visit)].concat()));

        let visit = self.visit("visitor.exe exit", "", "")?;
        let has_exited = unless(visit.output == "exiting", &visit);
        cases.push(("a session, ended by exit", [harm(&visit), has_exited].concat()));
        Ok(cases)
    }

    /// The keys are written as host.c takes them. Through a ConPTY, `keys` come as a terminal's bytes.
    fn visit(self, line: &str, typeahead: &str, keys: &str) -> Result<Visit> {
        let path = |name: &str| folder().join(name);
        ["out", "before", "after", "ready", "dump"]
            .into_iter()
            .for_each(|name| _ = fs::remove_file(path(name)));
        let mut host = wine("timeout");
        host.args(["60", WINE, "host.exe", &format!("OpenConsole-{}.exe", self.version)])
            .envs(self.variables.iter().copied());
        match self.engine {
            None => tools::run(host.args(["window", line, typeahead, keys]).stdin(Stdio::null()))?,
            Some(name) => {
                let ((input, mut typist), (output, mut screen)) =
                    (std::io::pipe()?, std::io::pipe()?);
                let mut engine =
                    engines::filter(name)?.env("LAB_DUMP", path("dump")).stdin(output).spawn()?;
                carry(
                    engine.stdout.take().ok_or("no pipe")?,
                    typist.try_clone()?,
                    Duration::from_millis(5),
                );
                // It must be up before the console starts to wait for it.
                let mut dump = || {
                    _ = fs::remove_file(path("dump"));
                    screen.write_all(engines::DUMP_REQUEST.as_bytes())?;
                    wait_for(Duration::from_secs(10), || path("dump").exists());
                    screen.try_clone()
                };
                let mut child = host
                    .args(["conpty", line, typeahead, ""])
                    .stdin(input)
                    .stdout(dump()?)
                    .spawn()?;
                if !keys.is_empty() && wait_for(Duration::from_secs(30), || path("ready").exists())
                {
                    typist.write_all(keys.replace('!', "\x03").as_bytes())?;
                }
                child.wait()?;
                dump()?;
                engine.kill()?;
                engine.wait()?;
            }
        }
        let read = |name: &str| {
            fs::read(path(name)).map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        };
        let before = read("before")?;
        let after = read("after")?;
        let changes = before
            .lines()
            .zip(after.lines())
            .filter(|(old, new)| old != new)
            .map(|(_, new)| new.into())
            .collect();
        Ok(Visit { output: read("out")?, changes, beyond: read("dump").unwrap_or_default() })
    }
}

/// A command with no variables but Wine's, in the folder of the Windows programs.
fn wine(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env_clear().current_dir(folder()).env("PATH", "/usr/bin").env("HOME", folder());
    command.envs(std::env::vars_os().filter(|(name, _)| name == "DISPLAY" || name == "XAUTHORITY"));
    with_wine(&mut command);
    command
}

fn with_wine(command: &mut Command) {
    command.env("WINEPREFIX", folder().join("prefix")).env("WINEPATH", folder());
    command.envs([("WINEDEBUG", "-all"), ("WINEDLLOVERRIDES", "mscoree,mshtml=")]);
}

/// Debian's own compiler comes with the source of the standard library, so it can build for any target.
fn cargo(task: &str) -> Command {
    let mut cargo = command("/usr/bin/cargo");
    cargo.env("PATH", "/usr/bin").envs([
        ("RUSTC", "/usr/bin/rustc"),
        ("RUSTC_BOOTSTRAP", "1"),
        ("CARGO_PROFILE_DEV_DEBUG", "false"),
    ]);
    cargo.env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", WINE);
    cargo
        .args([task, "--quiet", "-Zbuild-std", "--target", TARGET, "--target-dir"])
        .arg(folder().join("target"));
    with_wine(&mut cargo);
    cargo
}

fn build() -> Result {
    fs::create_dir_all(folder())?;
    ["ghostty", "xterm-js"].into_iter().try_for_each(engines::install)?;
    tools::run(cargo("build").args(["--all-features", "--bin", "termcap"]))?;
    tools::run(cargo("build").args([
        "--manifest-path",
        "xtask/engines/Cargo.toml",
        "--bin",
        "visitor",
        "--features",
        "visitor",
    ]))?;
    let sources = quote(&root().join("xtask/engines/console"));
    let mut script = format!(
        "cc='x86_64-w64-mingw32-gcc -O -Wall -Werror'; cp target/{TARGET}/debug/*.exe .
        $cc {sources}/host.c {sources}/calls.c -o host.exe; $cc -shared {sources}/driver.c {sources}/calls.c -o driver.dll
        {STAND_INS}"
    );
    for (version, release) in SERVERS
        .into_iter()
        .filter(|(version, _)| !folder().join(format!("OpenConsole-{version}.exe")).exists())
    {
        script += &format!(
            "\ntar -xzOf $(npm pack --silent node-pty@{release}) --wildcards '*/win10-x64/OpenConsole.exe' > part
            mv part OpenConsole-{version}.exe; rm *.tgz"
        );
    }
    tools::run(command("sh").args(["-ec", &script]).current_dir(folder()))?;
    tools::run(wine("wineboot").stderr(Stdio::null()))
}
