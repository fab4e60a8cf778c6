#![doc = include_str!("../README.md")]

mod cache_file;
mod deadline;
mod error;
mod holding;
mod platform;
mod program;
mod sharing;
mod tty;
mod turn;
mod waiter;
mod window;

pub use cache_file::CacheFile;
pub use deadline::Deadline;
pub use error::Error;
pub use holding::Borrowed;
pub use program::tmux_client;
pub use sharing::{Conflict, InputState, Tenure, WaitLimits, wait_for_input};
pub use tty::{Stream, Tty};
pub use turn::{GRACE, Turn, Typeahead};
pub use waiter::Waiter;
#[cfg(unix)]
pub use window::is_file;
pub use window::{Console, Window, window};
