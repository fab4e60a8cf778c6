//! Looking up the parts of an entry that only termcap's own detection uses.

use crate::behavior::Behavior;
use crate::columns::BEHAVIORS;
use crate::{
    Corrections, Entry, Feature, Features, Host, Question, Questions, Release, WidthExceptions,
};

#[doc(hidden)]
impl Entry {
    /// The features about which the replies of `release` cannot be believed.
    pub fn corrections(&self, release: Release, runs_on: impl Fn(Host) -> bool) -> Corrections {
        BEHAVIORS.of(self.index).iter().fold(Corrections::NONE, |all, behavior| match *behavior {
            Behavior::Corrected(versions, own) if versions.cover(release) => all.union(*own),
            Behavior::CorrectedOn(host, own) if runs_on(host) => all.union(*own),
            _ => all,
        })
    }

    /// Whether `question` is worth asking, even if few terminals answer it.
    pub fn may_answer(&self, question: Question, release: Release) -> bool {
        self.answers(question, release) == Some(true)
            || BEHAVIORS
                .of(self.index)
                .iter()
                .any(|it| matches!(it, Behavior::MayAnswer(own) if own.has(question)))
    }

    /// Whether its reply to `question` holds up the replies after it.
    pub fn is_slow(&self, question: Question) -> bool {
        BEHAVIORS
            .of(self.index)
            .iter()
            .any(|it| matches!(it, Behavior::Slow(own) if own.has(question)))
    }

    /// Whether one of the questions that it has `answered` shows that it has `feature`.
    pub fn shows(&self, feature: Feature, answered: Questions) -> bool {
        BEHAVIORS.of(self.index).iter().any(|behavior| {
            matches!(*behavior, Behavior::ShownBy(question, own) if answered.has(question) && own.contains(feature))
        })
    }

    /// The features that work only if the outer terminal has them.
    pub fn forwarded_features(&self) -> Features {
        BEHAVIORS.of(self.index).iter().fold(Features::NONE, |all, behavior| match *behavior {
            Behavior::NeedsOuter(own) | Behavior::NeedsSetting(own) => all | own,
            _ => all,
        })
    }

    /// Whether its settings decide if `feature` is forwarded.
    pub fn needs_setting(&self, feature: Feature) -> bool {
        let lists =
            |it: &Behavior| matches!(it, Behavior::NeedsSetting(own) if own.contains(feature));
        BEHAVIORS.of(self.index).iter().any(lists)
    }

    /// Whether `release` has `feature` as the outer terminal of a multiplexer. Where it only forwards
    /// the feature itself, nothing tells what lies beyond it.
    pub fn supports_as_outer(&self, feature: Feature, release: Release) -> Option<bool> {
        self.supports(feature, release)
            .filter(|&has| !(has && self.forwarded_features().contains(feature)))
    }

    /// Whether it reads UTF-8, whatever the locale.
    pub fn reads_utf8(&self) -> bool {
        BEHAVIORS.of(self.index).iter().any(|it| matches!(it, Behavior::ReadsUtf8))
    }

    /// Whether it is the terminal of `desktop`, as `XDG_CURRENT_DESKTOP` names it.
    pub fn comes_with(&self, desktop: &str) -> bool {
        BEHAVIORS
            .of(self.index)
            .iter()
            .any(|it| matches!(*it, Behavior::ComesWith(own) if own == desktop))
    }

    /// The most bytes that it takes between an OSC's introducer and its terminator.
    pub fn max_osc_len(&self) -> Option<usize> {
        BEHAVIORS.of(self.index).iter().find_map(|behavior| match *behavior {
            Behavior::MaxOscLen(len) => len.try_into().ok(),
            _ => None,
        })
    }

    /// Whether it reports a cell of this size when it does not know the real one.
    pub fn makes_up_cell(&self, width: u16, height: u16) -> bool {
        BEHAVIORS
            .of(self.index)
            .iter()
            .any(|it| matches!(*it, Behavior::MakesUpCell(w, h) if (w, h) == (width, height)))
    }

    /// How `release` treats particular characters, where that goes beyond its [`widths`](Self::widths).
    pub fn width_exceptions(&self, release: Release) -> &'static WidthExceptions {
        self.measured(release).and_then(|it| it.exceptions).unwrap_or(&WidthExceptions::NONE)
    }
}
