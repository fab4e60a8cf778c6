//! How to detect.

use std::ffi::OsStr;
use std::time::Duration;

use termcap_db::Features;
use termcap_env::Env;
use termcap_query::{Stream, Tenure, Typeahead};

use crate::profile::{ColorChoice, Need};

/// How to detect: set what differs from the defaults, then call [`detect`](Self::detect),
/// [`cache`](Self::cache), [`probe`](Self::probe) or [`session`](Self::session).
///
/// ```
/// use std::time::Duration;
/// use termcap::{Feature, Need, Options};
///
/// let found = Options::new()
///     .timeout(Duration::from_millis(200))
///     .only(Need::THEME | Need::IMAGES)
///     .suppress(Feature::Sixel)
///     .detect();
/// assert!(!found.supports(Feature::Sixel));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) target: Target,
    pub(crate) need: Need,
    pub(crate) timeout: Option<Duration>,
    pub(crate) silence: Option<Duration>,
    pub(crate) force: Features,
    pub(crate) suppress: Features,
    pub(crate) color: ColorChoice,
    pub(crate) typeahead: Typeahead,
    pub(crate) tenure: Tenure,
    pub(crate) probing: Probing,
    env: Option<Env>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Stream(Stream),
    Controlling,
}

impl Default for Target {
    fn default() -> Self {
        Self::Stream(Stream::Stdout)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Probing {
    #[default]
    On,
    Off,
}

impl Options {
    /// The defaults: standard output, [`Need::DEFAULT`], and the process's variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Describes `stream`. If it is not a terminal nothing is asked, since a pager may own the tty.
    pub fn stream(self, stream: Stream) -> Self {
        Self { target: Target::Stream(stream), ..self }
    }

    /// Describes the controlling terminal, even when output is piped.
    pub fn controlling_terminal(self) -> Self {
        Self { target: Target::Controlling, ..self }
    }

    /// Asks only for `need`. Other facts are still filled in where that costs nothing.
    pub fn only(self, need: impl Into<Need>) -> Self {
        Self { need: need.into(), ..self }
    }

    /// Asks for `need` as well.
    pub fn also(self, need: impl Into<Need>) -> Self {
        Self { need: self.need | need, ..self }
    }

    /// Sets the whole budget. Otherwise it is `TERMCAP_TIMEOUT`; or 2 s under ssh and 500 ms
    /// elsewhere, which replies that keep coming can stretch to 5 s.
    pub fn timeout(self, budget: Duration) -> Self {
        Self { timeout: Some(budget), ..self }
    }

    /// Gives up sooner if the terminal says nothing for this long.
    ///
    /// On a link slower than that, the replies will reach whoever reads the terminal next.
    pub fn give_up_after(self, silence: Duration) -> Self {
        Self { silence: Some(silence), ..self }
    }

    /// Reports these features as supported, unless they are also suppressed.
    pub fn force(self, features: impl Into<Features>) -> Self {
        Self { force: self.force | features, ..self }
    }

    /// Reports these features as not supported.
    pub fn suppress(self, features: impl Into<Features>) -> Self {
        Self { suppress: self.suppress | features, ..self }
    }

    /// Decides [`Profile::use_color`](crate::Profile::use_color).
    pub fn color(self, color: ColorChoice) -> Self {
        Self { color, ..self }
    }

    /// Says what to do when typed input is waiting. By default it is left, and nothing is asked.
    pub fn typeahead(self, typeahead: Typeahead) -> Self {
        Self { typeahead, ..self }
    }

    /// Says that no other program uses the terminal, so that the signs of one are not heeded.
    ///
    /// Otherwise nothing is asked at a password prompt, beside a pager, or while standard input is
    /// a pipe that has given nothing yet; the status is then [`Shared`](crate::Status::Shared).
    pub fn own_terminal(self) -> Self {
        Self { tenure: Tenure::Owner, ..self }
    }

    /// Sends nothing to the terminal, as `TERMCAP_PROBE=0` does. The size is still read.
    pub fn without_probe(self) -> Self {
        Self { probing: Probing::Off, ..self }
    }

    /// Uses these variables, such as an ssh client's, in place of the process's.
    pub fn variables<N: AsRef<OsStr>, V: AsRef<OsStr>>(
        self,
        variables: impl IntoIterator<Item = (N, V)>,
    ) -> Self {
        Self { env: Some(variables.into_iter().collect()), ..self }
    }

    pub(crate) fn env(&self) -> Env {
        match &self.env {
            Some(env) => env.clone(),
            #[cfg(unix)]
            None => std::env::vars_os().collect(),
            // Listing the variables can panic on wasm, and Windows ignores case in their names.
            #[cfg(not(unix))]
            None => Env::names().filter_map(|name| Some((name, std::env::var_os(name)?))).collect(),
        }
    }
}
