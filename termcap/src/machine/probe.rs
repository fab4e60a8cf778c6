//! The machine's face: when to send, how long to wait, and when to stop.

use std::mem;
use std::time::Duration;

use termcap_db::{Question, Row, Wrapper};
use termcap_parse::{Event, Parser, Reply};
use termcap_query::{Conflict, Deadline, GRACE, Window};

use super::batch::Batch;
use super::pace::{News, Pace};
use super::recall::Recalled;
use super::round::{MAX_REPORTS, Round};
use super::{Log, Plan};
use crate::evidence::{Evidence, Identity, Outer};
use crate::profile::{Input, Outcome, Profile, Status};
use crate::setup::{Budget, Endpoint, Options, Setup};
use crate::verdict;

/// How much typed input is collected before reading stops, in bytes. None of it is dropped: the
/// rest stays unread.
pub const MAX_INPUT_LEN: usize = 1024 * 1024;

const MAX_ROUNDS: u8 = 2;
const MAX_WAIT: Duration = Duration::from_millis(100);

/// How long a reply that a layer has passed outward is awaited, after the layer's own.
const RELAYED: Duration = Duration::from_millis(100);

/// The same for a missing background, where nothing says that the terminal is such a layer.
const PERHAPS_RELAYED: Duration = Duration::from_millis(50);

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
    pub(super) recalled: Option<Recalled>,
    parser: Parser,
    pub(super) log: Log,
    pace: Pace,
    pub(super) phase: Phase,
    /// What the status will be if nothing worse happens.
    pub(super) status: Status,
    pub(super) rounds: u8,
    unanswered: Option<usize>,
    /// Whether the driver stopped it, as when output is held up.
    was_cut_off: bool,
    input: Input,
}

#[derive(Debug)]
pub(super) enum Phase {
    Ready(Batch),
    Asking(Round),
    /// Waiting for replies that a layer has passed outward.
    Lingering,
    Done,
}

/// What a probe leaves, for whoever carries on from it.
#[derive(Debug)]
pub(crate) struct Remains {
    pub(crate) profile: Profile,
    pub(crate) setup: Setup,
    pub(crate) evidence: Evidence,
    /// The part of the evidence that this probe heard itself, if the rest was remembered.
    pub(crate) fresh: Option<Box<Evidence>>,
    pub(crate) log: Log,
    /// It may hold half a key or half a reply.
    pub(crate) parser: Parser,
    /// If a round's DA1 reply never came, and may yet: how many cursor reports come before it.
    pub(crate) unanswered: Option<usize>,
}

impl Options {
    /// Starts detection for a terminal of size `window` that the caller reads and writes.
    pub fn probe(&self, window: Window) -> Probe {
        let mut setup = Setup::new(self, Endpoint::Terminal(window, None));
        setup.budget.distrust_variables(self);
        Probe::new(setup, Parser::new())
    }
}

impl Probe {
    pub(crate) fn new(setup: Setup, parser: Parser) -> Self {
        let (evidence, refusal) = (Evidence::default(), setup.refusal());
        let first = refusal.is_none().then(|| Batch::of(&Plan::new(&setup, &evidence))).flatten();
        Self {
            setup,
            evidence,
            recalled: None,
            parser,
            log: Log::default(),
            pace: Pace::default(),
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
        self.pace.advance(elapsed);
        let written = self.log.writes.len();
        while self.log.writes.len() == written {
            let wait = match &self.phase {
                Phase::Done => return Step::Done,
                Phase::Ready(_) => Duration::ZERO,
                _ if self.is_full() => Duration::ZERO,
                Phase::Asking(round) if round.went_as_asked(&self.log) => Duration::ZERO,
                Phase::Asking(_) => self.pace.patience(self.setup.budget),
                Phase::Lingering => self.pace.linger(self.lag(), self.setup.budget),
            };
            if !wait.is_zero() {
                return Step::Wait(wait.min(MAX_WAIT));
            }
            match mem::replace(&mut self.phase, Phase::Done) {
                Phase::Ready(batch) => self.send(batch),
                Phase::Asking(round) => self.end(round),
                Phase::Lingering | Phase::Done => {}
            }
        }
        Step::Send(self.log.writes[written].text.as_bytes())
    }

    /// Takes bytes from the terminal, cut anywhere. What is no reply is kept for [`Profile::input`].
    pub fn feed(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.pace.hear(News::Bytes);
        }
        let mut parser = mem::take(&mut self.parser);
        super::feed(&mut parser, bytes, &mut |event| self.hear(event, bytes.len()));
        self.parser = parser;
    }

    /// Gives the profile. Before [`Step::Done`], it is made of what has come so far.
    pub fn finish(self) -> Profile {
        self.flushed().into_remains().profile
    }

    /// Takes half a key for a whole one, since nobody will carry on.
    pub(crate) fn flushed(mut self) -> Self {
        super::flush(&mut mem::take(&mut self.parser), &mut |event| self.hear(event, usize::MAX));
        self
    }

    pub(crate) fn into_remains(mut self) -> Remains {
        self.stop(Status::Interrupted);
        let known = self.recalled.is_some().then(|| self.known().into_owned());
        let Self { setup, evidence, parser, log, status, rounds, unanswered, input, .. } = self;
        let micros = self.pace.now.as_micros().try_into().unwrap_or(u64::MAX);
        let outcome = Outcome { status, rounds, micros, input_bytes: input.0.len() };
        let (evidence, fresh) = match known {
            Some(known) => (known, Some(Box::new(evidence))),
            None => (evidence, None),
        };
        let profile =
            Profile { input, ..verdict::profile(&setup, &evidence, fresh.as_deref(), outcome) };
        Remains { profile, setup, evidence, fresh, log, parser, unanswered }
    }

