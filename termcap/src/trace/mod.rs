//! The evidence behind a profile, for a program's own diagnosis.

#[cfg(feature = "serde")]
mod recording;
#[cfg(feature = "serde")]
mod replay;

use termcap_db::{Question, Release};
use termcap_parse::Query;
use termcap_query::Conflict;

#[cfg(feature = "serde")]
pub use self::recording::Recording;
use crate::evidence::Identity;
use crate::machine::{Plan, Probe, Reason, Remains};
use crate::profile::Profile;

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
pub struct Trace(Remains);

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
    /// The id of the table's row that applies, and the version by which it was read.
    Row(&'static str, Release),
    /// Why the status is [`Shared`](crate::Status::Shared), and which process caused that.
    Conflict(&'a Conflict),
}

impl Probe {
    /// Like [`finish`](Self::finish), and keeps the evidence.
    pub fn into_trace(self) -> Trace {
        Trace(self.flushed().into_remains())
    }
}

impl Trace {
    /// What was found.
    pub fn profile(&self) -> &Profile {
        &self.0.profile
    }

    /// The evidence, in the order in which [`Clue`] lists its kinds.
    pub fn clues(&self) -> Vec<Clue<'_>> {
        let Remains { setup, evidence, log, profile, .. } = &self.0;
        let mut clues = Vec::new();
        for write in &log.writes {
            clues.push(Clue::Sent(write.text.as_bytes()));
            clues.extend(write.exchanges.iter().map(|exchange| Clue::Exchange {
                query: exchange.ask.query(),
                question: exchange.ask.question(),
                reply: exchange.reply.as_deref().unwrap_or_default(),
                late: exchange.late,
            }));
        }
        clues.extend((log.strays > 0).then_some(Clue::Strays(log.strays)));
        clues.extend(log.tmux.as_deref().map(Clue::Tmux));
        let plan = Plan::new(setup, evidence);
        for &question in Question::ALL {
            if profile.rounds() > 0 && !evidence.asked.has(question) {
                clues.push(Clue::Withheld(
                    question,
                    plan.asks(question).err().unwrap_or(Reason::NoRoom),
                ));
            }
        }
        clues.extend(setup.env.iter().map(|(name, value)| Clue::Variable(name, value)));
        let Identity { row, release, .. } = Identity::of(setup, evidence);
        clues.extend(row.map(|row| Clue::Row(row.id(), release)));
        clues.extend(log.conflict.as_ref().map(Clue::Conflict));
        clues
    }
}
