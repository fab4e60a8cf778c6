//! One terminal's entry in the database, and looking things up in it.

use crate::behavior::Behavior;
use crate::claim::Claim;
use crate::columns::{BEHAVIORS, BORROWED_TERMS, CLAIMS, MARKERS, SHAPES, SOURCES, TERMS, WIDTHS};
use crate::measured::Measured;
use crate::numbering::{Numbering, is_development_build};
use crate::recognition;
use crate::short_version::ShortVersion;
use crate::{
    ColorDepth, Correction, Feature, Features, Fit, Host, Marker, Naming, Question, Questions,
    Quirk, Release, Support, Version, Widths,
};

/// All that is known of one terminal.
#[derive(Debug)]
pub struct Entry {
    /// Its place among the entries, and so in each column.
    pub(crate) index: usize,
    pub(crate) id: &'static str,
    pub(crate) kind: Kind,
    pub(crate) wrapper: Option<Wrapper>,
    pub(crate) xtversion: Option<&'static str>,
    pub(crate) numbering: Numbering,
    pub(crate) depth: Option<ColorDepth>,
    pub(crate) most_depth: Option<ColorDepth>,
    pub(crate) first: ShortVersion,
    pub(crate) oldest: Option<ShortVersion>,
    pub(crate) checked: Option<ShortVersion>,
}

/// What sort of thing a terminal is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A program with a window of its own, or a system console.
    Emulator,
    /// A terminal inside an editor, which itself may run in a terminal.
    Embedded,
    /// A program that draws on another terminal, such as tmux.
    Multiplexer,
    /// A physical terminal. `TERM` limits what it is sent, whatever it answers.
    Hardware,
    /// A physical terminal from before ECMA-48, which cannot be asked anything.
    PreAnsi,
    /// A proxy that answers some queries itself, for one terminal that the environment still describes.
    Relay,
}

/// How a multiplexer is told to pass a sequence to the outer terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrapper {
    /// `DCS tmux;`, then the sequence with each ESC doubled.
    Tmux,
    /// A plain DCS around each short piece of the sequence.
    Screen,
}

impl Entry {
    /// The stable id, such as `kitty` or `apple-terminal`.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// What sort of terminal it is.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// How it is told to forward a sequence to the outer terminal, if it can be.
    pub fn wrapper(&self) -> Option<Wrapper> {
        self.wrapper
    }

