//! Following the theme. A report of a new one may be of the desktop's, so the colours are asked for.

use alloc::collections::VecDeque;
use alloc::format;
use core::time::Duration;

use super::News;
use super::batches::{Batches, Ticket};
use crate::evidence::Colors;
use crate::{ColorSlot, Query, Theme};

/// Two checks at a time are enough, since the second is sent after the first report.
const MAX_CHECKS: usize = 2;

#[derive(Default)]
pub(super) struct ThemeChecks {
    sent: VecDeque<Check>,
    /// Whether the theme may have changed with no report.
    is_stale: bool,
}

struct Check {
    ticket: Ticket,
    report: Option<Theme>,
}

impl ThemeChecks {
    pub(super) fn on_report(&mut self, report: Theme, batches: &mut Batches, now: Duration) {
        if self.sent.len() < MAX_CHECKS {
            self.send(Some(report), batches, now);
        } else if let Some(last) = self.sent.back_mut() {
            last.report = Some(report);
        }
    }

    pub(super) fn mark_stale(&mut self) {
        self.is_stale = true;
    }

    /// Checks a stale theme, once a new batch may be sent.
    pub(super) fn refresh(&mut self, batches: &mut Batches, now: Duration) {
        if self.is_stale && batches.hold_off(now).is_none() {
            self.is_stale = false;
            self.send(None, batches, now);
        }
    }

    /// When a check will be sent, or given up on.
    pub(super) fn due(&self, batches: &Batches, now: Duration) -> Option<Duration> {
        if self.is_stale {
            Some(now + batches.hold_off(now).unwrap_or_default())
        } else if self.sent.is_empty() {
            None
        } else {
            batches.lost_at()
        }
    }

    /// The oldest check, if it is over.
    pub(super) fn pop(&mut self, batches: &mut Batches) -> Option<News> {
        if !batches.is_answered(self.sent.front()?.ticket) {
            return None;
        }
        let check = self.sent.pop_front()?;
        let mut colors = check.report.map(Colors::reported).unwrap_or_default();
        for (reply, _) in batches.take_replies(check.ticket) {
            colors.on_reply(&reply);
        }
        Some(match check.report {
            Some(_) => News::NewTheme(colors),
            None => News::Colors(colors),
        })
    }

    fn send(&mut self, report: Option<Theme>, batches: &mut Batches, now: Duration) {
        let [text, background] = [ColorSlot::Foreground, ColorSlot::Background].map(Query::Color);
        let ticket = batches.send(&format!("{text}{background}"), now);
        self.sent.push_back(Check { ticket, report });
    }
}
