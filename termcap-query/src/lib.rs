#![doc = include_str!("../README.md")]

mod deadline;
mod error;
mod platform;
mod program;
mod tty;
mod turn;
mod window;

pub use deadline::Deadline;
pub use error::Error;
pub use program::output_of;
pub use tty::{Stream, Tty};
pub use turn::{GRACE, Turn, Typeahead};
pub use window::{Console, Window};
