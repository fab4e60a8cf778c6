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
#[cfg(target_os = "linux")]
#[doc(hidden)]
pub use platform::variables::Variables;
pub use program::output_of;
pub use tty::{Stream, Tty};
pub use turn::{GRACE, Turn, Typeahead};
pub use window::{Console, Window};
