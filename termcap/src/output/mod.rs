//! Sequences that a profile makes for any writer. Each becomes plain text, or nothing, where the
//! terminal lacks the feature.

mod copy;
mod link;
mod mark;
mod notify;
mod passthrough;
mod progress;
mod readable;
#[cfg(feature = "anstyle")]
mod style;
mod switch;
#[cfg(feature = "width")]
mod width;

use termcap_db::{Entry, Quirk, Release};

pub use self::copy::Selection;
pub use self::link::Link;
pub use self::mark::Mark;
pub use self::progress::Progress;
pub(crate) use self::progress::clearing_own_progress;
pub(crate) use self::switch::Setting;
pub use self::switch::{Switch, Switched};
#[cfg(feature = "width")]
pub use self::width::Clusters;
use crate::profile::Profile;

impl Profile {
    /// The terminal's entry, and that of the outer terminal, which gets the same sequences.
    fn entries(&self) -> impl Iterator<Item = (&'static Entry, Release)> {
        let outer = self.outer_terminal().value().and_then(|id| Entry::by_id(&id));
        let own = self.facts.entry().map(|entry| (entry, self.release()));
        own.into_iter().chain(outer.map(|entry| (entry, Release::Unknown)))
    }

    pub(crate) fn has_quirk(&self, quirk: Quirk) -> bool {
        self.entries().any(|(entry, release)| entry.has_quirk(quirk, release))
    }
}
