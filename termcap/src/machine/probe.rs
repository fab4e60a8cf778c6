//! The state machine: when to send, how long to wait, and when to stop.

use std::borrow::Cow;
use std::mem;
use std::time::Duration;

use termcap_db::{Entry, Wrapper};
use termcap_parse::{Batch, Event, Parser, Reply};
use termcap_query::{Conflict, GRACE, Window};

use super::disk_cache::Cached;
use super::outgoing::Outgoing;
use super::round::Round;
use super::timer::{Activity, Timer};
use super::{Log, Plan, forwarding};
use crate::evidence::{Evidence, Identity, Outer};
use crate::profile::{Input, Outcome, Profile, Reach, Status};
use crate::setup::{Endpoint, Options, Setup, Timeout};
use crate::verdict;

/// How much typed input is collected before reading stops, in bytes. None of it is dropped: the
/// rest stays unread.
pub const MAX_INPUT_LEN: usize = termcap_parse::input::MAX_INPUT_LEN;

const MAX_ROUNDS: u8 = 2;

/// More cursor reports than any round asks for, doubled. Past it they count as input again.
const MAX_REPORTS: usize = 128;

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
    pub(super) setup: Setup,
    /// What the terminal has said to this probe.
    pub(super) evidence: Evidence,
    pub(super) cached: Option<Cached>,
    parser: Parser,
    pub(super) log: Log,
    pub(super) timer: Timer,
    pub(super) phase: Phase,
    /// What the status will be if nothing worse happens.
    pub(super) status: Status,
    pub(super) rounds: u8,
    unanswered: Option<Batch>,
    /// Whether the driver stopped it, as when output is held up.
    was_cut_off: bool,
    input: Input,
}

#[derive(Debug)]
pub(super) enum Phase {
    Ready(Outgoing),
    Asking(Round),
    /// Waiting for replies to queries that were forwarded to an outer terminal.
    Lingering,
    Done,
}

/// What a probe leaves, for whoever carries on from it.
#[derive(Debug)]
pub(crate) struct ProbeResult {
    pub(crate) profile: Profile,
    pub(crate) setup: Setup,
    pub(crate) evidence: Evidence,
    /// The part of the evidence that this probe gathered itself, if the rest came from the disk cache.
    pub(crate) fresh: Option<Box<Evidence>>,
    pub(crate) log: Log,
    /// It may hold half a key or half a reply.
    pub(crate) parser: Parser,
    /// A round that timed out, whose replies may still come.
    pub(crate) unanswered: Option<Batch>,
}

impl Options {
    /// Starts detection for a terminal of size `window` that the caller reads and writes.
    pub fn probe(&self, window: Window) -> Probe {
        let mut setup = Setup::new(self, Endpoint::Terminal(window, None));
        setup.timeout.distrust_variables(self);
        Probe::new(setup, Parser::new())
    }
}

impl Probe {
    pub(crate) fn new(setup: Setup, parser: Parser) -> Self {
        let evidence = Evidence::default();
        let refusal = setup.refusal();
        let first = match refusal {
            Some(_) => None,
            None => Outgoing::of(&Plan::new(&setup, &evidence)),
        };
        Self {
            setup,
            evidence,
            cached: None,
            parser,
            log: Log::default(),
            timer: Timer::default(),
            phase: first.map_or(Phase::Done, Phase::Ready),
            status: refusal.unwrap_or(Status::Complete),
            rounds: 0,
            unanswered: None,
            was_cut_off: false,
            input: Input::default(),
        }
    }

