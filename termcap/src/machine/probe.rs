//! The machine's face: when to send, how long to wait, and when to stop.

use std::mem;
use std::time::Duration;

use termcap_db::{Question, Questions, Quirk};
use termcap_parse::{Event, Parser, Reply};
use termcap_query::{GRACE, Window};

use super::batch::Batch;
use super::plan::Plan;
use super::round::{End, MAX_REPORTS, Round};
use crate::evidence::{Evidence, Identity};
use crate::profile::{Input, Outcome, Profile, Status};
use crate::setup::{Endpoint, Options, Setup};
use crate::verdict;

/// How much typed input is collected before reading stops, in bytes. None of it is dropped: the
/// rest stays unread.
pub const MAX_INPUT_LEN: usize = 1024 * 1024;

const MAX_ROUNDS: u8 = 2;
const MAX_WAIT: Duration = Duration::from_millis(100);

/// How long to wait for a reply that is overdue, where the terminal is not known for lateness.
const LINGER: Duration = Duration::from_millis(50);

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
    pub(crate) evidence: Evidence,
    pub(crate) parser: Parser,
    pub(crate) elapsed: Duration,
    /// If a round's DA1 reply never came, and may yet: how many cursor reports come before it.
    pub(crate) unanswered: Option<usize>,
    phase: Phase,
    /// What the status will be if nothing worse happens.
    pub(crate) status: Status,
    rounds: u8,
    output: String,
    input: Input,
    /// When the first round was sent and when it ended.
    first_trip: (Duration, Duration),
    /// When the terminal last said anything; `None` if it has since the last step.
    last_heard: Option<Duration>,
}

#[derive(Debug)]
enum Phase {
    Ready(Batch),
    Asking(Round),
    /// Waiting until this time for a background colour that is overdue.
    Lingering(Duration),
    Done,
}

impl Options {
    /// Starts detection for a terminal of size `window` that the caller reads and writes.
    pub fn probe(&self, window: Window) -> Probe {
        Probe::new(Setup::new(self, Endpoint::Terminal(window, None)))
    }
}

impl Probe {
    pub(crate) fn new(setup: Setup) -> Self {
        let (evidence, refusal) = (Evidence::default(), setup.refusal());
        let first = refusal.is_none().then(|| Batch::next(&setup, &evidence)).flatten();
        Self {
            setup,
            evidence,
            parser: Parser::new(),
            elapsed: Duration::ZERO,
            unanswered: None,
            phase: first.map_or(Phase::Done, Phase::Ready),
            status: refusal.unwrap_or(Status::Complete),
            rounds: 0,
            output: String::new(),
            input: Input::default(),
            first_trip: Default::default(),
            last_heard: None,
        }
    }

