//! Turns what a terminal sends after detection into events, and has the profile follow them.

mod event;

use std::time::Duration;
use std::{fmt, mem};

use termcap_parse::inbox::{Inbox, News, WindowSize};
use termcap_parse::input::{Cut, InputQueue, Taken};
use termcap_query::Window;

pub use self::event::Event;
use crate::machine::{Probe, ProbeResult};
use crate::profile::Profile;
use crate::verdict;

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
/// let mut listener = probe.into_listener();
/// let now = Duration::from_secs(2);
/// listener.feed(b"\x1b[?62;22cq", now);
/// listener.resize(Window::new(100, 30));
/// assert_eq!(listener.next_event(now), Some(Event::Input(b"q".into())));
/// assert_eq!(listener.next_event(now), Some(Event::Resize(Window::new(100, 30))));
/// assert_eq!(listener.profile().columns().value(), Some(100));
/// ```
pub struct Listener {
    profile: Profile,
    inbox: Inbox,
}

impl Probe {
    /// Like [`finish`](Self::finish), and goes on listening. What was typed becomes the first event.
    pub fn into_listener(self) -> Listener {
        let mut result = self.into_result();
        let now = result.profile.elapsed();
        let inbox = open_inbox(&mut result, now);
        Listener { profile: result.profile, inbox }
    }
}

impl Listener {
    /// What is known of the terminal. Its theme and size follow the events as they are taken.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Takes bytes from the terminal, cut anywhere. Take the events before feeding more, as they
    /// are kept without limit.
    pub fn feed(&mut self, bytes: &[u8], elapsed: Duration) {
        self.inbox.feed(bytes, elapsed);
    }

    /// Takes a size that came by another way than the input, such as ssh's window-change request.
    pub fn resize(&mut self, window: Window) {
        self.inbox.resize(window_size(window));
    }

    /// Bytes to write to the terminal, if any. After a report of a new theme they ask for the
    /// colours, which decide the event.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.inbox.take_output()
    }

    /// The next event, if there is one by now.
    pub fn next_event(&mut self, elapsed: Duration) -> Option<Event> {
        self.inbox.expire(elapsed);
        take_event(&mut self.inbox, &mut self.profile)
    }

    /// How soon [`next_event`](Self::next_event) will have something without any more input, such
    /// as a lone Esc. For the timeout of an event loop.
    pub fn next_wakeup(&self, elapsed: Duration) -> Option<Duration> {
        self.inbox.next_wakeup(elapsed)
    }
}

/// Goes on reading where a probe has left off. What was typed moves from its profile to the inbox.
pub(crate) fn open_inbox(result: &mut ProbeResult, now: Duration) -> Inbox {
    let queue = InputQueue::new(result.setup.cut, &mem::take(&mut result.profile.input.0));
    let mut inbox = Inbox::new(result.hand_over(), queue, window_size(result.setup.window()), now);
    inbox.escape_timeout = result.setup.escape_timeout;
    inbox
}

pub(crate) fn window_size(window: Window) -> Option<WindowSize> {
    Some(WindowSize { cells: window.cells?, pixels: window.pixels })
}

/// The next event that is whole already. `profile` is brought up to date with it.
pub(crate) fn take_event(inbox: &mut Inbox, profile: &mut Profile) -> Option<Event> {
    loop {
        let event = match inbox.pop()? {
            Taken::Run(bytes) => Some(Event::Input(bytes)),
            Taken::Interrupt => Some(Event::Interrupt),
            #[cfg(feature = "crossterm")]
            key @ (Taken::Key(_) | Taken::Paste(_)) => {
                termcap_parse::input::to_crossterm(&key, inbox.key_style()).map(Event::Crossterm)
            }
            #[cfg(not(feature = "crossterm"))]
            Taken::Key(bytes) | Taken::Paste(bytes) => Some(Event::Input(bytes)),
            Taken::Other(news) => follow(news, inbox.cut(), profile),
        };
        if event.is_some() {
            return event;
        }
    }
}

fn follow(news: News, cut: Cut, profile: &mut Profile) -> Option<Event> {
    match news {
        News::Resume => Some(Event::Resume),
        News::Visibility(visibility) => Some(Event::Visibility(visibility)),
        News::NewTheme(colors) => {
            profile.update(|facts| verdict::follow_colors(facts, &colors));
            verdict::theme_of(&colors, profile).map(Event::Theme)
        }
        News::Colors(colors) => {
            let before = profile.facts;
            profile.update(|facts| verdict::follow_colors(facts, &colors));
            if profile.facts == before {
                None
            } else {
                verdict::theme_of(&colors, profile).map(Event::Theme)
            }
        }
        News::Resize(WindowSize { cells, pixels }) => {
            let mut window = Window::new(cells.width, cells.height);
            window.pixels = pixels;
            profile.update(|facts| verdict::follow_window(facts, window));
            Some(match cut {
                #[cfg(feature = "crossterm")]
                Cut::Keys => {
                    Event::Crossterm(crossterm::event::Event::Resize(cells.width, cells.height))
                }
                _ => Event::Resize(window),
            })
        }
    }
}

/// Shows no input.
impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").field("profile", &self.profile).finish_non_exhaustive()
    }
}
