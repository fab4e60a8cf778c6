#![doc = include_str!("../README.md")]

mod deadline;
mod error;
mod holding;
mod platform;
mod program;
mod sharing;
mod shelf;
mod tty;
mod turn;
mod window;

pub use deadline::Deadline;
pub use error::Error;
pub use holding::Borrowed;
pub use program::tmux_client;
pub use sharing::Tenure;
pub use shelf::Shelf;
pub use tty::{Stream, Tty};
pub use turn::{GRACE, Turn, Typeahead};
pub use window::{Console, Window};
