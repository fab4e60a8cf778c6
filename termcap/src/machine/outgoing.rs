//! The bytes of a round, with the guard that lets an unknown terminal's stray output be erased.
//!
//! After each risky group of queries, the cursor's position is requested and the cursor is moved
//! back. The furthest position that is reported then tells how many cells were printed on.

use std::fmt::Write;

use termcap_db::{Question, Questions, Sample};
use termcap_parse::{Position, Sentinel};

use super::plan::FREE_ORIGIN;
use super::{Plan, Request};
use crate::evidence::queries::{Risk, TABLE};

/// The cells that are cleared for the width samples. None was seen to take more.
pub(super) const SAMPLE_CELLS: u16 = 6;

#[derive(Debug)]
pub(super) struct Outgoing {
    pub(super) text: String,
    pub(super) requests: Vec<Request>,
    pub(super) asked: Questions,
    pub(super) sentinel: Sentinel,
}

impl Outgoing {
    /// The round that `plan` calls for, or `None` if nothing is left to ask.
    pub(super) fn of(plan: &Plan<'_>) -> Option<Self> {
        let mut round = Self {
            text: String::new(),
            requests: Vec::new(),
            asked: Questions::default(),
            sentinel: plan.sentinel(),
        };
        let origin = plan.origin();
        let room = plan.room();
        let mut may_have_printed = false;
        for spec in TABLE.iter() {
            let Ok(requests) = plan.requests(spec) else { continue };
            let needs_guard =
                plan.entry().is_none() && spec.risk != Risk::None && !plan.may_print();
            may_have_printed |= spec.risk != Risk::None;
            let count = round.requests.len();
            match origin {
                Some(origin) if spec.question == Question::Widths => {
                    round.measure(requests, origin, room)
                }
                Some(origin) if needs_guard => round.write_guarded(requests, origin, room),
                _ => requests.into_iter().for_each(|request| round.write(request)),
            }
            if round.requests.len() > count {
                round.asked.add(spec.question);
            }
        }
        if let Some(origin) = plan.origin_for_corner() {
            round.write_and_return(Request::Corner, origin);
        }
        if round.requests.is_empty() {
            return None;
        }
        if plan.may_print() && may_have_printed {
            // Where there is no alternate screen, the program's own clear might save stray output in
            // the scrollback.
            let go = move_to(FREE_ORIGIN);
            round.text = format!("{go}{}\x1b[m\x1b[H\x1b[J{go}", round.text);
        }
        // A last report shows what even the safe queries printed, and tells this round's DA1 reply
        // from one that is left over from another program.
        if plan.evidence.answered.union(round.asked).has(Question::Cursor) {
            round.write(Request::CURSOR);
        }
        if round.sentinel == Sentinel::PrimaryAttributes {
            round.write(Request::Plain(round.sentinel.query()));
        }
        Some(round)
    }

    /// Cuts `requests` into groups that could not print more than `room` cells.
    fn write_guarded(&mut self, requests: Vec<Request>, origin: Position, room: usize) {
        let mut used = 0;
        for request in requests {
            // A terminal swallows at least each ESC and the byte after it.
            let text = request.to_string();
            let printable = text.len() - 2 * text.matches('\x1b').count() + 1;
            if printable > room {
                continue;
            }
            if used + printable > room {
                self.write_and_return(Request::CURSOR, origin);
                used = 0;
            }
            used += printable;
            self.write(request);
        }
        if used > 0 {
            self.write_and_return(Request::CURSOR, origin);
        }
    }

    /// The text to the right of the cursor is pushed aside, and pulled back over the samples.
    fn measure(&mut self, samples: Vec<Request>, origin: Position, room: usize) {
        // A terminal that is not in UTF-8 after all prints a cell for each byte.
        if Sample::ALL.iter().any(|sample| sample.text().len() > room) {
            return;
        }
        _ = write!(self.text, "{}\x1b[{SAMPLE_CELLS}@", move_to(origin));
        for sample in samples {
            self.write_and_return(sample, origin);
            _ = write!(self.text, "\x1b[{SAMPLE_CELLS}X");
        }
        _ = write!(self.text, "\x1b[{SAMPLE_CELLS}P");
    }

    fn write_and_return(&mut self, request: Request, origin: Position) {
        self.write(request);
        self.text.push_str(&move_to(origin));
    }

    fn write(&mut self, request: Request) {
        _ = write!(self.text, "{request}");
        self.requests.push(request);
    }
}

pub(super) fn move_to(Position { row, column }: Position) -> String {
    format!("\x1b[{row};{column}H")
}
