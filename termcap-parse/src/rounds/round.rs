//! One round in flight, and how far the terminal has got with it.
//!
//! Only the cursor reports and the DA1 reply show that. Every other query may be ignored.

use alloc::boxed::Box;
use alloc::vec::Vec;

use termcap_db::Question;

use super::reports::Reports;
use super::{Log, Outgoing, Request};
use crate::evidence::Evidence;
use crate::{Batch, CursorReport, Reply};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    /// The last replies have yet to come.
    Unfinished,
    /// The last replies have come, but out of order, or some of them twice. More may follow, so the
    /// round lasts until the terminal falls quiet.
    Irregular,
    /// Every cursor report has come, then DA1, and nothing twice. The round can end at once.
    AsAsked,
}

#[derive(Debug)]
pub(super) struct Round {
    pub(super) batch: Batch,
    /// The requests that a cursor report answers, in order.
    cursor_queries: Vec<Request>,
    /// The last DA1 reply. It is logged when the round closes, so that no reply counts as late for
    /// having followed a stray one.
    da1: Option<(Reply, Box<[u8]>)>,
    /// Whether the terminal has answered other queries and then DA1, and never a cursor query.
    skips_cursor_queries: bool,
}

impl Round {
    pub(super) fn new(outgoing: &Outgoing) -> Self {
        let cursor_queries = outgoing.requests.iter().filter(|it| it.is_cursor_query());
        Self {
            batch: Batch::new(&outgoing.text, outgoing.sentinel),
            cursor_queries: cursor_queries.cloned().collect(),
            da1: None,
            skips_cursor_queries: false,
        }
    }

    /// Takes a cursor report or a DA1 reply, and returns whether this round was waiting for it.
    pub(super) fn on_reply(
        &mut self,
        reply: &Reply,
        raw: &[u8],
        input_len: usize,
        evidence: &Evidence,
    ) -> bool {
        let awaits_report = self.batch.reports_due() > 0;
        self.batch.on_reply(reply, raw, input_len);
        if !matches!(reply, Reply::PrimaryAttributes(_)) {
            return awaits_report;
        }
        self.da1 = Some((reply.clone(), raw.into()));
        if self.batch.reports().is_empty() {
            // Where cursor reports work, a DA1 reply before any of them is left over from something else.
            if evidence.answered.has(Question::Cursor) {
                return false;
            }
            self.skips_cursor_queries |= evidence.has_answers();
        }
        // The first may have been a leftover, but a third shows no progress.
        self.batch.da1_count() <= 2
    }

    pub(super) fn progress(&self, evidence: &Evidence, log: &Log) -> Progress {
        let lacks_reports = self.batch.reports_due() > 0 && !self.sends_no_reports(evidence);
        if !self.batch.has_ended() || lacks_reports {
            return Progress::Unfinished;
        }
        let is_in_order = self.batch.has_ended_in_order() || self.skips_cursor_queries;
        let has_repeats = log.has_repeats || self.sure_reports() > self.cursor_queries.len();
        if is_in_order && !has_repeats { Progress::AsAsked } else { Progress::Irregular }
    }

    /// Puts the keys that passed for cursor reports back into `input`, and logs the real reports.
    pub(super) fn close(
        &mut self,
        progress: Progress,
        evidence: &Evidence,
        log: &mut Log,
        input: &mut Vec<u8>,
    ) -> Reports<'_> {
        // A terminal that finished without enough reports sends none, so all of them were keys.
        let are_all_keys = progress != Progress::Unfinished && self.batch.reports_due() > 0;
        let real_count = if are_all_keys { 0 } else { self.cursor_queries.len() };
        self.batch.return_keys(real_count, evidence.cursor, input);

        let had_repeats = log.has_repeats;
        for report in self.batch.reports() {
            log.on_reply(&Reply::CursorPosition(report.position), &report.raw);
        }
        if let Some((reply, raw)) = &self.da1 {
            log.on_reply(reply, raw);
        }
        Reports {
            queries: &self.cursor_queries,
            positions: self.batch.reports().iter().map(|report| report.position).collect(),
            had_repeats,
        }
    }

    /// Whether the terminal seems to ignore cursor queries. Whatever looked like a report was then F3.
    fn sends_no_reports(&self, evidence: &Evidence) -> bool {
        let has_reported = evidence.answered.has(Question::Cursor)
            || !self.batch.reports().iter().all(CursorReport::may_be_key);
        self.skips_cursor_queries || !has_reported
    }

    /// How many reports are surely no keys. Reports that all give one position count as real.
    fn sure_reports(&self) -> usize {
        let reports = self.batch.reports();
        if reports.windows(2).all(|pair| pair[0].position == pair[1].position) {
            return reports.len();
        }
        reports.iter().filter(|report| !report.may_be_key()).count()
    }
}
