//! What to ask and when: a state machine with no I/O and no clock.

mod disk_cache;
mod forwarding;
mod log;
mod needs;
mod outgoing;
mod plan;
mod probe;
mod request;
mod round;
mod rules;
mod timer;

pub(crate) use self::disk_cache::Trust;
pub(crate) use self::log::Log;
pub(crate) use self::plan::Plan;
pub(crate) use self::probe::ProbeResult;
pub use self::probe::{MAX_INPUT_LEN, Probe, Step};
pub(crate) use self::request::Request;
pub use self::rules::Reason;

#[cfg(test)]
mod tests;
