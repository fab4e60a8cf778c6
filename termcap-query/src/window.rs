//! What the system knows of a terminal without asking it.

use termcap_parse::Size;

use crate::{Stream, platform};

/// The size of a terminal, as the kernel or an ssh client gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Window {
    /// Columns and rows.
    pub cells: Option<Size>,
    /// The text area in pixels.
    pub pixels: Option<Size>,
}

impl Window {
    /// A window of so many columns and rows. A zero means that the size is unknown.
    pub const fn new(columns: u16, rows: u16) -> Self {
        Self { cells: Size::new(columns, rows), pixels: None }
    }

    /// Adds the size in pixels. A zero means that it is unknown.
    #[must_use]
    pub const fn with_pixels(self, width: u16, height: u16) -> Self {
        Self { pixels: Size::new(width, height), ..self }
    }
}

/// A terminal that is part of the operating system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Console {
    /// A Linux virtual console.
    Linux,
    /// FreeBSD's vt.
    FreeBsd,
    /// A window of the Windows console host.
    Conhost,
}

impl Console {
    /// Its id in the terminal database.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Linux => "linux",
            Self::FreeBsd => "freebsd-vt",
            Self::Conhost => "conhost",
        }
    }
}

/// The size of the terminal that `stream` goes to, from the system. `None` if it is no terminal, or the
/// system does not know.
///
/// It asks the terminal nothing, and is not cached, so it follows a resize.
#[doc(alias = "terminal_size")]
pub fn window(stream: Stream) -> Option<Window> {
    Some(platform::window_of(stream)).filter(|window| window.cells.is_some())
}
