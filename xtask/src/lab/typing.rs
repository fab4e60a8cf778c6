//! The TUI examples under real keystrokes, from before they start to after their first frame.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::stage::{self, Group};
use super::{Args, inside, report, setups, tally};
use crate::Result;
use crate::pty::{Pty, RawTty};
use crate::tools::{self, quote, wait_for};

/// kitty changes how it sends keys while they are being typed. xterm is asked in two rounds.
pub const TERMINALS: [&str; 2] = ["xterm", "kitty"];
const EXAMPLES: [&str; 3] = ["ratatui_app", "crossterm_app", "tokio_app"];
const ROUND_TRIPS_MS: [u64; 2] = [0, 200];

/// Each example edits one line, and prints it on Enter. Up adds an arrow.
const KEYS: &str =
    "a b C Up d e 1 2 bracketleft f R g space h Up i j k semicolon l m n o p q r s t";
const LINE: &str = "abC↑de12[fRg h↑ijk;lmnopqrst";

pub fn run(examples: &Path, args: &Args) -> Result {
    let mut cases = Vec::new();
    for terminal in TERMINALS {
        cases.extend(
            EXAMPLES
                .iter()
                .flat_map(|example| ROUND_TRIPS_MS.map(|trip| (terminal, example, trip))),
        );
    }
    let outcomes = tools::in_parallel(&cases, args.jobs, |&(terminal, example, trip)| {
        let task = format!("typing {} {trip} {}", quote(&examples.join(example)), args.runs);
        let problems = setups::named(terminal).and_then(|setup| stage::problems_in(setup, &task));
        let title = format!("{example} in {terminal}, {trip} ms link, {} runs", args.runs);
        report(&title, &problems.unwrap_or_else(|error| vec![error.to_string()]))
    });
    tally(&outcomes)
}

pub fn inside(example: &Path, round_trip: Duration, runs: usize) -> Result<Vec<String>> {
    inside::take_hold()?;
    let near = RawTty::open()?;
    let far = Pty::beyond(&near, round_trip)?;
    let line = tempfile::NamedTempFile::new()?;
    // Long enough for the first frame to come while keys are still being typed.
    let pause = 22 + round_trip.as_millis() / 6;
    let mut problems = Vec::new();
    for run in 0..runs {
        let modes = far.modes();
        let mut typist = Command::new("xdotool")
            .args(["key", "--delay", &pause.to_string()])
            .args(KEYS.split(' '))
            .arg("Return")
            .spawn()?;
        std::thread::sleep(round_trip / 2 + Duration::from_millis(40 + run as u64 * 7 % 90));
        let mut app = Group(
            far.shell(&format!("exec {} 2>{}", quote(example), quote(line.path())))?.spawn()?,
        );
        typist.wait()?;
        if !wait_for(Duration::from_secs(10), || matches!(app.0.try_wait(), Ok(Some(_)))) {
            return Err(format!("run {run} never saw Enter").into());
        }
        let got = std::fs::read_to_string(&line)?;
        let left = far.left_over(round_trip + Duration::from_millis(60))?;
        if got.trim_end() != LINE || !left.is_empty() || far.modes() != modes {
            problems.push(format!("run {run} gave {got:?} and left \"{}\"", left.escape_ascii()));
        }
    }
    Ok(problems)
}
