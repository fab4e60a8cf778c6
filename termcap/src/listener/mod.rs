//! Sorts what a terminal sends after detection into events and replies. No I/O and no clock.

mod batches;
#[cfg(feature = "crossterm")]
mod decoder;
mod queue;

use std::collections::VecDeque;
use std::time::Duration;
use std::{fmt, mem};

use termcap_db::Questions;
use termcap_parse::{self as parse, Parser, Pending, Query, Reply, Theme};
use termcap_query::Window;

pub(crate) use self::batches::Outstanding;
#[cfg(feature = "crossterm")]
pub(crate) use self::decoder::Decoder;
pub use self::queue::Event;
use self::queue::Queue;
use crate::machine::{MAX_INPUT_LEN, Plan, Probe, Remains};
use crate::profile::{Fact, Facts, Profile, Source, Status};
use crate::{machine, verdict};

/// How long a lone Esc waits for the rest of a sequence.
const KEY_PATIENCE: Duration = Duration::from_millis(50);

/// How long it waits while replies are due, and how long half a reply waits.
const REPLY_PATIENCE: Duration = Duration::from_millis(500);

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
    /// Questions that would leave a mark on this terminal.
    pub(crate) harmful: Questions,
    /// The query whose reply ends a batch: DA1, or a cursor report where DA1 is never answered.
    pub(crate) end: Query,
    pub(crate) parser: Parser,
    queue: Queue,
    open: VecDeque<Outstanding>,
    output: String,
    /// The size last announced, and the one last given from outside, which may differ for good.
    window: Window,
    given_window: Window,
    last_heard: Duration,
}

impl Probe {
    /// Like [`finish`](Self::finish), and goes on listening. What was typed becomes the first event.
    pub fn into_listener(self) -> Listener {
        let remains = self.into_remains();
        let now = remains.profile.elapsed();
        Listener::after(remains, now)
    }
}

impl Listener {
    pub(crate) fn after(remains: Remains, now: Duration) -> Self {
        let window = remains.setup.window();
        let mut listener = Self {
            profile: remains.profile.clone(),
            harmful: Questions::default(),
            end: Query::PrimaryAttributes,
            parser: Parser::new(),
            queue: Queue::default(),
            open: VecDeque::new(),
            output: String::new(),
            window,
            given_window: window,
            last_heard: now,
        };
        #[cfg(feature = "crossterm")]
        if remains.setup.input_form == crate::setup::InputForm::Decoded {
            listener.queue.decoder = Some(Decoder::after_start_up(remains.profile.input().len()));
        }
        listener.carry_on(remains, now);
        listener
    }

    /// Carries on from a probe: its findings, its input, and the round that it gave up on.
    pub(crate) fn carry_on(
        &mut self,
        Remains { profile, setup, evidence, parser, unanswered, .. }: Remains,
        now: Duration,
    ) {
        let (plan, unsupported) =
            (Plan::new(&setup, &evidence), profile.status() == Status::Unsupported);
        self.harmful = Questions::those(|question| unsupported || plan.is_harmful(question));
        let has_no_attributes =
            evidence.primary.is_none() && evidence.cursor.is_some() && unanswered.unwrap_or(0) == 0;
        let unanswered = unanswered.filter(|_| !has_no_attributes);
        self.end = if has_no_attributes { Query::CursorPosition } else { Query::PrimaryAttributes };
        (self.profile, self.parser) = (profile, parser);
        self.queue.push_input(&mem::take(&mut self.profile.input.0));
        self.open.clear();
        self.open.extend(unanswered.map(|reports| Outstanding::new(reports, true, now)));
        self.recount();
    }

    /// What is known of the terminal. Its theme and size follow the events as they are taken.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Takes bytes from the terminal, cut anywhere. Take the events before feeding more, as they
    /// are kept without limit.
    pub fn feed(&mut self, bytes: &[u8], elapsed: Duration) {
        self.hear(bytes, elapsed, &mut |_, _| {});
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
        mem::take(&mut self.output).into_bytes()
    }

    /// The next event, if there is one by now.
    pub fn next_event(&mut self, elapsed: Duration) -> Option<Event> {
        if self.has_lost_batch(elapsed) {
            self.forget_batches();
        }
        self.pop().or_else(|| self.due().filter(|&due| due <= elapsed).and_then(|_| self.flush()))
    }

    /// How soon [`next_event`](Self::next_event) will have something without any more input, such
    /// as a lone Esc. For the timeout of an event loop.
    pub fn next_wakeup(&self, elapsed: Duration) -> Option<Duration> {
        let due = if self.has_events() { Some(elapsed) } else { self.due() };
        due.map(|due| due.saturating_sub(elapsed))
    }

