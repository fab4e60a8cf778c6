//! Sorts what a terminal sends after detection into events and replies. No I/O and no clock.

mod event;
mod theme;

use std::time::Duration;
use std::{fmt, mem};

use termcap_db::{Question, Questions};
use termcap_parse::batches::Batches;
use termcap_parse::input::{Cut, InputQueue, KeyStyle, Taken, Unfinished};
use termcap_parse::{self as parse, Parser, Reply, Sentinel};
use termcap_query::{GRACE, Window};

pub use self::event::Event;
use self::theme::{Checked, ThemeChecks};
use crate::evidence::Colors;
use crate::evidence::queries::TABLE;
use crate::machine::{Plan, Probe, ProbeResult};
use crate::profile::{Profile, Status};
use crate::verdict;

/// The least time that two bytes wait for more, if they may be Alt and a key.
const ALT_KEY_TIMEOUT: Duration = Duration::from_millis(50);

/// How long a reply waits for its rest, and how long a lone Esc waits while replies are due.
const REPLY_TIMEOUT: Duration = Duration::from_millis(500);

/// How long a link may stall in the middle of a key, a character or a paste. After that its rest is
/// taken for keys, which a program may act on.
const STALL_TIMEOUT: Duration = Duration::from_secs(10);

/// What comes from a terminal after a [`Probe`], as events. It is a [`Session`](crate::Session)
/// without the I/O, for a server.
///
/// Late replies are dropped, and the profile follows the size and the theme. Each `elapsed` is the
/// time since detection began.
///
/// ```
/// use std::time::Duration;
/// use termcap::{Event, Options, Window};
///
/// let probe = Options::new().remote([("TERM", "xterm")]).probe(Window::new(80, 24));
/// // … drive the probe, then:
/// let (mut listener, now) = (probe.into_listener(), Duration::from_secs(2));
/// listener.feed(b"\x1b[?62;22cq", now);
/// listener.resize(Window::new(100, 30));
/// assert_eq!(listener.next_event(now), Some(Event::Input(b"q".into())));
/// assert_eq!(listener.next_event(now), Some(Event::Resize(Window::new(100, 30))));
/// assert_eq!(listener.profile().columns().value(), Some(100));
/// ```
pub struct Listener {
    profile: Profile,
    /// The questions that would leave stray output on this terminal.
    harmful: Questions,
    parser: Parser,
    batches: Batches,
    checks: ThemeChecks,
    queue: InputQueue<News>,
    /// The size last announced, and the one last given from outside, which may differ for good.
    window: Window,
    given_window: Window,
    last_input: Duration,
    /// When the mouse or the focus was last reported, or a mode was switched that may report at once.
    last_report: Option<Duration>,
    /// Whether input is thrown away, because it was typed for another program.
    is_deaf: bool,
    escape_timeout: Duration,
}

/// What waits in the queue beside the input.
enum News {
    Event(Event),
    /// They reach the profile when their theme is taken as an event.
    Colors(Colors),
}

impl Probe {
    /// Like [`finish`](Self::finish), and goes on listening. What was typed becomes the first event.
    pub fn into_listener(self) -> Listener {
        let result = self.into_result();
        let now = result.profile.elapsed();
        Listener::after(result, now)
    }
}

impl Listener {
    pub(crate) fn after(mut result: ProbeResult, now: Duration) -> Self {
        let window = result.setup.window();
        let input = mem::take(&mut result.profile.input.0);
        let queue = InputQueue::new(result.setup.cut, &input);
        let (harmful, batches) = prepare(&mut result, now);
        Self {
            profile: result.profile,
            harmful,
            parser: result.parser,
            batches,
            checks: ThemeChecks::default(),
            queue,
            window,
            given_window: window,
            last_input: now,
            last_report: None,
            is_deaf: false,
            escape_timeout: result.setup.timeout.escape,
        }
    }

    /// For a later probe of the same terminal, which may finish a key that has begun.
    pub(crate) fn take_parser(&mut self) -> Parser {
        mem::take(&mut self.parser)
    }

    /// Goes on from that probe.
    pub(crate) fn continue_after(&mut self, mut result: ProbeResult, now: Duration) {
        let (harmful, batches) = prepare(&mut result, now);
        self.harmful = harmful;
        self.batches = batches;
        self.checks = ThemeChecks::default();
        self.queue.push_input(&mem::take(&mut result.profile.input.0));
        self.profile = result.profile;
        self.parser = result.parser;
    }

    pub(crate) fn set_key_style(&mut self, style: KeyStyle) {
        self.queue.style = style;
    }

    pub(crate) fn profile_mut(&mut self) -> &mut Profile {
        &mut self.profile
    }

