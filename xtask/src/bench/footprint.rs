//! What depending on termcap costs: crates, system calls, build time and size.

use std::collections::BTreeSet;
use std::fs;
use std::time::Instant;

use super::jobs::{Job, numbers};
use super::table::{Target, row, time_row};
use crate::Result;
use crate::tools::{self, command, quote, root};

pub fn run() -> Result {
    for (package, limit) in [("termcap", 9.0), ("termcap-parse", 3.0)] {
        let tree = tools::output(command("cargo").args([
            "tree",
            "--edges",
            "normal,build",
            "--prefix",
            "none",
            "--package",
            package,
        ]));
        let tree = String::from_utf8(tree.ok_or("cargo tree failed")?)?;
        let outside: BTreeSet<_> = tree
            .lines()
            .filter(|line| !line.starts_with("termcap"))
            .filter_map(|line| line.split(' ').next())
            .collect();
        row(
            &format!("Dependencies of `{package}`"),
            "",
            "",
            (outside.len() as f64, " crates"),
            Target::AtMost(limit),
        );
        row(
            "",
            "",
            "",
            (tree.matches("(proc-macro)").count() as f64, " proc macros"),
            Target::AtMost(0.0),
        );
    }
    system_calls()?;
    builds()
}

fn system_calls() -> Result {
    tools::require(&["strace"])?;
    let trace = tempfile::NamedTempFile::new()?;
    let [bytes] =
        numbers("xterm", Job::Once, &format!("strace -y -o {} JOB", quote(trace.path())))?;
    let trace = fs::read_to_string(trace.path())?;
    let calls = trace.lines().skip_while(|line| !line.contains("termcap-begins")).skip(1);
    let calls: Vec<_> = calls.take_while(|line| !line.contains("termcap-ends")).collect();
    row(
        "One detection in xterm, disk cache off",
        &format!("{bytes} bytes sent"),
        "",
        (calls.len() as f64, " system calls"),
        Target::None,
    );
    let is_file = |call: &&&str| {
        call.starts_with("open") && !call.contains("/dev/") && !call.contains("/proc/")
    };
    row(
        "",
        "",
        "",
        (calls.iter().filter(is_file).count() as f64, " files opened"),
        Target::AtMost(0.0),
    );
    Ok(())
}

fn builds() -> Result {
    let (empty_time, empty_size) = build("", "println!(\"{}\", std::env::args().count());")?;
    let termcap = format!("termcap = {{ path = {:?} }}", root().join("termcap"));
    let ours = build(&termcap, "println!(\"{}\", termcap::get().features());")?;
    let unprobed = build(
        &termcap,
        "println!(\"{}\", termcap::from_env(termcap::Stream::Stdout).features());",
    )?;
    let stack = build(
        "crossterm = '0.29'\nterminal-colorsaurus = '1'\ntermprofile = { version = '0.2.5', features = ['query-detect'] }",
        "println!(\"{:?} {:?} {:?}\", terminal_colorsaurus::theme_mode(Default::default()), \
         crossterm::terminal::supports_keyboard_enhancement(), \
         termprofile::DetectorSettings::with_query().map(|it| termprofile::TermProfile::detect(&std::io::stdout(), it)));",
    )?;
    time_row(
        "Clean release build, added",
        ours.0 - empty_time,
        ("the stack", stack.0 - empty_time),
        Target::None,
    );
    let [ours, unprobed, stack] =
        [ours.1, unprobed.1, stack.1].map(|size| (size - empty_size) / 1e3);
    for (call, size, limit) in [("get()", ours, 1.0), ("from_env", unprobed, 0.33)] {
        let work = format!("Size that `{call}` adds to a stripped binary");
        row(
            &work,
            &format!("{size:.0} KB"),
            &format!("the stack, {stack:.0} KB"),
            (size / stack, "× the size"),
            Target::AtMost(limit),
        );
    }
    Ok(())
}

/// The seconds that a new program takes to build, and its bytes.
fn build(dependencies: &str, body: &str) -> Result<(f64, f64)> {
    let project = tempfile::tempdir()?;
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n"
    );
    fs::create_dir(project.path().join("src"))?;
    fs::write(project.path().join("Cargo.toml"), manifest)?;
    fs::write(project.path().join("src/main.rs"), format!("fn main() {{ {body} }}"))?;
    let cargo = |args: &[&str]| {
        tools::run(
            command("cargo")
                .current_dir(&project)
                .env_remove("RUSTFLAGS")
                .env_remove("CARGO_TARGET_DIR")
                .args(args),
        )
    };
    cargo(&["fetch", "--quiet"])?;
    let start = Instant::now();
    cargo(&["build", "--quiet", "--release"])?;
    Ok((
        start.elapsed().as_secs_f64(),
        fs::metadata(project.path().join("target/release/user"))?.len() as f64,
    ))
}
