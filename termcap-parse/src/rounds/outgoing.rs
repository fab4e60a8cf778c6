//! The bytes of a round, with the guard that lets an unknown terminal's stray output be erased.
//!
//! After each risky group of queries, the cursor's position is requested and the cursor is moved
//! back. The furthest position that is reported then tells how many cells were printed on.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;

use termcap_db::{Question, Questions, Sample};

use super::Request;
use crate::{Position, Sentinel};

/// The cells that are cleared for the width samples. None was seen to take more.
pub(super) const SAMPLE_CELLS: u16 = 6;

/// The part of the cursor's line that may be printed on.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub origin: Position,
    pub cells: usize,
}

#[derive(Debug)]
pub struct Outgoing {
    pub(super) text: String,
    pub(super) requests: Vec<Request>,
    pub(super) asked: Questions,
    pub(super) sentinel: Sentinel,
}

impl Outgoing {
    pub fn new(sentinel: Sentinel) -> Self {
        Self { text: String::new(), requests: Vec::new(), asked: Questions::default(), sentinel }
    }

    pub fn ask(&mut self, question: Question, requests: Vec<Request>) {
        for request in requests {
            self.asked.add(question);
            self.write(request);
        }
    }

    /// Asks in groups, none of which could print past the end of `room`.
    pub fn ask_guarded(&mut self, question: Question, requests: Vec<Request>, room: Room) {
        let mut used = 0;
        for request in requests {
            // A terminal swallows at least each ESC and the byte after it.
            let text = request.to_string();
            let printable = text.len() - 2 * text.matches('\x1b').count() + 1;
            if printable > room.cells {
                continue;
            }
            if used + printable > room.cells {
                self.write_and_return(Request::CURSOR, room.origin);
                used = 0;
            }
            used += printable;
            self.asked.add(question);
            self.write(request);
        }
        if used > 0 {
            self.write_and_return(Request::CURSOR, room.origin);
        }
    }

    /// The text to the right of the cursor is pushed aside, and pulled back over the samples.
    pub fn measure(&mut self, samples: Vec<Request>, room: Room) {
        // A terminal that is not in UTF-8 after all prints a cell for each byte.
        if Sample::ALL.iter().any(|sample| sample.text().len() > room.cells) {
            return;
        }
        self.asked.add(Question::Widths);
        _ = write!(self.text, "{}\x1b[{SAMPLE_CELLS}@", move_to(room.origin));
        for sample in samples {
            self.write_and_return(sample, room.origin);
            _ = write!(self.text, "\x1b[{SAMPLE_CELLS}X");
        }
        _ = write!(self.text, "\x1b[{SAMPLE_CELLS}P");
    }

    /// Finds the window's size by sending the cursor to the far corner, and back to `origin`.
    pub fn find_corner(&mut self, origin: Position) {
        self.write_and_return(Request::Corner, origin);
    }

    /// Has the queries so far start at `origin`, and erases the whole screen after them.
    pub fn print_freely(&mut self, origin: Position) {
        let go = move_to(origin);
        self.text = format!("{go}{}\x1b[m\x1b[H\x1b[J{go}", self.text);
    }

    /// Adds the queries that end the round. `None` if the round asks nothing.
    ///
    /// `answered` is what the terminal has answered in earlier rounds.
    pub fn finish(mut self, answered: Questions) -> Option<Self> {
        if self.requests.is_empty() {
            return None;
        }
        // A last report shows what even the safe queries printed, and tells this round's DA1 reply
        // from one that is left over from another program.
        if answered.union(self.asked).has(Question::Cursor) {
            self.write(Request::CURSOR);
        }
        if self.sentinel == Sentinel::PrimaryAttributes {
            self.write(Request::Plain(self.sentinel.query()));
        }
        Some(self)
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
