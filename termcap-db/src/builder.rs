//! The constructors with which an entry is written.

use crate::behavior::Behavior;
use crate::claim::Claim;
use crate::measured::Measured;
use crate::numbering::Numbering;
use crate::recognition::Shape;
use crate::short_version::literal;
use crate::{ColorDepth, Entry, Kind, Marker, Wrapper};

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
