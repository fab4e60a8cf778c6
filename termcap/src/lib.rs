#![doc = include_str!("../README.md")]

mod blocking;
mod cache;
mod fact;
mod facts;
mod machine;
mod merge;
mod need;
mod options;
mod outer;
mod output;
mod profile;
mod questions;
mod session;
mod status;
mod values;

#[cfg(feature = "serde")]
mod serial;
#[cfg(feature = "anstyle")]
mod styles;
#[cfg(feature = "terminfo")]
mod terminfo;

/// The binary's code, which needs the crate's insides. It is not part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use cache::{ColorChoice, from_env, get, set_color_choice};
pub use fact::{Fact, Source};
pub use machine::{MAX_INPUT_LEN, Probe, Step};
pub use need::Need;
pub use options::Options;
pub use output::{Link, Mark, Selection, Switch, Switched};
pub use profile::Profile;
pub use session::{Event, Session};
pub use status::Status;
pub use termcap_db::{
    ColorDepth, Feature, Features, Name, Question, Release, UnknownName, Version,
};
/// Typed queries and replies, for [`Session::query`] or an event loop of your own.
pub use termcap_parse as parse;
pub use termcap_parse::{ColorSlot, Mode, ModeState, Position, Rgb, Size, Theme};
pub use termcap_query::{Stream, Typeahead, Window};
#[cfg(feature = "terminfo")]
pub use terminfo::{Parameter, Terminfo};
pub use values::{Backend, Clipboard, ImageProtocol, Palette};
