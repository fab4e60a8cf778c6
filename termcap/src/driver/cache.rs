//! The profiles that the whole process shares.

use once_cell::sync::OnceCell;

use termcap_query::Stream;

use crate::profile::Profile;
use crate::setup::Options;

static PROBED: OnceCell<Profile> = OnceCell::new();
static STDOUT: OnceCell<Profile> = OnceCell::new();
static STDERR: OnceCell<Profile> = OnceCell::new();

/// The profile of the terminal behind standard output. The first call probes; the rest only read.
///
/// Call it before anything else reads the terminal. To choose how it probes, call
/// [`Options::cache`] first.
#[inline]
pub fn get() -> &'static Profile {
    PROBED.get_or_init(|| Options::new().detect())
}

/// The profile of `stream` from the variables and the table alone, cached. It does no tty I/O.
///
/// ```
/// let color = termcap::from_env(termcap::Stream::Stderr).use_color().is_yes();
/// ```
#[inline]
pub fn from_env(stream: Stream) -> &'static Profile {
    let cell = if stream == Stream::Stderr { &STDERR } else { &STDOUT };
    cell.get_or_init(|| Options::new().stream(stream).detect_from_env())
}

impl Options {
    /// Like [`get`], but with these options if nothing is cached yet.
    pub fn cache(&self) -> &'static Profile {
        PROBED.get_or_init(|| self.detect())
    }
}
