//! What to ask in a round, and why the rest is held back.

use termcap_db::{Feature, Features, Kind, Question, Quirk, Release, Row, Support};
use termcap_env::Basis;
use termcap_parse::Attribute;

use super::ask::Ask;
use crate::evidence::topic::is_risky;
use crate::evidence::{Evidence, Identity};
use crate::profile::Reach;
use crate::setup::Setup;
use crate::verdict::Verdict;

/// The highest model number that DEC gave out. Above it, DA2 spells a letter: `S` for screen.
const LAST_DEC_MODEL: u32 = 65;

/// The DA1 class of a VT220, from which on private markers and saved attributes are standard.
const VT220_CLASS: u16 = 62;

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

/// Why a question is not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    NotNeeded,
    AlreadyKnown,
    Mishandled,
    /// Who is there must be learned first.
    Stranger,
    /// It could do what no guard undoes, and nothing shows that it is understood.
    NoEvidence,
    Multiplexer,
    /// The terminal reports no cursor position to guard with.
    NoGuard,
}

pub(super) struct Plan<'a> {
    setup: &'a Setup,
    evidence: &'a Evidence,
    pub(super) stage: Stage,
    verdict: Verdict<'a>,
    /// The features still to be found.
    features: Features,
}

impl<'a> Plan<'a> {
    /// The plan for the round that follows `evidence`.
    pub(super) fn new(setup: &'a Setup, evidence: &'a Evidence) -> Self {
        let verdict = Verdict::new(setup, evidence);
        let stage = match (evidence.primary, setup.presumed()) {
            (None, None) => Stage::Safe,
            (None, Some(_)) => Stage::Merged,
            (Some(_), Some(row)) if verdict.identity.row == Some(row) => Stage::FollowUp,
            (Some(_), _) => Stage::Second,
        };
        let mut features = setup.need.features - setup.env.forced() - setup.env.suppressed();
        for (need, means) in [
            (Feature::Notifications, Feature::NotifyOsc99),
            (Feature::PrimarySelection, Feature::ClipboardWrite),
        ] {
            features = if features.contains(need) { features | means } else { features };
        }
        if setup.env.forced_depth().is_some() {
            features = features - Feature::Truecolor;
        }
        Self { setup, evidence, stage, verdict, features }
    }

    pub(super) fn identity(&self) -> &Identity {
        &self.verdict.identity
    }

    /// Adds what to send for `question` to `asks`, or says why there is nothing.
    pub(super) fn add(&self, question: Question, asks: &mut Vec<Ask>) -> Result<(), Reason> {
        if self.evidence.asked.has(question) {
            return Err(Reason::AlreadyKnown);
        }
        if !self.needs(question) {
            return Err(Reason::NotNeeded);
        }
        self.permit(question)?;
        let before = asks.len();
        Ask::each(question, |ask, feature| {
            if feature.is_none_or(|feature| {
                self.features.contains(feature) && self.is_open(question, feature)
            }) {
                asks.push(ask);
            }
        });
        if asks.len() == before { Err(Reason::AlreadyKnown) } else { Ok(()) }
    }

    /// Whether the size has to be found by moving the cursor, which needs a place to return to.
    pub(super) fn needs_corner(&self) -> bool {
        self.evidence.cursor.is_some()
            && self.lacks_size()
            && self.verdict.cells().value().is_none()
    }

    fn lacks_size(&self) -> bool {
        self.setup.need.questions.has(Question::Size) && self.setup.window().cells.is_none()
    }

