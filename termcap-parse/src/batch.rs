//! Tracks the replies to one batch of queries. For the termcap crates only.
//!
//! A terminal ignores a query that it does not know, so silence alone never shows that it has
//! finished. A batch therefore ends with a sentinel: a query that the terminal is sure to answer.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::{Position, Query, Reply};

const CURSOR_QUERY: &str = "\x1b[6n";

/// Both spellings of DA1.
const DA1_QUERIES: [&str; 2] = ["\x1b[c", "\x1b[0c"];

/// The second number of F3 with a modifier, whose first is 1.
const MODIFIERS: RangeInclusive<u16> = 2..=16;

/// The query that ends a batch.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sentinel {
    PrimaryAttributes,
    /// For the few terminals that never answer DA1.
    CursorPosition,
}

impl Sentinel {
    pub fn query(self) -> Query {
        match self {
            Self::PrimaryAttributes => Query::PrimaryAttributes,
            Self::CursorPosition => Query::CursorPosition,
        }
    }
}

/// A cursor report, or else F3 with a modifier: Shift-F3 sends `CSI 1;2 R`, the same bytes.
#[doc(hidden)]
#[derive(Debug)]
pub struct CursorReport {
    pub position: Position,
    pub raw: Box<[u8]>,
    /// How much typed input came before it, so that a key can be put back in its place.
    input_len: usize,
}

impl CursorReport {
    pub fn may_be_key(&self) -> bool {
        self.position.row == 1 && MODIFIERS.contains(&self.position.column)
    }
}

/// How much a report looks like a real one. The fields count in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_at_cursor: bool,
    /// How many reports give the same position.
    copies: usize,
    /// Shift alone, the likeliest modifier, is the lowest.
    column: u16,
}

/// Queries that were written together, and the replies that show how far the terminal has got.
#[doc(hidden)]
#[derive(Debug)]
pub struct Batch {
    sentinel: Sentinel,
    cursor_queries: usize,
    reports: Vec<CursorReport>,
    da1_count: usize,
    ended_in_order: bool,
}

impl Batch {
    /// The batch that writing `text` starts. `text` includes its sentinel.
    pub fn new(text: &str, sentinel: Sentinel) -> Self {
        let cursor_queries = text.matches(CURSOR_QUERY).count();
        Self { sentinel, cursor_queries, reports: Vec::new(), da1_count: 0, ended_in_order: false }
    }

    /// Cuts `text` into batches. A DA1 query in the middle ends one, since its reply would seem to.
    pub fn split(mut text: &str, sentinel: Sentinel) -> impl Iterator<Item = &str> {
        core::iter::from_fn(move || {
            let ends = DA1_QUERIES.iter().filter_map(|query| Some(text.find(query)? + query.len()));
            let end = if sentinel == Sentinel::PrimaryAttributes { ends.min() } else { None };
            let (batch, rest) = text.split_at(end.unwrap_or(text.len()));
            text = rest;
            (!batch.is_empty()).then_some(batch)
        })
    }

    /// `input_len` is how much typed input has come so far.
    pub fn on_reply(&mut self, reply: &Reply, raw: &[u8], input_len: usize) {
        match *reply {
            Reply::CursorPosition(position) => {
                self.reports.push(CursorReport { position, raw: raw.into(), input_len })
            }
            Reply::PrimaryAttributes(_) => self.da1_count += 1,
            _ => return,
        }
        self.ended_in_order |=
            self.sentinel.query().is_answered_by(reply) && self.reports_due() == 0;
    }

    pub fn cursor_queries(&self) -> usize {
        self.cursor_queries
    }

    pub fn reports(&self) -> &[CursorReport] {
        &self.reports
    }

    /// How many cursor reports have yet to come.
    pub fn reports_due(&self) -> usize {
        self.cursor_queries.saturating_sub(self.reports.len())
    }

    pub fn da1_count(&self) -> usize {
        self.da1_count
    }

    /// Whether the sentinel has been answered, perhaps before some of the cursor reports.
    pub fn has_ended(&self) -> bool {
        self.ended_in_order || (self.sentinel == Sentinel::PrimaryAttributes && self.da1_count > 0)
    }

    /// Whether the sentinel has been answered after all of the cursor reports.
    pub fn has_ended_in_order(&self) -> bool {
        self.ended_in_order
    }

