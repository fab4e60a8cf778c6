//! Why a query that is needed is withheld. The first rule that applies decides.

use termcap_db::Question::*;
use termcap_db::{Kind, Question, Quirk};
use termcap_env::{Basis, Hint};
use termcap_parse::evidence::{Risk, Spec};

use super::Plan;
use super::plan::Stage;

termcap_db::named_enum! {
    /// Why a question was not sent.
    pub enum Reason {
        /// Nothing that was requested needs it.
        NotNeeded = "not_needed",
        /// The answer is known without it.
        AlreadyKnown = "already_known",
        /// The database says that this terminal mishandles it.
        Mishandled = "mishandled",
        /// It is risky, and the terminal has not been identified.
        Stranger = "stranger",
        /// Nothing shows that the terminal would understand it.
        NoEvidence = "no_evidence",
        /// A multiplexer could print it, make it a title, or fail to erase it.
        Multiplexer = "multiplexer",
        /// Without cursor reports, stray text could not be erased.
        NoGuard = "no_guard",
        /// An earlier round did not finish in time, or there was no room on the line to guard it.
        NoRoom = "no_room",
        /// The locale is not UTF-8, so samples of text would be garbled.
        NotUtf8 = "not_utf8",
    }
}

/// The DA1 class of a VT220, from which on private markers are standard.
const VT220_CLASS: u16 = 62;