    fn needs(&self, question: Question) -> bool {
        use Question::*;
        let wanted = |question| self.setup.need.questions.has(question);
        let theme = || wanted(Theme) && self.setup.env.forced_theme().is_none();
        match question {
            Cursor => {
                self.lacks_size()
                    || Question::ALL.iter().any(|&other| is_risky(other) && self.needs(other))
            }
            // Features need the row, and so does telling a false size from a true one.
            Version => {
                let outer = self.setup.need.reach == Reach::OuterTerminal;
                wanted(Version)
                    || outer
                    || !self.features.is_empty()
                    || wanted(SixelLimits)
                    || wanted(PixelSize)
                    || self.lacks_size()
            }
            // DA2 tells whether a missing background is still on its way.
            Model => self.needs(Version) || self.needs(Background),
            Theme => theme(),
            Foreground | Background => wanted(question) || theme(),
            Size => self.lacks_size() || wanted(PixelSize),
            PixelSize | CursorColor | Palette | SixelLimits => wanted(question),
            _ => {
                let mut needed = false;
                Ask::each(question, |_, feature| {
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
        matches!(question, Modes | KittyKeyboard | KittyGraphics | Permissions)
            || (self.identity().row.and_then(|row| row.support(feature)).is_none()
                && self.verdict.feature(feature).value().is_none())
    }

    fn permit(&self, question: Question) -> Result<(), Reason> {
        if self.is_mishandled(question) {
            return Err(Reason::Mishandled);
        }
        if !is_risky(question) {
            return Ok(());
        }
        match (self.stage, self.identity().row) {
            (Stage::Safe, _) => Err(Reason::Stranger),
            _ if question == Question::SixelLimits && !self.shows_sixel() => {
                Err(Reason::NoEvidence)
            }
            (Stage::FollowUp, Some(row)) if question != Question::SixelLimits => {
                self.permit_known(question, row).and(Err(Reason::AlreadyKnown))
            }
            (_, Some(row)) => self.permit_known(question, row),
            (_, None) => self.permit_unknown(question),
        }
    }

    /// Whether sending `question` without a guard may leave a mark or bring a false reply.
    pub(super) fn is_harmful(&self, question: Question) -> bool {
        let Identity { row, release, .. } = *self.identity();
        self.is_mishandled(question)
            || match row {
                Some(row) => {
                    row.mishandles(question, release)
                        || (question == Question::Theme
                            && row.has_quirk(Quirk::BlindTheme, release))
                }
                None => {
                    is_risky(question)
                        && (self.evidence.passed_over(question)
                            || self.permit_unknown(question) == Err(Reason::Multiplexer))
                }
            }
    }

    fn is_mishandled(&self, question: Question) -> bool {
        let Identity { row, release, .. } = *self.identity();
        let first = matches!(self.stage, Stage::Safe | Stage::Merged);
        let by_hint = self.setup.suspects().iter().any(|hint| {
            let applies = match hint.basis() {
                _ if hint.row().kind() == Kind::Hardware => true,
                // `TERM=screen` alone may be tmux, or a screen at the user's end of the endpoint, whose
                // late reply is close behind and can be awaited.
                Basis::Term => {
                    first
                        && !(question == Question::Background
                            && hint.row().has_quirk(Quirk::LateBackground, Release::Unknown))
                }
                _ => first && (!is_risky(question) || Some(hint.row()) == row),
            };
            applies && hint.row().mishandles(question, hint.release())
        });
        let identified = row.filter(|_| !first || self.setup.console().is_some());
        by_hint || identified.is_some_and(|row| row.mishandles(question, release))
    }

    fn permit_known(&self, question: Question, row: &Row) -> Result<(), Reason> {
        use Question::*;
        match question {
            _ if row.answers(question, self.identity().release) == Some(true) => Ok(()),
            KittyGraphics | Terminfo | Settings if row.kind() == Kind::Multiplexer => {
                Err(Reason::Multiplexer)
            }
            Settings | ModifyOtherKeys | Permissions | Notifications => Err(Reason::NoEvidence),
            _ => Ok(()),
        }
    }

    fn permit_unknown(&self, question: Question) -> Result<(), Reason> {
        use Question::*;
        let class = self.evidence.primary.and_then(|primary| primary.class());
        let is_modern =
            self.evidence.name.is_some() || class.is_some_and(|class| class >= VT220_CLASS);
        // A name alone proves little: it takes a private query answered, or a high class as well.
        let heeds_markers = self.evidence.answered.has(Theme)
            || (self.evidence.name.is_some() && class > Some(VT220_CLASS));
        match question {
            _ if self.evidence.cursor.is_none() => Err(Reason::NoGuard),
            KittyGraphics | Terminfo | Settings | ModifyOtherKeys
                if self.may_be_multiplexer(class) =>
            {
                Err(Reason::Multiplexer)
            }
            Settings if !is_modern => Err(Reason::NoEvidence),
            ModifyOtherKeys if !heeds_markers => Err(Reason::NoEvidence),
            _ => Ok(()),
        }
    }

    /// tmux and screen call themselves a VT100 of a lettered model, with no colours or pixels of
    /// their own. A string sent to such a terminal may become its title.
    fn may_be_multiplexer(&self, class: Option<u16>) -> bool {
        let lettered = self.evidence.secondary.is_some_and(|[model, ..]| model > LAST_DEC_MODEL);
        let blind = self.evidence.passed_over(Question::Foreground)
            && !self.evidence.answered.has(Question::PixelSize);
        self.identity().is_multiplexer(self.setup, self.evidence)
            || (class == Some(1) && (lettered || blind))
    }

    /// Without sixel, a terminal may take the query for "scroll up".
    fn shows_sixel(&self) -> bool {
        match self.evidence.primary {
            Some(primary) => {
                primary.has(Attribute::SIXEL) && !self.verdict.has_quirk(Quirk::BlindSixel)
            }
            None => {
                let support = self.identity().row.and_then(|row| row.support(Feature::Sixel));
                matches!(support, Some(Support::Always | Support::Since(_) | Support::By(_)))
            }
        }
    }
}
