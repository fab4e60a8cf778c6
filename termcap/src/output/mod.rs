//! Sequences that a profile makes for any writer. Each becomes plain text, or nothing, where the
//! terminal lacks the feature.

mod copy;
mod link;
mod mark;
mod passthrough;
#[cfg(feature = "anstyle")]
mod style;
mod switch;
#[cfg(feature = "terminfo")]
mod terminfo;

use termcap_db::Feature;

pub use self::copy::Selection;
pub use self::link::Link;
pub use self::mark::Mark;
pub use self::switch::{Switch, Switched};
#[cfg(feature = "terminfo")]
pub use self::terminfo::{Parameter, Terminfo};
use crate::profile::{Profile, Source};

impl Profile {
    /// Whether to write `feature`'s sequences. A pipe gets them only by an override.
    pub(crate) fn may_use(&self, feature: Feature) -> bool {
        let fact = self.feature(feature);
        fact.is_yes() && (self.interactive().is_yes() || fact.source() == Source::Override)
    }
}
