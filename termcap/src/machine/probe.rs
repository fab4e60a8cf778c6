//! The state machine: when to send, how long to wait, and when to stop.

use std::borrow::Cow;
use std::mem;
use std::time::Duration;

use termcap_db::{Entry, Wrapper};
use termcap_parse::Parser;
use termcap_parse::evidence::Evidence;
use termcap_parse::rounds::{Dialogue, Outgoing};
use termcap_query::{GRACE, Window};

use super::disk_cache::Cached;
use super::result::Notes;
use super::{Plan, ProbeResult, forwarding};
use crate::profile::{Input, Outcome, Profile, Reach, Status};
use crate::setup::{Endpoint, Options, Setup};
use crate::verdict::{self, Identity};

/// How much typed input is collected before reading stops, in bytes. None of it is dropped: the
/// rest stays unread.
pub const MAX_INPUT_LEN: usize = termcap_parse::input::MAX_INPUT_LEN;

const MAX_ROUNDS: u8 = 2;

const MAX_WAIT: Duration = Duration::from_millis(100);

/// What the driver of a [`Probe`] is to do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    /// Write these bytes to the terminal, all at once.
    Send(&'a [u8]),
    /// Wait at most this long for bytes from the terminal, and [`feed`](Probe::feed) any that come.
    Wait(Duration),
    /// Call [`finish`](Probe::finish).
    Done,
}

/// Detection as a state machine, with no I/O and no clock, for event loops and servers.
///
/// The terminal must be in raw mode, which is the driver's business.
///
/// ```
/// use std::time::Duration;
/// use termcap::{Need, Options, Step, Theme, Window};
///
/// let options = Options::new().variables([("TERM", "xterm")]).only(Need::THEME);
/// let mut probe = options.probe(Window::new(80, 24));
/// loop {
///     match probe.step(Duration::ZERO) {
///         Step::Send(_bytes) => { /* write them */ }
///         Step::Wait(_limit) => probe.feed(b"\x1b]11;rgb:ffff/ffff/ffff\x07ls\x1b[?62c"),
///         Step::Done => break,
///     }
/// }
/// let found = probe.finish();
/// assert_eq!((found.theme().value(), found.input()), (Some(Theme::Light), &b"ls"[..]));
/// ```
#[derive(Debug)]
pub struct Probe {
    pub(crate) setup: Setup,
    pub(crate) dialogue: Dialogue,
    pub(crate) notes: Notes,
    pub(super) cached: Option<Cached>,
    pub(super) phase: Phase,
    /// What the status will be if nothing worse happens.
    pub(super) status: Status,
    pub(super) rounds: u8,
    /// Whether the driver stopped it, as when output is held up.
    was_stopped: bool,
}

#[derive(Debug)]
pub(super) enum Phase {
    Ready(Outgoing),
    Asking,
    /// Waiting for replies to queries that were forwarded to an outer terminal.
    Lingering,
    Done,
}

impl Options {
    /// Starts detection for a terminal of size `window` that the caller reads and writes.
    pub fn probe(&self, window: Window) -> Probe {
        let mut setup = Setup::new(self, Endpoint::Terminal(window, None));
        self.limit_clients_timeout(&mut setup.timeout);
        Probe::new(setup, Parser::new())
    }
}

impl Probe {
    pub(crate) fn new(setup: Setup, parser: Parser) -> Self {
        let dialogue = Dialogue::new(parser);
        let refusal = setup.refusal();
        let first = match refusal {
            Some(_) => None,
            None => Plan::new(&setup, &dialogue.evidence).round(),
        };
        Self {
            setup,
            dialogue,
            notes: Notes::default(),
            cached: None,
            phase: first.map_or(Phase::Done, Phase::Ready),
            status: refusal.unwrap_or(Status::Complete),
            rounds: 0,
            was_stopped: false,
        }
    }

