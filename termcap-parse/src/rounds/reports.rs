//! What the cursor reports of a round show: the cursor, the widths, the size, and any stray output.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use termcap_db::{Question, Widths};

use super::Request;
use super::outgoing::{SAMPLE_CELLS, move_to};
use crate::evidence::Evidence;
use crate::{Position, Size};

pub(super) struct Reports<'a> {
    /// The requests that a cursor report answers, in order.
    pub(super) queries: &'a [Request],
    /// What was reported, in order.
    pub(super) positions: Vec<Position>,
    /// Whether some other reply came twice, so that a report may have too.
    pub(super) had_repeats: bool,
}

impl Reports<'_> {
    /// Adds what they show to `evidence`, and returns what must be sent to undo any stray output.
    pub(super) fn read_into(mut self, evidence: &mut Evidence) -> Option<String> {
        self.read_cursor(evidence);
        let origin = evidence.cursor?;
        let are_all_here = self.positions.len() >= self.queries.len();
        evidence.ignores_da1 = evidence.primary.is_none() && are_all_here;

        // Only then is it known which report answers which query.
        let are_paired = self.positions.len() == self.queries.len() && !self.had_repeats;
        if self.queries.iter().any(|request| matches!(request, Request::Sample(_))) {
            if !are_paired {
                return None;
            }
            evidence.on_widths(self.take_widths(origin));
        }
        if self.queries.contains(&Request::Corner) {
            // In origin mode some terminals report in one frame and move in another, which leaves the
            // cursor too low.
            let last_row = self.positions.last().map_or(origin.row, |last| last.row);
            if are_paired && last_row > origin.row {
                return Some(format!("\x1b[{}A", last_row - origin.row));
            }
            let corner = self.take_corner();
            evidence.corner = if are_all_here { corner } else { None };
        }
        self.erasing(origin)
    }

    /// The first round that brings reports tells where the cursor started.
    fn read_cursor(&self, evidence: &mut Evidence) {
        if self.positions.is_empty() || evidence.answered.has(Question::Cursor) {
            return;
        }
        evidence.answered.add(Question::Cursor);
        let first = self.positions.iter().copied().min_by_key(|at| (at.row, at.column));
        // A terminal that counts from 0 cannot be told where to go.
        evidence.cursor = first.filter(|at| at.row > 0 && at.column > 0);
    }

    /// Also moves each sample's position back by the cells that have been erased already.
    fn take_widths(&mut self, origin: Position) -> Widths {
        let mut widths = Widths::default();
        for (request, at) in self.queries.iter().zip(&mut self.positions) {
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

    /// Also forgets the corner's position, since nothing was printed on the way there.
    fn take_corner(&mut self) -> Option<Size> {
        let corner = self.positions.iter().copied().max_by_key(|at| (at.row, at.column))?;
        self.positions.retain(|&at| at != corner);
        Size::new(corner.column, corner.row)
    }

    /// Erases from `origin` to the furthest position on its row.
    fn erasing(&self, origin: Position) -> Option<String> {
        let on_its_row = self.positions.iter().filter(|at| at.row == origin.row);
        let cells = on_its_row.map(|at| at.column.saturating_sub(origin.column)).max()?;
        (cells > 0).then(|| format!("{}\x1b[{cells}X", move_to(origin)))
    }
}
