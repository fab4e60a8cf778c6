//! What depending on termcap costs: crates, system calls and size.

use std::collections::BTreeSet;
use std::fs;

use super::jobs::{Job, numbers};
use super::table::{Target, row};
use crate::tools::{self, command, quote};
use crate::{Result, size};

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
    sizes()
}

fn system_calls() -> Result {
    tools::require(&["strace"])?;
    let trace = tempfile::NamedTempFile::new()?;
    // strace goes in a process group of its own. In the job, it would be a process to look at.
    let [bytes] =
        numbers("xterm", Job::Once, &format!("strace -DD -y -o {} JOB", quote(trace.path())))?;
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

fn sizes() -> Result {
    let (stack, sizes) = size::measure()?;
    for (way, size) in size::USES.iter().zip(sizes) {
        row(
            &format!("Size that {} adds to a stripped binary", way.name),
            &format!("{size:.0} KB"),
            &format!("the stack, {stack:.0} KB"),
            (size / stack, "× the size"),
            Target::None,
        );
    }
    Ok(())
}
