//! What to ask and when: a state machine with no I/O and no clock.

mod ask;
mod batch;
mod log;
mod memory;
mod pace;
mod plan;
mod probe;
mod recall;
mod round;
mod rules;

use termcap_parse::{Event, Parser};

pub(crate) use self::ask::Ask;
pub(crate) use self::log::Log;
pub(crate) use self::plan::Plan;
pub(crate) use self::probe::Remains;
pub use self::probe::{MAX_INPUT_LEN, Probe, Step};
pub(crate) use self::recall::Trust;
pub use self::rules::Reason;

/// Through one `dyn` call, so that a program links the parser once.
pub(crate) fn feed(parser: &mut Parser, bytes: &[u8], on_event: &mut dyn FnMut(Event<'_>)) {
    parser.feed(bytes, on_event);
}

pub(crate) fn flush(parser: &mut Parser, on_event: &mut dyn FnMut(Event<'_>)) {
    parser.flush(on_event);
}
