//! One round in flight: whether its end has come, and which of its cursor reports were keys.
//!
//! A round ends at once if it goes exactly as asked: every cursor report, then DA1, and nothing
//! twice. Any other round ends when the terminal falls quiet.

use std::ops::RangeInclusive;

use termcap_db::Question;
use termcap_parse::{Position, Reply, Size};

use super::batch::{SAMPLE_CELLS, move_to};
use super::{Ask, Log};
use crate::evidence::Evidence;

/// More reports than any round asks for, doubled. Past it they are input again.
pub(super) const MAX_REPORTS: usize = 128;

/// The second number of F3 with a modifier, whose first is 1.
const MODIFIERS: RangeInclusive<u16> = 2..=16;

#[derive(Debug)]
pub(super) struct Round {
    /// The asks that a cursor report answers, in order.
    looks: Vec<Ask>,
    asks_end: bool,
    reports: Vec<Report>,
    /// The last DA1 reply, and how many came.
    end: Option<(Reply, Box<[u8]>)>,
    ends: usize,
    /// Whether a DA1 reply has come where this round's belongs.
    ended: bool,
}

/// A cursor report, or F3 with a modifier. It keeps its place in the input until that is known.
#[derive(Debug)]
struct Report {
    position: Position,
    raw: Box<[u8]>,
    place: usize,
}

impl Report {
    fn may_be_key(&self) -> bool {
        self.position.row == 1 && MODIFIERS.contains(&self.position.column)
    }
}

impl Round {
    pub(super) fn new(asks: &[Ask]) -> Self {
        Self {
            looks: asks.iter().filter(|ask| ask.wants_report()).cloned().collect(),
            asks_end: asks.last() == Some(&Ask::END),
            reports: Vec::new(),
            end: None,
            ends: 0,
            ended: false,
        }
    }

    pub(super) fn missing_reports(&self) -> usize {
        self.looks.len().saturating_sub(self.reports.len())
    }

    /// `place` is how much input came before it. Returns whether a report was still missing.
    pub(super) fn hear_report(&mut self, position: Position, raw: &[u8], place: usize) -> bool {
        self.reports.push(Report { position, raw: raw.into(), place });
        self.ended |= !self.asks_end && self.missing_reports() == 0;
        self.reports.len() <= self.looks.len()
    }

    /// Returns whether it shows that the terminal has come to this round. Where cursor reports
    /// work, a DA1 reply before any of them is left over from something else.
    pub(super) fn hear_end(&mut self, reply: &Reply, raw: &[u8], evidence: &Evidence) -> bool {
        let reports_work = evidence.answered.has(Question::Cursor);
        let sends_none = !reports_work && self.reports.is_empty() && evidence.has_answers();
        self.ended |= sends_none || self.missing_reports() == 0;
        self.end = Some((reply.clone(), raw.into()));
        self.ends += 1;
        self.ends <= 2 && !(reports_work && self.reports.is_empty())
    }

    pub(super) fn went_as_asked(&self, log: &Log) -> bool {
        let all_alike = self.reports.windows(2).all(|pair| pair[0].position == pair[1].position);
        let reports = self.reports.iter().filter(|report| all_alike || !report.may_be_key());
        self.ended && reports.count() <= self.looks.len() && !log.repeats
    }

    /// Whether the terminal got to the end, in whatever order, so that its silences mean something.
    pub(super) fn is_whole(&self, evidence: &Evidence) -> bool {
        let sends_none =
            !evidence.answered.has(Question::Cursor) && self.reports.iter().all(Report::may_be_key);
        self.ended || (self.ends > 0 && (sends_none || self.missing_reports() == 0))
    }

