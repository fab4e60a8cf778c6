//! What to ask and when: a state machine with no I/O and no clock.
//!
//! ```text
//!   Ready ── send ──► Asking ── end ──► Lingering ──► Done
//!     ▲                  │
//!     └── the plan calls for a second round
//! ```
//!
//! A round ends when its last reply has come, or its time is up. A probe lingers only for replies that
//! a multiplexer has forwarded. The driver can `stop` it in any phase, which goes straight to `Done`.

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
