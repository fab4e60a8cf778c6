#![doc = include_str!("../README.md")]

mod driver;
mod evidence;
mod listener;
mod machine;
mod output;
mod profile;
mod session;
mod setup;
mod trace;
mod verdict;

pub use driver::{from_env, get, get_for, peek, refresh};
pub use listener::{Event, Listener};
pub use machine::{MAX_INPUT_LEN, Probe, Reason, Step};
pub use output::{Link, Mark, Selection, Switch, Switched};
#[cfg(feature = "terminfo")]
pub use output::{Parameter, Terminfo};
pub use profile::{
    Backend, Clipboard, ColorChoice, Fact, ImageProtocol, Key, Need, Palette, Profile, Source,
    Status, set_color_choice,
};
pub use session::Session;
pub use setup::Options;
pub use termcap_db::{
    ColorDepth, Feature, Features, Name, Question, Release, UnknownName, Version,
};
/// Typed queries and replies, for [`Session::query`] or an event loop of your own.
pub use termcap_parse as parse;
pub use termcap_parse::{ColorSlot, Mode, ModeState, Position, Rgb, Size, Theme};
pub use termcap_query::{Conflict, Stream, Typeahead, Window};
#[cfg(feature = "serde")]
pub use trace::Recording;
pub use trace::{Clue, Trace};

#[cfg(all(doctest, feature = "crossterm", feature = "width"))]
#[doc = include_str!("../../docs/recipes.md")]
struct Recipes;
