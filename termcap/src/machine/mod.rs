//! The state machine: variables to a plan, to bytes out, to bytes in, to evidence. No I/O, no clock.

mod ask;
mod batch;
mod evidence;
mod identity;
mod plan;
mod probe;
mod round;
mod setup;

#[cfg(feature = "cli")]
pub(crate) use ask::Ask;
pub(crate) use evidence::{DenyList, Evidence, name_and_version};
pub(crate) use identity::{Identity, rows_called};
#[cfg(feature = "cli")]
pub(crate) use plan::Reason;
pub use probe::{MAX_INPUT_LEN, Probe, Step};
#[cfg(feature = "cli")]
pub(crate) use round::may_be_key;
pub(crate) use setup::{Link, Setup};
