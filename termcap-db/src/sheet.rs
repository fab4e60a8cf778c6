//! The words in which a row is written.

use crate::claim::Claim;
use crate::numbering::Numbering;
use crate::recognition::Shape;
use crate::version::literal;
use crate::width::Measured;
use crate::{
    ColorDepth, Kind, Marker, Question, Questions, Quirk, Release, Row, Support, Version, Wrapper,
};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Versions {
    All,
    Before(Version),
    From(Version),
}

impl Versions {
    pub(crate) fn cover(self, release: Release) -> bool {
        match self {
            Self::All => true,
            Self::Before(fix) => release.reaches(fix) != Some(true),
            Self::From(first) => release.reaches(first) == Some(true),
        }
    }
}

/// How a terminal takes to being asked.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Habit {
    Answers(Support, Questions),
    Mishandles(Versions, Questions),
    UnderstandsOnly(Questions),
    /// It passes them to the terminal beyond, whose replies can come after its own.
    Relays(Questions),
    Quirk(Versions, Quirk),
}

pub(crate) const fn answers(questions: &[Question]) -> Habit {
    Habit::Answers(Support::Always, Questions::of(questions))
}

pub(crate) const fn answers_since(version: &str, questions: &[Question]) -> Habit {
    Habit::Answers(Support::Since(literal(version)), Questions::of(questions))
}

pub(crate) const fn ignores(questions: &[Question]) -> Habit {
    Habit::Answers(Support::Never, Questions::of(questions))
}

pub(crate) const fn mishandles(questions: &[Question]) -> Habit {
    Habit::Mishandles(Versions::All, Questions::of(questions))
}

pub(crate) const fn mishandles_before(version: &str, questions: &[Question]) -> Habit {
    Habit::Mishandles(Versions::Before(literal(version)), Questions::of(questions))
}

pub(crate) const fn understands_only(questions: &[Question]) -> Habit {
    Habit::UnderstandsOnly(Questions::of(questions))
}

pub(crate) const fn relays(questions: &[Question]) -> Habit {
    Habit::Relays(Questions::of(questions))
}

pub(crate) const fn quirk(quirk: Quirk) -> Habit {
    Habit::Quirk(Versions::All, quirk)
}

pub(crate) const fn quirk_before(version: &str, quirk: Quirk) -> Habit {
    Habit::Quirk(Versions::Before(literal(version)), quirk)
}

pub(crate) const fn quirk_since(version: &str, quirk: Quirk) -> Habit {
    Habit::Quirk(Versions::From(literal(version)), quirk)
}

macro_rules! setters {
    ($($method:ident($field:ident: $type:ty);)+) => {
        $(pub(crate) const fn $method(mut self, $field: $type) -> Self {
            self.$field = $field;
            self
        })+
    };
}

impl Row {
    pub(crate) const fn new(id: &'static str, kind: Kind) -> Self {
        Self {
            id,
            kind,
            wrapper: None,
            xtversion: None,
            numbering: Numbering::Plain,
            terms: &[],
            borrowed_terms: &[],
            markers: &[],
            shapes: &[],
            depth: None,
            most_depth: None,
            first: literal("0.0.1"),
            oldest: None,
            checked: None,
            claims: &[],
            widths: &[],
            habits: &[],
            sources: &[],
        }
    }

    setters! {
        numbering(numbering: Numbering);
        term(terms: &'static [&'static str]);
        borrows_term(borrowed_terms: &'static [&'static str]);
        marked_by(markers: &'static [Marker]);
        shapes(shapes: &'static [Shape]);
        features(claims: &'static [Claim]);
        measured_widths(widths: &'static [Measured]);
        habits(habits: &'static [Habit]);
        from(sources: &'static [&'static str]);
    }

    pub(crate) const fn xtversion(mut self, name: &'static str) -> Self {
        self.xtversion = Some(name);
        self
    }

    pub(crate) const fn at_least(mut self, depth: ColorDepth) -> Self {
        self.depth = Some(depth);
        self
    }

    /// The most that it shows, whatever `TERM` says.
    pub(crate) const fn at_most(mut self, depth: ColorDepth) -> Self {
        self.most_depth = Some(depth);
        self
    }

    /// No version that it tells is below this one.
    pub(crate) const fn numbered_from(mut self, version: &str) -> Self {
        self.first = literal(version);
        self
    }

    /// The oldest version in use, and the newest that was read or run.
    pub(crate) const fn versions(mut self, oldest: &str, checked: &str) -> Self {
        (self.oldest, self.checked) = (Some(literal(oldest)), Some(literal(checked)));
        self
    }

    pub(crate) const fn wraps_with(mut self, wrapper: Wrapper) -> Self {
        self.wrapper = Some(wrapper);
        self
    }
}
