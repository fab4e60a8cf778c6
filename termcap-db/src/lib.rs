#![doc = include_str!("../README.md")]
#![no_std]

mod behavior;
mod builder;
mod claim;
mod columns;
mod correction;
mod depth;
mod entries;
mod entry;
mod feature;
mod lookup;
#[cfg(feature = "width")]
#[doc(hidden)]
pub mod measure;
mod measured;
mod name;
mod named;
mod numbering;
mod question;
mod quirk;
mod recognition;
#[cfg(feature = "serde")]
mod serial;
mod short_version;
#[doc(hidden)]
pub mod tmux;
mod variables;
mod version;
mod width;

pub use claim::Support;
pub use correction::{Correction, Corrections, Host};
pub use depth::ColorDepth;
/// The earlier name of [`Entry`].
#[doc(hidden)]
pub use entry::Entry as Row;
pub use entry::{Entry, Kind, Wrapper};
pub use feature::{Feature, Features, IntoFeatures};
pub use measured::WidthExceptions;
pub use name::Name;
pub use named::UnknownName;
pub use question::{Question, Questions};
pub use quirk::Quirk;
pub use recognition::{Fit, Marker, Naming, resembles_multiplexer};
pub use tmux::TMUX_FEATURE_NAMES;
pub use variables::{NAMED_VARIABLES, NamedVariable};
pub use version::{NotAVersion, Release, Version};
pub use width::{Sample, UnicodeVersion, Widths};