    /// Says what to do next. `elapsed` is the time since detection began.
    pub fn step(&mut self, elapsed: Duration) -> Step<'_> {
        self.elapsed = self.elapsed.max(elapsed);
        self.last_heard.get_or_insert(self.elapsed);
        self.output = String::new();
        let wait = loop {
            match mem::replace(&mut self.phase, Phase::Done) {
                Phase::Ready(batch) => self.send(batch),
                Phase::Asking(round) => match self.patience(&round) {
                    Duration::ZERO => self.end(round),
                    wait => {
                        self.phase = Phase::Asking(round);
                        break Some(wait);
                    }
                },
                Phase::Lingering(until) => {
                    let wait = until.min(self.setup.budget).saturating_sub(self.elapsed);
                    if !wait.is_zero()
                        && self.evidence.passed_over(Question::Background)
                        && !self.is_full()
                    {
                        self.phase = Phase::Lingering(until);
                        break Some(wait);
                    }
                }
                Phase::Done => break None,
            }
        };
        match wait {
            _ if !self.output.is_empty() => Step::Send(self.output.as_bytes()),
            Some(wait) => Step::Wait(wait.min(MAX_WAIT)),
            None => Step::Done,
        }
    }

    /// Takes bytes from the terminal, cut anywhere. What is no reply is kept for [`Profile::input`].
    pub fn feed(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.last_heard = None;
        }
        let Self { parser, phase, evidence, input, .. } = self;
        parser.feed(bytes, |event| hear(event, phase, evidence, &mut input.0));
    }

    /// Gives the profile. Before [`Step::Done`], it is made of what has come so far.
    pub fn finish(mut self) -> Profile {
        let Self { parser, phase, evidence, input, .. } = &mut self;
        parser.flush(|event| hear(event, phase, evidence, &mut input.0));
        self.take_profile()
    }

    /// Leaves in the parser whatever it holds.
    pub(crate) fn take_profile(&mut self) -> Profile {
        self.stop(Status::Interrupted);
        let micros = self.elapsed.as_micros().try_into().unwrap_or(u64::MAX);
        let outcome = Outcome {
            status: self.status,
            rounds: self.rounds,
            micros,
            input_bytes: self.input.0.len(),
        };
        verdict::profile(&self.setup, &self.evidence, outcome, mem::take(&mut self.input))
    }

    pub(crate) fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// Ends the probe at once, unless it has ended already.
    pub(crate) fn stop(&mut self, status: Status) {
        match mem::replace(&mut self.phase, Phase::Done) {
            Phase::Done => return,
            Phase::Asking(round) => _ = self.close(round),
            _ => {}
        }
        self.status = if status == Status::Timeout { self.out_of_time() } else { status };
    }

    /// Starts no more rounds, and gives the present one a moment to end.
    pub(crate) fn interrupt(&mut self, elapsed: Duration) {
        if !self.is_done() {
            self.status = Status::Interrupted;
            self.setup.budget = self.setup.budget.min(elapsed + GRACE);
        }
    }

    /// The questions that a session must not send.
    pub(crate) fn harmful(&self) -> Questions {
        let plan = Plan::new(&self.setup, &self.evidence);
        Questions::those(|question| plan.is_harmful(question))
    }

    /// Why `question` would not be asked now. `None` if only time or room was lacking.
    #[cfg(feature = "cli")]
    pub(crate) fn reason_against(&self, question: Question) -> Option<super::Reason> {
        Plan::new(&self.setup, &self.evidence).add(question, &mut Vec::new()).err()
    }

    fn send(&mut self, Batch { text, asked, round }: Batch) {
        // Replies that come after the budget would land in the shell.
        let trip = self.first_trip.1 - self.first_trip.0;
        if self.setup.budget.saturating_sub(self.elapsed) <= trip.saturating_add(trip / 4)
            || self.status != Status::Complete
        {
            return self.fall_short();
        }
        self.rounds += 1;
        self.evidence.asked = self.evidence.asked.and(asked);
        self.parser.expect_cursor_reports(if round.expected_reports > 0 { MAX_REPORTS } else { 0 });
        if self.output.is_empty() {
            self.output = text;
        } else {
            self.output.push_str(&text);
        }
        if self.rounds == 1 {
            self.first_trip = (self.elapsed, self.elapsed);
        }
        self.last_heard = Some(self.elapsed);
        self.phase = Phase::Asking(round);
    }

    /// How much longer to wait for `round`.
    fn patience(&self, round: &Round) -> Duration {
        let silence = match round.end {
            End::Reached => return Duration::ZERO,
            _ if self.is_full() => return Duration::ZERO,
            End::Doubted if !round.is_owed_every_report(&self.evidence) => LINGER,
            _ => self.setup.silence.unwrap_or(Duration::MAX),
        };
        let until = self.last_heard.unwrap_or(self.elapsed).saturating_add(silence);
        until.min(self.setup.budget).saturating_sub(self.elapsed)
    }

    fn end(&mut self, round: Round) {
        if self.rounds == 1 {
            self.first_trip.1 = self.elapsed;
        }
        let ended = round.end != End::Awaited;
        self.output = self.close(round);
        if !ended {
            return self.fall_short();
        }
        let next =
            (self.rounds < MAX_ROUNDS).then(|| Batch::next(&self.setup, &self.evidence)).flatten();
        match next {
            Some(batch) => self.phase = Phase::Ready(batch),
            None => self.linger(),
        }
    }

    fn close(&mut self, round: Round) -> String {
        match round.end {
            End::Awaited => self.unanswered = Some(round.missing_reports()),
            _ => self.evidence.settled = self.evidence.asked,
        }
        self.parser.expect_cursor_reports(0);
        round.close(&mut self.evidence, &mut self.input.0)
    }

    fn fall_short(&mut self) {
        self.status = match self.status {
            Status::Complete if self.is_full() => Status::InputPending,
            Status::Complete => self.out_of_time(),
            worse => worse,
        };
        self.linger();
    }

    fn out_of_time(&self) -> Status {
        if self.evidence.is_empty() { Status::Timeout } else { Status::Partial }
    }

    /// Some layers answer DA1 themselves but pass OSC 11 outward, so its reply comes last of all.
    fn linger(&mut self) {
        if self.evidence.passed_over(Question::Background) {
            let Identity { row, release, .. } = Identity::of(&self.setup, &self.evidence);
            let extra = match row {
                Some(row) if row.has_quirk(Quirk::LateBackground, release) => MAX_WAIT,
                Some(row) if row.answers(Question::Background, release) != Some(true) => return,
                _ => LINGER,
            };
            self.phase = Phase::Lingering(self.first_trip.1.saturating_add(extra));
        }
    }

    fn is_full(&self) -> bool {
        self.input.0.len() >= MAX_INPUT_LEN
    }
}

fn hear(event: Event<'_>, phase: &mut Phase, evidence: &mut Evidence, input: &mut Vec<u8>) {
    let (reply, raw) = match event {
        Event::Input(bytes) => return input.extend_from_slice(bytes),
        Event::Reply(reply, raw) => (reply, raw),
    };
    if let Phase::Asking(round) = phase {
        match reply {
            Reply::CursorPosition(position) => round.hear_report(position, raw, input.len()),
            Reply::PrimaryAttributes(_) => round.hear_end(evidence),
            Reply::SecondaryAttributes(_)
                if evidence.settled.has(Question::Model) && evidence.secondary.is_some() =>
            {
                round.hear_repeat()
            }
            _ => {}
        }
    }
    evidence.hear(&reply);
}
