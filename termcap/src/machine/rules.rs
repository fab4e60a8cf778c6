//! Why a question that is needed is held back: the first rule that applies gives the reason.

use termcap_db::Question::*;
use termcap_db::{Kind, Question, Quirk};
use termcap_env::{Basis, Hint};

use super::Plan;
use super::plan::Stage;
use crate::evidence::topic::is_risky;

termcap_db::named_enum! {
    /// Why a question was not sent.
    pub enum Reason {
        /// Nothing that was requested needs it.
        NotNeeded = "not_needed",
        /// The answer is known without it.
        AlreadyKnown = "already_known",
        /// The table says that this terminal mishandles it.
        Mishandled = "mishandled",
        /// It is risky, and the terminal never said who it is.
        Stranger = "stranger",
        /// Nothing shows that the terminal would understand it.
        NoEvidence = "no_evidence",
        /// A multiplexer could print it, make it a title, or fail to erase it.
        Multiplexer = "multiplexer",
        /// Without cursor reports, stray text could not be erased.
        NoGuard = "no_guard",
        /// There was no time left, or no room on the line to guard it.
        NoRoom = "no_room",
        /// The locale is not UTF-8, so samples of text would be garbled.
        NotUtf8 = "not_utf8",
    }
}

/// The highest model number that DEC gave out. Above it, DA2 spells a letter: `S` for screen.
const LAST_DEC_MODEL: u32 = 65;

/// The DA1 class of a VT220, from which on private markers are standard.
const VT220_CLASS: u16 = 62;

/// The questions that are sent as an APC or a DCS.
pub(super) const STRINGS: [Question; 3] = [KittyGraphics, Terminfo, Settings];

type Rule = (Reason, fn(&Plan<'_>, Question) -> bool);

const RULES: &[Rule] = &[
    // Samples of text need a known place to be printed at, and a terminal that reads UTF-8.
    (Reason::NotUtf8, |plan, question| question == Widths && !plan.setup.speaks_utf8()),
    (Reason::NoGuard, |plan, question| question == Widths && plan.evidence.cursor.is_none()),
    // Where a layer and the terminal around it disagree on a width, the layer erases the wrong cells.
    (Reason::Multiplexer, |plan, question| {
        question == Widths && plan.row().is_none() && plan.may_be_multiplexer()
    }),
    // A physical terminal is sent only what it understands, until the replies show an emulator.
    // From the VT220 on, every one understands DA2, which may show that.
    (Reason::Mishandled, |plan, question| {
        let may_show_it = question == Model && plan.class() >= Some(VT220_CLASS);
        !(plan.verdict.identity.is_emulated || may_show_it)
            && plan.suspects(question, |hint| hint.row().kind() == Kind::Hardware)
    }),
    // Until it answers, the terminal may be the one that `TERM` names. If that one only relays the
    // question, it is at the user's end of the link, and the reply is close behind.
    (Reason::Mishandled, |plan, question| {
        plan.is_first()
            && plan.suspects(question, |hint| {
                hint.basis() == Basis::Term && !hint.row().relays(question)
            })
    }),
    // Or it may be any that left its marker. Risky questions go only to the presumed one.
    (Reason::Mishandled, |plan, question| {
        plan.is_first()
            && plan.suspects(question, |hint| {
                hint.basis() != Basis::Term
                    && (!is_risky(question) || Some(hint.row()) == plan.row())
            })
    }),
    // Once the replies or the system have named it, its own row decides, and any relay's.
    (Reason::Mishandled, |plan, question| {
        (!plan.is_first() || plan.setup.console().is_some())
            && plan
                .verdict
                .identity
                .layers()
                .any(|(row, release)| row.mishandles(question, release))
    }),
    // The replies about modes alone would overfill it, and the end of the round would be lost.
    (Reason::Mishandled, |plan, question| {
        question == Modes && plan.verdict.has_quirk(Quirk::ShortReplies)
    }),
    // Until the cursor's column is known, even one stray letter may wrap and scroll.
    (Reason::Stranger, |plan, question| plan.stage == Stage::Safe && is_risky(question)),
    (Reason::NoEvidence, |plan, question| question == SixelLimits && !plan.shows_sixel()),
    // A terminal with a row is not guarded, so what it is not known to answer must be harmless.
    (Reason::Multiplexer, |plan, question| {
        STRINGS.contains(&question)
            && plan.row_is_silent_on(question)
            && plan.row().is_some_and(|row| row.kind() == Kind::Multiplexer)
    }),
    (Reason::NoEvidence, |plan, question| {
        matches!(question, Settings | ModifyOtherKeys | Permissions | Notifications)
            && plan.row_is_silent_on(question)
    }),
    // A terminal that was taken for granted gets a second round only for what its replies call for,
    // or for widths that the table lacks.
    (Reason::AlreadyKnown, |plan, question| {
        let is_called_for = question == SixelLimits
            || (question == Widths && plan.verdict.listed_widths().is_none());
        plan.stage == Stage::FollowUp && !is_called_for
    }),
    // A terminal with no row is asked under a guard, which erases text and nothing else.
    (Reason::NoGuard, |plan, question| {
        plan.row().is_none() && is_risky(question) && plan.evidence.cursor.is_none()
    }),
    (Reason::Multiplexer, |plan, question| {
        plan.row().is_none() && STRINGS.contains(&question) && plan.may_be_multiplexer()
    }),
    // If the `?` is overlooked, this one underlines, which no guard undoes exactly.
    (Reason::NoEvidence, |plan, question| plan.row().is_none() && question == ModifyOtherKeys),
    // And this one restores the cursor with its attributes, as in st.
    (Reason::NoEvidence, |plan, question| {
        plan.row().is_none() && question == KittyKeyboard && !plan.heeds_markers()
    }),
];

pub(super) fn against(plan: &Plan<'_>, question: Question) -> Option<Reason> {
    RULES.iter().find(|(_, applies)| applies(plan, question)).map(|&(reason, _)| reason)
}

impl Plan<'_> {
    fn is_first(&self) -> bool {
        matches!(self.stage, Stage::Safe | Stage::Merged)
    }

    /// Whether the variables point at such a terminal, and it mishandles `question`.
    fn suspects(&self, question: Question, such: impl Fn(&Hint) -> bool) -> bool {
        let mishandles = |hint: &Hint| hint.row().mishandles(question, hint.release());
        self.setup.suspects().iter().any(|hint| such(hint) && mishandles(hint))
    }

    /// Whether there is a row, and it does not say that `question` is answered.
    fn row_is_silent_on(&self, question: Question) -> bool {
        self.row().is_some_and(|row| row.answers(question, self.release()) != Some(true))
    }

    fn class(&self) -> Option<u16> {
        self.evidence.primary?.class()
    }

    /// A name alone proves little: it takes a private query answered, or a high class as well.
    fn heeds_markers(&self) -> bool {
        let evidence = self.evidence;
        evidence.answered.has(Model)
            || evidence.answered.has(Theme)
            || (evidence.name.is_some() && self.class() >= Some(VT220_CLASS))
    }

    /// tmux and screen call themselves a VT100 of a lettered model, with no colours of
    /// their own. A string sent to such a terminal may become its title.
    fn may_be_multiplexer(&self) -> bool {
        let lettered = self.evidence.secondary.is_some_and(|[model, ..]| model > LAST_DEC_MODEL);
        let blind = self.evidence.passed_over(Foreground);
        self.verdict.identity.is_multiplexer(self.setup, self.evidence)
            || (self.class() == Some(1) && (lettered || blind))
    }
}
