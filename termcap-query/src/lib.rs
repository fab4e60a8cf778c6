#![doc = include_str!("../README.md")]

mod audience;
#[cfg(unix)]
mod bell;
mod deadline;
#[doc(hidden)]
pub mod disk_cache;
mod error;
mod hold;
mod platform;
mod sharing;
mod stream;
#[cfg(feature = "terminfo")]
mod terminfo;
mod tmux;
mod tty;
mod turn;
mod window;

pub use audience::{Audience, StreamId};
#[cfg(unix)]
pub use bell::Bell;
pub use deadline::Deadline;
pub use disk_cache::CacheFile;
pub use error::Error;
pub use hold::{Assembler, Epoch, Hold, Holder, Receipt, Restoring, Standing};
pub use sharing::{Conflict, InputState, Tenure, WaitLimits, wait_for_input};
pub use stream::Stream;
#[cfg(unix)]
pub use stream::is_file;
#[cfg(feature = "terminfo")]
pub use terminfo::read_terminfo;
pub use tmux::tmux_client;
pub use tty::{Borrowed, Tty};
pub use turn::{GRACE, Turn, Typeahead};
pub use window::{Console, Window, window};
