#![doc = include_str!("../README.md")]

#[cfg(unix)]
mod bell;
mod cache_file;
mod deadline;
mod error;
mod hold;
mod platform;
mod program;
mod sharing;
mod stream;
mod tty;
mod turn;
mod window;

#[cfg(unix)]
pub use bell::Bell;
pub use cache_file::CacheFile;
pub use deadline::Deadline;
pub use error::Error;
pub use hold::{Assembler, Hold, Holder, Receipt, Restoring, Standing};
pub use program::tmux_client;
pub use sharing::{Conflict, InputState, Tenure, WaitLimits, wait_for_input};
pub use stream::Stream;
#[cfg(unix)]
pub use stream::is_file;
pub use tty::{Borrowed, Tty};
pub use turn::{GRACE, Turn, Typeahead};
pub use window::{Console, Window, window};
