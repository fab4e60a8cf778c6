#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "detection")]
extern crate std;

mod attributes;
mod batch;
mod color;
mod contrast;
mod decode;
#[cfg(feature = "detection")]
#[doc(hidden)]
pub mod evidence;
mod framer;
#[cfg(feature = "detection")]
#[doc(hidden)]
pub mod inbox;
#[doc(hidden)]
pub mod input;
mod mode;
#[doc(hidden)]
pub mod output;
mod parser;
mod permissions;
mod query;
mod reply;
#[cfg(feature = "detection")]
#[doc(hidden)]
pub mod rounds;
#[cfg(feature = "serde")]
mod serial;
mod text;

pub use attributes::{Attribute, PrimaryAttributes, SecondaryAttributes};
pub use batch::{Batch, CursorReport, Sentinel};
pub use color::{ColorSlot, ParseColorError, Rgb, Theme};
pub use decode::{MAX_NAME_LEN, MAX_PARAMETERS};
pub use framer::{MAX_CSI_LEN, MAX_REPLY_LEN};
pub use mode::{Mode, ModeState, Visibility};
pub use parser::{Event, PASTE_END, PASTE_START, Parser, Pending};
pub use permissions::Permissions;
pub use query::{Query, Setting};
pub use reply::{Capability, Names, Osc, Position, Reply, Size, TerminalVersion};
pub use text::Text;
