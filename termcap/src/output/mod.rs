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
#[cfg(feature = "width")]
mod width;

use termcap_db::{Entry, Feature, Quirk, Release};

pub use self::copy::Selection;
pub use self::link::Link;
pub use self::mark::Mark;
pub use self::switch::{Switch, Switched};
#[cfg(feature = "terminfo")]
pub use self::terminfo::{Parameter, Terminfo};
use crate::profile::{Fact, Profile, Source};

impl Profile {
    /// Whether to write `feature`'s sequences. A pipe gets them only by an override, or links
    /// where the program insists on colour.
    pub(crate) fn may_use(&self, feature: Feature) -> bool {
        let fact = self.feature(feature);
        let is_bound_for_pager =
            feature == Feature::Hyperlinks && self.use_color() == Fact::new(true, Source::Override);
        fact.is_yes()
            && (self.interactive().is_yes()
                || fact.source() == Source::Override
                || is_bound_for_pager)
    }

    /// Whether the terminal has `quirk`, or the one around it that gets the same sequences.
    pub(crate) fn has_quirk(&self, quirk: Quirk) -> bool {
        let outer = self.outer_terminal().value().and_then(|id| Entry::by_id(&id));
        self.facts.entry().is_some_and(|entry| entry.has_quirk(quirk, self.release()))
            || outer.is_some_and(|entry| entry.has_quirk(quirk, Release::Unknown))
    }
}