    /// Says what to do next. `elapsed` is the time since detection began.
    pub fn step(&mut self, elapsed: Duration) -> Step<'_> {
        self.timer.advance(elapsed);
        let written = self.log.writes.len();
        while self.log.writes.len() == written {
            let wait = match &self.phase {
                Phase::Done => return Step::Done,
                Phase::Ready(_) => Duration::ZERO,
                _ if self.is_full() => Duration::ZERO,
                Phase::Asking(round) if round.went_as_asked(&self.log) => Duration::ZERO,
                Phase::Asking(_) => self.timer.remaining(self.setup.timeout),
                Phase::Lingering => {
                    let lag = forwarding::lag(&self.setup, &self.evidence, &self.log);
                    self.timer.linger(lag, self.setup.timeout)
                }
            };
            if !wait.is_zero() {
                return Step::Wait(wait.min(MAX_WAIT));
            }
            match mem::replace(&mut self.phase, Phase::Done) {
                Phase::Ready(outgoing) => self.send(outgoing),
                Phase::Asking(round) => self.end(round),
                Phase::Lingering | Phase::Done => {}
            }
        }
        Step::Send(self.log.writes[written].text.as_bytes())
    }

    /// Takes bytes from the terminal, cut anywhere. What is no reply is kept for [`Profile::input`].
    pub fn feed(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.timer.on_activity(Activity::Bytes);
        }
        let mut parser = mem::take(&mut self.parser);
        parser.feed(bytes, |event| self.on_event(event, bytes.len()));
        self.parser = parser;
    }

    /// Gives the profile. Before [`Step::Done`], it is made of what has come so far.
    pub fn finish(self) -> Profile {
        self.flushed().into_result().profile
    }

    /// Takes half a key for a whole one, since nobody will carry on.
    pub(crate) fn flushed(mut self) -> Self {
        mem::take(&mut self.parser).flush(|event| self.on_event(event, usize::MAX));
        self
    }

    pub(crate) fn into_result(mut self) -> ProbeResult {
        self.stop(Status::Interrupted);
        let known = self.cached.is_some().then(|| self.known().into_owned());
        let Self { setup, evidence, parser, log, status, rounds, unanswered, input, .. } = self;
        let micros = self.timer.now.as_micros().try_into().unwrap_or(u64::MAX);
        let outcome =
            Outcome { status, rounds, micros, input_bytes: input.0.len(), to_file: setup.is_file };
        let (evidence, fresh) = match known {
            Some(known) => (known, Some(Box::new(evidence))),
            None => (evidence, None),
        };
        let profile =
            Profile { input, ..verdict::profile(&setup, &evidence, fresh.as_deref(), outcome) };
        ProbeResult { profile, setup, evidence, fresh, log, parser, unanswered }
    }

    pub(crate) fn timeout(&self) -> Timeout {
        self.setup.timeout
    }

    /// Whether the stream that is described goes to the terminal itself.
    pub(crate) fn is_direct(&self) -> bool {
        self.setup.is_direct
    }

    /// Keeps the reason why the terminal could not be asked, for a trace.
    pub(crate) fn note_conflict(&mut self, conflict: Option<&Conflict>) {
        self.log.conflict = conflict.cloned();
    }

    pub(crate) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// The requests in the last [`Step::Send`].
    #[cfg(feature = "serde")]
    pub(crate) fn last_requests(&self) -> Vec<super::Request> {
        let exchanges = self.log.writes.last().map_or(&[][..], |write| &write.exchanges);
        exchanges.iter().map(|exchange| exchange.request.clone()).collect()
    }

    /// Ends the probe at once, unless it has ended already.
    pub(crate) fn stop(&mut self, status: Status) {
        match mem::replace(&mut self.phase, Phase::Done) {
            Phase::Done => return,
            Phase::Asking(round) => _ = self.close(round),
            _ => {}
        }
        self.was_cut_off = true;
        self.status = if status == Status::Timeout { self.out_of_time() } else { status };
    }

    /// Starts no more rounds, and gives the present one a moment to end.
    pub(crate) fn interrupt(&mut self, elapsed: Duration) {
        if !self.is_done() && self.status != Status::Interrupted {
            self.status = Status::Interrupted;
            self.setup.timeout.cut_to(elapsed + GRACE);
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

    pub(crate) fn on_tmux_reply(&mut self, line: &str) {
        self.evidence.outer = Outer::parse(line).map(Box::new);
        self.log.tmux = Some(line.into());
        let pid = self.evidence.outer.as_ref().and_then(|outer| outer.client_pid);
        if let (Some(cached), Some(pid)) = (&mut self.cached, pid) {
            cached.on_client(pid);
        }
    }

    /// `read_len` is the length of the read that finished the event.
    fn on_event(&mut self, event: Event<'_>, read_len: usize) {
        let (reply, raw) = match event {
            Event::Input(bytes) => return self.input.0.extend_from_slice(bytes),
            Event::Reply(reply, raw) => (reply, raw),
        };
        let awaited = match (&mut self.phase, &reply) {
            (Phase::Asking(round), Reply::CursorPosition(_) | Reply::PrimaryAttributes(_)) => {
                round.on_reply(&reply, raw, self.input.0.len(), &self.evidence)
            }
            _ => self.log.on_reply(&reply, raw),
        };
        if awaited {
            let took_several_reads = raw.len() > read_len;
            let activity = if took_several_reads { Activity::SlowAnswer } else { Activity::Answer };
            self.timer.on_activity(activity);
        }
        self.evidence.on_reply(&reply);
    }

    fn send(&mut self, outgoing: Outgoing) {
        if self.status != Status::Complete || !self.timer.start(self.setup.timeout) {
            return self.fall_short();
        }
        let round = Round::new(&outgoing);
        let reports = if round.batch.reports_due() > 0 { MAX_REPORTS } else { 0 };
        self.parser.expect_cursor_reports(reports);
        self.rounds += 1;
        self.evidence.asked = self.evidence.asked.union(outgoing.asked);
        self.log.send(outgoing.text, outgoing.requests);
        self.phase = Phase::Asking(round);
    }

    fn end(&mut self, round: Round) {
        let erasing = self.close(round);
        if !erasing.is_empty() {
            self.log.send(erasing, Vec::new());
        }
        if self.unanswered.is_some() {
            return self.fall_short();
        }
        self.cached = self.cached.take().and_then(|cached| cached.confirmed_by(&self.evidence));
        self.phase = self.next_round().map_or(Phase::Lingering, Phase::Ready);
    }

    pub(super) fn next_round(&self) -> Option<Outgoing> {
        if self.rounds >= MAX_ROUNDS {
            return None;
        }
        Outgoing::of(&Plan::new(&self.setup, &self.known()))
    }

    /// What the terminal has said, to this probe or to one whose cache entry is trusted.
    fn known(&self) -> Cow<'_, Evidence> {
        let mut known = Cow::Borrowed(&self.evidence);
        let is_unasked = self.rounds == 0 && self.status != Status::Complete;
        if let Some(cached) = &self.cached {
            if let Some(questions) = cached.trusted(is_unasked) {
                cached.merge_into(known.to_mut(), questions);
            }
        }
        known
    }

    /// Returns what must be sent to erase any stray output.
    fn close(&mut self, mut round: Round) -> String {
        let is_finished = round.is_finished(&self.evidence);
        let erasing = round.close(&mut self.evidence, &mut self.log, &mut self.input.0);
        if is_finished {
            self.evidence.settled = self.evidence.asked;
        } else {
            self.unanswered = Some(round.batch);
        }
        self.parser.expect_cursor_reports(0);
        erasing
    }

    fn fall_short(&mut self) {
        self.status = match self.status {
            Status::Complete if self.is_full() => Status::InputPending,
            Status::Complete => self.out_of_time(),
            worse => worse,
        };
        self.phase = Phase::Lingering;
    }

    fn out_of_time(&self) -> Status {
        if self.evidence.is_empty() { Status::Timeout } else { Status::Partial }
    }

    /// Whether the whole timeout passed without one byte, though the round went out.
    pub(super) fn was_silent(&self) -> bool {
        self.input.0.is_empty()
            && self.parser.pending().is_none()
            && self.log.strays == 0
            && !self.was_cut_off
    }

    fn is_full(&self) -> bool {
        self.input.0.len() >= MAX_INPUT_LEN
    }
}
