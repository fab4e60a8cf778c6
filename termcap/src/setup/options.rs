//! How to detect.

use std::ffi::OsStr;
use std::time::Duration;

use termcap_db::Features;
use termcap_env::Env;
use termcap_parse::input::Cut;
use termcap_query::{Deadline, Stream, Tenure, Typeahead};

use crate::profile::{ColorChoice, Need};

/// How to detect.
///
/// Start from [`for_command`](Self::for_command) or [`for_filter`](Self::for_filter) if one of them
/// describes your program, and otherwise from [`new`](Self::new). Change what you need to, and then call
/// [`get`](Self::get), [`detect`](Self::detect), [`probe`](Self::probe) or [`session`](Self::session).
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
    /// Runs tmux. Only a change of `need` sets it, so a program that keeps the default need does not
    /// carry the standard library's code for starting a process.
    pub(crate) tmux_client: Option<fn(Deadline) -> Option<String>>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) silence: Option<Duration>,
    pub(crate) escape_timeout: Option<Duration>,
    pub(crate) force: Features,
    pub(crate) suppress: Features,
    pub(crate) color: ColorChoice,
    pub(crate) typeahead: Typeahead,
    pub(crate) tenure: Tenure,
    pub(crate) stdin: StdinUse,
    pub(crate) probing: Probing,
    pub(crate) caching: Caching,
    pub(crate) cadence: Cadence,
    pub(crate) color_queries: ColorQueries,
    pub(crate) distance: Distance,
    pub(crate) screen: ScreenText,
    pub(crate) purpose: Purpose,
    pub(crate) cut: Cut,
    pub(crate) env: Option<Env>,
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

/// What the program has done, or wants done, about its standard input before a probe.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StdinUse {
    /// The program will never read it.
    Ignored,
    #[default]
    Unread,
    Awaited,
    Read,
}

/// How often a program asks a terminal that the disk cache knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cadence {
    /// Whenever it needs something that can change.
    #[default]
    EachRun,
    /// The same on a fast link. On a slow one, or in a loop, the next command's keys would be lost, so
    /// a recent entry is used as it is.
    Rarely,
}

