//! A program's own choice about colour, which outranks what was detected.

use std::sync::atomic::{AtomicU8, Ordering};

use super::{Fact, Source};

static COLOR_CHOICE: AtomicU8 = AtomicU8::new(ColorChoice::Auto as u8);

termcap_db::named_enum! {
    /// A program's own choice about colour, as a `--color` flag gives it.
    pub enum ColorChoice {
        /// Go by the environment and the stream.
        Auto = "auto",
        /// Colour, whatever they say.
        Always = "always",
        /// No colour.
        Never = "never",
    }
}

#[expect(clippy::derivable_impls, reason = "the macro takes no attributes on a variant")]
impl Default for ColorChoice {
    fn default() -> Self {
        Self::Auto
    }
}

impl ColorChoice {
    /// What this choice decides, or failing that the whole process's.
    pub(crate) fn in_effect(self) -> Option<bool> {
        with_color_choice(Fact::maybe(self.decision(), Source::Override)).value()
    }

    pub(crate) fn decision(self) -> Option<bool> {
        (self != Self::Auto).then_some(self == Self::Always)
    }
}

/// Decides [`Profile::use_color`](crate::Profile::use_color) for the whole process, in profiles already made too.
///
/// Only [`Options::color`](crate::Options::color) outranks it.
pub fn set_color_choice(choice: ColorChoice) {
    COLOR_CHOICE.store(choice as u8, Ordering::Relaxed);
}

pub(super) fn with_color_choice(detected: Fact<bool>) -> Fact<bool> {
    let choice = COLOR_CHOICE.load(Ordering::Relaxed);
    if choice == ColorChoice::Auto as u8 || detected.source() == Source::Override {
        return detected;
    }
    Fact::new(choice == ColorChoice::Always as u8, Source::Override)
}