    /// What is known of the terminal. Its theme and size follow the events as they are taken.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Takes bytes from the terminal, cut anywhere. Take the events before feeding more, as they
    /// are kept without limit.
    pub fn feed(&mut self, bytes: &[u8], elapsed: Duration) {
        if !bytes.is_empty() {
            self.last_input = elapsed;
        }
        let mut parser = mem::take(&mut self.parser);
        parser.expect_cursor_reports(self.batches.reports_due());
        parser.feed(bytes, |event| match event {
            parse::Event::Input(bytes) => self.on_input(bytes, elapsed),
            parse::Event::Reply(reply, raw) => self.on_reply(reply, raw, elapsed),
        });
        self.parser = parser;
    }

    /// Takes a size that came by another way than the input, such as ssh's window-change request.
    pub fn resize(&mut self, window: Window) {
        if window.cells.is_some() && mem::replace(&mut self.given_window, window) != window {
            self.announce(window);
        }
    }

    /// Bytes to write to the terminal, if any. After a report of a new theme they ask for the
    /// colours, which decide the event.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.batches.take_output()
    }

    /// The next event, if there is one by now.
    pub fn next_event(&mut self, elapsed: Duration) -> Option<Event> {
        self.settle(elapsed);
        self.pop()
    }

    /// Gives up on the replies, and on the rest of a key, that are overdue.
    pub(crate) fn settle(&mut self, now: Duration) {
        if self.batches.lost_at().is_some_and(|lost_at| lost_at <= now) {
            self.forget_batches();
        }
        self.checks.refresh(&mut self.batches, now);
        if self.queue.is_empty() && self.due().is_some_and(|due| due <= now) {
            self.flush();
        }
    }

    /// How soon [`next_event`](Self::next_event) will have something without any more input, such
    /// as a lone Esc. For the timeout of an event loop.
    pub fn next_wakeup(&self, elapsed: Duration) -> Option<Duration> {
        let due = if self.queue.is_empty() {
            self.due().or(self.checks.due(&self.batches, elapsed))
        } else {
            Some(elapsed)
        };
        due.map(|due| due.saturating_sub(elapsed))
    }

    fn on_input(&mut self, bytes: &[u8], now: Duration) {
        if parse::input::holds_report(bytes) {
            self.expect_reports(now);
        }
        if !self.is_deaf {
            self.queue.push_input(bytes);
        }
    }

    fn on_reply(&mut self, reply: Reply, raw: &[u8], now: Duration) {
        if let Reply::Resize { cells, pixels, .. } = reply {
            let mut window = Window::new(cells.width, cells.height);
            window.pixels = pixels;
            self.announce(window);
            self.expect_reports(now);
        }
        if let Reply::Visibility(visibility) = reply {
            self.push(Event::Visibility(visibility));
        }
        match self.batches.on_reply(reply, raw) {
            Some(report) if self.can_check_theme() => {
                self.checks.on_report(report, &mut self.batches, now)
            }
            Some(report) => self.queue.push_other(News::Colors(Colors::reported(report))),
            None => self.queue_checked_colors(),
        }
    }

    fn queue_checked_colors(&mut self) {
        while let Some(checked) = self.checks.pop(&mut self.batches) {
            match checked {
                Checked::Unprompted(colors) if !self.is_news(&colors) => {}
                Checked::Unprompted(colors) | Checked::AfterReport(colors) => {
                    self.queue.push_other(News::Colors(colors))
                }
            }
        }
    }

    fn can_check_theme(&self) -> bool {
        !self.harmful.has(Question::Background)
            && self.profile.answers(Question::Background) != Some(false)
    }

    fn is_news(&self, colors: &Colors) -> bool {
        let mut facts = self.profile.facts;
        colors.merge_into(&mut facts);
        facts != self.profile.facts
    }

    /// Stops waiting for replies. A change of theme is then reported with what has come.
    pub(crate) fn forget_batches(&mut self) {
        self.batches.give_up();
        self.queue_checked_colors();
    }

    /// One change may be told twice, by the system and in band, and only one may have pixels.
    fn announce(&mut self, window: Window) {
        let pixels_differ =
            window.pixels.zip(self.window.pixels).is_some_and(|(new, old)| new != old);
        if window.cells != self.window.cells || pixels_differ {
            self.window = window;
            self.push(Event::Resize(window));
        }
    }

    /// The next event that is whole already. The profile is brought up to date with it.
    pub(crate) fn pop(&mut self) -> Option<Event> {
        while let Some(taken) = self.queue.pop() {
            if let Some(event) = self.event_of(taken) {
                return Some(event);
            }
        }
        None
    }

    fn event_of(&mut self, taken: Taken<News>) -> Option<Event> {
        match taken {
            Taken::Run(bytes) => Some(Event::Input(bytes)),
            Taken::Interrupt => Some(Event::Interrupt),
            #[cfg(feature = "crossterm")]
            Taken::Key(_) | Taken::Paste(_) => {
                parse::input::to_crossterm(&taken, self.queue.style).map(Event::Crossterm)
            }
            #[cfg(not(feature = "crossterm"))]
            Taken::Key(bytes) | Taken::Paste(bytes) => Some(Event::Input(bytes)),
            Taken::Other(News::Colors(colors)) => {
                self.profile.update(|facts| colors.merge_into(facts));
                colors.theme().map(Event::Theme)
            }
            Taken::Other(News::Event(Event::Resize(window))) => {
                self.profile.update(|facts| verdict::follow_window(facts, window));
                Some(match (self.queue.cut(), window.cells) {
                    #[cfg(feature = "crossterm")]
                    (Cut::Keys, Some(size)) => {
                        Event::Crossterm(crossterm::event::Event::Resize(size.width, size.height))
                    }
                    (Cut::Keys | Cut::Runs, _) => Event::Resize(window),
                })
            }
            Taken::Other(News::Event(event)) => Some(event),
        }
    }

    /// When to stop waiting for the rest of a key or a reply.
    pub(crate) fn due(&self) -> Option<Duration> {
        let least = match self.parser.unfinished().max(self.queue.unfinished())? {
            Unfinished::Escape if self.batches.is_empty() => Duration::ZERO,
            Unfinished::AltKey if self.batches.is_empty() => ALT_KEY_TIMEOUT,
            Unfinished::Escape
            | Unfinished::AltKey
            | Unfinished::Introducer
            | Unfinished::Reply => REPLY_TIMEOUT,
            Unfinished::Sequence | Unfinished::Paste => STALL_TIMEOUT,
        };
        let timeout = least.max(self.escape_timeout);
        Some(self.last_input.saturating_add(timeout))
    }

    /// Stops waiting for the rest of a key, a paste or a reply.
    pub(crate) fn flush(&mut self) {
        self.parser.flush(|event| {
            if let parse::Event::Input(bytes) = event {
                self.queue.push_input(bytes);
            }
        });
        self.queue.flush();
    }

    pub(crate) fn has_events(&self) -> bool {
        !self.queue.is_empty()
    }

    fn push(&mut self, event: Event) {
        self.queue.push_other(News::Event(event));
    }

    /// Whether reading must stop until events have been taken.
    pub(crate) fn is_full(&self) -> bool {
        self.queue.is_full()
    }

    pub(crate) fn undelivered_input(&mut self) -> Vec<u8> {
        self.flush();
        self.queue.take_input()
    }
}