    /// `on_reply` is shown each reply.
    pub(crate) fn hear(
        &mut self,
        bytes: &[u8],
        now: Duration,
        on_reply: &mut dyn FnMut(Reply, &[u8]),
    ) {
        self.last_heard = if bytes.is_empty() { self.last_heard } else { now };
        let mut parser = mem::take(&mut self.parser);
        machine::feed(&mut parser, bytes, &mut |event| match event {
            parse::Event::Input(bytes) => self.queue.push_input(bytes),
            parse::Event::Reply(reply, raw) => {
                self.note(&reply, now);
                on_reply(reply, raw);
            }
        });
        self.parser = parser;
        self.recount();
    }

    /// One change may be told twice, by the system and in band, and only one may have pixels.
    fn announce(&mut self, window: Window) {
        let pixels_differ =
            window.pixels.zip(self.window.pixels).is_some_and(|(new, old)| new != old);
        if window.cells != self.window.cells || pixels_differ {
            self.window = window;
            self.queue.push(Event::Resize(window));
        }
    }

    /// The next event that is whole already.
    pub(crate) fn pop(&mut self) -> Option<Event> {
        #[cfg(feature = "crossterm")]
        while let Some(decoder) = &mut self.queue.decoder {
            if let Some(event) = decoder.next() {
                return Some(Event::Crossterm(event));
            }
            match self.pop_undecoded()? {
                Event::Input(bytes) => self.queue.decoder.as_mut()?.feed(&bytes),
                Event::Resize(Window { cells: Some(size), .. }) => {
                    return Some(Event::Crossterm(crossterm::event::Event::Resize(
                        size.width,
                        size.height,
                    )));
                }
                event => return Some(event),
            }
        }
        self.pop_undecoded()
    }

    fn pop_undecoded(&mut self) -> Option<Event> {
        let event = self.queue.pop()?;
        match event {
            Event::Theme(theme) => self.profile.update(|facts| set_theme(facts, Some(theme))),
            Event::Resize(window) => {
                self.profile.update(|facts| verdict::follow_window(facts, window))
            }
            _ => {}
        }
        Some(event)
    }

    /// When to stop waiting for the rest of a key or a reply.
    fn due(&self) -> Option<Duration> {
        #[cfg(feature = "crossterm")]
        let half_decoded =
            self.queue.decoder.as_ref().is_some_and(Decoder::is_mid_key).then_some(Pending::Key);
        #[cfg(not(feature = "crossterm"))]
        let half_decoded = None;
        let patience = match self.parser.pending().or(half_decoded)? {
            Pending::Key if self.open.is_empty() => KEY_PATIENCE,
            _ => REPLY_PATIENCE,
        };
        Some(self.last_heard.saturating_add(patience))
    }

    fn has_events(&self) -> bool {
        #[cfg(feature = "crossterm")]
        if self.queue.decoder.as_ref().is_some_and(Decoder::has_unread) {
            return true;
        }
        !self.queue.is_empty()
    }

    /// Stops waiting for the rest of anything.
    pub(crate) fn flush(&mut self) -> Option<Event> {
        machine::flush(&mut self.parser, &mut |event| {
            if let parse::Event::Input(bytes) = event {
                self.queue.push_input(bytes);
            }
        });
        self.queue.end_paste();
        #[cfg(feature = "crossterm")]
        return self.pop().or_else(|| self.queue.decoder.as_mut()?.flush().map(Event::Crossterm));
        #[cfg(not(feature = "crossterm"))]
        self.pop()
    }

    pub(crate) fn push(&mut self, event: Event) {
        self.queue.push(event);
    }

    /// Whether reading must stop until events have been taken.
    pub(crate) fn is_full(&self) -> bool {
        self.queue.weight >= MAX_INPUT_LEN
    }

    pub(crate) fn undelivered_input(&mut self) -> Vec<u8> {
        let mut input = self.queue.drain_input();
        machine::flush(&mut self.parser, &mut |event| {
            if let parse::Event::Input(bytes) = event {
                input.extend(bytes);
            }
        });
        input
    }
}

pub(crate) fn set_theme(facts: &mut Facts, theme: Option<Theme>) {
    if facts.theme.source() != Source::Override {
        facts.theme = Fact::maybe(theme, Source::Query).or_fact(facts.theme);
    }
}

/// Shows no input.
impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").field("profile", &self.profile).finish_non_exhaustive()
    }
}
