//! How a probe went.

use std::time::Duration;

use termcap_query::Error;

termcap_db::named_enum! {
    /// How a probe ended, or why there was none. The profile is usable in every case.
    pub enum Status {
        /// Everything that was needed and safe to ask was asked.
        Complete = "complete",
        /// The terminal answered, but the timeout did not cover everything.
        Partial = "partial",
        /// No reply came within the timeout.
        Timeout = "timeout",
        /// The chosen stream is not a terminal.
        NotATerminal = "not_a_terminal",
        /// The process is not in the terminal's foreground.
        Background = "background",
        /// Typed input was waiting, or too much of it came. The rest was left in the tty.
        InputPending = "input_pending",
        /// This kind of terminal, or this system, cannot be asked.
        Unsupported = "unsupported",
        /// Probing was switched off.
        Disabled = "disabled",
        /// A signal or the caller cut the probe short.
        Interrupted = "interrupted",
        /// The terminal hung up, or a system call failed.
        Error = "error",
        /// Another program is using the terminal, or may be about to, so nothing was asked.
        Shared = "shared",
    }
}

impl Status {
    pub(crate) fn of(error: &Error) -> Self {
        match error {
            Error::NotATerminal => Self::NotATerminal,
            Error::Background => Self::Background,
            Error::Unsupported => Self::Unsupported,
            Error::InputPending => Self::InputPending,
            Error::Shared => Self::Shared,
            Error::TimedOut => Self::Timeout,
            _ => Self::Error,
        }
    }
}

/// How a probe went and what it cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Outcome {
    pub(crate) status: Status,
    pub(crate) rounds: u8,
    pub(crate) micros: u64,
    pub(crate) input_bytes: usize,
    /// Whether the stream goes to a regular file, behind which there can be no pager.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "std::ops::Not::not"))]
    pub(crate) to_file: bool,
}

impl Outcome {
    pub(crate) fn new(status: Status, rounds: u8, elapsed: Duration, input_bytes: usize) -> Self {
        let micros = elapsed.as_micros().try_into().unwrap_or(u64::MAX);
        Self { status, rounds, micros, input_bytes, to_file: false }
    }

    pub(crate) fn without_probe(status: Status) -> Self {
        Self::new(status, 0, Duration::ZERO, 0)
    }
}
