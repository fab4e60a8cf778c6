#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod attributes;
mod color;
mod decode;
mod framer;
mod mode;
mod parser;
mod query;
mod reply;
#[cfg(feature = "serde")]
mod serial;
mod text;

pub use attributes::{Attribute, PrimaryAttributes, SecondaryAttributes};
pub use color::{ColorSlot, ParseColorError, Rgb, Theme};
pub use decode::{MAX_NAME_LEN, MAX_PARAMETERS};
pub use framer::{MAX_CSI_LEN, MAX_REPLY_LEN};
pub use mode::{Mode, ModeState};
pub use parser::{Event, Parser, Pending};
pub use query::{Query, Setting};
pub use reply::{Capability, Names, Osc, Position, Reply, Size, TerminalVersion};
pub use text::Text;
