//! The batches of queries that still await their end, and what their replies mean.

use std::time::Duration;

use termcap_db::Question;
use termcap_parse::{ColorSlot, Query, Reply, Rgb, Theme};
use termcap_query::Window;

use super::{Event, Listener};
use crate::profile::{Fact, Source};
use crate::verdict;

/// When a batch has gone unanswered this long, all are taken as lost. Otherwise they would
/// spoil every later one.
const LOST_AFTER: Duration = Duration::from_secs(5);

/// A batch that was sent, and whose DA1 reply has not come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Outstanding {
    pub(crate) cursor_reports: usize,
    /// Tells the reply to a theme query from a notification.
    pub(crate) asks_theme: bool,
    pub(crate) sent: Duration,
    check: Option<Check>,
}

/// A report of a new theme, which may be the desktop's, while the colours are being asked for.
#[derive(Clone, Copy)]
struct Check {
    report: Theme,
    foreground: Option<Rgb>,
    background: Option<Rgb>,
}

impl Outstanding {
    pub(crate) fn new(cursor_reports: usize, asks_theme: bool, sent: Duration) -> Self {
        Self { cursor_reports, asks_theme, sent, check: None }
    }
}

impl Listener {
    pub(super) fn note(&mut self, reply: &Reply, now: Duration) {
        match (reply, self.open.front_mut()) {
            (Reply::PrimaryAttributes(_), _) if self.end == Query::PrimaryAttributes => {
                self.close_batch()
            }
            (Reply::CursorPosition(_), Some(batch)) => {
                batch.cursor_reports = batch.cursor_reports.saturating_sub(1);
                if batch.cursor_reports == 0 && self.end == Query::CursorPosition {
                    self.close_batch();
                }
            }
            (&Reply::Color(slot, color), Some(Outstanding { check: Some(check), .. })) => {
                match slot {
                    ColorSlot::Foreground => check.foreground = Some(color),
                    ColorSlot::Background => check.background = Some(color),
                    _ => {}
                }
            }
            (Reply::Theme(_), Some(batch)) if batch.asks_theme => batch.asks_theme = false,
            (&Reply::Theme(report), _) => self.check(report, now),
            (&Reply::Resize { cells, pixels, .. }, _) => {
                let mut window = Window::new(cells.width, cells.height);
                window.pixels = pixels;
                self.announce(window);
            }
            _ => {}
        }
    }

    /// Two checks at a time are enough: the second is sent after the last report.
    fn check(&mut self, report: Theme, now: Duration) {
        if self.harmful.has(Question::Background)
            || self.profile.answers(Question::Background) == Some(false)
        {
            return self.queue.push(Event::Theme(report));
        }
        let mut checks: Vec<_> =
            self.open.iter_mut().filter_map(|batch| batch.check.as_mut()).collect();
        if let [_, .., last] = &mut checks[..] {
            return last.report = report;
        }
        let [text, background] = [ColorSlot::Foreground, ColorSlot::Background].map(Query::Color);
        self.output += &format!("{text}{background}{}", Query::PrimaryAttributes);
        let check = Some(Check { report, foreground: None, background: None });
        self.open.push_back(Outstanding { sent: now, check, ..Outstanding::default() });
    }

    /// How many replies to [`end`](Self::end) are still due.
    pub(crate) fn awaited_ends(&self) -> usize {
        let ends = |batch: &Outstanding| {
            if self.end == Query::CursorPosition { batch.cursor_reports } else { 1 }
        };
        self.open.iter().map(ends).sum()
    }

    fn close_batch(&mut self) {
        if let Some(Check { report, foreground, background }) =
            self.open.pop_front().and_then(|batch| batch.check)
        {
            self.profile.update(|facts| {
                facts.foreground = Fact::maybe(foreground, Source::Query).or_fact(facts.foreground);
                facts.background = Fact::maybe(background, Source::Query).or_fact(facts.background);
            });
            let theme = verdict::theme_of(Some(report), foreground, background);
            self.queue.push(Event::Theme(theme.unwrap_or(report)));
        }
    }

    pub(crate) fn expect(&mut self, batch: Outstanding) {
        self.open.push_back(batch);
        self.recount();
    }

    pub(crate) fn forget_batches(&mut self) {
        while !self.open.is_empty() {
            self.close_batch();
        }
        self.recount();
    }

    pub(crate) fn has_lost_batch(&self, now: Duration) -> bool {
        self.open.front().is_some_and(|oldest| now.saturating_sub(oldest.sent) > LOST_AFTER)
    }

    pub(crate) fn open_batches(&self) -> usize {
        self.open.len()
    }

    pub(super) fn recount(&mut self) {
        self.parser.expect_cursor_reports(self.open.iter().map(|batch| batch.cursor_reports).sum());
    }
}
