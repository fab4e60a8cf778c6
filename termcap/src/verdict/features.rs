//! Yes, no or unknown for each feature.

use termcap_db::{ColorDepth, Feature, Features, Question, Quirk};
use termcap_parse::Attribute;

use super::Verdict;
use crate::evidence::{DenyList, Evidence, Identity};
use crate::profile::{Fact, Facts, Source, any};
use crate::setup::Setup;

/// What the variables say that the terminal has. In a multiplexer they describe the outer
/// terminal, and grant nothing.
pub(super) fn claimed(setup: &Setup, evidence: &Evidence, identity: &Identity) -> Features {
    let env = &setup.env;
    if identity.is_multiplexer(setup, evidence) {
        return truecolor_if(env.term_depth());
    }
    // Unlike `COLORTERM`, few terminals overwrite this list, so another's marker shows it stale.
    let is_own = setup.hints.iter().all(|hint| Some(hint.row()) == identity.row);
    let listed = if is_own { env.term_features() } else { Features::NONE };
    listed | truecolor_if(env.term_depth().max(env.colorterm_depth()).max(env.ci_depth()))
}

fn truecolor_if(depth: Option<ColorDepth>) -> Features {
    depth
        .filter(|&depth| depth == ColorDepth::Truecolor)
        .map(|_| Feature::Truecolor)
        .into_iter()
        .collect()
}

impl Verdict<'_> {
    #[inline]
    pub(crate) fn feature(&self, feature: Feature) -> Fact<bool> {
        let (has, lacks) = self.listed;
        if let Some(fact) = self.by_quirk(feature) {
            return fact;
        }
        Fact::maybe(
            (!self.evidence.is_empty()).then(|| self.replied(feature)).flatten(),
            Source::Query,
        )
        .or((has | lacks).contains(feature).then_some(has.contains(feature)), Source::Table)
        .or(self.claimed.contains(feature).then_some(true), Source::Env)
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

    /// What a quirk makes of `feature`, whatever the replies and the row say.
    fn by_quirk(&self, feature: Feature) -> Option<Fact<bool>> {
        use Feature::*;
        let lacking = Fact::new(false, Source::Table);
        match feature {
            FocusEvents if self.has_quirk(Quirk::BlindFocus) => Some(Fact::default()),
            CursorShapes | StyledUnderlines if self.has_quirk(Quirk::HostDecides) => {
                Some(Fact::default())
            }
            Hyperlinks | PrimarySelection if self.has_quirk(Quirk::InNeovim) => {
                Some(Fact::new(true, Source::Table))
            }
            SgrMouse if self.has_quirk(Quirk::NoMouse) => Some(lacking),
            Iterm2Images
                if self.has_quirk(Quirk::ImagesTogether) && self.identity.relay.is_none() =>
            {
                self.sixel().map(|has| Fact::new(has, Source::Query))
            }
            Iterm2Images if self.has_quirk(Quirk::NoImagesOnWindows) => {
                (self.setup.env.get("OS") == Some("Windows_NT") || self.identity.relay.is_some())
                    .then_some(lacking)
            }
            _ => None,
        }
    }

    fn replied(&self, feature: Feature) -> Option<bool> {
        let evidence = self.evidence;
        let silent = |question| evidence.passed_over(question).then_some(false);
        match feature {
            Feature::Sixel => self.sixel(),
            Feature::ClipboardWrite => self.selections().or_else(|| self.clipboard()),
            Feature::PrimarySelection => self.selections(),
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
        let blind = match self.identity.row {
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
        // Zellij lists sixel until the outer terminal has answered, and refuses its limits after.
        let refused = self.evidence.answered.has(Question::SixelLimits)
            && self.evidence.sixel_registers.is_none();
        Some(listed && !(refused && self.identity.is_multiplexer(self.setup, self.evidence)))
    }

    fn clipboard(&self) -> Option<bool> {
        if self.evidence.primary?.has(Attribute::CLIPBOARD) {
            Some(true)
        } else if self.has_quirk(Quirk::ListsClipboard) && self.identity.relay.is_none() {
            Some(false)
        } else {
            self.evidence.shown.contains(Feature::ClipboardWrite).then_some(true)
        }
    }

    /// xterm's rule, for both selections: allowed with the whole group, or if not singled out.
    fn selections(&self) -> Option<bool> {
        match (self.evidence.window_operations_allowed?, self.evidence.denied_operations) {
            (true, _) | (_, Some(DenyList::Spares)) => Some(true),
            (_, Some(DenyList::Denies)) => Some(false),
            // A terminal with a row is known to understand the group's name.
            (_, Some(DenyList::Empty)) => self.identity.row.map(|_| true),
            (_, None) => None,
        }
    }
}
