//! Sorts what a terminal sends after detection into events and replies. No I/O and no clock.

mod batches;
#[cfg(feature = "crossterm")]
mod decode;
mod queue;

use std::time::Duration;
use std::{fmt, mem};

use termcap_db::{Question, Questions};
use termcap_parse::{self as parse, Parser, Pending, Reply, Sentinel};
use termcap_query::Window;

use self::batches::{Batches, Outcome};
pub(crate) use self::batches::{RawReply, Ticket};
pub use self::queue::Event;
use self::queue::{Item, Queue};
use crate::evidence::Colors;
use crate::evidence::queries::TABLE;
use crate::machine::{MAX_INPUT_LEN, Plan, Probe, ProbeResult};
use crate::profile::{Profile, Status};
use crate::verdict;

/// The least time that two bytes wait for more. They may be Alt-[, or the start of a sequence.
const ALT_KEY_TIMEOUT: Duration = Duration::from_millis(50);

/// How long anything longer waits for its rest, and how long a lone Esc waits while replies are due.
const SEQUENCE_TIMEOUT: Duration = Duration::from_millis(500);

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
    pub(crate) profile: Profile,
    /// The questions that would leave stray output on this terminal.
    pub(crate) harmful: Questions,
    pub(crate) parser: Parser,
    pub(crate) batches: Batches,
    queue: Queue,
    /// The size last announced, and the one last given from outside, which may differ for good.
    window: Window,
    given_window: Window,
    last_input: Duration,
    escape_timeout: Duration,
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
        let (window, input) = (result.setup.window(), mem::take(&mut result.profile.input.0));
        let (mut queue, escape_timeout) = (Queue::default(), result.setup.timeout.escape);
        #[cfg(feature = "crossterm")]
        if result.setup.input_form == crate::setup::InputForm::Decoded {
            queue.decoder = Some(decode::Decoder { held: Vec::new(), canonical_len: input.len() });
        }
        queue.push_input(&input);
        let ((harmful, batches), ProbeResult { profile, parser, .. }) =
            (prepare(&mut result, now), result);
        Self {
            profile,
            harmful,
            parser,
            batches,
            queue,
            window,
            given_window: window,
            last_input: now,
            escape_timeout,
        }
    }

    /// Goes on from a later probe of the same terminal.
    pub(crate) fn continue_after(&mut self, mut result: ProbeResult, now: Duration) {
        (self.harmful, self.batches) = prepare(&mut result, now);
        self.queue.push_input(&mem::take(&mut result.profile.input.0));
        (self.profile, self.parser) = (result.profile, result.parser);
    }

    /// What is known of the terminal. Its theme and size follow the events as they are taken.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Takes bytes from the terminal, cut anywhere. Take the events before feeding more, as they
    /// are kept without limit.
    pub fn feed(&mut self, bytes: &[u8], elapsed: Duration) {
        self.last_input = if bytes.is_empty() { self.last_input } else { elapsed };
        let mut parser = mem::take(&mut self.parser);
        parser.expect_cursor_reports(self.batches.reports_due());
        parser.feed(bytes, |event| match event {
            parse::Event::Input(bytes) => self.queue.push_input(bytes),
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
        mem::take(&mut self.batches.output).into_bytes()
    }

    /// The next event, if there is one by now.
    pub fn next_event(&mut self, elapsed: Duration) -> Option<Event> {
        if self.batches.lost_at().is_some_and(|lost_at| lost_at <= elapsed) {
            self.forget_batches();
        }
        if self.queue.is_empty() && self.due().is_some_and(|due| due <= elapsed) {
            self.flush();
        }
        self.pop()
    }

    /// How soon [`next_event`](Self::next_event) will have something without any more input, such
    /// as a lone Esc. For the timeout of an event loop.
    pub fn next_wakeup(&self, elapsed: Duration) -> Option<Duration> {
        let due = if self.queue.is_empty() {
            self.due().or(self.batches.check_lost_at())
        } else {
            Some(elapsed)
        };
        due.map(|due| due.saturating_sub(elapsed))
    }

    fn on_reply(&mut self, reply: Reply, raw: &[u8], now: Duration) {
        if let Reply::Resize { cells, pixels, .. } = reply {
            let mut window = Window::new(cells.width, cells.height);
            window.pixels = pixels;
            self.announce(window);
        }
        if let Reply::Visibility(visibility) = reply {
            self.push(Event::Visibility(visibility));
        }
        let outcome = self.batches.on_reply(reply, raw);
        let can_check = !self.harmful.has(Question::Background)
            && self.profile.answers(Question::Background) != Some(false);
        match outcome {
            Outcome::ThemeChanged(report) if can_check => self.batches.check_theme(report, now),
            Outcome::ThemeChanged(report) => {
                self.queue.push(Item::Colors(Colors::reported(report)))
            }
            Outcome::ThemeChecked(colors) => self.queue.push(Item::Colors(colors)),
            Outcome::Nothing => {}
        }
    }

    /// Stops waiting for replies. A change of theme is then reported with what has come.
    pub(crate) fn forget_batches(&mut self) {
        while !self.batches.is_empty() {
            if let Outcome::ThemeChecked(colors) = self.batches.close_first() {
                self.queue.push(Item::Colors(colors));
            }
        }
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
        match self.queue.pop()? {
            Item::Colors(colors) => {
                self.profile.update(|facts| colors.merge_into(facts));
                colors.theme().map(Event::Theme)
            }
            Item::Event(Event::Resize(window), _) => {
                self.profile.update(|facts| verdict::follow_window(facts, window));
                #[cfg(feature = "crossterm")]
                if let Some(size) = window.cells.filter(|_| self.queue.decodes()) {
                    return Some(Event::Crossterm(crossterm::event::Event::Resize(
                        size.width,
                        size.height,
                    )));
                }
                Some(Event::Resize(window))
            }
            Item::Event(event, _) => Some(event),
        }
    }

    /// When to stop waiting for the rest of a key or a reply.
    pub(crate) fn due(&self) -> Option<Duration> {
        let pending = self.parser.pending().or(self.queue.pending())?;
        let timeout = match (pending, self.parser.held_len().max(self.queue.held_len())) {
            (Pending::Key, 1) if self.batches.is_empty() && self.queue.pending().is_none() => {
                self.escape_timeout
            }
            (Pending::Key, 1 | 2) if self.batches.is_empty() => {
                self.escape_timeout.max(ALT_KEY_TIMEOUT)
            }
            _ => self.escape_timeout.max(SEQUENCE_TIMEOUT),
        };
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

    pub(crate) fn push(&mut self, event: Event) {
        self.queue.push_event(event);
    }

    /// Whether reading must stop until events have been taken.
    pub(crate) fn is_full(&self) -> bool {
        self.queue.weight >= MAX_INPUT_LEN
    }

    pub(crate) fn undelivered_input(&mut self) -> Vec<u8> {
        self.flush();
        std::iter::from_fn(|| self.queue.pop()).flat_map(|item| item.input().to_vec()).collect()
    }
}

/// The questions that this terminal must not be asked, and the replies that it still owes.
fn prepare(result: &mut ProbeResult, now: Duration) -> (Questions, Batches) {
    let (plan, mut harmful) = (Plan::new(&result.setup, &result.evidence), Questions::default());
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
