//! One round in flight: its cursor reports, and whether its end has come.

use termcap_db::Question;
use termcap_parse::{Position, Size};

use super::batch::erase;
use crate::evidence::Evidence;

/// More reports than any round asks for. Past it they are input again.
pub(super) const MAX_REPORTS: usize = 64;

/// The second number of F3 with a modifier.
const MODIFIERS: std::ops::RangeInclusive<u16> = 2..=16;

#[derive(Debug, Default)]
pub(super) struct Round {
    pub(super) expected_reports: usize,
    /// Where a guarded round keeps the cursor.
    pub(super) origin: Option<Position>,
    pub(super) seeks_corner: bool,
    pub(super) end: End,
    /// An earlier round's replies are coming again, so the next DA1 reply is that round's.
    replaying: bool,
    reports: Vec<Report>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum End {
    #[default]
    Awaited,
    /// DA1 was answered too early to be trusted.
    Doubted,
    Reached,
}

/// A cursor report, or F3 with a modifier. It keeps its place in the input until that is known.
#[derive(Debug)]
struct Report {
    position: Position,
    key: Option<(usize, Box<[u8]>)>,
}

pub(crate) fn may_be_key(position: Position) -> bool {
    position.row == 1 && MODIFIERS.contains(&position.column)
}

impl Round {
    pub(super) fn hear_report(&mut self, position: Position, raw: &[u8], input_len: usize) {
        self.reports
            .push(Report { position, key: may_be_key(position).then(|| (input_len, raw.into())) });
    }

    pub(super) fn missing_reports(&self) -> usize {
        self.expected_reports.saturating_sub(self.reports.len())
    }

    pub(super) fn hear_repeat(&mut self) {
        self.replaying = true;
    }

    /// A DA1 reply is this round's if the cursor reports before it have come, or the terminal has
    /// answered other things and so evidently sends none.
    pub(super) fn hear_end(&mut self, evidence: &Evidence) {
        let sends_none =
            evidence.cursor.is_none() && self.reports.is_empty() && !evidence.is_empty();
        if std::mem::take(&mut self.replaying) && self.end == End::Awaited {
            self.reports.clear();
            self.end = End::Doubted;
        } else if sends_none || self.reports.len() >= self.expected_reports {
            self.end = End::Reached;
        } else if self.end == End::Awaited {
            self.end = End::Doubted;
        }
    }

    /// Whether a terminal that is known to send cursor reports has sent none for this round yet.
    pub(super) fn is_owed_every_report(&self, evidence: &Evidence) -> bool {
        evidence.cursor.is_some() && self.reports.is_empty()
    }

    /// Reads the reports, and returns what must be sent to erase anything that was printed.
    pub(super) fn close(mut self, evidence: &mut Evidence, input: &mut Vec<u8>) -> String {
        self.hand_back_keys(input);
        let mut positions: Vec<_> = self.reports.iter().map(|report| report.position).collect();
        let complete = positions.len() >= self.expected_reports;
        if self.seeks_corner
            && complete
            && let Some(corner) = positions.iter().copied().max_by_key(|at| (at.row, at.column))
        {
            evidence.corner = Size::new(corner.column, corner.row);
            positions.retain(|&at| at != corner);
        }
        let first_round = evidence.cursor.is_none();
        if first_round && let Some(&first) = positions.first() {
            evidence.cursor = Some(first);
            evidence.answered.add(Question::Cursor);
        }
        let Some(origin) = self.origin.or(evidence.cursor.filter(|_| first_round && complete))
        else {
            return String::new();
        };
        let on_its_row = positions.iter().filter(|at| at.row == origin.row);
        match on_its_row.map(|at| at.column.saturating_sub(origin.column)).max() {
            Some(cells @ 1..) => erase(origin, cells),
            _ => String::new(),
        }
    }

    /// If more reports came than were asked for, the surplus were keys. A position that came just
    /// as often as it was asked for is taken last.
    fn hand_back_keys(&mut self, input: &mut Vec<u8>) {
        let surplus = self.reports.len().saturating_sub(self.expected_reports);
        let repeats =
            |at: Position| self.reports.iter().filter(|report| report.position == at).count();
        let mut keys: Vec<_> =
            (0..self.reports.len()).filter(|&index| self.reports[index].key.is_some()).collect();
        keys.sort_by_key(|&index| {
            (
                repeats(self.reports[index].position) == self.expected_reports,
                self.reports[index].position.column,
            )
        });
        keys.truncate(surplus);
        keys.sort_unstable();
        for index in keys.into_iter().rev() {
            if let Some((place, raw)) = self.reports.remove(index).key {
                input.splice(place..place, raw);
            }
        }
    }
}
