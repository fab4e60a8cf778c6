//! A round's bytes, with the guard that lets a stranger's stray letters be erased.
//!
//! After each risky group the cursor's position is requested and the cursor is moved back. The
//! furthest position reported then tells how many cells were printed on.

use std::fmt::Write;

use termcap_db::{Question, Questions, Quirk};
use termcap_parse::Position;

use super::{Ask, Plan};
use crate::evidence::topic::is_risky;

/// The cells that are opened up for the samples of width. None was seen to take more than five.
pub(super) const SAMPLE_CELLS: u16 = 6;

/// The bytes in the longest sample: a terminal that is not in UTF-8 after all prints as many.
const SAMPLE_ROOM: usize = 11;

#[derive(Debug, Default)]
pub(super) struct Batch {
    pub(super) text: String,
    pub(super) asks: Vec<Ask>,
    pub(super) asked: Questions,
}

impl Batch {
    /// The round that `plan` calls for, or `None` if nothing is left to ask.
    pub(super) fn of(plan: &Plan<'_>) -> Option<Self> {
        let mut batch = Self::default();
        let (origin, room) = (plan.evidence.cursor, plan.room());
        for &question in Question::ALL {
            let asks = plan.asks(question).unwrap_or_default();
            if question == Question::Widths {
                if let Some(origin) = origin.filter(|_| room >= SAMPLE_ROOM && !asks.is_empty()) {
                    batch.measure(asks, origin);
                }
                continue;
            }
            let guard = origin.filter(|_| plan.row().is_none() && is_risky(question));
            // The most that the open group can have printed.
            let mut used = 0;
            for ask in asks {
                if let Some(origin) = guard {
                    // A terminal swallows at least each ESC and the byte after it.
                    let text = ask.to_string();
                    let printable = text.len() - 2 * text.matches('\x1b').count() + 1;
                    if printable > room {
                        continue;
                    }
                    if used + printable > room {
                        batch.look_and_return(Ask::CURSOR, origin);
                        used = 0;
                    }
                    used += printable;
                }
                batch.write(ask);
                batch.asked.add(question);
            }
            if let Some(origin) = guard.filter(|_| used > 0) {
                batch.look_and_return(Ask::CURSOR, origin);
            }
        }
        if let Some(origin) = origin.filter(|_| plan.needs_corner()) {
            batch.look_and_return(Ask::Corner, origin);
        }
        if batch.asks.is_empty() {
            return None;
        }
        // A last report shows what even the safe questions printed, and tells this round's DA1
        // reply from any other.
        if plan.evidence.answered.and(batch.asked).has(Question::Cursor) {
            batch.write(Ask::CURSOR);
        }
        if !plan.presumes(Quirk::NoAttributes) {
            batch.write(Ask::END);
        }
        Some(batch)
    }

    /// The text to the right of the cursor is pushed aside, and pulled back over the samples.
    fn measure(&mut self, samples: Vec<Ask>, origin: Position) {
        _ = write!(self.text, "{}\x1b[{SAMPLE_CELLS}@", move_to(origin));
        for sample in samples {
            self.look_and_return(sample, origin);
            _ = write!(self.text, "\x1b[{SAMPLE_CELLS}X");
        }
        _ = write!(self.text, "\x1b[{SAMPLE_CELLS}P");
        self.asked.add(Question::Widths);
    }

    fn look_and_return(&mut self, ask: Ask, origin: Position) {
        self.write(ask);
        self.text.push_str(&move_to(origin));
    }

    fn write(&mut self, ask: Ask) {
        _ = write!(self.text, "{ask}");
        self.asks.push(ask);
    }
}

pub(super) fn move_to(Position { row, column }: Position) -> String {
    format!("\x1b[{row};{column}H")
}
