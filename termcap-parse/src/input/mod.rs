//! What the user has typed: cutting it into keys, queueing it and decoding it. For the termcap
//! crates only.

#[cfg(feature = "crossterm")]
mod crossterm;
mod keys;
mod queue;

#[cfg(feature = "crossterm")]
pub use self::crossterm::to_crossterm;
pub use self::keys::KeyStyle;
pub use self::queue::{Cut, InputQueue, MAX_INPUT_LEN, Taken};