    /// Takes the reports beyond the first `real_count` for keys, and puts them back into `input`.
    ///
    /// Real reports repeat one position, the `cursor`, so the least frequent extras are the keys.
    pub fn return_keys(
        &mut self,
        real_count: usize,
        cursor: Option<Position>,
        input: &mut Vec<u8>,
    ) {
        let mut ranks: Vec<_> = (0..self.reports.len()).map(|at| self.rank(at, cursor)).collect();
        let mut is_key = alloc::vec![false; ranks.len()];
        for _ in real_count..self.reports.len() {
            let candidates = ranks.iter().enumerate().filter_map(|(at, &rank)| Some((rank?, at)));
            let Some((_, at)) = candidates.min() else { break };
            ranks[at] = None;
            is_key[at] = true;
        }
        // From the last, so that the places of the earlier ones stay right.
        for at in (0..is_key.len()).rev().filter(|&at| is_key[at]) {
            let CursorReport { raw, input_len, .. } = self.reports.remove(at);
            input.splice(input_len..input_len, raw);
        }
    }

    /// `None` if the report cannot be a key.
    fn rank(&self, at: usize, cursor: Option<Position>) -> Option<Rank> {
        let report = &self.reports[at];
        let copies = self.reports.iter().filter(|other| other.position == report.position).count();
        let is_at_cursor = cursor.map_or(copies == self.cursor_queries, |it| it == report.position);
        // Without a DA1 reply, the last report is what ended the batch.
        let is_sentinel = self.da1_count == 0 && at + 1 == self.reports.len();
        // A terminal that does not answer DA1 exactly once may have repeated a report as well.
        let may_be_repeat = self.da1_count != 1 && (is_at_cursor || copies > 1);
        if !report.may_be_key() || is_sentinel || may_be_repeat {
            return None;
        }
        Some(Rank { is_at_cursor, copies, column: report.position.column })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Event, Parser};

    /// The batch after `replies`, and the typed input among them.
    fn after(text: &str, sentinel: Sentinel, replies: &str) -> (Batch, Vec<u8>) {
        let mut batch = Batch::new(text, sentinel);
        let mut input = Vec::new();
        let mut parser = Parser::new();
        parser.expect_cursor_reports(usize::MAX);
        parser.feed(replies.as_bytes(), |event| match event {
            Event::Input(bytes) => input.extend(bytes),
            Event::Reply(reply, raw) => batch.on_reply(&reply, raw, input.len()),
        });
        (batch, input)
    }

    const TWO_REPORTS: &str = "\x1b[6n\x1b[>c\x1b[6n\x1b[c";

    #[test]
    fn da1_before_the_last_report_is_out_of_order() {
        let (batch, _) = after(TWO_REPORTS, Sentinel::PrimaryAttributes, "\x1b[3;9R\x1b[?6c");
        assert_eq!(
            (batch.has_ended(), batch.has_ended_in_order(), batch.reports_due()),
            (true, false, 1)
        );
    }

    #[test]
    fn without_da1_the_last_report_ends_the_batch() {
        let has_ended =
            |replies| after("\x1b[6n\x1b[6n", Sentinel::CursorPosition, replies).0.has_ended();
        assert!(!has_ended("\x1b[3;9R\x1b[?6c") && has_ended("\x1b[3;9R\x1b[3;9R"));
    }

    #[test]
    fn shift_f3_between_two_reports_is_input() {
        let replies = "a\x1b[1;5Rb\x1b[1;2Rc\x1b[1;5R\x1b[?6c";
        let (mut batch, mut input) = after(TWO_REPORTS, Sentinel::PrimaryAttributes, replies);
        batch.return_keys(2, None, &mut input);
        assert_eq!((&input[..], batch.reports().len()), (&b"ab\x1b[1;2Rc"[..], 2));
    }

    #[test]
    fn doubled_reports_are_not_keys() {
        let replies = "\x1b[1;5R\x1b[1;5R\x1b[1;5R\x1b[1;5R\x1b[?6c\x1b[?6c";
        let (mut batch, mut input) = after(TWO_REPORTS, Sentinel::PrimaryAttributes, replies);
        batch.return_keys(2, None, &mut input);
        assert_eq!(input, b"");
    }

    #[test]
    fn a_da1_query_in_the_middle_makes_two_batches() {
        let text = "\x1b[6n\x1b[0c\x1b[5n\x1b[c";
        assert!(
            Batch::split(text, Sentinel::PrimaryAttributes).eq(["\x1b[6n\x1b[0c", "\x1b[5n\x1b[c"])
        );
        assert!(Batch::split(text, Sentinel::CursorPosition).eq([text]));
    }
}
