//! What one probe learned, in the form in which a later process finds it.

use std::time::Duration;

use termcap_db::{Feature, Question, Questions, Widths};
use termcap_parse::evidence::{Evidence, Spec, changing_questions};
use termcap_parse::rounds::Log;
use termcap_parse::{Event, Parser, Reply};

use super::Pace;
use crate::Window;

/// How long an entry is used. dtach and its like can put another terminal behind the same pty.
const FRESH: Duration = Duration::from_secs(60 * 60);

/// How long silence is believed, since it may have been only a slow link.
const SILENCE_FRESH: Duration = Duration::from_secs(5 * 60);

const SIZES: Questions = Questions::of(&[Question::Size, Question::PixelSize]);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CacheEntry {
    /// One line on the environment variables that name the terminal, or change what it is asked.
    pub variables: String,
    pub window: Window,
    pub ending: Ending,
    /// What its last probe was told to find out.
    pub tried: Scope,
    pub pace: Pace,
    /// The questions that the terminal has answered or ignored.
    pub(super) asked: Questions,
    pub(super) widths: Widths,
    /// The pid of tmux's client, if tmux was asked.
    pub(super) client: Option<u32>,
    /// The replies, as they came.
    pub(super) replies: Vec<u8>,
}

/// How the probe that made an entry ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// The entry answers this much in full, apart from what can change.
    Complete(Scope),
    /// The probe lacked the time or the room to ask everything.
    #[default]
    Partial,
    /// Nothing came, and the terminal is known to stay silent for so long. One silence proves nothing,
    /// since a web terminal may start its shell before the browser connects, so the first is kept as 0.
    Silence(Duration),
}

/// What a probe finds out. With the disk cache on, it asks about all of the features or about none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    pub questions: Questions,
    pub has_features: bool,
}

impl CacheEntry {
    /// An entry that holds the replies in `log`, which gave `evidence`.
    pub fn of_replies(evidence: &Evidence, log: &Log) -> Self {
        let exchanges = log.exchanges().filter(|exchange| !exchange.request.is_cursor_query());
        let replies = exchanges.filter_map(|exchange| exchange.reply.as_deref());
        Self {
            asked: evidence.settled,
            widths: evidence.widths,
            client: evidence.outer.as_ref().and_then(|outer| outer.client_pid),
            replies: replies.flatten().copied().collect(),
            ..Self::default()
        }
    }

    /// Adds the answers of `older` to `questions`.
    pub fn inherit(&mut self, older: &Self, questions: Questions) {
        self.asked = self.asked.union(questions);
        if questions.has(Question::Widths) {
            self.widths = older.widths;
        }
        older.each_reply(questions, &mut |_, raw| self.replies.extend(raw));
    }

    pub fn is_fresh_at(&self, age: Duration) -> bool {
        match self.ending {
            Ending::Complete(_) | Ending::Partial => age <= FRESH,
            Ending::Silence(_) => age <= SILENCE_FRESH,
        }
    }

    pub fn has_widths(&self) -> bool {
        self.widths != Widths::default()
    }

    /// The questions that it holds answers to.
    pub fn asked(&self) -> Questions {
        self.asked
    }

    /// Those of them whose answers cannot change.
    pub fn lasting(&self) -> Questions {
        self.asked.without(changing_questions())
    }

    /// The sizes that the terminal reported do not hold in a window of another size.
    pub fn on_window(&mut self, window: Window) {
        if window != self.window {
            self.asked = self.asked.without(SIZES);
        }
    }

    /// The colours and the sizes were those of tmux's client, so they do not hold for another one.
    pub fn on_client(&mut self, pid: u32) {
        if self.client.is_some_and(|own| own != pid) {
            self.asked = self.lasting();
        }
    }

    /// Whether `evidence` comes from the same terminal, and can be completed from this entry.
    pub fn agrees(&self, evidence: &Evidence) -> bool {
        let mut own = Evidence::default();
        self.merge_into(&mut own, self.lasting());
        let identity = |it: &Evidence| (it.primary, it.secondary, it.name, it.version);
        matches!(self.ending, Ending::Complete(_)) && identity(&own) == identity(evidence)
    }

    /// Adds the answers to `questions` to `evidence`, where it has not asked them itself.
    pub fn merge_into(&self, evidence: &mut Evidence, questions: Questions) {
        let new = questions.without(evidence.asked);
        let switched_on = evidence.switched_on;
        let sixel_area = evidence.sixel_area;
        evidence.asked = evidence.asked.union(new);
        evidence.settled = evidence.settled.union(new);
        self.each_reply(new, &mut |reply, _| evidence.on_reply(reply));
        if new.has(Question::Widths) {
            evidence.on_widths(self.widths);
        }
        // It changes with the window.
        evidence.sixel_area = sixel_area;
        // Programs switch the other modes all the time.
        evidence.switched_on = switched_on | (evidence.switched_on & Feature::GraphemeClusters);
    }

    /// DA1, and the replies to `questions`.
    fn each_reply(&self, questions: Questions, found: &mut dyn FnMut(&Reply, &[u8])) {
        Parser::new().feed(&self.replies, |event| {
            let Event::Reply(reply, raw) = event else { return };
            if Spec::of_reply(&reply).is_none_or(|(spec, _)| questions.has(spec.question)) {
                found(&reply, raw);
            }
        });
    }
}
