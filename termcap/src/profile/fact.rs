//! A value with its reason.

use std::fmt;

termcap_db::named_enum! {
    /// Where a fact comes from. An earlier source outranks a later one, except that `Remembered`
    /// ranks with `Query`.
    pub enum Source {
        /// The program or a `TERMCAP_` variable laid it down.
        Override = "override",
        /// The terminal showed it, by a reply or by leaving a query unanswered.
        Query = "query",
        /// The operating system said so.
        System = "system",
        /// The terminal database says so.
        Table = "table",
        /// It follows from the environment variables.
        Env = "env",
        /// Nothing says otherwise.
        Default = "default",
        /// The fact is unknown.
        None = "none",
        /// The terminal showed it to an earlier process.
        Remembered = "remembered",
    }
}

impl Source {
    /// Lower is firmer.
    pub(crate) fn rank(self) -> Self {
        if self == Self::Remembered { Self::Query } else { self }
    }
}

/// A value and its source, or unknown. Unknown is not no.
///
/// It displays as the value, or as `unknown`.
///
/// ```
/// let theme = termcap::get().theme();
/// assert_eq!(theme.value().is_none(), theme.source() == termcap::Source::None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fact<T> {
    value: Option<T>,
    source: Source,
}

impl<T> Fact<T> {
    pub(crate) const UNKNOWN: Self = Self { value: None, source: Source::None };

    pub(crate) fn new(value: T, source: Source) -> Self {
        Self { value: Some(value), source }
    }

    pub(crate) fn maybe(value: Option<T>, source: Source) -> Self {
        value.map_or(Self::UNKNOWN, |value| Self::new(value, source))
    }

    /// The value, if it is known.
    pub fn value(self) -> Option<T> {
        self.value
    }

    /// The value, or `fallback` if it is unknown.
    pub fn unwrap_or(self, fallback: T) -> T {
        self.value.unwrap_or(fallback)
    }

    /// Where the value comes from.
    pub fn source(&self) -> Source {
        self.source
    }

    /// Falls back on a weaker source.
    pub(crate) fn or(self, value: Option<T>, source: Source) -> Self {
        self.or_fact(Self::maybe(value, source))
    }

    pub(crate) fn or_fact(self, weaker: Self) -> Self {
        if self.value.is_some() { self } else { weaker }
    }

    /// Takes what the terminal has replied, if anything, unless this fact is an override.
    pub(crate) fn take_reply(&mut self, reply: Option<T>) {
        if reply.is_some() && self.source != Source::Override {
            *self = Self::maybe(reply, Source::Query);
        }
    }

    /// The value, if the terminal itself has told it to this process.
    pub(crate) fn replied(self) -> Option<T> {
        if self.source == Source::Query { self.value } else { None }
    }

    /// The same fact with its value changed.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Fact<U> {
        Fact { value: self.value.map(change), source: self.source }
    }
}

impl Fact<bool> {
    /// Whether the fact is known to be true.
    pub fn is_yes(self) -> bool {
        self.value == Some(true)
    }

    /// Whether the fact is known to be false.
    pub fn is_no(self) -> bool {
        self.value == Some(false)
    }
}

impl<T> Default for Fact<T> {
    fn default() -> Self {
        Self::UNKNOWN
    }
}

impl<T: fmt::Display> fmt::Display for Fact<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => value.fmt(f),
            None => f.pad("unknown"),
        }
    }
}
