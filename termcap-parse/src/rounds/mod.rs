//! Asking a terminal in rounds, with no I/O and no clock. For the termcap crates only.
//!
//! A round is one write, and the replies to it. The facade decides what each round asks, and builds it
//! as an [`Outgoing`]. A [`Dialogue`] then sends it, tells how long to wait, and gathers the evidence.

mod dialogue;
mod log;
mod outgoing;
mod reports;
mod request;
mod round;
mod timer;

pub use self::dialogue::Dialogue;
pub use self::log::{Exchange, Log, Write};
pub use self::outgoing::{Outgoing, Room};
pub use self::request::Request;
pub use self::timer::{Timeout, Timer};
