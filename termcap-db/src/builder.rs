//! The constructors with which an entry is written.

use crate::claim::{Claim, History};
use crate::measured::Measured;
use crate::numbering::Numbering;
use crate::recognition::Shape;
use crate::short_version::{ShortVersion, literal};
use crate::{
    ColorDepth, Corrections, Entry, Feature, Features, Host, Kind, Marker, Question, Questions,
    Quirk, Release, Wrapper,
};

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

/// An entry as it is written. [`crate::columns`] takes its lists apart from the rest.
pub(crate) struct Definition {
    entry: Entry,
    pub(crate) terms: &'static [&'static str],
    pub(crate) borrowed_terms: &'static [&'static str],
    pub(crate) markers: &'static [Marker],
    pub(crate) shapes: &'static [Shape],
    pub(crate) claims: &'static [Claim],
    pub(crate) widths: &'static [Measured],
    pub(crate) behaviors: &'static [Behavior],
    pub(crate) sources: &'static [&'static str],
}

macro_rules! setters {
    ($($method:ident($field:ident: $type:ty);)+) => {
        $(pub(crate) const fn $method(mut self, $field: $type) -> Self {
            self.$field = $field;
            self
        })+
    };
}

impl Definition {
    pub(crate) const fn new(id: &'static str, kind: Kind) -> Self {
        let entry = Entry {
            index: 0,
            id,
            kind,
            wrapper: None,
            xtversion: None,
            numbering: Numbering::Plain,
            depth: None,
            most_depth: None,
            first: literal("0.0.1"),
            oldest: None,
            checked: None,
        };
        Self {
            entry,
            terms: &[],
            borrowed_terms: &[],
            markers: &[],
            shapes: &[],
            claims: &[],
            widths: &[],
            behaviors: &[],
            sources: &[],
        }
    }

    /// The entry, for the definition that is listed at `index`.
    pub(crate) const fn entry(&self, index: usize) -> Entry {
        Entry { index, ..self.entry }
    }

    setters! {
        term(terms: &'static [&'static str]);
        borrows_term(borrowed_terms: &'static [&'static str]);
        sets(markers: &'static [Marker]);
        shapes(shapes: &'static [Shape]);
        features(claims: &'static [Claim]);
        measured_widths(widths: &'static [Measured]);
        behaviors(behaviors: &'static [Behavior]);
        from(sources: &'static [&'static str]);
    }

    pub(crate) const fn numbering(mut self, numbering: Numbering) -> Self {
        self.entry.numbering = numbering;
        self
    }

    pub(crate) const fn xtversion(mut self, name: &'static str) -> Self {
        self.entry.xtversion = Some(name);
        self
    }

    pub(crate) const fn at_least(mut self, depth: ColorDepth) -> Self {
        self.entry.depth = Some(depth);
        self
    }

    /// The most that it shows, whatever `TERM` says.
    pub(crate) const fn at_most(mut self, depth: ColorDepth) -> Self {
        self.entry.most_depth = Some(depth);
        self
    }

    /// No version that it tells is below this one.
    pub(crate) const fn numbered_from(mut self, version: &str) -> Self {
        self.entry.first = literal(version);
        self
    }

    /// The oldest version in use, and the newest that was read or run.
    pub(crate) const fn versions(mut self, oldest: &str, checked: &str) -> Self {
        self.entry.oldest = Some(literal(oldest));
        self.entry.checked = Some(literal(checked));
        self
    }

    pub(crate) const fn wraps_with(mut self, wrapper: Wrapper) -> Self {
        self.entry.wrapper = Some(wrapper);
        self
    }
}
