//! Yes, no or unknown for each feature.

use termcap_db::{Feature, Question, Quirk};
use termcap_env::verdict::{Finding, Ground};
use termcap_parse::Attribute;

use super::Verdict;
use super::finding::fact;
use crate::profile::{Fact, Facts, notifications};

impl Verdict<'_> {
    pub(crate) fn feature(&self, feature: Feature) -> Fact<bool> {
        fact(self.finding(feature))
    }

    pub(super) fn finding(&self, feature: Feature) -> Option<Finding<bool>> {
        let own = self.own_feature(feature);
        let is_missing = own.is_some_and(|own| !own.value);
        let needs_setting = self.identity.entry.is_some_and(|it| it.needs_setting(feature));
        match &self.evidence.outer {
            Some(outer) if needs_setting && !is_missing => {
                Ground::Reply.may_give(outer.delivers(feature))
            }
            _ => self.by_env.forwarded(feature, own),
        }
    }

    /// Whether the terminal that answers has `feature`, whatever an outer terminal makes of it.
    pub(super) fn own_feature(&self, feature: Feature) -> Option<Finding<bool>> {
        if self.evidence.is_empty() {
            return self.by_env.own_feature(feature, None);
        }
        if self.identity.entry.is_some_and(|entry| entry.shows(feature, self.evidence.answered)) {
            return Some(Ground::Reply.gives(true));
        }
        self.by_env.own_feature(feature, self.replied(feature))
    }

    pub(super) fn fill_features(&self, facts: &mut Facts) {
        for &feature in Feature::ALL {
            facts.features[feature] = self.feature(feature);
        }
        facts.features[Feature::Notifications] = notifications(facts);
        let features = &mut facts.features;
        for (feature, basis) in [
            (Feature::PrimarySelection, Feature::ClipboardWrite),
            (Feature::KittyPlaceholders, Feature::KittyGraphics),
        ] {
            if features[basis].is_no() {
                features[feature] = features[basis];
            }
        }
    }

    fn replied(&self, feature: Feature) -> Option<bool> {
        let evidence = self.evidence;
        let silent = |question| evidence.ignored(question).then_some(false);
        let selections = evidence.permissions.allow_selections(self.identity.entry.is_some());
        match feature {
            Feature::Sixel => self.sixel(),
            Feature::Iterm2Images
                if self.has_quirk(Quirk::ImagesTogether) && self.identity.proxy.is_none() =>
            {
                self.sixel()
            }
            Feature::ClipboardWrite => selections.or_else(|| self.clipboard()),
            Feature::PrimarySelection => selections,
            _ if evidence.shown.contains(feature) => Some(true),
            _ if evidence.denied.contains(feature) => Some(false),
            // Only these two protocols define silence as no.
            Feature::KittyKeyboard => silent(Question::KittyKeyboard),
            Feature::KittyGraphics => silent(Question::KittyGraphics),
            _ => None,
        }
    }

    fn sixel(&self) -> Option<bool> {
        let Self { setup, evidence, identity, .. } = self;
        let primary = evidence.primary.filter(|primary| primary.class().is_some())?;
        if !primary.has(Attribute::SIXEL) {
            return Some(false);
        }
        let is_multiplexer = identity.is_multiplexer(setup, evidence);
        let knows_limits = evidence.sixel_registers.is_some();
        let always_lists_it = match identity.entry {
            Some(_) => self.has_quirk(Quirk::BlindSixel),
            None => is_multiplexer,
        };
        if always_lists_it {
            let by_tmux = evidence.outer.as_ref().and_then(|outer| outer.delivers(Feature::Sixel));
            // An emulator that knows its limits has sixel. A multiplexer knows them regardless.
            return by_tmux.or((knows_limits && !is_multiplexer).then_some(true));
        }
        // A multiplexer may list sixel until the outer terminal has answered, and refuse its limits after.
        let refuses_limits = evidence.answered.has(Question::SixelLimits) && !knows_limits;
        Some(!(is_multiplexer && refuses_limits))
    }

    fn clipboard(&self) -> Option<bool> {
        if self.evidence.primary?.has(Attribute::CLIPBOARD) {
            Some(true)
        } else if self.has_quirk(Quirk::ListsClipboard) && self.identity.proxy.is_none() {
            Some(false)
        } else {
            self.evidence.shown.contains(Feature::ClipboardWrite).then_some(true)
        }
    }
}
