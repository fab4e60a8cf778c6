//! The state machine: variables to a plan, to bytes out, to bytes in, to evidence. No I/O, no clock.

mod ask;
mod batch;
mod plan;
mod probe;
mod round;

#[cfg(feature = "cli")]
pub(crate) use ask::Ask;
#[cfg(feature = "cli")]
pub(crate) use plan::Reason;
pub use probe::{MAX_INPUT_LEN, Probe, Step};
#[cfg(feature = "cli")]
pub(crate) use round::may_be_key;
