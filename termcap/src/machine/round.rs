//! One round in flight: when it is over, and what its cursor reports show.
//!
//! A round ends at once if it goes exactly as asked: every cursor report, then DA1, and nothing
//! twice. Any other round ends when the terminal falls quiet.

use termcap_db::{Question, Widths};
use termcap_parse::{Batch, CursorReport, Position, Reply, Size};

use super::outgoing::{Outgoing, SAMPLE_CELLS, move_to};
use super::{Log, Request};
use crate::evidence::Evidence;

#[derive(Debug)]
pub(super) struct Round {
    pub(super) batch: Batch,
    /// The requests that a cursor report answers, in order.
    cursor_queries: Vec<Request>,
    /// The last DA1 reply. It is logged when the round closes, so that no reply counts as late for
    /// having followed a stray one.
    da1: Option<(Reply, Box<[u8]>)>,
    /// DA1 came after other replies, from a terminal that has sent no cursor report at all.
    ended_without_reports: bool,
}

impl Round {
    pub(super) fn new(outgoing: &Outgoing) -> Self {
        Self {
            batch: Batch::new(&outgoing.text, outgoing.sentinel),
            cursor_queries: outgoing
                .requests
                .iter()
                .filter(|it| it.is_cursor_query())
                .cloned()
                .collect(),
            da1: None,
            ended_without_reports: false,
        }
    }

    /// Takes a cursor report or a DA1 reply, and returns whether it shows progress in this round.
    pub(super) fn on_reply(
        &mut self,
        reply: &Reply,
        raw: &[u8],
        input_len: usize,
        evidence: &Evidence,
    ) -> bool {
        let reports_due = self.batch.reports_due();
        self.batch.on_reply(reply, raw, input_len);
        if !matches!(reply, Reply::PrimaryAttributes(_)) {
            return reports_due > 0;
        }
        self.da1 = Some((reply.clone(), raw.into()));
        let has_no_report = self.batch.reports().is_empty();
        let sends_reports = evidence.answered.has(Question::Cursor);
        self.ended_without_reports |= has_no_report && !sends_reports && evidence.has_answers();
        // Where cursor reports work, a DA1 reply before any of them is left over from something else.
        self.batch.da1_count() <= 2 && !(has_no_report && sends_reports)
    }

    pub(super) fn went_as_asked(&self, log: &Log) -> bool {
        let reports = self.batch.reports();
        let all_alike = reports.windows(2).all(|pair| pair[0].position == pair[1].position);
        let real = reports.iter().filter(|report| all_alike || !report.may_be_key()).count();
        let has_ended = self.batch.has_ended_in_order() || self.ended_without_reports;
        has_ended && real <= self.cursor_queries.len() && !log.has_repeats
    }

    /// Whether the terminal got to the end, in whatever order, so that its silences mean something.
    pub(super) fn is_finished(&self, evidence: &Evidence) -> bool {
        let sends_no_reports = self.ended_without_reports
            || (!evidence.answered.has(Question::Cursor)
                && self.batch.reports().iter().all(CursorReport::may_be_key));
        self.batch.has_ended() && (self.batch.reports_due() == 0 || sends_no_reports)
    }

    /// Reads the reports into `evidence`, and returns what must be sent to undo any stray output.
    pub(super) fn close(
        &mut self,
        evidence: &mut Evidence,
        log: &mut Log,
        input: &mut Vec<u8>,
    ) -> String {
        // A terminal that finished without enough reports sends none, so all of them were keys.
        let sends_none = self.batch.reports_due() > 0 && self.is_finished(evidence);
        self.batch.return_keys(
            if sends_none { 0 } else { self.cursor_queries.len() },
            evidence.cursor,
            input,
        );
        // Only then is it known which report answers which query.
        let is_exact = self.batch.reports().len() == self.cursor_queries.len() && !log.has_repeats;
        for report in self.batch.reports() {
            log.on_reply(&Reply::CursorPosition(report.position), &report.raw);
        }
        self.da1.iter().for_each(|(reply, raw)| _ = log.on_reply(reply, raw));

        let mut positions: Vec<_> =
            self.batch.reports().iter().map(|report| report.position).collect();
        if !positions.is_empty() && !evidence.answered.has(Question::Cursor) {
            evidence.answered.add(Question::Cursor);
            // A terminal that counts from 0 cannot be told where to go.
            let first = positions.iter().copied().min_by_key(|at| (at.row, at.column));
            evidence.cursor = first.filter(|at| at.row > 0 && at.column > 0);
        }
        let Some(origin) = evidence.cursor else { return String::new() };
        evidence.ignores_da1 = evidence.primary.is_none() && self.batch.reports_due() == 0;
        if self.cursor_queries.iter().any(|request| matches!(request, Request::Sample(_))) {
            if !is_exact {
                return String::new();
            }
            evidence.on_widths(self.read_widths(&mut positions, origin));
        }
        if self.cursor_queries.contains(&Request::Corner) {
            // In origin mode some terminals report in one frame and move in another, which leaves the
            // cursor too low.
            if let Some(last) = positions.last().filter(|last| is_exact && last.row > origin.row) {
                return format!("\x1b[{}A", last.row - origin.row);
            }
            evidence.corner = self.read_corner(&mut positions);
        }
        erase_stray_output(&positions, origin)
    }

    /// Also moves each sample's position back by the cells that have been erased already.
    fn read_widths(&self, positions: &mut [Position], origin: Position) -> Widths {
        let mut widths = Widths::default();
        for (request, at) in self.cursor_queries.iter().zip(positions) {
            let &Request::Sample(sample) = request else { continue };
            let cells =
                if at.row == origin.row { at.column.checked_sub(origin.column) } else { None };
            if let Some(cells @ ..=SAMPLE_CELLS) = cells {
                widths = widths.with(&[(sample, cells as u8)]);
            }
            at.column = at.column.saturating_sub(SAMPLE_CELLS);
        }
        widths
    }

    /// Also removes the corner from `positions`, since nothing was printed on the way there.
    fn read_corner(&self, positions: &mut Vec<Position>) -> Option<Size> {
        let corner = positions.iter().copied().max_by_key(|at| (at.row, at.column))?;
        positions.retain(|&at| at != corner);
        if self.batch.reports_due() == 0 { Size::new(corner.column, corner.row) } else { None }
    }
}

fn erase_stray_output(positions: &[Position], origin: Position) -> String {
    let on_its_row = positions.iter().filter(|at| at.row == origin.row);
    match on_its_row.map(|at| at.column.saturating_sub(origin.column)).max() {
        Some(cells @ 1..) => format!("{}\x1b[{cells}X", move_to(origin)),
        _ => String::new(),
    }
}
