//! What the next round would ask, given the evidence so far.

use termcap_db::{Feature, Features, Question, Quirk, Release, Row, Support};
use termcap_env::Basis;
use termcap_parse::Attribute;

use super::Ask;
use super::rules::{self, Reason};
use crate::evidence::Evidence;
use crate::evidence::topic::is_risky;
use crate::setup::Setup;
use crate::verdict::Verdict;

/// The width assumed for a line when nothing gives one.
const ASSUMED_WIDTH: u16 = 40;

/// No terminal is as narrow as this, so a cursor left of it is not about to wrap.
const NARROWEST: u16 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// The first round to a stranger: only what every terminal swallows.
    Safe,
    /// Both rounds at once, to a terminal taken for granted.
    Merged,
    /// The second round, shaped by who answered.
    Second,
    /// After a merged round that met the terminal it expected: only what its replies call for.
    FollowUp,
}

pub(crate) struct Plan<'a> {
    pub(super) setup: &'a Setup,
    pub(super) evidence: &'a Evidence,
    pub(super) stage: Stage,
    pub(super) verdict: Verdict<'a>,
    /// The features still to be found.
    features: Features,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(setup: &'a Setup, evidence: &'a Evidence) -> Self {
        let verdict = Verdict::new(setup, evidence);
        let stage = match (evidence.is_empty(), setup.presumed()) {
            (true, None) => Stage::Safe,
            (true, Some(_)) => Stage::Merged,
            (false, Some(row)) if verdict.identity.row == Some(row) => Stage::FollowUp,
            (false, _) => Stage::Second,
        };
        let mut features = setup.need.features - setup.env.forced() - setup.env.suppressed();
        for (need, means) in [
            (Feature::Notifications, Feature::NotifyOsc99),
            (Feature::PrimarySelection, Feature::ClipboardWrite),
            (Feature::KittyPlaceholders, Feature::KittyGraphics),
        ] {
            if features.contains(need) {
                features |= means;
            }
        }
        if setup.env.forced_depth().is_some() {
            features -= Feature::Truecolor;
        }
        Self { setup, evidence, stage, verdict, features }
    }

    /// What to send for `question`, or why there is nothing.
    pub(crate) fn asks(&self, question: Question) -> Result<Vec<Ask>, Reason> {
        if self.evidence.asked.has(question) {
            return Err(Reason::AlreadyKnown);
        }
        if !self.needs(question) {
            return Err(Reason::NotNeeded);
        }
        if let Some(reason) = rules::against(self, question) {
            return Err(reason);
        }
        let mut asks = Vec::new();
        Ask::each(question, &mut |ask, feature| {
            if feature.is_none_or(|feature| self.is_open(question, feature)) {
                asks.push(ask);
            }
        });
        if asks.is_empty() { Err(Reason::AlreadyKnown) } else { Ok(asks) }
    }

    /// Whether sending `question` without a guard may leave a mark or bring a false reply.
    pub(crate) fn is_harmful(&self, question: Question) -> bool {
        let ignored = self.evidence.passed_over(question);
        match rules::against(self, question) {
            Some(Reason::Mishandled) => true,
            Some(Reason::Multiplexer) if self.row().is_none() => true,
            _ => match question {
                // A terminal with no DA2 may answer it as DA1, which would end a batch early.
                Question::Model => ignored,
                Question::Theme if self.verdict.has_quirk(Quirk::BlindTheme) => true,
                _ => match self.row() {
                    Some(row) => row.mishandles(question, self.release()),
                    None => is_risky(question) && !self.evidence.answered.has(question),
                },
            },
        }
    }

    pub(super) fn row(&self) -> Option<&'static Row> {
        self.verdict.identity.row
    }

    pub(super) fn release(&self) -> Release {
        self.verdict.identity.release
    }

    /// Whether the terminal that `TERM` names, or that is taken for granted, has `quirk`.
    pub(super) fn presumes(&self, quirk: Quirk) -> bool {
        let by_term = self.setup.suspects().first().filter(|hint| hint.basis() != Basis::Marker);
        let is_granted = matches!(self.stage, Stage::Merged | Stage::FollowUp)
            || by_term.is_some_and(|hint| Some(hint.row()) == self.row());
        is_granted && self.verdict.has_quirk(quirk)
    }

    /// The cells that can be printed on without reaching the last column, where text wraps.
    pub(super) fn room(&self) -> usize {
        let widths = [self.setup.window().cells, self.evidence.cells].into_iter().flatten();
        let width = widths.map(|size| size.width).min().unwrap_or(ASSUMED_WIDTH);
        self.evidence.cursor.map_or(0, |origin| width.saturating_sub(origin.column).into())
    }

    /// Whether to find the size by moving the cursor. Coming back would cancel a pending wrap.
    pub(super) fn needs_corner(&self) -> bool {
        self.evidence.cursor.is_some_and(|origin| origin.column < NARROWEST)
            && self.lacks_size()
            && self.verdict.cells().value().is_none()
    }

    /// Without sixel, a terminal may take the query for its limits for "scroll up".
    pub(super) fn shows_sixel(&self) -> bool {
        match self.evidence.primary {
            Some(primary) => {
                let is_multiplexer =
                    self.verdict.identity.is_multiplexer(self.setup, self.evidence);
                primary.has(Attribute::SIXEL)
                    && !(is_multiplexer && self.verdict.has_quirk(Quirk::BlindSixel))
            }
            None => {
                let support = self.row().and_then(|row| row.support(Feature::Sixel));
                matches!(support, Some(Support::Always | Support::Since(_) | Support::By(_)))
            }
        }
    }

    fn doubts_sixel(&self) -> bool {
        self.verdict.has_quirk(Quirk::BlindSixel)
            || self.verdict.identity.is_multiplexer(self.setup, self.evidence)
    }

    fn lacks_size(&self) -> bool {
        self.setup.need.questions.has(Question::Size) && self.setup.window().cells.is_none()
    }

    fn needs(&self, question: Question) -> bool {
        use Question::*;
        let wanted = |question| self.setup.need.questions.has(question);
        let theme = || wanted(Theme) && self.setup.env.forced_theme().is_none();
        match question {
            // Whatever else is asked, one bounds the round and the other tells who may be late.
            Cursor => self.evidence.is_empty() && self.needs(Model),
            // DA2 also tells whether there is colour where `TERM` denies it.
            Model => {
                (wanted(Model) && self.setup.env.predates_color())
                    || Question::ALL
                        .iter()
                        .any(|&other| !matches!(other, Cursor | Model) && self.needs(other))
            }
            // Features need the row, and so does telling a false size from a true one.
            Version => {
                [Version, SixelLimits, PixelSize, Widths].into_iter().any(wanted)
                    || self.setup.need.reach.0.is_some()
                    || !self.features.is_empty()
                    || self.lacks_size()
            }
            Theme => theme(),
            // Whether it is answered helps to tell a multiplexer, which must be sent no string.
            Foreground
                if self.stage == Stage::Safe
                    && rules::STRINGS.iter().any(|&one| self.needs(one)) =>
            {
                true
            }
            Foreground | Background => wanted(question) || theme(),
            Size => self.lacks_size() || wanted(PixelSize),
            // A layer may list sixel and then refuse its limits, or the other way round.
            SixelLimits => {
                wanted(question) || (self.features.contains(Feature::Sixel) && self.doubts_sixel())
            }
            PixelSize | CursorColor | Palette | Widths => wanted(question),
            _ => {
                let mut needed = false;
                Ask::each(question, &mut |_, feature| {
                    needed |= feature.is_some_and(|feature| self.features.contains(feature))
                });
                needed
            }
        }
    }

    /// A direct answer outranks the table, so it is always worth asking for. A roundabout one is
    /// worth it only where nothing else speaks.
    fn is_open(&self, question: Question, feature: Feature) -> bool {
        use Question::*;
        self.features.contains(feature)
            && (matches!(question, Modes | KittyKeyboard | KittyGraphics | Permissions)
                || (self.row().and_then(|row| row.support(feature)).is_none()
                    && self.verdict.feature(feature).value().is_none()))
    }
}