    /// Says what to do next. `elapsed` is the time since detection began.
    pub fn step(&mut self, elapsed: Duration) -> Step<'_> {
        self.dialogue.timer.advance(elapsed);
        while !self.dialogue.has_output() {
            let wait = self.time_left_in_phase();
            if !wait.is_zero() {
                return Step::Wait(wait.min(MAX_WAIT));
            }
            let ended = mem::replace(&mut self.phase, Phase::Done);
            self.phase = match ended {
                Phase::Ready(outgoing) => self.begin_round(outgoing),
                Phase::Asking => self.end_round(),
                Phase::Lingering => Phase::Done,
                Phase::Done => return Step::Done,
            };
        }
        Step::Send(self.dialogue.take_output())
    }

    /// Takes bytes from the terminal, cut anywhere. What is no reply is kept for [`Profile::input`].
    pub fn feed(&mut self, bytes: &[u8]) {
        self.dialogue.feed(bytes);
    }

    /// Gives the profile. Before [`Step::Done`], it is made of what has come so far.
    pub fn finish(self) -> Profile {
        self.flushed().into_result().profile
    }

    /// Takes half a key for a whole one, since nobody will carry on.
    pub(crate) fn flushed(mut self) -> Self {
        self.dialogue.flush();
        self
    }

    pub(crate) fn into_result(mut self) -> ProbeResult {
        self.stop(Status::Interrupted);
        let with_cache = self.cached.is_some().then(|| self.known().into_owned());
        let Self { setup, dialogue, notes, status, rounds, .. } = self;
        let Dialogue { evidence, log, timer, input, parser, unanswered, .. } = dialogue;
        let (evidence, fresh) = match with_cache {
            Some(known) => (known, Some(Box::new(evidence))),
            None => (evidence, None),
        };
        let outcome = Outcome::new(status, rounds, timer.now, input.len());
        let mut profile = verdict::profile(&setup, &evidence, fresh.as_deref(), outcome);
        profile.input = Input(input);
        ProbeResult { profile, setup, evidence, fresh, log, notes, parser, unanswered }
    }

    pub(crate) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// Ends the probe at once, unless it has ended already. Nothing more is written.
    pub(crate) fn stop(&mut self, status: Status) {
        if self.is_done() {
            return;
        }
        self.dialogue.abandon_round();
        self.phase = Phase::Done;
        self.was_stopped = true;
        self.status = if status == Status::Timeout { self.status_on_timeout() } else { status };
    }

    /// Starts no more rounds, and gives the present one a moment to end.
    pub(crate) fn interrupt(&mut self, elapsed: Duration) {
        if !self.is_done() && self.status != Status::Interrupted {
            self.status = Status::Interrupted;
            self.setup.timeout.shorten_to(elapsed + GRACE);
            self.setup.timeout.is_hard = true;
        }
    }

    /// Whether to ask tmux about the outer terminal. Without `TMUX`, as over ssh, its client would
    /// talk to some other server.
    pub(crate) fn wants_tmux_query(&self) -> bool {
        self.setup.need.reach == Reach::OuterTerminal
            && self.status != Status::Disabled
            && self.setup.env.get("TMUX").is_some()
            && Identity::of(&self.setup, &self.known()).entry.and_then(Entry::wrapper)
                == Some(Wrapper::Tmux)
    }

    pub(crate) fn on_tmux_reply(&mut self, text: &str) {
        let outer = verdict::outer_terminal(text);
        let pid = outer.as_ref().and_then(|outer| outer.client_pid);
        if let (Some(cached), Some(pid)) = (&mut self.cached, pid) {
            cached.entry.on_client(pid);
        }
        self.dialogue.evidence.outer = outer.map(Box::new);
        self.notes.tmux = Some(text.into());
    }

    pub(super) fn next_round(&self) -> Option<Outgoing> {
        if self.rounds >= MAX_ROUNDS {
            return None;
        }
        Plan::new(&self.setup, &self.known()).round()
    }

    /// Whether the whole timeout passed without one byte, though the round went out.
    pub(super) fn was_silent(&self) -> bool {
        self.status == Status::Timeout && !self.dialogue.has_other_bytes() && !self.was_stopped
    }

    fn time_left_in_phase(&self) -> Duration {
        let Self { setup, dialogue, .. } = self;
        if dialogue.is_full() {
            return Duration::ZERO;
        }
        match self.phase {
            Phase::Asking => dialogue.time_left(setup.timeout),
            Phase::Lingering => {
                let lag = forwarding::lag(setup, &dialogue.evidence, &dialogue.log);
                dialogue.timer.linger(lag, setup.timeout)
            }
            Phase::Ready(_) | Phase::Done => Duration::ZERO,
        }
    }

    fn begin_round(&mut self, outgoing: Outgoing) -> Phase {
        let has_time = self.dialogue.timer.has_time_for_round(self.setup.timeout);
        if self.status != Status::Complete || !has_time {
            return self.give_up();
        }
        self.rounds += 1;
        self.dialogue.begin_round(outgoing);
        Phase::Asking
    }

    fn end_round(&mut self) -> Phase {
        self.dialogue.end_round();
        if self.dialogue.unanswered.is_some() {
            return self.give_up();
        }
        let evidence = &self.dialogue.evidence;
        self.cached = self.cached.take().and_then(|cached| cached.confirmed_by(evidence));
        self.next_round().map_or(Phase::Lingering, Phase::Ready)
    }

    /// Leaves the rest unasked, and has the status say why. Forwarded replies may still come.
    fn give_up(&mut self) -> Phase {
        self.status = match self.status {
            Status::Complete if self.dialogue.is_full() => Status::InputPending,
            Status::Complete => self.status_on_timeout(),
            worse => worse,
        };
        Phase::Lingering
    }

    fn status_on_timeout(&self) -> Status {
        if self.dialogue.evidence.is_empty() { Status::Timeout } else { Status::Partial }
    }

    /// What the terminal has said, to this probe or to one whose cache entry is trusted.
    fn known(&self) -> Cow<'_, Evidence> {
        let mut known = Cow::Borrowed(&self.dialogue.evidence);
        let Some(cached) = &self.cached else { return known };
        let could_not_ask = self.rounds == 0 && self.status != Status::Complete;
        let believed = if could_not_ask { cached.as_fallback() } else { cached.believed() };
        if let Some(questions) = believed {
            cached.entry.merge_into(known.to_mut(), questions);
        }
        known
    }
}
