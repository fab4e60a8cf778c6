//! The rounds of one probe, and all that the terminal sends meanwhile.

use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;
use core::{fmt, mem};

use super::round::{Progress, Round};
use super::timer::Activity;
use super::{Log, Outgoing, Timeout, Timer};
use crate::evidence::Evidence;
use crate::input::MAX_INPUT_LEN;
use crate::{Batch, Event, Parser, Reply};

/// More cursor reports than any round asks for, doubled. Past it they count as input again.
const MAX_REPORTS: usize = 128;

#[derive(Default)]
pub struct Dialogue {
    pub evidence: Evidence,
    pub log: Log,
    pub timer: Timer,
    /// What was typed meanwhile.
    pub input: Vec<u8>,
    /// It may hold half a key or half a reply.
    pub parser: Parser,
    /// A round that ended before its last replies, which may still come.
    pub unanswered: Option<Batch>,
    round: Option<Round>,
    /// How many of the log's writes have been taken as output.
    written: usize,
}

impl Dialogue {
    pub fn new(parser: Parser) -> Self {
        Self { parser, ..Self::default() }
    }

    /// Queues the round's bytes as output, and starts to wait for its replies.
    pub fn begin_round(&mut self, outgoing: Outgoing) {
        let round = Round::new(&outgoing);
        let reports = if round.batch.reports_due() > 0 { MAX_REPORTS } else { 0 };
        self.parser.expect_cursor_reports(reports);
        self.evidence.asked = self.evidence.asked.union(outgoing.asked);
        self.log.send(outgoing.text, outgoing.requests);
        self.timer.start_round();
        self.round = Some(round);
    }

    /// How much longer to wait for the present round's replies.
    pub fn time_left(&self, timeout: Timeout) -> Duration {
        match self.round.as_ref().map(|round| round.progress(&self.evidence, &self.log)) {
            Some(Progress::Unfinished | Progress::Irregular) => self.timer.remaining(timeout),
            Some(Progress::AsAsked) | None => Duration::ZERO,
        }
    }

    /// Ends the present round with what has come, and queues the output that erases what it printed.
    pub fn end_round(&mut self) {
        if let Some(erasing) = self.close_round() {
            self.log.send(erasing, Vec::new());
        }
    }

    /// Ends the present round, if there is one, where nothing more can be written.
    pub fn abandon_round(&mut self) {
        self.close_round();
    }

    pub fn has_output(&self) -> bool {
        self.written < self.log.writes.len()
    }

    /// The bytes of the next write to the terminal.
    pub fn take_output(&mut self) -> &[u8] {
        let Some(write) = self.log.writes.get(self.written) else { return &[] };
        self.written += 1;
        write.text.as_bytes()
    }

    /// Takes bytes from the terminal, cut anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.timer.on_activity(Activity::Bytes);
        }
        let mut parser = mem::take(&mut self.parser);
        parser.feed(bytes, |event| self.on_event(event, bytes.len()));
        self.parser = parser;
    }

    /// Takes half a key for a whole one.
    pub fn flush(&mut self) {
        mem::take(&mut self.parser).flush(|event| self.on_event(event, usize::MAX));
    }

    /// Whether so much has been typed that reading must stop.
    pub fn is_full(&self) -> bool {
        self.input.len() >= MAX_INPUT_LEN
    }

    /// Whether anything has come that was not the reply to a query.
    pub fn has_other_bytes(&self) -> bool {
        !self.input.is_empty() || self.parser.pending().is_some() || self.log.strays > 0
    }

    /// Returns what must be sent to undo any stray output.
    fn close_round(&mut self) -> Option<String> {
        let mut round = self.round.take()?;
        let progress = round.progress(&self.evidence, &self.log);
        let reports = round.close(progress, &self.evidence, &mut self.log, &mut self.input);
        let erasing = reports.read_into(&mut self.evidence);
        match progress {
            Progress::Unfinished => self.unanswered = Some(round.batch),
            Progress::Irregular | Progress::AsAsked => self.evidence.settled = self.evidence.asked,
        }
        self.parser.expect_cursor_reports(0);
        erasing
    }

    /// `read_len` is the length of the read that finished the event.
    fn on_event(&mut self, event: Event<'_>, read_len: usize) {
        let (reply, raw) = match event {
            Event::Input(bytes) => return self.input.extend_from_slice(bytes),
            Event::Reply(reply, raw) => (reply, raw),
        };
        let was_awaited = match (&mut self.round, &reply) {
            (Some(round), Reply::CursorPosition(_) | Reply::PrimaryAttributes(_)) => {
                round.on_reply(&reply, raw, self.input.len(), &self.evidence)
            }
            _ => self.log.on_reply(&reply, raw),
        };
        if was_awaited {
            let took_several_reads = raw.len() > read_len;
            let activity = if took_several_reads { Activity::SlowAnswer } else { Activity::Answer };
            self.timer.on_activity(activity);
        }
        self.evidence.on_reply(&reply);
    }
}

/// Shows no input.
impl fmt::Debug for Dialogue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dialogue")
            .field("evidence", &self.evidence)
            .field("log", &self.log)
            .finish_non_exhaustive()
    }
}
