//! Plays the terminal's part from a recording.

use std::collections::HashMap;
use std::time::Duration;

use termcap_parse::Query;

use super::recording::{Exchange, Recording};
use super::transcript::{Transcript, asks_in};
use crate::driver::Traffic;
use crate::evidence::Outer;
use crate::evidence::topic;
use crate::machine::Ask;
use crate::setup::Setup;
use crate::{Options, Probe, Profile, Status, Step};
use termcap_db::Questions;

/// Time is only counted here, so the recording's own budget does not matter.
const BUDGET: Duration = Duration::from_secs(10);

impl Recording {
    pub(super) fn play(&self) -> (Probe, Transcript) {
        let options = Options::new().variables(&self.variables).only(self.need()).timeout(BUDGET);
        let (mut probe, mut transcript) =
            (Probe::new(Setup::new(&options, self.endpoint())), Transcript::default());
        let cut_short = self.probe.filter(|outcome| outcome.status != Status::Complete);
        let (mut now, mut rounds, mut times_asked) = (Duration::ZERO, 0, HashMap::new());
        loop {
            if cut_short.is_some_and(|outcome| rounds >= outcome.rounds) {
                probe.interrupt(now);
            }
            let asks = match probe.step(now) {
                Step::Send(bytes) => {
                    transcript.note(Traffic::Sent(bytes));
                    asks_in(bytes)
                }
                Step::Wait(limit) => {
                    now += limit;
                    continue;
                }
                Step::Done => break,
            };
            rounds += 1;
            probe.evidence.asked = probe.evidence.asked.without(self.never_asked(&asks));
            let mut exchanges: Vec<_> =
                asks.iter().filter_map(|ask| self.answer(ask, &mut times_asked)).collect();
            exchanges.sort_by_key(|exchange| exchange.late);
            for exchange in exchanges {
                transcript.note(Traffic::Received(&exchange.reply.0));
                probe.feed(&exchange.reply.0);
            }
        }
        if let Some(line) = &self.tmux {
            transcript.note(Traffic::FromTmux(line));
            probe.evidence.outer = Outer::parse(line).map(Box::new);
        }
        probe.status = self.probe.map_or(probe.status, |outcome| outcome.status);
        (probe, transcript)
    }

    /// The profile of a probe that was played, with the cost that was recorded.
    pub(super) fn profile(&self, probe: Probe) -> Profile {
        let mut profile = probe.finish();
        profile.outcome = self.probe.unwrap_or(profile.outcome);
        profile
    }

    /// A query that is listed several times gets those replies in turn, then the last again.
    fn answer(&self, ask: &Ask, times_asked: &mut HashMap<String, usize>) -> Option<&Exchange> {
        let query = ask.to_string();
        let listed = self.exchanges.iter().filter(|exchange| exchange.query == query);
        let times = times_asked.entry(query.clone()).or_default();
        *times += 1;
        listed.take(*times).last()
    }

    /// Questions that the recording's release did not put. Their silence must not be read as no.
    fn never_asked(&self, asks: &[Ask]) -> Questions {
        let is_listed =
            |ask: &Ask| self.exchanges.iter().any(|exchange| exchange.query == ask.to_string());
        Questions::those(|question| {
            let mut own =
                asks.iter().filter(|ask| topic::of_query(ask.query()) == Some(question)).peekable();
            own.peek().is_some_and(|ask| *ask.query() != Query::CursorPosition)
                && !own.any(is_listed)
        })
    }
}
