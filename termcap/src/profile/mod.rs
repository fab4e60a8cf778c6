//! What is known of a terminal.

mod advice;
mod color_choice;
mod fact;
mod key;
mod need;
mod palette;
mod status;
#[cfg(feature = "serde")]
mod stored;
mod summary;
mod tiers;

use std::fmt;
use std::time::Duration;

use termcap_db::{Entry, Feature, Features, Question, Release, Version};

pub use self::color_choice::{ColorChoice, set_color_choice};
pub use self::fact::{Fact, Source};
pub use self::key::Key;
pub(crate) use self::key::{Answers, Facts, Visitor};
pub use self::need::Need;
pub(crate) use self::need::Reach;
pub use self::palette::Palette;
pub(crate) use self::status::Outcome;
pub use self::status::Status;
pub(crate) use self::summary::{apply_overrides, notifications, summarize};
pub use self::tiers::{Backend, Clipboard, ImageProtocol};

/// The result of detection.
///
/// Start with [`may_use`](Self::may_use), [`theme`](Self::theme) and
/// [`color_level`](Self::color_level). Most methods return a [`Fact`]: a value or unknown, with its
/// source. If the terminal could not be queried, [`status`](Self::status) says why, and the facts come
/// from the environment and the terminal database.
///
/// ```
/// use termcap::{ColorDepth, Feature, Options};
///
/// let term = Options::new().variables([("TERM", "xterm-kitty")]).detect_from_env();
/// assert_eq!(term.terminal().value().unwrap(), "kitty");
/// assert_eq!(term.color_depth().value(), Some(ColorDepth::Truecolor));
/// assert!(term.feature(Feature::Sixel).is_no());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    pub(crate) facts: Facts,
    /// The facts as they were before the program's overrides, if it has any.
    pub(crate) before_overrides: Option<Box<Facts>>,
    pub(crate) outcome: Outcome,
    pub(crate) input: Input,
}

/// # Features and overrides
impl Profile {
    /// Yes, no or unknown for `feature`, with the source.
    pub fn feature(&self, feature: Feature) -> Fact<bool> {
        self.facts.features[feature]
    }

    /// All the features that the terminal is known to have, after overrides.
    pub fn features(&self) -> Features {
        Feature::ALL.iter().copied().filter(|&feature| self.supports(feature)).collect()
    }

    /// The terminal's version in a form that compares, with VTE's `7006` read as 0.70.6.
    pub fn release(&self) -> Release {
        match (self.version().value(), self.facts.entry()) {
            (Some(version), Some(entry)) => entry.release(&version),
            (Some(version), None) => {
                Version::parse(&version).map_or(Release::Unknown, Release::Exactly)
            }
            (None, _) => Release::Unknown,
        }
    }

    /// Whether the terminal will answer `question`, going by the probe or else by the database.
    pub fn answers(&self, question: Question) -> Option<bool> {
        let answers = self.facts.answers.value()?;
        (answers.yes.has(question) || answers.no.has(question)).then_some(answers.yes.has(question))
    }

    /// Replaces the program's overrides: the features become `(detected | force) & !suppress`.
    ///
    /// The user's `TERMCAP_FORCE` and `TERMCAP_SUPPRESS` stay in force.
    ///
    /// ```
    /// use termcap::{Feature, Features};
    ///
    /// let mut term = termcap::get().clone();
    /// term.set_overrides(Features::NONE, Feature::Sixel);
    /// assert!(!term.supports(Feature::Sixel));
    /// ```
    pub fn set_overrides(&mut self, force: impl Into<Features>, suppress: impl Into<Features>) {
        let force = force.into();
        let suppress = suppress.into();
        if let Some(detected) = self.before_overrides.take() {
            self.facts = *detected;
        }
        if !(force | suppress).is_empty() {
            self.before_overrides = Some(Box::new(self.facts));
            apply_overrides(&mut self.facts, force, suppress);
        }
    }
}

/// # How the probe went
impl Profile {
    /// Whether the terminal was asked all that `need` takes. If so, an unknown fact will stay unknown.
    ///
    /// A shared profile may come from a narrower probe, or from none. This tells "not asked" from
    /// "asked, and unknown". [`Key::need`](crate::Key::need) gives the need of any fact.
    ///
    /// ```
    /// use termcap::{Need, Options};
    ///
    /// let mut term = termcap::get().clone();
    /// if !term.was_asked(Need::IMAGES) {
    ///     term = Options::new().only(Need::IMAGES).detect();
    /// }
    /// ```
    pub fn was_asked(&self, need: impl Into<Need>) -> bool {
        self.facts.asked.unwrap_or(Need::NOTHING).covers(need.into())
    }

    /// How the probe ended, or why there was none.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// How many round trips were begun: 0, 1 or 2.
    pub fn rounds(&self) -> u8 {
        self.outcome.rounds
    }

    /// How long the probe took.
    pub fn elapsed(&self) -> Duration {
        Duration::from_micros(self.outcome.micros)
    }

    /// What was typed during the probe, exactly. Handle it before anything you read later.
    ///
    /// Keys that were typed *before* the probe stay in the tty, unless you chose
    /// [`Typeahead::Take`](crate::Typeahead::Take).
    ///
    /// It may be a password, so it is never shown, compared or serialised; only its length is.
    pub fn input(&self) -> &[u8] {
        &self.input.0
    }

    /// The length of [`input`](Self::input), which a stored profile keeps.
    pub fn input_len(&self) -> usize {
        self.outcome.input_bytes
    }

    /// Takes from `newer` every fact that it knows at least as firmly.
    pub(crate) fn refresh_from(&mut self, newer: &Self) {
        struct Firmer;

        impl Visitor for Firmer {
            fn visit<T: Copy + PartialEq>(&self, fact: &mut Fact<T>, newer: Fact<T>) {
                if newer.source().rank() <= fact.source().rank() {
                    *fact = newer;
                }
            }
        }
        self.update(|facts| facts.zip(&newer.facts, &Firmer));
        self.outcome = newer.outcome;
    }

    /// Changes facts that no override touches.
    pub(crate) fn update(&mut self, change: impl Fn(&mut Facts)) {
        change(&mut self.facts);
        if let Some(detected) = &mut self.before_overrides {
            change(detected);
        }
    }
}

impl Facts {
    /// The terminal's entry in the database.
    pub(crate) fn entry(&self) -> Option<&'static Entry> {
        Entry::by_id(&self.terminal.value()?)
    }
}

/// Typed bytes, which stay out of debug output and comparisons.
#[derive(Clone, Default)]
pub(crate) struct Input(pub(crate) Vec<u8>);

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{} bytes>", self.0.len())
    }
}

impl PartialEq for Input {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Input {}
