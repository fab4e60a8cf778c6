//! Plays the terminal's part from a recording.

use std::time::Duration;

use termcap_db::Questions;
use termcap_parse::{Event, Parser};

use super::recording::Recorded;
use super::{Recording, Trace};
use crate::evidence::topic;
use crate::machine::{Probe, Remains, Step};
use crate::profile::Status;
use crate::setup::{Options, Setup};
use crate::verdict;

/// Time is only counted here, so the recording's own budget does not matter.
const BUDGET: Duration = Duration::from_secs(10);

impl Recording {
    /// Detects as if at the recorded terminal. Nothing around the process bears on the result.
    pub fn replay(&self) -> Trace {
        let options = Options::new().variables(&self.variables).only(self.need()).timeout(BUDGET);
        let mut probe = Probe::new(Setup::new(&options, self.endpoint()), Parser::new());
        let cut_short = self.probe.filter(|outcome| outcome.status != Status::Complete);
        let (mut now, mut rounds, mut sent) = (Duration::ZERO, 0, Vec::new());
        loop {
            if cut_short.is_some_and(|outcome| rounds >= outcome.rounds) {
                probe.interrupt(now);
            }
            match probe.step(now) {
                Step::Send(_) => {
                    let queries: Vec<_> =
                        probe.last_asks().iter().map(ToString::to_string).collect();
                    rounds += u8::from(!queries.is_empty());
                    let mut answers: Vec<_> = queries
                        .into_iter()
                        .filter_map(|query| self.answer(query, &mut sent))
                        .collect();
                    answers.sort_by_key(|answer| answer.late);
                    answers.iter().for_each(|answer| probe.feed(&answer.reply.0));
                }
                Step::Wait(limit) => now += limit,
                Step::Done => break,
            }
        }
        self.tmux.iter().for_each(|line| probe.hear_tmux(line));
        let mut remains = probe.flushed().into_remains();
        self.allow_for_its_release(&mut remains, &sent);
        let Remains { setup, evidence, profile, .. } = &mut remains;
        let outcome = self.probe.unwrap_or(profile.outcome);
        *profile = verdict::profile(setup, evidence, None, outcome);
        Trace(remains)
    }

    /// A query that is listed several times gets those replies in turn, then the last again.
    fn answer(&self, query: String, sent: &mut Vec<String>) -> Option<&Recorded> {
        let times = sent.iter().filter(|earlier| **earlier == query).count() + 1;
        let answer = self.exchanges.iter().filter(|one| one.query == query).take(times).last();
        sent.push(query);
        answer
    }

    /// What the recording's release never asked must not read as no, and what only it asked counts.
    fn allow_for_its_release(&self, Remains { evidence, log, .. }: &mut Remains, sent: &[String]) {
        let is_listed = |query: String| self.exchanges.iter().any(|one| one.query == query);
        evidence.settled = Questions::those(|question| {
            let mut own = log.exchanges().filter(|one| one.ask.question() == Some(question));
            evidence.settled.has(question) && own.any(|one| is_listed(one.ask.to_string()))
        });
        // A fixture has no outcome, and also lists queries that must never be sent.
        let unsent =
            self.exchanges.iter().filter(|one| self.probe.is_some() && !sent.contains(&one.query));
        for exchange in unsent {
            Parser::new().feed(&exchange.reply.0, |event| {
                if let Event::Reply(reply, _) = event {
                    topic::of_reply(&reply)
                        .into_iter()
                        .for_each(|question| evidence.asked.add(question));
                    evidence.hear(&reply);
                }
            });
        }
    }
}
