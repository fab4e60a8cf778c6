//! All that is known before the terminal is asked.

mod options;
mod presets;
mod timeout;

use std::borrow::Cow;
use std::time::Duration;

use termcap_db::{Entry, Features, Kind, Sample};
use termcap_env::{Basis, ColorRequest, Env, Hint};
use termcap_parse::input::Cut;
use termcap_parse::rounds::Timeout;
use termcap_query::{Console, Window};

#[cfg(feature = "crossterm")]
pub(crate) use self::options::Distance;
pub use self::options::Options;
use self::options::{Caching, ColorQueries};
pub(crate) use self::options::{Cadence, Probing, Purpose, ScreenText, StdinUse, Target};
pub(crate) use self::timeout::wait_for_others;
use crate::profile::{ColorChoice, Need, Status};

/// Where the bytes of the stream that is described go first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    Terminal,
    /// A pager may stand behind it.
    Pipe,
    File,
}

/// The terminal that the stream leads to in the end, if any.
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
    /// The terminals that the environment names, the likeliest first.
    pub(crate) hints: Vec<Hint>,
    /// Whether the user allows it. Planning asks this too often to look it up each time.
    pub(crate) uses_database: bool,
    pub(crate) endpoint: Endpoint,
    pub(crate) destination: Destination,
    pub(crate) need: Need,
    /// The samples that are measured. A recording may be older than some of them.
    pub(crate) samples: Cow<'static, [Sample]>,
    pub(crate) color: ColorChoice,
    pub(crate) timeout: Timeout,
    pub(crate) escape_timeout: Duration,
    pub(crate) probing: Probing,
    pub(crate) caching: Caching,
    pub(crate) cadence: Cadence,
    /// Whether the theme and the colours may be asked for.
    pub(crate) asks_colors: bool,
    pub(crate) screen: ScreenText,
    pub(crate) cut: Cut,
    pub(crate) force: Features,
    pub(crate) suppress: Features,
}

impl Setup {
    pub(crate) fn new(options: &Options, endpoint: Endpoint) -> Self {
        let env = options.env();
        let &Options { mut need, color, probing, caching, cadence, force, suppress, .. } = options;
        let hints = env.hints();
        let asks_colors = match options.color_queries {
            ColorQueries::Always => true,
            ColorQueries::IfColorIsOn => {
                let is_refused = env.color_request().is_some_and(ColorRequest::is_off);
                color.in_effect().unwrap_or(!is_refused)
            }
        };
        if !asks_colors {
            need -= Need::ANY_COLOR;
        }
        Self {
            uses_database: !env.forbids_table(),
            timeout: options.probe_timeout(&env),
            escape_timeout: options.wait_after_escape(&env),
            env,
            hints,
            endpoint,
            destination: match endpoint {
                Endpoint::Pipe => Destination::Pipe,
                Endpoint::Terminal(..) => Destination::Terminal,
            },
            need,
            samples: Sample::ALL.into(),
            color,
            probing,
            caching,
            cadence,
            asks_colors,
            screen: options.screen,
            cut: options.cut,
            force,
            suppress,
        }
    }

    /// Why the terminal must not be asked at all.
    pub(crate) fn refusal(&self) -> Option<Status> {
        // An agent's pty seldom answers, and an agent runs commands by the hundred.
        let is_agents_command = self.cadence == Cadence::Rarely && self.env.is_agent();
        if self.probing == Probing::Off || self.env.forbids_probe() || is_agents_command {
            Some(Status::Disabled)
        } else if self.endpoint == Endpoint::Pipe {
            Some(Status::NotATerminal)
        } else {
            self.is_primitive().then_some(Status::Unsupported)
        }
    }

    /// Whether the stream that is described goes to the terminal itself.
    pub(crate) fn is_direct(&self) -> bool {
        self.destination == Destination::Terminal
    }

    pub(crate) fn uses_cache(&self) -> bool {
        match (self.caching, self.env.remembers()) {
            (Caching::Off, _) | (_, Some(false)) | (Caching::Unset, None) => false,
            (Caching::On, _) | (_, Some(true)) => true,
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

    pub(crate) fn console(&self) -> Option<&'static Entry> {
        match self.endpoint {
            Endpoint::Terminal(_, Some(console)) if self.uses_database => {
                Entry::by_id(console.id())
            }
            _ => None,
        }
    }

    /// The terminals that the environment names, unless the user has switched the database off.
    pub(crate) fn candidates(&self) -> &[Hint] {
        if self.uses_database { &self.hints } else { &[] }
    }

    /// The terminal that can be assumed before asking: the system's own console, or the
    /// one that `TERM` names if no variable contradicts it.
    pub(crate) fn presumed(&self) -> Option<&'static Entry> {
        if let Some(console) = self.console() {
            return Some(console);
        }
        let (named, others) = self.candidates().split_first()?;
        let contradicts = |other: &Hint| match (other.basis(), other.row().kind()) {
            (Basis::Term, _) => false,
            (_, Kind::Multiplexer | Kind::Embedded) => true,
            // A multiplexer is expected to have the outer terminal's variables.
            _ => !matches!(named.row().kind(), Kind::Multiplexer | Kind::Hardware),
        };
        let is_sure = named.basis() != Basis::Marker && !others.iter().any(contradicts);
        is_sure.then_some(named.row())
    }
}