    /// Reads the reports, and returns what must be sent to undo anything that the round did.
    pub(super) fn close(
        mut self,
        evidence: &mut Evidence,
        log: &mut Log,
        input: &mut Vec<u8>,
    ) -> String {
        let as_asked = self.reports.len() >= self.looks.len() && !log.repeats;
        self.hand_back_keys(evidence, input);
        let as_asked = as_asked && self.reports.len() == self.looks.len();
        for report in &self.reports {
            log.place(&Reply::CursorPosition(report.position), &report.raw);
        }
        self.end.iter().for_each(|(reply, raw)| _ = log.place(reply, raw));

        let mut positions: Vec<_> = self.reports.iter().map(|report| report.position).collect();
        if !positions.is_empty() && !evidence.answered.has(Question::Cursor) {
            evidence.answered.add(Question::Cursor);
            // A terminal that counts from 0 cannot be told where to go.
            let first = positions.iter().copied().min_by_key(|at| (at.row, at.column));
            evidence.cursor = first.filter(|at| at.row > 0 && at.column > 0);
        }
        let Some(origin) = evidence.cursor else { return String::new() };
        if self.looks.iter().any(|ask| matches!(ask, Ask::Sample(_))) {
            if !as_asked {
                return String::new();
            }
            let samples = self
                .looks
                .iter()
                .zip(&mut positions)
                .filter(|(ask, _)| matches!(ask, Ask::Sample(_)));
            let cells = samples.filter_map(|(_, at)| {
                let cells = at.column.checked_sub(origin.column).filter(|_| at.row == origin.row);
                // Only what was printed past the opened cells is still there.
                at.column = at.column.saturating_sub(SAMPLE_CELLS);
                cells.filter(|&cells| cells <= SAMPLE_CELLS).map(|cells| cells as u8)
            });
            evidence.hear_widths(&cells.collect::<Vec<_>>());
        }
        if self.looks.contains(&Ask::Corner) {
            // In origin mode some terminals report in one frame and move in another.
            if let Some(last) = positions.last().filter(|last| as_asked && last.row > origin.row) {
                return format!("\x1b[{}A", last.row - origin.row);
            }
            let corner = positions.iter().copied().max_by_key(|at| (at.row, at.column));
            let returned = self.missing_reports() == 0;
            evidence.corner =
                corner.filter(|_| returned).and_then(|at| Size::new(at.column, at.row));
            positions.retain(|&at| Some(at) != corner);
        }
        let on_its_row = positions.iter().filter(|at| at.row == origin.row);
        match on_its_row.map(|at| at.column.saturating_sub(origin.column)).max() {
            Some(cells @ 1..) => format!("{}\x1b[{cells}X", move_to(origin)),
            _ => String::new(),
        }
    }

    /// The reports beyond those asked for were keys, unless the terminal repeated itself. So were
    /// all, if it ended its first round without enough. The rarest positions go first.
    fn hand_back_keys(&mut self, evidence: &Evidence, input: &mut Vec<u8>) {
        let sends_none = self.missing_reports() > 0 && self.is_whole(evidence);
        let mut surplus =
            self.reports.len().saturating_sub(if sends_none { 0 } else { self.looks.len() });
        let copies =
            |of: &Report| self.reports.iter().filter(|one| one.position == of.position).count();
        let rank = |report: &Report| {
            let is_cursor = evidence
                .cursor
                .map_or(copies(report) == self.looks.len(), |at| at == report.position);
            // Emacs term, which never answers DA1, answers any status request with a report.
            let is_closing = self.ends == 0
                && self.reports.last().is_some_and(|last| std::ptr::eq(last, report));
            let is_copy = is_closing || (self.ends != 1 && (is_cursor || copies(report) > 1));
            (report.may_be_key() && !is_copy)
                .then(|| (is_cursor, copies(report), report.position.column))
        };
        let mut ranks: Vec<_> = self.reports.iter().map(rank).collect();
        let mut is_key = vec![false; ranks.len()];
        while surplus > 0
            && let Some((_, index)) = (0..ranks.len()).filter_map(|at| Some((ranks[at]?, at))).min()
        {
            (ranks[index], is_key[index], surplus) = (None, true, surplus - 1);
        }
        for index in (0..is_key.len()).rev().filter(|&index| is_key[index]) {
            let Report { raw, place, .. } = self.reports.remove(index);
            input.splice(place..place, raw);
        }
    }
}
