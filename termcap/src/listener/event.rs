//! What a program is told of.

use termcap_parse::{Theme, Visibility};
use termcap_query::Window;

/// Something that happened at the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Keys, a paste or mouse reports, as the bytes that the terminal sent.
    Input(Vec<u8>),
    /// The window has a new size.
    Resize(Window),
    /// The theme has changed, or the colours within it. Needs [`Switch::ThemeNotifications`](crate::Switch).
    Theme(Theme),
    /// Ctrl-C was pressed, under whichever keyboard protocol.
    Interrupt,
    /// The terminal has hung up. Every later event is this one.
    Closed,
    /// The session had left the terminal, as while the job was stopped, and is back. Draw everything anew.
    Resume,
    /// With [`Options::decode_input`](crate::Options::decode_input), this comes in place of `Input`,
    /// `Resize` and `Interrupt`. It needs the cargo feature `crossterm`.
    #[cfg(feature = "crossterm")]
    Crossterm(crossterm::event::Event),
    /// The terminal was hidden or shown. Needs [`Switch::VisibilityReports`](crate::Switch), and comes
    /// once as soon as that is on.
    Visibility(Visibility),
}
