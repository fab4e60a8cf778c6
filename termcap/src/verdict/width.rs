//! How far the samples of text move the cursor.

use termcap_db::{Feature, Quirk, Sample, Widths};

use super::Verdict;
use crate::profile::{Fact, Facts, Source};

impl Verdict<'_> {
    /// The table's widths hold for UTF-8, with mode 2027 as it is by default, and with no relay.
    pub(crate) fn listed_widths(&self) -> Option<Widths> {
        let is_off =
            (self.evidence.shown - self.evidence.switched_on).contains(Feature::GraphemeClusters);
        let holds = self.setup.env.charset().is_none_or(|charset| charset == "UTF-8")
            && self.identity.relay.is_none()
            && !(is_off && self.has_quirk(Quirk::SwitchedWidths));
        self.identity.row.filter(|_| holds)?.widths(self.identity.release_in_use())
    }

    pub(super) fn fill_widths(&self, facts: &mut Facts) {
        let widths = Fact::maybe(self.evidence.widths, Source::Query)
            .or(self.listed_widths(), Source::Table);
        let of = |sample| widths.map(|widths| widths.of(sample).into());
        facts.joined_emoji_width = of(Sample::JoinedEmoji);
        facts.emoji_selector_width = of(Sample::EmojiSelector);
        facts.text_selector_width = of(Sample::TextSelector);
        facts.keycap_width = of(Sample::Keycap);
        facts.skin_tone_width = of(Sample::SkinTone);
        facts.narrow_skin_tone_width = of(Sample::NarrowSkinTone);
        facts.flag_width = of(Sample::Flag);
        facts.ambiguous_width = of(Sample::Ambiguous);
        facts.combining_width = of(Sample::Combining);
    }
}
