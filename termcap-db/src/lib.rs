#![doc = include_str!("../README.md")]
#![no_std]

mod claim;
mod depth;
mod feature;
mod name;
mod named;
mod numbering;
mod question;
mod recognition;
mod row;
mod rows;
#[cfg(feature = "serde")]
mod serial;
mod sheet;
mod version;
mod width;

pub use claim::Support;
pub use depth::ColorDepth;
pub use feature::{Feature, Features, IntoFeatures};
pub use name::Name;
pub use named::UnknownName;
pub use question::{Question, Questions, Quirk};
pub use recognition::{Fit, Marker, Naming};
pub use row::{Kind, Row, Wrapper};
pub use version::{NotAVersion, Release, Version};
pub use width::{Sample, Widths};