/// When the theme and the colours are asked for, if they are needed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ColorQueries {
    #[default]
    Always,
    IfColorIsOn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Probing {
    #[default]
    On,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Caching {
    /// As `TERMCAP_REMEMBER` says, or else off.
    #[default]
    Unset,
    On,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Distance {
    #[default]
    Local,
    Remote,
    /// Local, but given as long as one that is not.
    PerhapsFar,
}

/// What a session is opened for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    #[default]
    Any,
    /// It follows the theme, and needs a terminal that can draw.
    Tui,
}

/// What becomes of the text on the screen after detection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ScreenText {
    #[default]
    Kept,
    Cleared,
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
        Self { need: need.into(), tmux_client: Some(termcap_query::tmux_client), ..self }
    }

    /// Asks for `need` as well.
    pub fn also(self, need: impl Into<Need>) -> Self {
        let need = self.need | need;
        self.only(need)
    }

    /// Sets the whole timeout. Otherwise it is `TERMCAP_TIMEOUT`; or 2 s under ssh and 500 ms
    /// elsewhere, which replies that keep coming can stretch to 5 s. A command or a filter waits 1 s
    /// for the first reply, or 2 s under ssh.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Gives up sooner if the terminal says nothing for this long.
    ///
    /// On a link slower than that, the replies will reach whoever reads the terminal next.
    pub fn give_up_after(self, silence: Duration) -> Self {
        Self { silence: Some(silence), ..self }
    }

    /// Sets how long a session or a listener waits for more after a lone Esc.
    ///
    /// The Esc key sends the same byte that starts every other special key. The default is 5 ms, or
    /// 40 ms over ssh. Raise it if arrow keys come apart into Esc and letters on a slow line.
    #[doc(alias("ESCDELAY", "escape_time"))]
    pub fn escape_timeout(self, timeout: Duration) -> Self {
        Self { escape_timeout: Some(timeout), ..self }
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
    ///
    /// With `Always`, output to a pipe is taken to be bound for the controlling terminal, as with
    /// `--color=always | less -R`. The profile then has that terminal's theme, width and links.
    /// A regular file gets the colours, but no links.
    pub fn color(self, color: ColorChoice) -> Self {
        Self { color, ..self }
    }

    /// Says what to do when typed input is waiting. By default it is left, and nothing is asked.
    pub fn typeahead(self, typeahead: Typeahead) -> Self {
        Self { typeahead, ..self }
    }

    /// For a filter: waits until standard input has data or has ended, and only then detects.
    ///
    /// The program that writes the input may prompt for a password before it writes anything, and a
    /// probe would disturb that. By default detection waits for it only as long as the timeout, and
    /// then gives up with the status [`Shared`](crate::Status::Shared). A filter has nothing to print
    /// before its input comes, so it can wait for as long as that takes. No input is consumed, and
    /// the timeout starts afterwards. Nothing is awaited if standard input is a terminal or a file.
    pub fn wait_for_input(self) -> Self {
        Self { stdin: self.stdin.max(StdinUse::Awaited), ..self }
    }

    /// Says that the program has already read from standard input, so its writer is past any prompt.
    ///
    /// An empty pipe is then no reason to wait. The other checks for programs that share the
    /// terminal still apply. This outranks [`wait_for_input`](Self::wait_for_input).
    pub fn has_read_input(self) -> Self {
        Self { stdin: StdinUse::Read, ..self }
    }

    /// Says that no other program uses the terminal, which switches the checks for one off.
    ///
    /// Otherwise nothing is asked at a password prompt, beside a pager, or under a parent that may
    /// be reading keys. The status is then [`Shared`](crate::Status::Shared).
    pub fn own_terminal(self) -> Self {
        Self { tenure: Tenure::Owner, ..self }
    }

    /// For a full-screen program: says that it is about to clear the screen, which saves a round trip.
    ///
    /// Queries that some terminals print are then sent at once, even to an unknown terminal. Detection
    /// may erase the screen and move the cursor, so enter the alternate screen first. A
    /// [`session`](Self::session) enters it by itself, and leaves it when it ends.
    ///
    /// Queries whose harm a clear would not undo still wait for a second round. Leave
    /// [`Need::IMAGES`] out unless you show images, since the query for kitty's is one of them.
    pub fn will_clear_screen(self) -> Self {
        Self { screen: ScreenText::Cleared, ..self }
    }

    /// Sends nothing to the terminal, as `TERMCAP_PROBE=0` does. The size is still read.
    pub fn without_probe(self) -> Self {
        Self { probing: Probing::Off, ..self }
    }

    /// Switches the disk cache on: keeps the terminal's replies in a file, and uses those that an
    /// earlier process kept.
    ///
    /// That saves a round trip or both, and gives answers where nothing can be asked, as in a
    /// pipeline or a background job. `TERMCAP_REMEMBER=0` outranks it.
    #[doc(alias = "disk_cache")]
    pub fn remember(self) -> Self {
        Self { caching: Caching::On, ..self }
    }

    /// The earlier name of [`without_disk_cache`](Self::without_disk_cache).
    #[doc(hidden)]
    pub fn without_memory(self) -> Self {
        self.without_disk_cache()
    }

    /// Touches no file, even with `TERMCAP_REMEMBER=1`.
    pub fn without_disk_cache(self) -> Self {
        Self { caching: Caching::Off, ..self }
    }

    /// For a server's [`probe`](Self::probe) of a client that sent these variables.
    ///
    /// The timeout is 2 s, unless [`timeout`](Self::timeout) sets another. Nothing that the client
    /// sends can stretch it.
    pub fn remote<N: AsRef<OsStr>, V: AsRef<OsStr>>(
        self,
        variables: impl IntoIterator<Item = (N, V)>,
    ) -> Self {
        Self { distance: Distance::Remote, ..self.variables(variables) }
    }

    /// Has a session or a listener deliver keys, mouse reports, pastes, focus and resizes as
    /// [`Event::Crossterm`](crate::Event::Crossterm). It needs the cargo feature `crossterm`.
    #[cfg(feature = "crossterm")]
    pub fn decode_input(self) -> Self {
        Self { cut: Cut::Keys, ..self }
    }

    /// Uses these variables in place of the process's.
    pub fn variables<N: AsRef<OsStr>, V: AsRef<OsStr>>(
        self,
        variables: impl IntoIterator<Item = (N, V)>,
    ) -> Self {
        Self { env: Some(variables.into_iter().collect()), ..self }
    }

    /// Whether they find all that the defaults find, with nothing laid down by the program.
    pub(crate) fn are_general(&self) -> bool {
        self.need.covers(Need::DEFAULT)
            && (self.force | self.suppress).is_empty()
            && self.color == ColorChoice::Auto
            && self.probing == Probing::On
            && self.env.is_none()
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
