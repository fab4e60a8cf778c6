//! How a terminal responds to queries, and the words with which an entry says so.

use crate::claim::History;
use crate::short_version::{ShortVersion, literal};
use crate::{Corrections, Feature, Features, Host, Question, Questions, Quirk, Release};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Versions {
    All,
    Before(ShortVersion),
    From(ShortVersion),
}

impl Versions {
    pub(crate) fn cover(self, release: Release) -> bool {
        match self {
            Self::All => true,
            Self::Before(fix) => release.reaches(fix.get()) != Some(true),
            Self::From(first) => release.reaches(first.get()) == Some(true),
        }
    }
}

/// How a terminal responds to queries.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Behavior {
    Answers(History, Questions),
    Mishandles(Versions, Questions),
    UnderstandsOnly(Questions),
    /// It forwards them to the outer terminal, whose replies can come after its own.
    Relays(Questions),
    Quirk(Versions, Quirk),
    Corrected(Versions, &'static Corrections),
    CorrectedOn(Host, &'static Corrections),
    /// Some of its versions or hosts answer them, and none is harmed by them.
    MayAnswer(Questions),
    /// It answers at most one of them for each update of its screen.
    Slow(Questions),
    /// It has these features exactly when it answers the question, whatever DECRQM says.
    ShownBy(Question, Features),
    /// It only forwards these features, so they work only if the outer terminal has them.
    NeedsOuter(Features),
    /// It forwards these features only with some settings, so only asking it shows whether they work.
    NeedsSetting(Features),
    /// The most bytes that it takes in an OSC.
    MaxOscLen(u32),
    /// The width and height of the cell that it reports when it does not know the real one.
    MakesUpCell(u16, u16),
    /// It reads UTF-8, whatever the locale.
    ReadsUtf8,
    /// It sets no variable of its own, but comes with the desktop that `XDG_CURRENT_DESKTOP` names.
    ComesWith(&'static str),
}

pub(crate) const fn answers(questions: &[Question]) -> Behavior {
    Behavior::Answers(History::Always, Questions::of(questions))
}

pub(crate) const fn answers_since(version: &str, questions: &[Question]) -> Behavior {
    Behavior::Answers(History::Since(literal(version)), Questions::of(questions))
}

pub(crate) const fn answers_between(
    ignoring: &str,
    answering: &str,
    questions: &[Question],
) -> Behavior {
    Behavior::Answers(
        History::Between(literal(ignoring), literal(answering)),
        Questions::of(questions),
    )
}

pub(crate) const fn ignores(questions: &[Question]) -> Behavior {
    Behavior::Answers(History::Never, Questions::of(questions))
}

pub(crate) const fn mishandles(questions: &[Question]) -> Behavior {
    Behavior::Mishandles(Versions::All, Questions::of(questions))
}

pub(crate) const fn mishandles_before(version: &str, questions: &[Question]) -> Behavior {
    Behavior::Mishandles(Versions::Before(literal(version)), Questions::of(questions))
}

pub(crate) const fn understands_only(questions: &[Question]) -> Behavior {
    Behavior::UnderstandsOnly(Questions::of(questions))
}

pub(crate) const fn relays(questions: &[Question]) -> Behavior {
    Behavior::Relays(Questions::of(questions))
}

pub(crate) const fn quirk(quirk: Quirk) -> Behavior {
    Behavior::Quirk(Versions::All, quirk)
}

pub(crate) const fn quirk_before(version: &str, quirk: Quirk) -> Behavior {
    Behavior::Quirk(Versions::Before(literal(version)), quirk)
}

pub(crate) const fn quirk_since(version: &str, quirk: Quirk) -> Behavior {
    Behavior::Quirk(Versions::From(literal(version)), quirk)
}

/// These outrank whatever the terminal replies.
pub(crate) const fn despite_replies(corrections: &'static Corrections) -> Behavior {
    Behavior::Corrected(Versions::All, corrections)
}

pub(crate) const fn despite_replies_before(
    version: &str,
    corrections: &'static Corrections,
) -> Behavior {
    Behavior::Corrected(Versions::Before(literal(version)), corrections)
}

pub(crate) const fn despite_replies_since(
    version: &str,
    corrections: &'static Corrections,
) -> Behavior {
    Behavior::Corrected(Versions::From(literal(version)), corrections)
}

pub(crate) const fn may_answer(questions: &[Question]) -> Behavior {
    Behavior::MayAnswer(Questions::of(questions))
}

pub(crate) const fn slow(questions: &[Question]) -> Behavior {
    Behavior::Slow(Questions::of(questions))
}

pub(crate) const fn shown_by(question: Question, features: &[Feature]) -> Behavior {
    Behavior::ShownBy(question, Features::of(features))
}

pub(crate) const fn needs_outer(features: &[Feature]) -> Behavior {
    Behavior::NeedsOuter(Features::of(features))
}

pub(crate) const fn needs_setting(features: &[Feature]) -> Behavior {
    Behavior::NeedsSetting(Features::of(features))
}

pub(crate) const fn max_osc_len(len: u32) -> Behavior {
    Behavior::MaxOscLen(len)
}

pub(crate) const fn on(host: Host, corrections: &'static Corrections) -> Behavior {
    Behavior::CorrectedOn(host, corrections)
}

pub(crate) const fn makes_up_cell(width: u16, height: u16) -> Behavior {
    Behavior::MakesUpCell(width, height)
}

pub(crate) const fn reads_utf8() -> Behavior {
    Behavior::ReadsUtf8
}

pub(crate) const fn comes_with(desktop: &'static str) -> Behavior {
    Behavior::ComesWith(desktop)
}
