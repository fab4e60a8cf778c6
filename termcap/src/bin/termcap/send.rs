//! The commands that write a sequence to the terminal for a script.

use std::io::{self, Write};
use std::str::FromStr;
use std::time::Duration;

use termcap::{Progress, Stream};
use termcap_query::{Deadline, Tty};

/// How long a terminal that holds its output back is waited for.
const TIMEOUT: Duration = Duration::from_secs(2);

/// A state of progress as the command line spells it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct State(pub(crate) Progress);

impl FromStr for State {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let percent = |number: &str| number.parse().ok().filter(|&percent| percent <= 100);
        let progress = match text.split_once(':') {
            Some(("error", number)) => percent(number).map(Progress::Error),
            Some(("paused", number)) => percent(number).map(Progress::Paused),
            None if text == "error" => Some(Progress::Error(100)),
            None if text == "paused" => Some(Progress::Paused(100)),
            None if text == "clear" => Some(Progress::Clear),
            None if text == "indeterminate" => Some(Progress::Indeterminate),
            _ => percent(text).map(Progress::Percent),
        };
        progress.map(Self).ok_or("expected 0 to 100, error[:N], paused[:N], indeterminate or clear")
    }
}

/// Writes to the stream that was described, or else to the controlling terminal.
pub(crate) fn to_terminal(sequence: &str, stream: Option<Stream>) -> io::Result<()> {
    match stream {
        Some(Stream::Stderr) => io::stderr().write_all(sequence.as_bytes()),
        Some(_) => {
            let mut out = io::stdout();
            out.write_all(sequence.as_bytes())?;
            out.flush()
        }
        None => {
            let mut tty = Tty::controlling()?;
            tty.heed_sequences()?;
            Ok(tty.write(sequence.as_bytes(), Deadline::after(TIMEOUT))?)
        }
    }
}