    pub(crate) fn budget(&self) -> Budget {
        self.setup.budget
    }

    /// Keeps the reason why the terminal could not be asked, for a trace.
    pub(crate) fn note_conflict(&mut self, conflict: Option<&Conflict>) {
        self.log.conflict = conflict.cloned();
    }

    pub(crate) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// The asks in the last [`Step::Send`].
    #[cfg(feature = "serde")]
    pub(crate) fn last_asks(&self) -> Vec<super::Ask> {
        let exchanges = self.log.writes.last().map_or(&[][..], |write| &write.exchanges);
        exchanges.iter().map(|exchange| exchange.ask.clone()).collect()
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
            self.setup.budget.cut_to(elapsed + GRACE);
        }
    }

    /// How to ask tmux about the terminal around it, if that is wanted. Without `TMUX`, as over
    /// ssh, its client would talk to some other server.
    pub(crate) fn tmux_errand(&self) -> Option<fn(Deadline) -> Option<String>> {
        self.setup.need.reach.0.filter(|_| {
            let row = Identity::of(&self.setup, &self.known()).row;
            self.status != Status::Disabled
                && self.setup.env.get("TMUX").is_some()
                && row.and_then(Row::wrapper) == Some(Wrapper::Tmux)
        })
    }

    pub(crate) fn hear_tmux(&mut self, line: &str) {
        self.evidence.outer = Outer::parse(line).map(Box::new);
        self.log.tmux = Some(line.into());
    }

    /// `read_len` is the length of the read that finished the event.
    fn hear(&mut self, event: Event<'_>, read_len: usize) {
        let (reply, raw) = match event {
            Event::Input(bytes) => return self.input.0.extend_from_slice(bytes),
            Event::Reply(reply, raw) => (reply, raw),
        };
        let awaited = match (&mut self.phase, &reply) {
            (Phase::Asking(round), &Reply::CursorPosition(at)) => {
                round.hear_report(at, raw, self.input.0.len())
            }
            (Phase::Asking(round), Reply::PrimaryAttributes(_)) => {
                round.hear_end(&reply, raw, &self.evidence)
            }
            _ => self.log.place(&reply, raw),
        };
        if awaited {
            self.pace.hear(if raw.len() > read_len { News::SlowAnswer } else { News::Answer });
        }
        self.evidence.hear(&reply);
    }

    fn send(&mut self, Batch { text, asks, asked }: Batch) {
        if self.status != Status::Complete || !self.pace.start(self.setup.budget) {
            return self.fall_short();
        }
        let round = Round::new(&asks);
        self.parser.expect_cursor_reports(if round.missing_reports() > 0 {
            MAX_REPORTS
        } else {
            0
        });
        self.rounds += 1;
        self.evidence.asked = self.evidence.asked.and(asked);
        self.log.send(text, asks);
        self.phase = Phase::Asking(round);
    }

    fn end(&mut self, round: Round) {
        let undoing = self.close(round);
        if !undoing.is_empty() {
            self.log.send(undoing, Vec::new());
        }
        if self.unanswered.is_some() {
            return self.fall_short();
        }
        self.confirm();
        let next =
            (self.rounds < MAX_ROUNDS).then(|| Batch::of(&Plan::new(&self.setup, &self.known())));
        self.phase = next.flatten().map_or(Phase::Lingering, Phase::Ready);
    }

    fn close(&mut self, round: Round) -> String {
        match round.is_whole(&self.evidence) {
            true => self.evidence.settled = self.evidence.asked,
            false => self.unanswered = Some(round.missing_reports()),
        }
        self.parser.expect_cursor_reports(0);
        round.close(&mut self.evidence, &mut self.log, &mut self.input.0)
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

    /// Some layers answer DA1 themselves and pass other queries outward. This is how long after
    /// the last reply such a one may still come.
    fn lag(&self) -> Duration {
        let identity = Identity::of(&self.setup, &self.evidence);
        let nearest = identity.layers().next();
        let open = self.log.exchanges().filter(|one| one.reply.is_none() || self.log.repeats);
        let lag = |question| match nearest {
            _ if !self.evidence.settled.has(question) => Duration::ZERO,
            Some((row, _)) if row.relays(question) => {
                let beyond = identity.layers().skip(1).find(|&(beyond, _)| beyond != row);
                let is_ignored = beyond
                    .is_some_and(|(row, release)| row.answers(question, release) == Some(false));
                if is_ignored { Duration::ZERO } else { RELAYED }
            }
            Some((row, release)) if row.answers(question, release) != Some(true) => Duration::ZERO,
            _ if question == Question::Background => PERHAPS_RELAYED,
            _ => Duration::ZERO,
        };
        open.filter_map(|exchange| exchange.ask.question()).map(lag).max().unwrap_or_default()
    }

    /// Whether the whole budget passed without one byte, though the round went out.
    pub(super) fn was_unheard(&self) -> bool {
        self.input.0.is_empty()
            && self.parser.pending().is_none()
            && self.log.strays == 0
            && !self.was_cut_off
    }

    fn is_full(&self) -> bool {
        self.input.0.len() >= MAX_INPUT_LEN
    }
}
