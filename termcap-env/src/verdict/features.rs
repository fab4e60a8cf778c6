//! Yes, no or unknown for each feature.

use termcap_db::{ColorDepth, Correction, Feature, Features, Quirk};

use super::{Finding, Ground, Identified, Verdict};
use crate::{Env, Hint};

/// What the environment says that the terminal has. In a multiplexer it describes the outer
/// terminal, and grants nothing.
pub(super) fn claimed(env: &Env, hints: &[Hint], terminal: &Identified) -> Features {
    if terminal.is_multiplexer(hints) {
        return truecolor_if(env.term_depth());
    }
    // Unlike `COLORTERM`, few terminals overwrite this list, so another terminal's variable shows
    // that it was inherited.
    let is_own = hints.iter().all(|hint| Some(hint.row()) == terminal.entry);
    let listed = if is_own { env.term_features() } else { Features::NONE };
    listed | truecolor_if(env.term_depth().max(env.colorterm_depth()).max(env.ci_depth()))
}

fn truecolor_if(depth: Option<ColorDepth>) -> Features {
    (depth == Some(ColorDepth::Truecolor)).then_some(Feature::Truecolor).into()
}

impl Verdict<'_> {
    /// Whether the terminal itself has `feature`. A correction outranks the reply, the reply the
    /// database, and the database the environment.
    pub fn own_feature(&self, feature: Feature, replied: Option<bool>) -> Option<Finding<bool>> {
        if self.env.is_primitive() {
            return Some(Ground::Environment.gives(false));
        }
        match (self.corrections.of(feature), replied) {
            (Some(Correction::Has), _) => Some(Ground::Database.gives(true)),
            (Some(Correction::Lacks), _) => Some(Ground::Database.gives(false)),
            (Some(Correction::Unknown), _) => None,
            (None, Some(has)) => Some(Ground::Reply.gives(has)),
            (None, None) if self.has.contains(feature) && self.may_be_misread(feature) => None,
            (None, None) if self.has.contains(feature) => Some(Ground::Database.gives(true)),
            (None, None) if self.lacks.contains(feature) => Some(Ground::Database.gives(false)),
            (None, None) => self.claimed.contains(feature).then(|| Ground::Environment.gives(true)),
        }
    }

    /// ConPTY misreads an underline's colour. Windows' own terminals have no second one before them.
    fn may_be_misread(&self, feature: Feature) -> bool {
        feature == Feature::UnderlineColor
            && self.may_be_behind_conpty()
            && !self.has_quirk(Quirk::ColonsOnly)
    }

    /// What becomes of a multiplexer's `own` answer when it cannot be asked about the outer terminal.
    /// A feature that it only forwards works if the environment names one other terminal, which has it.
    pub fn forwarded(&self, feature: Feature, own: Option<Finding<bool>>) -> Option<Finding<bool>> {
        let Some(entry) = self.terminal.entry else { return own };
        if !Finding::is_yes(own) || !entry.forwarded_features().contains(feature) {
            return own;
        }
        if entry.needs_setting(feature) {
            return None;
        }
        let mut others = self.hints.iter().filter(|hint| hint.row() != entry);
        let outer = others.next()?;
        if others.next().is_some() {
            return None;
        }
        let release = Identified::from(outer).release_in_use();
        Ground::Environment.may_give(outer.row().supports_as_outer(feature, release))
    }

    pub(crate) fn unasked_feature(&self, feature: Feature) -> Option<Finding<bool>> {
        self.forwarded(feature, self.own_feature(feature, None))
    }
}
