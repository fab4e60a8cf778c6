//! Yes, no or unknown for each feature.

use termcap_db::{ColorDepth, Correction, Feature, Features, Question, Quirk, Support};
use termcap_parse::Attribute;

use super::Verdict;
use crate::evidence::{Evidence, Identity};
use crate::profile::{Fact, Facts, Source, any};
use crate::setup::Setup;

/// What the environment says that the terminal has. In a multiplexer it describes the outer
/// terminal, and grants nothing.
pub(super) fn claimed(setup: &Setup, evidence: &Evidence, identity: &Identity) -> Features {
    let env = &setup.env;
    if identity.is_multiplexer(setup, evidence) {
        return truecolor_if(env.term_depth());
    }
    // Unlike `COLORTERM`, few terminals overwrite this list, so another terminal's variable shows
    // that it was inherited.
    let is_own = setup.hints.iter().all(|hint| Some(hint.row()) == identity.entry);
    let listed = if is_own { env.term_features() } else { Features::NONE };
    listed | truecolor_if(env.term_depth().max(env.colorterm_depth()).max(env.ci_depth()))
}

fn truecolor_if(depth: Option<ColorDepth>) -> Features {
    (depth == Some(ColorDepth::Truecolor)).then_some(Feature::Truecolor).into()
}

impl Verdict<'_> {
    pub(crate) fn feature(&self, feature: Feature) -> Fact<bool> {
        let (has, lacks) = self.listed;
        let own = self.corrected(feature).unwrap_or_else(|| {
            Fact::maybe(
                (!self.evidence.is_empty()).then(|| self.replied(feature)).flatten(),
                Source::Query,
            )
            .or((has | lacks).contains(feature).then_some(has.contains(feature)), Source::Table)
            .or(self.claimed.contains(feature).then_some(true), Source::Env)
        });
        let is_forwarded =
            || self.identity.entry.is_some_and(|it| it.forwarded_features().contains(feature));
        if own.is_yes() && is_forwarded() {
            self.limited_by_outer(feature).unwrap_or(own)
        } else {
            own
        }
    }

    /// What becomes of a multiplexer's yes, if there is evidence against it from the outer terminal.
    fn limited_by_outer(&self, feature: Feature) -> Option<Fact<bool>> {
        if let Some(outer) = &self.evidence.outer {
            return outer.lacking.contains(feature).then_some(Fact::new(false, Source::Table));
        }
        // The environment is evidence only if it is passed on whole, and names just one other terminal.
        let multiplexer = self.identity.entry.filter(|entry| entry.keeps_outer_term())?;
        let mut others = self.setup.hints.iter().filter(|hint| hint.row() != multiplexer);
        let outer = others.next().filter(|_| others.next().is_none())?;
        match (outer.row().supports(feature, outer.release()), outer.row().support(feature)) {
            (Some(false), _) => Some(Fact::new(false, Source::Env)),
            (_, Some(Support::OptIn(_))) => Some(Fact::UNKNOWN),
            _ => None,
        }
    }

    pub(super) fn fill_features(&self, facts: &mut Facts) {
        let (features, primitive) = (&mut facts.features, self.setup.is_primitive());
        for &feature in Feature::ALL {
            features[feature] =
                if primitive { Fact::new(false, Source::Env) } else { self.feature(feature) };
        }
        features[Feature::Notifications] =
            any([Feature::NotifyOsc99, Feature::NotifyOsc777, Feature::NotifyOsc9]
                .map(|form| features[form]));
        for (feature, basis) in [
            (Feature::PrimarySelection, Feature::ClipboardWrite),
            (Feature::KittyPlaceholders, Feature::KittyGraphics),
        ] {
            if features[basis].is_no() {
                features[feature] = features[basis];
            }
        }
    }

    /// What outranks the reply about `feature` itself.
    fn corrected(&self, feature: Feature) -> Option<Fact<bool>> {
        if let Some(has) = self.evidence.outer.as_ref().and_then(|outer| outer.by_option(feature)) {
            return Some(Fact::new(has, Source::Query));
        }
        if self.identity.entry.is_some_and(|entry| entry.shows(feature, self.evidence.answered)) {
            return Some(Fact::new(true, Source::Query));
        }
        let follows_sixel = feature == Feature::Iterm2Images
            && self.has_quirk(Quirk::ImagesTogether)
            && self.identity.proxy.is_none();
        match self.corrections.of(feature) {
            Some(Correction::Has) => Some(Fact::new(true, Source::Table)),
            Some(Correction::Lacks) => Some(Fact::new(false, Source::Table)),
            Some(Correction::Unknown) => Some(Fact::UNKNOWN),
            None => follows_sixel.then(|| self.sixel())?.map(|has| Fact::new(has, Source::Query)),
        }
    }

    fn replied(&self, feature: Feature) -> Option<bool> {
        let evidence = self.evidence;
        let silent = |question| evidence.ignored(question).then_some(false);
        let selections = evidence.permissions.allow_selections(self.identity.entry.is_some());
        match feature {
            Feature::Sixel => self.sixel(),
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
        let listed = self
            .evidence
            .primary
            .filter(|primary| primary.class().is_some())?
            .has(Attribute::SIXEL);
        let blind = match self.identity.entry {
            Some(_) => self.has_quirk(Quirk::BlindSixel),
            None => self.identity.is_multiplexer(self.setup, self.evidence),
        };
        if listed && blind {
            let by_tmux = self
                .evidence
                .outer
                .as_ref()
                .map(|outer| outer.used_by_tmux.contains(Feature::Sixel));
            // An emulator that knows its limits has sixel. A multiplexer knows them regardless.
            let is_own = !self.identity.is_multiplexer(self.setup, self.evidence);
            return by_tmux.or(self.evidence.sixel_registers.filter(|_| is_own).map(|_| true));
        }
        // A multiplexer may list sixel until the outer terminal has answered, and refuse its limits after.
        let refused = self.evidence.answered.has(Question::SixelLimits)
            && self.evidence.sixel_registers.is_none();
        Some(listed && !(refused && self.identity.is_multiplexer(self.setup, self.evidence)))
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
