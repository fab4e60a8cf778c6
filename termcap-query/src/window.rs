//! What the system knows of a terminal without asking it, and of a stream that is none.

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

impl Stream {
    /// Whether it goes to a regular file. For the termcap crates only.
    #[doc(hidden)]
    pub fn is_file(self) -> bool {
        #[cfg(any(unix, windows))]
        match self {
            Self::Stdout => is_file(std::io::stdout()),
            Self::Stderr => is_file(std::io::stderr()),
        }
        #[cfg(not(any(unix, windows)))]
        false
    }
}

/// Whether `fd` is a regular file. For the termcap crates only.
#[cfg(unix)]
#[doc(hidden)]
pub fn is_file(fd: impl std::os::fd::AsFd) -> bool {
    let file = fd.as_fd().try_clone_to_owned().map(std::fs::File::from);
    file.and_then(|file| file.metadata()).is_ok_and(|metadata| metadata.is_file())
}

/// `Metadata::is_file` goes by attributes, which do not tell a pipe from a file.
#[cfg(windows)]
#[allow(unsafe_code)]
fn is_file(handle: impl std::os::windows::io::AsRawHandle) -> bool {
    use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, GetFileType};

    // SAFETY: no memory is passed, and a handle that is not open makes the call fail.
    unsafe { GetFileType(handle.as_raw_handle()) == FILE_TYPE_DISK }
}
