//! The rows for detection in real terminals: directly, over a slow link, and with the disk cache.

use super::jobs::{self, Job, numbers};
use super::table::{LEVEL, Target, row, time, time_row};
use crate::Result;
use crate::pty::{self, Pty};
use crate::tools;

pub fn over_link() -> Result {
    // As over ssh, there is no COLORTERM.
    for (terminal, script, name, is_named) in [
        ("foot", "env -u COLORTERM JOB", "`TERM=foot`", true),
        ("xterm", "env -u XTERM_VERSION TERM=xterm-256color JOB", "generic `TERM`", false),
    ] {
        let [
            trip,
            rounds,
            full,
            stack,
            qwertty,
            theme,
            colorsaurus,
            again,
            lasting,
            crossterm,
            clearing,
        ] = numbers(terminal, Job::Relay, &with_runtime(script))?;
        let trips = |work: &str, seconds: f64, limit| {
            let work = format!("{work}, 50 ms link, {name}");
            let beside = format!("one DA1, {}", time(trip));
            row(
                &work,
                &time(seconds),
                &beside,
                (seconds / trip, " round trips"),
                Target::AtMost(limit),
            );
        };
        trips("Full profile", full, if is_named { 1.1 } else { 2.1 });
        time_row("", full, ("the stack", stack), Target::AtMost(1.0));
        time_row("", full, ("qwertty", qwertty), if is_named { LEVEL } else { Target::None });
        if !is_named {
            trips("Theme, colours, keyboard and modes with `will_clear_screen`", clearing, 1.1);
            time_row(
                "Theme alone, on that link",
                theme,
                ("terminal-colorsaurus", colorsaurus),
                LEVEL,
            );
            trips("With the disk cache, second run: full profile", again, 1.1);
            let beside = format!("crossterm's keyboard query, {}", time(crossterm));
            row(
                "With the disk cache, second run: features and identity",
                &time(lasting),
                &beside,
                ((crossterm / lasting).round(), "× as fast"),
                Target::AtLeast(100.0),
            );
            row("", "", "", (rounds, " rounds sent"), Target::AtMost(0.0));
        }
    }
    Ok(())
}

/// As most users have it: a generic `TERM`, so that a cold run takes two rounds.
pub fn as_command() -> Result {
    let script = with_runtime("env -u XTERM_VERSION TERM=xterm-256color JOB");
    let [rounds, ours, theirs] = numbers("xterm", Job::RelayCommand, &script)?;
    let peer = "terminal-colorsaurus";
    time_row("`for_command()`, warm, 50 ms link", ours, (peer, theirs), Target::AtMost(0.05));
    row("", "", "", (rounds, " rounds sent"), Target::AtMost(0.0));
    for terminal in ["xterm", "kitty", "vte"] {
        let [rounds, ours, theirs] = numbers(terminal, Job::Command, &script)?;
        let work = format!("`for_command()`, warm, in {terminal}");
        let beside = format!("{peer}, {}", time(theirs));
        row(&work, &time(ours), &beside, (rounds, " round trip"), Target::AtMost(1.0));
    }
    Ok(())
}

/// sway's runtime directory may be another user's.
fn with_runtime(script: &str) -> String {
    format!("mkdir -m 700 run.d; export XDG_RUNTIME_DIR=$PWD/run.d; {script}")
}

pub fn with_disk_cache() -> Result {
    tools::require(&["fzf"])?;
    let script = r#"JOB
        echo | timeout --foreground 1 fzf --preview "JOB"; sleep 0.8 | JOB; bash -mc "JOB & wait""#;
    let [_, _, _, runs @ ..] = numbers::<12>("xterm", Job::Recall, script)?;
    let right = runs.chunks(3).filter(|run| run[..2] == [1.0, 0.0]).count();
    let work = "With the disk cache: the theme in an fzf preview, a pipeline and a background job";
    row(work, "", "", (right as f64, " right, with nothing sent"), Target::AtLeast(3.0));

    let silent = Pty::open(pty::SIZE)?;
    let home = tempfile::tempdir()?;
    let file = tempfile::NamedTempFile::new()?;
    let job = Job::Recall.line(file.path())?;
    tools::run(
        silent
            .shell(&format!("{job}; {job}; {job}; :"))?
            .env_clear()
            .env("TERM", "xterm")
            .env("XDG_RUNTIME_DIR", home.path()),
    )?;
    let [_, _, first, _, _, _, _, _, third] = jobs::read(file.path())?;
    time_row(
        "With the disk cache: a silent terminal, third run",
        third,
        ("the first", first),
        Target::AtMost(0.01),
    );
    Ok(())
}

pub fn directly() -> Result {
    for terminal in ["kitty", "alacritty", "foot", "xterm", "vte", "tmux-in-xterm"] {
        let [ours, stack] = numbers(terminal, Job::Direct, "JOB")?;
        time_row(
            &format!("Full profile in {terminal}"),
            ours,
            ("the stack", stack),
            Target::AtMost(1.0),
        );
    }
    let [ours, termprofile] = numbers("kitty", Job::Variables, "JOB")?;
    time_row("Variables only, uncached", ours, ("termprofile", termprofile), Target::AtMost(3.0));
    Ok(())
}
