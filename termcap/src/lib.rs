//! Tells a program what its terminal can do: colours, theme, images, keyboard protocols, modes, sizes,
//! text widths and the clipboard.
//!
//! It reads the environment, queries the terminal in one timed batch, and fills the gaps from a
//! database of known terminals. Detection leaves the screen, the typed input and the tty modes as it
//! found them, and asks nothing while a password prompt or a pager has the terminal.
//!
//! ```no_run
//! use termcap::{Feature, Options, Theme};
//!
//! let term = Options::for_command().get(); // cannot fail
//! let accent = if term.theme().value() == Some(Theme::Light) { "navy" } else { "cyan" };
//! if term.may_use(Feature::KittyKeyboard) { /* … */ }
//! println!("{accent}: {}", term.link("https://example.com", "details"));
//! ```
//!
//! # Where to start
//!
//! Every way of detecting gives a [`Profile`]. Each of its [`Fact`]s is a value or unknown, and names
//! its [`Source`]. [`Feature`] lists what a terminal may have.
//!
//! | You are writing | Use |
//! |---|---|
//! | A command that prints and exits | [`Options::for_command`], then [`Options::get`], before anything else reads the terminal |
//! | A filter, which reads its standard input | [`Options::for_filter`], then [`Options::get`] |
//! | A full-screen program | `Options::for_tui`, with the cargo feature `crossterm`, then [`Options::session`]. The [`Session`] holds the terminal raw and delivers [`Event`]s |
//! | A library | [`peek`], which never queries and never waits |
//! | An ssh server, or an event loop of your own | [`Options::remote`], then [`Options::probe`]. The [`Probe`] and its [`Listener`] do no I/O |
//! | A test | [`Profile::made_up`] |
//!
//! Once the program has detected, [`get`] returns the same profile anywhere in it. Called first, `get`
//! detects with the defaults, and writes no file.
//!
//! [`Options`] changes what is asked and how long it may take. If an answer is wrong,
//! [`Options::trace`] shows the evidence. The [`parse`] module has the typed queries and replies, each
//! with a link to its specification.
//!
//! # Cargo features
//!
//! All are off by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `anstyle` | `Profile::fit_color` and `Profile::fit_style`, which reduce a style to what the terminal shows |
//! | `crossterm` | `Options::for_tui`, `Options::decode_input` and `Options::detect_for_crossterm`, for input as crossterm's events |
//! | `event-stream` | `Session::event_stream`, crossterm's events as a `Stream` for any runtime |
//! | `ratatui` | `Session::backend`, a ratatui backend that asks through the session. Add `ratatui-scrolling-regions` if you use ratatui's feature of that name |
//! | `serde` | Storing a [`Profile`], and `Recording` |
//! | `terminfo` | `Terminfo`, the terminfo database |
//! | `width` | `Profile::width`, `Profile::clusters` and `Profile::truncate`, which measure text as the terminal will |
//! | `cli` | The `termcap` binary |
#![cfg_attr(docsrs, feature(doc_cfg))]

// rustdoc lists the methods of `Profile` in the order of these modules.
mod profile;

mod driver;
mod listener;
mod machine;
mod output;
mod session;
mod setup;
#[cfg(feature = "terminfo")]
mod terminfo;
mod trace;
mod verdict;

pub use driver::{from_env, get, get_for, peek, refresh};
pub use listener::{Event, Listener};
pub use machine::{MAX_INPUT_LEN, Probe, Reason, Step};
#[cfg(feature = "width")]
pub use output::Clusters;
pub use output::{Link, Mark, Progress, Selection, Switch, Switched};
pub use profile::{
    Backend, Clipboard, ColorChoice, Fact, ImageProtocol, Key, Need, Palette, Profile, Source,
    Status, set_color_choice,
};
#[cfg(feature = "event-stream")]
pub use session::EventStream;
#[cfg(feature = "ratatui")]
pub use session::SessionBackend;
pub use session::{Pause, Session};
pub use setup::Options;
pub use termcap_db::{
    ColorDepth, Feature, Features, Name, Question, Release, UnicodeVersion, UnknownName, Version,
};
/// Typed queries and replies, for [`Session::query`] or an event loop of your own.
pub use termcap_parse as parse;
pub use termcap_parse::{ColorSlot, Mode, ModeState, Position, Rgb, Size, Theme, Visibility};
pub use termcap_query::{Conflict, Stream, Typeahead, Window, window};
#[cfg(feature = "terminfo")]
pub use terminfo::{Parameter, Terminfo};
#[cfg(feature = "serde")]
pub use trace::Recording;
pub use trace::{Clue, Trace};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "ratatui", feature = "width"))]
#[doc = include_str!("../../docs/recipes.md")]
struct Recipes;

#[cfg(all(doctest, feature = "ratatui"))]
#[doc = include_str!("../../docs/output.md")]
struct Output;
