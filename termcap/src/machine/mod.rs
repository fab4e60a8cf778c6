//! What to ask and when: a state machine with no I/O and no clock.
//!
//! | Phase | Is followed by |
//! |---|---|
//! | `Ready` to send a round | `Asking`. If there is no time left for the round, `Lingering` |
//! | `Asking` | `Ready` if the plan calls for a second round, and otherwise `Lingering` |
//! | `Lingering` | `Done` |
//!
//! A probe starts in `Ready`, or in `Done` if it has nothing to ask or must not ask.
//!
//! The needs and the rules decide what each round asks. termcap-parse's `Dialogue` carries the round out.
//!
//! A round ends when its last reply has come, or its time is up. A probe lingers only for replies that
//! a multiplexer has forwarded. The driver can `stop` it in any phase, which goes straight to `Done`.

mod disk_cache;
mod forwarding;
mod needs;
mod plan;
mod probe;
mod result;
mod rules;

pub(crate) use self::disk_cache::{CacheUpdate, Trust};
pub(crate) use self::plan::Plan;
pub use self::probe::{MAX_INPUT_LEN, Probe, Step};
pub(crate) use self::result::ProbeResult;
pub use self::rules::Reason;

#[cfg(test)]
mod tests;