    /// Where the entry's facts come from.
    pub fn sources(&self) -> &'static [&'static str] {
        SOURCES.of(self.index)
    }

    /// The terminal-specific environment variables that it sets.
    pub const fn markers(&self) -> &'static [Marker] {
        MARKERS.of(self.index)
    }

    /// Whether it gives `name` in its XTVERSION reply.
    pub fn calls_itself(&self, name: &str) -> bool {
        self.xtversion.is_some_and(|own| own.eq_ignore_ascii_case(name))
    }

    /// Whether it sets `TERM` to `term`, or to the part of `term` before a `-`, `.` or `+`.
    #[inline]
    pub fn sets_term(&self, term: &str) -> Option<Naming> {
        let names = |name: &&str| {
            term.as_bytes().split_at_checked(name.len()).is_some_and(|(start, rest)| {
                start.eq_ignore_ascii_case(name.as_bytes())
                    && matches!(rest, [] | [b'-' | b'.' | b'+', ..])
            })
        };
        if TERMS.of(self.index).iter().any(names) {
            Some(Naming::Own)
        } else {
            BORROWED_TERMS.of(self.index).iter().any(names).then_some(Naming::Shared)
        }
    }

    /// Compares the parameters of DA1 and DA2 with this terminal's. `secondary` is empty if DA2
    /// went unanswered; `hinted` is the version that the environment gives for this terminal.
    #[doc(hidden)]
    pub fn fit(&self, primary: &[u16], secondary: &[u32], hinted: Release) -> Option<Fit> {
        SHAPES.of(self.index).iter().find_map(|shape| {
            let number = recognition::matches(shape.secondary, secondary.iter().copied())?;
            recognition::matches(shape.primary, primary.iter().map(|&n| n.into()))?;
            let release =
                number.map_or(Release::Unknown, |number| self.numbering.of_number(number));
            let release = match (release, shape.from) {
                (Release::Unknown, Some(from)) => Release::AtLeast(from.get()),
                _ => release,
            };
            // Replies that other terminals give too count only if the environment names the same version.
            let vouched = shape.naming == Naming::Own || number.is_none() || release == hinted;
            let early =
                shape.before.is_none_or(|before| hinted.reaches(before.get()) == Some(false));
            let version = if matches!(release, Release::Exactly(_)) { number } else { None };
            (vouched && early).then_some(Fit {
                naming: shape.naming,
                version,
                release,
                quirk: shape.quirk,
                corrections: shape.corrections.copied().unwrap_or_default(),
            })
        })
    }

    /// Whether this terminal sends such a DA1 reply, whatever it says to DA2.
    #[doc(hidden)]
    pub fn sends_primary(&self, primary: &[u16]) -> bool {
        let numbers = || primary.iter().map(|&n| n.into());
        SHAPES
            .of(self.index)
            .iter()
            .any(|shape| recognition::matches(shape.primary, numbers()).is_some())
    }

    /// Reads a version as this terminal writes it, in XTVERSION or in a variable. One that makes
    /// no sense for this terminal is unknown, unless it is that of a development build, which is at
    /// least as new as the oldest version in use.
    pub fn release(&self, text: &str) -> Release {
        let version = self.numbering.of_text(text).filter(|&version| version >= self.first.get());
        match (version, self.oldest()) {
            (None, Some(oldest)) if is_development_build(text) => Release::AtLeast(oldest),
            (Some(version), Some(oldest)) if version < oldest && version.is_dated_zero() => {
                Release::AtLeast(oldest)
            }
            _ => version.map_or(Release::Unknown, Release::Exactly),
        }
    }

    /// Whether XTVERSION names an engine, and only the environment names and number the product.
    #[doc(hidden)]
    pub fn hosts_engine(&self) -> bool {
        matches!(self.numbering, Numbering::Engine | Numbering::EngineAndForks(..))
    }

    /// Whether `text`, from one of its variables, is the version of a fork and not its own.
    #[doc(hidden)]
    pub fn is_forks_version(&self, text: &str) -> bool {
        self.numbering.is_of_fork(text)
    }

    /// A depth that all its versions reach, where `TERM` understates it.
    pub fn depth(&self) -> Option<ColorDepth> {
        self.depth
    }

    /// A depth that it does not exceed, where `TERM` overstates it.
    pub fn most_depth(&self) -> Option<ColorDepth> {
        self.most_depth
    }

    /// The oldest version that is taken to be in use. It stands in where none is told.
    pub fn oldest(&self) -> Option<Version> {
        self.oldest.map(ShortVersion::get)
    }

    /// The newest version that was read or run. A feature that it lacks is known to be missing
    /// only up to this version and its patch releases.
    pub fn checked(&self) -> Option<Version> {
        self.checked.map(ShortVersion::get)
    }

    fn verdict(&self, support: Support, release: Release) -> Option<bool> {
        let is_newer = self.checked().is_some_and(|checked| release.is_beyond(checked));
        support.in_release(release).filter(|&has| has || !is_newer)
    }

    /// Which versions have `feature`, if the database knows.
    #[inline]
    pub fn support(&self, feature: Feature) -> Option<Support> {
        CLAIMS
            .of(self.index)
            .iter()
            .find(|Claim(_, features)| features.contains(feature))
            .map(|claim| claim.0.support())
    }

    /// Whether `release` has `feature`, if the database knows.
    #[inline]
    pub fn supports(&self, feature: Feature, release: Release) -> Option<bool> {
        self.verdict(self.support(feature)?, release)
    }

    /// The features that `release` is known to have, and those that it is known to lack.
    pub fn features_of(&self, release: Release) -> (Features, Features) {
        let mut has = Features::NONE;
        let mut lacks = Features::NONE;
        for &Claim(history, features) in CLAIMS.of(self.index) {
            match self.verdict(history.support(), release) {
                Some(true) => has |= features,
                Some(false) => lacks |= features,
                None => {}
            }
        }
        (has, lacks)
    }

    /// How far `release` moves the cursor with its default settings, if that was measured.
    pub fn widths(&self, release: Release) -> Option<Widths> {
        self.measured(release).map(|measured| measured.widths)
    }

    pub(crate) fn measured(&self, release: Release) -> Option<&'static Measured> {
        WIDTHS.of(self.index).iter().find(|measured| measured.covers(release, self.checked()))
    }

    /// Whether `release` answers `question`, if the database knows.
    pub fn answers(&self, question: Question, release: Release) -> Option<bool> {
        let (answered, ignored) = self.answers_of(release);
        answered.union(ignored).has(question).then_some(answered.has(question))
    }

    /// The questions that `release` is known to answer, and those that it is known not to.
    #[doc(hidden)]
    pub fn answers_of(&self, release: Release) -> (Questions, Questions) {
        let mut answered = Questions::default();
        let mut ignored = self.mishandled(release);
        for behavior in BEHAVIORS.of(self.index) {
            if let Behavior::Answers(history, questions) = *behavior {
                match history.support().in_release(release) {
                    Some(true) => answered = answered.union(questions),
                    Some(false) => ignored = ignored.union(questions),
                    None => {}
                }
            }
        }
        (answered.without(ignored), ignored)
    }

    /// Whether asking `question` may do harm, such as leaving text on the screen.
    ///
    /// Unless `release` is known to have the fix, it is taken to have the fault.
    #[inline]
    pub fn mishandles(&self, question: Question, release: Release) -> bool {
        self.mishandled(release).has(question)
    }

    fn mishandled(&self, release: Release) -> Questions {
        let mut mishandled = Questions::default();
        for behavior in BEHAVIORS.of(self.index) {
            let questions = match *behavior {
                Behavior::Mishandles(versions, questions) if versions.cover(release) => questions,
                Behavior::UnderstandsOnly(understood) => {
                    const { Questions::of(Question::ALL) }.without(understood)
                }
                _ => continue,
            };
            mishandled = mishandled.union(questions);
        }
        mishandled
    }

    /// Whether it forwards `question` to the outer terminal, so that the reply can come after
    /// its own reply to DA1.
    pub fn relays(&self, question: Question) -> bool {
        BEHAVIORS
            .of(self.index)
            .iter()
            .any(|behavior| matches!(behavior, Behavior::Relays(own) if own.has(question)))
    }

    /// Whether `release` has `quirk`. A fault is assumed until it is known to be fixed.
    pub fn has_quirk(&self, quirk: Quirk, release: Release) -> bool {
        BEHAVIORS.of(self.index).iter().any(|behavior| match (*behavior, quirk) {
            (Behavior::Quirk(versions, own), _) => own == quirk && versions.cover(release),
            // These quirks are names for what an entry states as data.
            (Behavior::Corrected(_, own), Quirk::BlindFocus) => {
                own.of(Feature::FocusEvents) == Some(Correction::Unknown)
            }
            (Behavior::CorrectedOn(Host::Windows, own), Quirk::NoImagesOnWindows) => {
                own.of(Feature::Iterm2Images) == Some(Correction::Lacks)
            }
            (Behavior::Relays(own), Quirk::LateBackground) => own.has(Question::Background),
            (Behavior::MakesUpCell(..), Quirk::MadeUpCell) => true,
            _ => false,
        })
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl Eq for Entry {}