/// What a session needs in order to ask.
impl Listener {
    /// The questions that would leave stray output on this terminal.
    pub(crate) fn harmful(&self) -> Questions {
        self.harmful
    }

    /// The queries that are under way. The listener gives them their replies.
    pub(crate) fn batches(&mut self) -> &mut Batches {
        &mut self.batches
    }

    /// Notes that the terminal is sending reports, so that more may be on their way.
    pub(crate) fn expect_reports(&mut self, now: Duration) {
        self.last_report = Some(now);
    }

    pub(crate) fn last_report(&self) -> Option<Duration> {
        self.last_report
    }

    pub(crate) fn set_deaf(&mut self, is_deaf: bool) {
        self.is_deaf = is_deaf;
    }

    /// The session is back at the terminal. Replies that were due may have been read by the shell, or
    /// may be on their way still, so they get about as long as detection took.
    pub(crate) fn resume(&mut self) {
        self.batches.doubt(self.profile.elapsed().saturating_mul(2).max(GRACE));
        self.push(Event::Resume);
    }

    /// Asks for the colours. If they have changed, that is an event.
    pub(crate) fn recheck_theme(&mut self) {
        if self.can_check_theme() {
            self.checks.mark_stale();
        }
    }
}

/// The questions that this terminal must not be asked, and the replies that it still owes.
fn prepare(result: &mut ProbeResult, now: Duration) -> (Questions, Batches) {
    let plan = Plan::new(&result.setup, &result.evidence);
    let mut harmful = Questions::default();
    let is_unsupported = result.profile.status() == Status::Unsupported;
    TABLE
        .iter()
        .filter(|spec| is_unsupported || plan.is_harmful(spec))
        .for_each(|it| harmful.add(it.question));
    // A DA1 reply that will never come is not owed.
    let unanswered = result
        .unanswered
        .take()
        .filter(|it| plan.sentinel() == Sentinel::PrimaryAttributes || it.reports_due() > 0);
    (harmful, Batches::new(plan.sentinel(), unanswered, now))
}

/// Shows no input.
impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").field("profile", &self.profile).finish_non_exhaustive()
    }
}
