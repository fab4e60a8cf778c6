//! What a cache entry covers of the needs of a probe.

use std::fmt::Write;

use termcap_db::{Features, Question, Questions};
use termcap_parse::evidence::changing_questions;
use termcap_query::disk_cache::{Ending, Scope};

use super::Cached;
use crate::profile::Need;
use crate::setup::Setup;

impl Cached {
    /// Whether the terminal has been silent for as long as it would be given now.
    pub(super) fn shows_waiting_is_futile(&self, setup: &Setup) -> bool {
        let Ending::Silence(silence) = self.entry.ending else { return false };
        !silence.is_zero() && silence >= setup.timeout.of_silence()
    }

    /// Whether nothing is left to ask. A window of another size may be another terminal's.
    pub(super) fn answers(&self, setup: &Setup) -> bool {
        let mut wanted = setup.need.questions;
        if setup.window().cells.is_some() {
            wanted = wanted.without(Need::SIZE.questions);
        }
        self.entry.window == setup.window()
            && wanted.without(changing_questions()) == wanted
            && self.covered().is_some_and(|covered| covered.covers(lasting(setup.need)))
    }

    /// Whether all that is needed was asked for so recently that a command does not ask again.
    pub(super) fn is_recent(&self, setup: &Setup) -> bool {
        let tried = need_of(self.entry.tried);
        let known = self.covered().map_or(tried, |covered| covered | tried);
        let need = Need { reach: known.reach, ..setup.need };
        self.age < self.entry.pace.rest() && known.covers(need)
    }

    /// The needs that the entry answers in full, apart from what can change.
    pub(super) fn covered(&self) -> Option<Need> {
        match self.entry.ending {
            Ending::Complete(scope) => Some(need_of(scope)),
            Ending::Partial | Ending::Silence(_) => None,
        }
    }

    /// The questions whose answers go on into the entry of the probe that has confirmed this one.
    pub(super) fn still_useful(&self, setup: &Setup) -> Questions {
        if setup.asks_colors {
            return self.entry.lasting();
        }
        // A run without colour leaves the theme for the programs that cannot ask.
        self.entry.asked().without(changing_questions().without(Need::ANY_COLOR.questions))
    }
}

/// The probe's need, with all that the same rounds can learn besides, since another process may want it.
pub(super) fn widened(setup: &Setup) -> Need {
    let features = if setup.need.features.is_empty() { Features::NONE } else { Features::ALL };
    let pixels = if setup.window().cells.is_some() { Need::PIXEL_SIZE } else { Need::IDENTITY };
    let need = setup.need | features | pixels | Need::IDENTITY;
    if setup.asks_colors { need | Need::THEME | Need::COLORS } else { need }
}

/// The part of `need` whose answers cannot change. DA2 is left out, since every probe asks it.
pub(super) fn lasting(need: Need) -> Need {
    let left_out = changing_questions().union(Questions::of(&[Question::Model]));
    Need { questions: need.questions.without(left_out), ..need.features.into() }
}

pub(super) fn scope_of(need: Need) -> Scope {
    Scope { questions: need.questions, has_features: need.features == Features::ALL }
}

fn need_of(scope: Scope) -> Need {
    let features = if scope.has_features { Features::ALL } else { Features::NONE };
    Need { questions: scope.questions, ..features.into() }
}

/// The environment variables that name the terminal, or change what it is asked, in one line.
pub(super) fn variables(setup: &Setup) -> String {
    let env = &setup.env;
    let mut text = format!("{:?}", env.get("TERM").unwrap_or_default());
    for hint in &setup.hints {
        _ = write!(text, " {} {}", hint.row().id(), hint.version().as_deref().unwrap_or_default());
    }
    let depth = env.forced_depth().map_or("", |depth| depth.name());
    _ = write!(text, " {} {depth} {}", env.forbids_table(), env.forced() | env.suppressed());
    text
}
