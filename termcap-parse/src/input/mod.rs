//! What the user has typed: cutting it into keys, queueing it and decoding it. For the termcap
//! crates only.

#[cfg(feature = "crossterm")]
mod crossterm;
mod keys;
mod queue;
mod unfinished;

#[cfg(feature = "crossterm")]
pub use self::crossterm::to_crossterm;
pub use self::keys::{KeyStyle, holds_report};
pub use self::queue::{Cut, InputQueue, MAX_INPUT_LEN, Taken};
pub use self::unfinished::Unfinished;
