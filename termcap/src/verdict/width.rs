//! How far the samples of text move the cursor.

use termcap_db::{Feature, Quirk, Sample, Widths};

use super::Verdict;
use crate::profile::{Fact, Facts, Source};

impl Verdict<'_> {
    /// The database's widths hold for UTF-8, with mode 2027 as it is by default, and with no proxy.
    pub(crate) fn listed_widths(&self) -> Option<Widths> {
        let is_off =
            (self.evidence.shown - self.evidence.switched_on).contains(Feature::GraphemeClusters);
        let holds = self.setup.env.charset().is_none_or(|charset| charset == "UTF-8")
            && self.identity.proxy.is_none()
            && !(is_off && self.has_quirk(Quirk::SwitchedWidths));
        if !holds {
            return None;
        }
        self.identity.entry?.widths(self.identity.terminal(self.evidence).release_in_use())
    }

    pub(super) fn fill_widths(&self, facts: &mut Facts) {
        let listed = self.listed_widths().unwrap_or_default();
        for &sample in Sample::ALL {
            let cells = Fact::maybe(self.evidence.widths.get(sample), Source::Query)
                .or(listed.get(sample), Source::Table);
            facts.set_width(sample, cells.map(u16::from));
        }
        facts.unicode_version = Fact::maybe(self.evidence.widths.unicode_version(), Source::Query)
            .or(listed.unicode_version(), Source::Table);
    }
}