pub(crate) struct Rule {
    pub(crate) name: &'static str,
    pub(super) reason: Reason,
    /// `termcap explain` shows this.
    pub(crate) explanation: &'static str,
    applies: fn(&Plan<'_>, &Spec) -> bool,
}

/// Each rule's first comment is its explanation.
macro_rules! rules {
    ($(#[doc = $explanation:literal] $name:ident: $reason:ident if $applies:expr;)+) => {
        &[$(Rule { name: stringify!($name), reason: Reason::$reason, explanation: $explanation.trim_ascii(), applies: $applies }),+]
    };
}

const RULES: &[Rule] = rules! {
    /// The width samples are written in UTF-8.
    samples_need_utf8: NotUtf8 if |plan, spec| spec.question == Widths && !plan.setup.speaks_utf8();

    /// A sample's width is measured from the cursor's position.
    samples_need_cursor: NoGuard if |plan, spec| spec.question == Widths && plan.origin().is_none();

    /// If it and the outer terminal disagree on a width, it erases the wrong cells.
    samples_in_multiplexer: Multiplexer if |plan, spec| {
        spec.question == Widths && plan.entry().is_none() && plan.may_be_multiplexer()
    };

    /// TERM names a physical terminal, and no reply has shown an emulator.
    physical_terminal: Mishandled if |plan, spec| {
        // From the VT220 on, every one understands DA2, whose reply may show an emulator.
        let may_show_emulator = spec.question == Model && plan.class() >= Some(VT220_CLASS);
        !(plan.verdict.identity.is_emulated || may_show_emulator)
            && plan.is_mishandled_by(spec, |hint| hint.row().kind() == Kind::Hardware)
    };

    /// Until it answers, the terminal may be the one that TERM names.
    named_by_term: Mishandled if |plan, spec| {
        // One that only forwards the query is at the user's end of the link, so the reply is not late.
        let is_named = |hint: &Hint| hint.basis() == Basis::Term && !hint.row().relays(spec.question);
        plan.is_first() && plan.is_mishandled_by(spec, is_named)
    };

    /// Until it answers, the terminal may be any that has set its own environment variable.
    named_by_variable: Mishandled if |plan, spec| {
        // Risky queries go only to the likeliest terminal, so only its entry counts for them.
        let counts = |hint: &Hint| spec.risk == Risk::None || Some(hint.row()) == plan.entry();
        plan.is_first() && plan.is_mishandled_by(spec, |hint| hint.basis() != Basis::Term && counts(hint))
    };

    /// The terminal has been identified, so its own entry decides, and that of any proxy.
    own_entry: Mishandled if |plan, spec| {
        (!plan.is_first() || plan.setup.console().is_some())
            && plan.verdict.identity.layers().any(|(entry, release)| entry.mishandles(spec.question, release))
    };

    /// The replies would overfill its buffer, and the end of the round would be lost.
    short_replies: Mishandled if |plan, spec| spec.question == Modes && plan.verdict.has_quirk(Quirk::ShortReplies);

    /// This terminal is slow to answer it, and its entry or another reply tells the same.
    slow_reply: AlreadyKnown if |plan, spec| plan.can_spare(spec.question);

    /// The terminal has not given the name that its environment variable promised.
    unconfirmed: Stranger if |plan, spec| spec.risk != Risk::None && plan.is_unconfirmed();

    /// Until the cursor's column is known, even one stray letter may wrap and scroll the screen.
    cursor_unknown: Stranger if |plan, spec| {
        plan.stage == Stage::Safe && spec.risk != Risk::None && !plan.is_undone_by_clear(spec)
    };

    /// A terminal without sixel may take this query for "scroll up".
    no_sixel: NoEvidence if |plan, spec| spec.question == SixelLimits && !plan.shows_sixel();

    /// A multiplexer is sent an APC or a DCS only if its entry says that it answers.
    string_to_multiplexer: Multiplexer if |plan, spec| {
        spec.risk == Risk::ControlString
            && plan.entry_is_silent_on(spec.question)
            && plan.entry().is_some_and(|entry| entry.kind() == Kind::Multiplexer)
    };

    /// Few terminals answer this, and the entry does not say that this one does.
    rarely_answered: NoEvidence if |plan, spec| spec.is_rarely_answered && plan.entry_is_silent_on(spec.question);

    /// The first round met the terminal that it expected, and this is not worth a second.
    one_round: AlreadyKnown if |plan, spec| {
        let is_listed = |&sample| plan.verdict.listed_widths().is_some_and(|it| it.get(sample).is_some());
        let lacks_widths = spec.question == Widths && !plan.setup.samples.iter().all(is_listed);
        plan.stage == Stage::FollowUp && spec.question != SixelLimits && !lacks_widths
    };

    /// An unknown terminal is asked risky queries only where what they print can be erased.
    guard_needs_cursor: NoGuard if |plan, spec| {
        plan.entry().is_none() && spec.risk != Risk::None && plan.origin().is_none()
    };

    /// The terminal is unknown, and looks like a multiplexer.
    possible_multiplexer: Multiplexer if |plan, spec| {
        plan.entry().is_none() && spec.risk == Risk::ControlString && plan.may_be_multiplexer()
    };

    /// An unknown terminal that overlooks the question mark would switch underlining on.
    may_underline: NoEvidence if |plan, spec| plan.entry().is_none() && spec.question == ModifyOtherKeys;

    /// An unknown terminal that overlooks the question mark would restore the saved cursor.
    may_restore_cursor: NoEvidence if |plan, spec| {
        plan.entry().is_none() && spec.question == KittyKeyboard && !plan.knows_private_markers() && !plan.may_print()
    };
};

pub(super) fn against(plan: &Plan<'_>, spec: &Spec) -> Option<&'static Rule> {
    RULES.iter().find(|rule| (rule.applies)(plan, spec))
}

impl Plan<'_> {
    /// Whether sending such a query without a guard may leave stray output or bring a false reply.
    pub(crate) fn is_harmful(&self, spec: &Spec) -> bool {
        let question = spec.question;
        // The other reasons for withholding a query are that it is needless, or cannot be guarded now.
        match against(self, spec).map(|rule| rule.reason) {
            Some(Reason::Mishandled) => return true,
            Some(Reason::Multiplexer) if self.entry().is_none() => return true,
            _ => {}
        }
        match (question, self.entry()) {
            // A terminal with no DA2 may answer it as DA1, which would end a batch early.
            (Model, _) => self.evidence.ignored(Model),
            (Theme, _) if self.verdict.has_quirk(Quirk::BlindTheme) => true,
            (_, Some(entry)) => entry.mishandles(question, self.release()),
            (_, None) => spec.risk != Risk::None && !self.evidence.answered.has(question),
        }
    }

    fn is_first(&self) -> bool {
        matches!(self.stage, Stage::Safe | Stage::Merged)
    }

    fn is_undone_by_clear(&self, spec: &Spec) -> bool {
        self.may_print() && spec.risk == Risk::StrayOutput
    }

    /// Whether the environment names `such` a terminal, and it mishandles the query.
    fn is_mishandled_by(&self, spec: &Spec, such: impl Fn(&Hint) -> bool) -> bool {
        let mishandles = |hint: &Hint| hint.row().mishandles(spec.question, hint.release());
        self.setup.candidates().iter().any(|hint| such(hint) && mishandles(hint))
    }

    /// Whether there is an entry, and it does not say that `question` is answered.
    fn entry_is_silent_on(&self, question: Question) -> bool {
        self.entry().is_some_and(|entry| !entry.may_answer(question, self.release()))
    }

    fn class(&self) -> Option<u16> {
        self.evidence.primary?.class()
    }

    /// Whether it tells `CSI ? u` from `CSI u`. A name alone does not show that.
    fn knows_private_markers(&self) -> bool {
        let evidence = self.evidence;
        evidence.answered.has(Model)
            || evidence.answered.has(Theme)
            || (evidence.name.is_some() && self.class() >= Some(VT220_CLASS))
    }

    fn may_be_multiplexer(&self) -> bool {
        let model = self.evidence.secondary.map(|[model, ..]| model);
        let may_ignore_colors = self.evidence.ignored(Foreground) || !self.setup.asks_colors;
        self.verdict.identity.is_multiplexer(self.setup, self.evidence)
            || termcap_db::resembles_multiplexer(self.class(), model, may_ignore_colors)
    }
}
