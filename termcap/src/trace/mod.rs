//! The evidence behind a profile, for a program's own diagnosis.

#[cfg(feature = "serde")]
mod recording;
#[cfg(feature = "serde")]
mod replay;

use termcap_db::{Question, Release};
use termcap_parse::Query;
use termcap_parse::evidence::TABLE;
use termcap_query::Conflict;

#[cfg(feature = "serde")]
pub use self::recording::Recording;
use crate::machine::{Plan, Probe, ProbeResult, Reason};
use crate::profile::Profile;
use crate::verdict::{Identity, Verdict};

/// A detection with its evidence, from [`Options::trace`](crate::Options::trace) or
/// [`Probe::into_trace`]. It is all that `termcap explain` and `termcap record` use.
///
/// ```
/// use termcap::{Clue, Options};
///
/// for clue in Options::new().trace().clues() {
///     match clue {
///         Clue::Exchange { query, reply, .. } => println!("{query:?}: {}", reply.escape_ascii()),
///         Clue::Withheld(question, reason) => println!("{question}: {}", reason.summary()),
///         _ => {}
///     }
/// }
/// ```
#[derive(Debug)]
pub struct Trace(ProbeResult);

/// One piece of a [`Trace`]. None holds typed input, but text may hold control characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clue<'a> {
    /// One write to the terminal: a round, whose exchanges follow, or the erasing after one.
    Sent(&'a [u8]),
    /// A query and what came back to it.
    #[non_exhaustive]
    Exchange {
        /// What was asked.
        query: &'a Query,
        /// The kind of question. DA1 has none.
        question: Option<Question>,
        /// The reply's bytes, or none.
        reply: &'a [u8],
        /// Whether it came after the round's end.
        late: bool,
    },
    /// So many replies were broken, repeated or unasked for.
    Strays(usize),
    /// What tmux said of its client.
    Tmux(&'a str),
    /// A question that was not sent.
    Withheld(Question, Reason),
    /// A variable that was read. Where only its presence counts, the value is `1`.
    Variable(&'a str, &'a str),
    /// The id of the database's entry that applies, and the version by which it was read.
    Row(&'static str, Release),
    /// Why the status is [`Shared`](crate::Status::Shared), and which process caused that.
    Conflict(&'a Conflict),
    /// A rule that applied.
    #[non_exhaustive]
    Rule {
        /// The question that it withheld, or `None` for the rule that identified the terminal.
        question: Option<Question>,
        /// Its name, by which it can be found in the source. Names may change between releases.
        name: &'static str,
        /// Why it applies, in one sentence.
        explanation: &'static str,
    },
    /// A reply that cannot be true, and so was not believed.
    #[non_exhaustive]
    Disbelieved {
        /// The question that it answered.
        question: Question,
        /// The name of the rule that set it aside. Names may change between releases.
        name: &'static str,
        /// Why it cannot be true, in one sentence.
        explanation: &'static str,
    },
}

impl Probe {
    /// Like [`finish`](Self::finish), and keeps the evidence.
    pub fn into_trace(self) -> Trace {
        Trace(self.flushed().into_result())
    }
}

impl Trace {
    /// What was found.
    pub fn profile(&self) -> &Profile {
        &self.0.profile
    }

    /// The evidence, in the order in which [`Clue`] lists its kinds.
    pub fn clues(&self) -> Vec<Clue<'_>> {
        let ProbeResult { setup, evidence, log, notes, profile, .. } = &self.0;
        let mut clues = Vec::new();
        for write in &log.writes {
            clues.push(Clue::Sent(write.text.as_bytes()));
            clues.extend(write.exchanges.iter().map(|exchange| Clue::Exchange {
                query: exchange.request.query(),
                question: exchange.request.question(),
                reply: exchange.reply.as_deref().unwrap_or_default(),
                late: exchange.late,
            }));
        }
        if log.strays > 0 {
            clues.push(Clue::Strays(log.strays));
        }
        clues.extend(notes.tmux.as_deref().map(Clue::Tmux));
        let plan = Plan::new(setup, evidence);
        let mut rules = Vec::new();
        for spec in TABLE.iter() {
            if profile.rounds() == 0 || evidence.asked.has(spec.question) {
                continue;
            }
            let (reason, rule) = plan.requests(spec).err().unwrap_or((Reason::NoRoom, None));
            clues.push(Clue::Withheld(spec.question, reason));
            let question = Some(spec.question);
            rules.extend(rule.map(|it| Clue::Rule {
                question,
                name: it.name,
                explanation: it.explanation,
            }));
        }
        clues.extend(setup.env.iter().map(|(name, value)| Clue::Variable(name, value)));
        let Identity { entry, release, rule, .. } = Identity::of(setup, evidence);
        clues.extend(entry.map(|entry| Clue::Row(entry.id(), release)));
        clues.extend(notes.conflict.as_ref().map(Clue::Conflict));
        clues.extend(rule.map(|(name, explanation)| Clue::Rule {
            question: None,
            name,
            explanation,
        }));
        clues.extend(rules);
        clues.extend(Verdict::new(setup, evidence).doubts().map(|doubt| Clue::Disbelieved {
            question: doubt.question,
            name: doubt.name,
            explanation: doubt.explanation,
        }));
        clues
    }
}
