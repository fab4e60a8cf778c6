//! A round's bytes, with the guard that lets a stranger's stray letters be erased.
//!
//! After each risky group the cursor's position is requested and the cursor is moved back. The
//! furthest position reported then tells how many cells were printed on.

use std::fmt::Write;

use termcap_db::{Question, Questions};
use termcap_parse::{Position, Query};

use super::ask::Ask;
use super::plan::{Plan, Stage};
use super::round::Round;
use crate::evidence::Evidence;
use crate::evidence::topic::is_risky;
use crate::setup::Setup;

/// The width assumed for the guard when nothing gives one.
const NARROW: u16 = 40;

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";

#[derive(Debug, Default)]
pub(super) struct Batch {
    pub(super) text: String,
    pub(super) asked: Questions,
    pub(super) round: Round,
}

struct Guard {
    origin: Position,
    /// The cells that can be printed on without reaching the last column, where text wraps.
    room: usize,
    /// Whether `CSI ? u` may be taken for "restore cursor", which would also reset the attributes.
    /// st does that, and a terminal that ignores DA2 is as likely to overlook a private marker.
    may_restore: bool,
}

impl Batch {
    /// The round that follows `evidence`, or `None` if nothing is left to ask.
    pub(super) fn next(setup: &Setup, evidence: &Evidence) -> Option<Self> {
        let plan = Plan::new(setup, evidence);
        let guard = evidence.cursor.filter(|_| plan.identity().row.is_none()).map(|origin| {
            let widths =
                [setup.window().cells, evidence.cells].into_iter().flatten().map(|size| size.width);
            Guard {
                origin,
                room: widths.min().unwrap_or(NARROW).saturating_sub(origin.column).into(),
                may_restore: evidence.secondary.is_none(),
            }
        });
        let mut batch = Self { text: String::with_capacity(256), ..Self::default() };
        let mut asks = Vec::new();
        let questions = match plan.stage {
            Stage::FollowUp => &[Question::SixelLimits],
            // The cursor's position is of use only at the very start.
            Stage::Second => {
                Question::ALL.strip_prefix(&[Question::Cursor]).unwrap_or(Question::ALL)
            }
            Stage::Safe | Stage::Merged => Question::ALL,
        };
        for &question in questions {
            if plan.add(question, &mut asks).is_err() {
                continue;
            }
            let guard = guard.as_ref().filter(|_| is_risky(question));
            let mut used = 0;
            for ask in asks.drain(..) {
                if batch.push(&ask, guard, &mut used) {
                    batch.asked.add(question);
                }
            }
            batch.end_group(guard, &mut used);
        }
        if let Some(origin) = evidence.cursor.filter(|_| plan.needs_corner()) {
            batch.write(&Ask::Corner);
            batch.move_to(origin);
            batch.round.seeks_corner = true;
        }
        if batch.text.is_empty() {
            return None;
        }
        // A last report shows what even the safe questions printed, and tells this round's DA1
        // reply from a stray one.
        if evidence.cursor.is_some() || batch.asked.has(Question::Cursor) {
            batch.write(&Ask::Plain(Query::CursorPosition));
        }
        batch.write(&Ask::Plain(Query::PrimaryAttributes));
        batch.round.origin = guard.map(|guard| guard.origin);
        Some(batch)
    }

    /// Returns whether there was room for it. `used` is the most that the open group can print.
    fn push(&mut self, ask: &Ask, guard: Option<&Guard>, used: &mut usize) -> bool {
        let shielded = matches!(ask, Ask::Trial(..))
            || (*ask.query() == Query::KittyKeyboard
                && guard.is_some_and(|guard| guard.may_restore));
        if let Some(guard) = guard {
            // A terminal swallows at least each ESC and the byte after it.
            let text = ask.to_string();
            let printable = text.len() - 2 * text.matches('\x1b').count() + 1;
            if printable > guard.room {
                return false;
            }
            if *used + printable > guard.room || shielded {
                self.end_group(Some(guard), used);
            }
            *used += printable;
        }
        if shielded {
            // Restoring the cursor restores the text attributes with it.
            self.text.push_str(SAVE_CURSOR);
            self.write(ask);
            self.end_group(guard, used);
            self.text.push_str(RESTORE_CURSOR);
        } else {
            self.write(ask);
        }
        true
    }

    fn end_group(&mut self, guard: Option<&Guard>, used: &mut usize) {
        if let Some(guard) = guard.filter(|_| *used > 0) {
            self.write(&Ask::Plain(Query::CursorPosition));
            self.move_to(guard.origin);
            *used = 0;
        }
    }

    fn write(&mut self, ask: &Ask) {
        self.round.expected_reports += usize::from(*ask.query() == Query::CursorPosition);
        _ = write!(self.text, "{ask}");
    }

    fn move_to(&mut self, position: Position) {
        self.text.push_str(&move_to(position));
    }
}

fn move_to(Position { row, column }: Position) -> String {
    format!("\x1b[{row};{column}H")
}

/// Blanks `cells` cells from `origin` on, and leaves the cursor there.
pub(super) fn erase(origin: Position, cells: u16) -> String {
    format!("{}\x1b[{cells}X", move_to(origin))
}
