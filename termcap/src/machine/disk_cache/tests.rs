//! One probe's entry in the hands of the next, with a made-up clock.

use std::time::Duration;

use termcap_db::Feature;
use termcap_query::Window;

use super::{CacheUpdate, Trust};
use crate::machine::Step;
use crate::profile::{Key, Need, Profile, Source};
use crate::setup::Options;

const MINUTE: Duration = Duration::from_secs(60);

/// A terminal that is in no entry, with the file that its probes leave.
struct Terminal {
    /// Each query with its reply. `^` stands for ESC.
    exchanges: Vec<(&'static str, &'static str)>,
    variables: Vec<(&'static str, &'static str)>,
    window: Window,
    file: Vec<u8>,
}

impl Terminal {
    fn new() -> Self {
        Self {
            exchanges: vec![
                ("^[6n", "^[3;9R"),
                ("^[>0q", "^P>|NewTerm 1.0^\\"),
                ("^[>c", "^[>1;1;0c"),
                ("^[?1006$p", "^[?1006;2$y"),
                ("^[c", "^[?62c"),
            ],
            variables: vec![("TERM", "xterm-256color")],
            window: Window::new(80, 24),
            file: Vec::new(),
        }
    }

    fn answer(&mut self, query: &'static str, reply: &'static str) {
        self.exchanges.insert(0, (query, reply));
    }

    /// Probes with the file `age` old, and replaces the file as the driver would.
    fn detect(&mut self, need: impl Into<Need>, age: Duration) -> Profile {
        let options = Options::new().variables(self.variables.iter().copied()).only(need);
        let mut probe = options.probe(self.window);
        probe.use_cache(Some((&self.file, age)), Trust::IfUnasked);
        let mut now = Duration::ZERO;
        loop {
            match probe.step(now) {
                Step::Send(bytes) => {
                    let replies = self.respond(&String::from_utf8_lossy(bytes));
                    probe.feed(replies.as_bytes());
                }
                Step::Wait(limit) => now += limit,
                Step::Done => break,
            }
        }
        match probe.cache_update() {
            CacheUpdate::Keep => {}
            CacheUpdate::Replace(entry) => self.file = entry,
            CacheUpdate::Clear => self.file.clear(),
        }
        probe.finish()
    }

    fn respond(&self, sent: &str) -> String {
        let sent = sent.replace('\x1b', "^");
        let reply_at = |(at, _)| self.exchanges.iter().find(|it| sent[at..].starts_with(it.0));
        let replies: String = sent.match_indices('^').filter_map(reply_at).map(|it| it.1).collect();
        replies.replace('^', "\x1b")
    }
}

#[test]
fn an_entry_is_used_for_an_hour() {
    let mut terminal = Terminal::new();
    let rounds = [0, 59, 61].map(|age| terminal.detect(Feature::SgrMouse, MINUTE * age).rounds());
    assert_eq!(rounds, [2, 0, 2]);
}

#[test]
fn silence_is_believed_for_five_minutes() {
    let mut terminal = Terminal::new();
    terminal.exchanges.clear();
    let rounds = [0, 0, 4, 6].map(|age| terminal.detect(Need::THEME, MINUTE * age).rounds());
    assert_eq!(rounds, [1, 1, 0, 1]);
}

#[test]
fn any_change_of_identity_drops_the_entry() {
    let source_after = |query, reply| {
        let mut terminal = Terminal::new();
        terminal.detect(Need::DEFAULT, MINUTE);
        terminal.answer(query, reply);
        terminal.detect(Need::DEFAULT, MINUTE).feature(Feature::SgrMouse).source()
    };
    assert_eq!(source_after("^[c", "^[?62c"), Source::Remembered);
    for (query, reply) in [
        ("^[>0q", "^P>|NewTerm 1.1^\\"),
        ("^[>0q", "^P>|OldTerm 1.0^\\"),
        ("^[>c", "^[>1;2;0c"),
        ("^[c", "^[?62;22c"),
    ] {
        assert_eq!(source_after(query, reply), Source::Query, "{reply}");
    }
}

#[test]
fn what_a_variable_kept_from_being_asked_is_asked_without_it() {
    for variable in ["TERMCAP_SUPPRESS", "TERMCAP_FORCE"] {
        let mut terminal = Terminal::new();
        terminal.variables.push((variable, "sgr_mouse"));
        terminal.detect(Need::DEFAULT, MINUTE);
        terminal.variables.pop();
        assert!(
            terminal.detect(Feature::SgrMouse, MINUTE).supports(Feature::SgrMouse),
            "{variable}"
        );
    }
}

#[test]
fn what_had_no_room_on_the_line_is_asked_by_the_next_run() {
    let mut terminal = Terminal::new();
    terminal.answer("^[6n", "^[3;78R");
    assert!(!terminal.detect(Feature::SgrMouse, MINUTE).supports(Feature::SgrMouse));
    terminal.answer("^[6n", "^[3;1R");
    assert!(terminal.detect(Feature::SgrMouse, MINUTE).supports(Feature::SgrMouse));
}

#[test]
fn what_can_change_is_asked_on_each_run() {
    for (key, query, [before, after], expected) in [
        (Key::Columns, "^[18t", ["^[8;24;80t", "^[8;24;90t"], "90"),
        (Key::CellWidth, "^[16t", ["^[6;18;9t", "^[6;20;10t"], "10"),
        (Key::Theme, "^[?996n", ["^[?997;1n", "^[?997;2n"], "light"),
        (Key::Background, "^]11;?", ["^]11;#000^\\", "^]11;#ffffff^\\"], "#ffffff"),
    ] {
        let mut terminal = Terminal::new();
        // Only where the system does not know the size is the terminal asked for it.
        if key == Key::Columns {
            terminal.window = Window::default();
        }
        terminal.answer(query, before);
        terminal.detect(Need::DEFAULT, MINUTE);
        terminal.answer(query, after);
        assert_eq!(key.text(&terminal.detect(key.need(), MINUTE)).to_string(), expected);
    }
}

/// iTerm2 gives its text area as the largest sixel image.
#[test]
fn a_cached_sixel_limit_tells_no_size_of_a_cell() {
    let mut terminal = Terminal::new();
    terminal.answer("^[>0q", "^P>|iTerm2 3.5.6^\\");
    terminal.answer("^[c", "^[?64;4c");
    terminal.answer("^[?2;1;0S", "^[?2;0;800;480S");
    assert_eq!(terminal.detect(Need::DEFAULT, MINUTE).cell_width().value(), Some(10));
    terminal.window = Window::new(40, 12);
    terminal.answer("^[?2;1;0S", "^[?2;0;400;240S");
    assert_ne!(terminal.detect(Need::DEFAULT, MINUTE).cell_width().value(), Some(20));
}
