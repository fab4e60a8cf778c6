//! Plays the terminal's part from a recording.

use std::time::Duration;

use termcap_db::Questions;
use termcap_parse::evidence::Spec;
use termcap_parse::rounds::Request;
use termcap_parse::{Event, Parser};

use super::recording::Recorded;
use super::{Recording, Trace};
use crate::machine::{Probe, ProbeResult, Step};
use crate::profile::Status;
use crate::setup::{Destination, Options, Setup};

/// Time is only counted here, so the recording's own timeout does not matter.
const TIMEOUT: Duration = Duration::from_secs(10);

impl Recording {
    /// Detects as if at the recorded terminal. Nothing around the process bears on the result.
    pub fn replay(&self) -> Trace {
        let options = Options::new().variables(&self.variables).only(self.need()).timeout(TIMEOUT);
        let mut setup = Setup::new(&options, self.endpoint());
        setup.samples.to_mut().retain(|&sample| self.lists(&Request::Sample(sample)));
        let mut probe = Probe::new(setup, Parser::new());
        let cut_short = self.probe.filter(|outcome| outcome.status != Status::Complete);
        let mut now = Duration::ZERO;
        let mut rounds = 0;
        let mut sent = Vec::new();
        loop {
            if cut_short.is_some_and(|outcome| rounds >= outcome.rounds) {
                probe.interrupt(now);
            }
            match probe.step(now) {
                Step::Send(_) => {
                    let write = probe.dialogue.log.writes.last();
                    let exchanges = write.map_or(&[][..], |write| &write.exchanges);
                    rounds += u8::from(!exchanges.is_empty());
                    let mut answers: Vec<_> = exchanges
                        .iter()
                        .filter_map(|asked| self.answer(asked.request.to_string(), &mut sent))
                        .collect();
                    answers.sort_by_key(|answer| answer.late);
                    for answer in answers {
                        probe.feed(&answer.reply.0);
                    }
                }
                Step::Wait(limit) => now += limit,
                Step::Done => break,
            }
        }
        if let Some(text) = &self.tmux {
            probe.on_tmux_reply(text);
        }
        let mut result = probe.flushed().into_result();
        self.allow_for_its_release(&mut result, &sent);
        result.profile.outcome = self.probe.unwrap_or(result.profile.outcome);
        if result.profile.outcome.to_file {
            result.setup.destination = Destination::File;
        }
        result.profile = result.profile_for(&result.setup);
        Trace(result)
    }

    fn lists(&self, request: &Request) -> bool {
        let query = request.to_string();
        self.exchanges.iter().any(|one| one.query == query)
    }

    /// A query that is listed several times gets those replies in turn, then the last again.
    fn answer(&self, query: String, sent: &mut Vec<String>) -> Option<&Recorded> {
        let times = sent.iter().filter(|earlier| **earlier == query).count() + 1;
        let answer = self.exchanges.iter().filter(|one| one.query == query).take(times).last();
        sent.push(query);
        answer
    }

    /// A recording may come from an earlier release. What that one never asked must not count as
    /// unanswered, and what only it asked still counts.
    fn allow_for_its_release(
        &self,
        ProbeResult { evidence, log, .. }: &mut ProbeResult,
        sent: &[String],
    ) {
        evidence.settled = Questions::those(|question| {
            let mut own = log.exchanges().filter(|one| one.request.question() == Some(question));
            evidence.settled.has(question) && own.any(|one| self.lists(&one.request))
        });
        // A fixture has no outcome, and also lists queries that must never be sent.
        let unsent =
            self.exchanges.iter().filter(|one| self.probe.is_some() && !sent.contains(&one.query));
        for exchange in unsent {
            Parser::new().feed(&exchange.reply.0, |event| {
                let Event::Reply(reply, _) = event else { return };
                if let Some((spec, _)) = Spec::of_reply(&reply) {
                    evidence.asked.add(spec.question);
                }
                evidence.on_reply(&reply);
                evidence.on_rendition(&reply);
            });
        }
    }
}
