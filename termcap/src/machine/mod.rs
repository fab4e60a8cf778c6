//! What to ask and when: a state machine with no I/O and no clock.

mod ask;
mod batch;
mod log;
mod pace;
mod plan;
mod probe;
mod round;
mod rules;

pub(crate) use self::ask::Ask;
pub(crate) use self::log::Log;
pub(crate) use self::plan::Plan;
pub(crate) use self::probe::Remains;
pub use self::probe::{MAX_INPUT_LEN, Probe, Step};
pub use self::rules::Reason;
