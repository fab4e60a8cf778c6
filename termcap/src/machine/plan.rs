//! Where a probe stands before its next round. The needs and the rules decide from that what to ask.

use termcap_db::{Entry, Feature, Features, Question, Quirk, Release, Sample, Support};
use termcap_env::{Basis, Hint};
use termcap_parse::evidence::Evidence;
use termcap_parse::rounds::Room;
use termcap_parse::{Attribute, Position, Sentinel};

use crate::setup::{ScreenText, Setup};
use crate::verdict::Verdict;

/// The width assumed for a line when nothing gives one.
const ASSUMED_WIDTH: u16 = 40;

/// No terminal is as narrow as this, so a cursor left of it is not about to wrap.
const NARROWEST: u16 = 20;

/// How many samples fit in one round where the replies must be short.
const FEW_SAMPLES: usize = 9;

/// Where a round starts that may print freely. A report from the first row could be taken for F3.
pub(super) const FREE_ORIGIN: Position = Position { row: 2, column: 1 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// The first round to an unknown terminal: only what every terminal swallows.
    Safe,
    /// Both rounds at once, to a terminal that `TERM` or the system names.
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
    pub(super) features: Features,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(setup: &'a Setup, evidence: &'a Evidence) -> Self {
        let verdict = Verdict::new(setup, evidence);
        let stage = match (evidence.is_empty(), setup.presumed()) {
            (true, None) => Stage::Safe,
            (true, Some(_)) => Stage::Merged,
            (false, Some(entry)) if verdict.identity.entry == Some(entry) => Stage::FollowUp,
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

    /// Whether this is the first round, and the program will clear whatever it prints.
    pub(super) fn may_print(&self) -> bool {
        self.setup.screen == ScreenText::Cleared && self.evidence.is_empty()
    }

    /// Where the cursor is during this round, if that is known.
    pub(super) fn origin(&self) -> Option<Position> {
        self.evidence.cursor.or(self.may_print().then_some(FREE_ORIGIN))
    }

    /// Whether the terminal is slow to answer `question`, and can be described without its answer.
    pub(super) fn can_spare(&self, question: Question) -> bool {
        let Some(entry) = self.entry() else { return false };
        if !self.is_slow(question) {
            return false;
        }
        match question {
            Question::Cursor => {
                let measures = self.setup.need.questions.has(Question::Widths)
                    && self.samples().next().is_some();
                !measures && !self.lacks_size()
            }
            Question::Model => !self.setup.env.predates_color(),
            Question::Theme => !self.evidence.ignored(Question::Background),
            Question::KittyKeyboard => {
                entry.supports(Feature::KittyKeyboard, self.release()).is_some()
            }
            _ => false,
        }
    }

    fn is_slow(&self, question: Question) -> bool {
        self.entry().is_some_and(|entry| entry.is_slow(question)) && !self.is_unconfirmed()
    }

    /// Whether DA2 was spared, and the terminal then failed to name itself as its entry says it does.
    pub(super) fn is_unconfirmed(&self) -> bool {
        !self.evidence.asked.has(Question::Model) && self.evidence.ignored(Question::Version)
    }

    /// The samples to measure. Each takes a cursor report, so where that is slow the listed ones are spared.
    pub(super) fn samples(&self) -> impl Iterator<Item = Sample> {
        let listed =
            if self.is_slow(Question::Cursor) { self.verdict.listed_widths() } else { None };
        let most =
            if self.verdict.has_quirk(Quirk::ShortReplies) { FEW_SAMPLES } else { usize::MAX };
        self.setup
            .samples
            .iter()
            .copied()
            .take(most)
            .filter(move |&it| listed.and_then(|all| all.get(it)).is_none())
    }

    /// The query that ends each batch to this terminal.
    pub(crate) fn sentinel(&self) -> Sentinel {
        if self.surely_has(Quirk::NoAttributes) || self.evidence.ignores_da1 {
            Sentinel::CursorPosition
        } else {
            Sentinel::PrimaryAttributes
        }
    }

    pub(super) fn entry(&self) -> Option<&'static Entry> {
        self.verdict.identity.entry
    }

    pub(super) fn release(&self) -> Release {
        self.verdict.identity.release
    }

    /// Whether the terminal has `quirk`, where more than a variable that may be stale names the terminal.
    fn surely_has(&self, quirk: Quirk) -> bool {
        let is_presumed = matches!(self.stage, Stage::Merged | Stage::FollowUp);
        let is_in_term =
            |hint: &Hint| hint.basis() != Basis::Marker && Some(hint.row()) == self.entry();
        let is_named_by_term = self.setup.candidates().first().is_some_and(is_in_term);
        (is_presumed || is_named_by_term) && self.verdict.has_quirk(quirk)
    }

    /// The cells that can be printed on without reaching the last column, where text wraps.
    pub(super) fn room(&self) -> Option<Room> {
        let origin = self.origin()?;
        let widths = [self.setup.window().cells, self.evidence.cells].into_iter().flatten();
        let width = widths.map(|size| size.width).min().unwrap_or(ASSUMED_WIDTH);
        Some(Room { origin, cells: width.saturating_sub(origin.column).into() })
    }

    /// Where to come back to, if the size is to be found by moving the cursor. Coming back would cancel
    /// a pending wrap.
    pub(super) fn origin_for_corner(&self) -> Option<Position> {
        if !self.lacks_size() || self.verdict.cells().value().is_some() {
            return None;
        }
        self.evidence.cursor.filter(|origin| origin.column < NARROWEST)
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
                let support = self.entry().and_then(|entry| entry.support(Feature::Sixel));
                matches!(support, Some(Support::Always | Support::Since(_) | Support::By(_)))
            }
        }
    }

    pub(super) fn lacks_size(&self) -> bool {
        self.setup.need.questions.has(Question::Size) && self.setup.window().cells.is_none()
    }
}
