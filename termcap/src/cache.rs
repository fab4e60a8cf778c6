//! What is shared by the whole process.

use std::sync::atomic::{AtomicU8, Ordering};

use once_cell::sync::OnceCell;

use crate::{Fact, Options, Profile, Source, Stream};

static PROBED: OnceCell<Profile> = OnceCell::new();
static STDOUT: OnceCell<Profile> = OnceCell::new();
static STDERR: OnceCell<Profile> = OnceCell::new();
static COLOR_CHOICE: AtomicU8 = AtomicU8::new(ColorChoice::Auto as u8);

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

/// A program's own choice about colour, as a `--color` flag gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColorChoice {
    /// Go by the variables and the stream.
    #[default]
    Auto,
    /// Colour, whatever they say.
    Always,
    /// No colour.
    Never,
}

impl ColorChoice {
    pub(crate) fn decision(self) -> Option<bool> {
        (self != Self::Auto).then_some(self == Self::Always)
    }
}

/// Decides [`Profile::use_color`] for the whole process, in profiles already made too.
///
/// Only [`Options::color`] outranks it.
pub fn set_color_choice(choice: ColorChoice) {
    COLOR_CHOICE.store(choice as u8, Ordering::Relaxed);
}

#[inline]
pub(crate) fn with_color_choice(detected: Fact<bool>) -> Fact<bool> {
    let choice = COLOR_CHOICE.load(Ordering::Relaxed);
    if choice == ColorChoice::Auto as u8 || detected.source() == Source::Override {
        return detected;
    }
    Fact::new(choice == ColorChoice::Always as u8, Source::Override)
}
