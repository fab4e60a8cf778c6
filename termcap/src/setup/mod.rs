//! All that is known before the terminal is asked.

mod budget;
mod options;

use termcap_db::{Features, Kind, Row};
use termcap_env::{Basis, Env, Hint};
use termcap_query::{Console, Window};

pub(crate) use self::budget::Budget;
pub use self::options::Options;
use self::options::Remembering;
#[cfg(feature = "crossterm")]
pub(crate) use self::options::{Distance, InputForm};
pub(crate) use self::options::{Probing, StdinUse, Target};
use crate::profile::{ColorChoice, Need, Status};

/// What the stream leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Endpoint {
    Pipe,
    Terminal(Window, Option<Console>),
}

impl Endpoint {
    pub(crate) fn unopened(is_terminal: bool) -> Self {
        if is_terminal { Self::Terminal(Window::default(), None) } else { Self::Pipe }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Setup {
    pub(crate) env: Env,
    /// The terminals that the variables point at, the likeliest first.
    pub(crate) hints: Vec<Hint>,
    /// Whether the variables allow it. Planning asks this too often to look it up each time.
    pub(crate) uses_table: bool,
    pub(crate) endpoint: Endpoint,
    /// Whether the stream that is described goes to the terminal itself.
    pub(crate) is_direct: bool,
    pub(crate) need: Need,
    pub(crate) color: ColorChoice,
    pub(crate) budget: Budget,
    pub(crate) probing: Probing,
    pub(crate) remembering: Remembering,
    #[cfg(feature = "crossterm")]
    pub(crate) input_form: InputForm,
    pub(crate) force: Features,
    pub(crate) suppress: Features,
}

impl Setup {
    pub(crate) fn new(options: &Options, endpoint: Endpoint) -> Self {
        let env = options.env();
        let &Options { need, color, probing, remembering, force, suppress, .. } = options;
        let (hints, budget) = (env.hints(), Budget::new(options, &env));
        Self {
            uses_table: !env.forbids_table(),
            env,
            hints,
            endpoint,
            is_direct: endpoint != Endpoint::Pipe,
            need,
            color,
            budget,
            probing,
            remembering,
            #[cfg(feature = "crossterm")]
            input_form: options.input_form,
            force,
            suppress,
        }
    }

    /// Why the terminal must not be asked at all.
    pub(crate) fn refusal(&self) -> Option<Status> {
        if self.probing == Probing::Off || self.env.forbids_probe() {
            Some(Status::Disabled)
        } else if self.endpoint == Endpoint::Pipe {
            Some(Status::NotATerminal)
        } else {
            self.is_primitive().then_some(Status::Unsupported)
        }
    }

    pub(crate) fn remembers(&self) -> bool {
        match (self.remembering, self.env.remembers()) {
            (Remembering::Off, _) | (_, Some(false)) => false,
            (program, user) => program == Remembering::On || user.is_some(),
        }
    }

    /// Whether `TERM` says that control sequences mean nothing here.
    pub(crate) fn is_primitive(&self) -> bool {
        self.env.is_dumb() || self.env.predates_ecma48()
    }

    /// The Windows console takes Unicode whatever the locale.
    pub(crate) fn speaks_utf8(&self) -> bool {
        self.env.charset().map_or(cfg!(windows), |charset| charset == "UTF-8")
    }

    pub(crate) fn window(&self) -> Window {
        match self.endpoint {
            Endpoint::Terminal(window, _) => window,
            Endpoint::Pipe => Window::default(),
        }
    }

    pub(crate) fn console(&self) -> Option<&'static Row> {
        match self.endpoint {
            Endpoint::Terminal(_, Some(console)) if self.uses_table => Row::by_id(console.id()),
            _ => None,
        }
    }

    /// The hints, if the table may be used.
    pub(crate) fn suspects(&self) -> &[Hint] {
        if self.uses_table { &self.hints } else { &[] }
    }

    /// The terminal that can be taken for granted before asking: the system's own console, or the
    /// one that `TERM` names if no variable contradicts it.
    pub(crate) fn presumed(&self) -> Option<&'static Row> {
        self.console().or_else(|| {
            let (named, others) = self.suspects().split_first()?;
            let contradicts =
                |other: &Hint| match (other.basis(), named.row().kind(), other.row().kind()) {
                    (Basis::Term, ..) => false,
                    (.., Kind::Multiplexer | Kind::Embedded) => true,
                    // A multiplexer is expected to have the outer terminal's variables.
                    (_, kind, _) => !matches!(kind, Kind::Multiplexer | Kind::Hardware),
                };
            (named.basis() != Basis::Marker && !others.iter().any(contradicts))
                .then_some(named.row())
        })
    }
}
