//! How much time a probe has.

use std::time::Duration;

use termcap_env::Env;

use super::Options;
use super::options::{Cadence, Distance};

const LOCAL: Duration = Duration::from_millis(500);
const REMOTE: Duration = Duration::from_secs(2);

/// Under `sudo -i` or `docker exec` nothing shows that the link is slow, and a command that has exited
/// cannot keep late replies from the shell.
const FIRST_ANSWER_OF_COMMAND: Duration = Duration::from_secs(1);

const LOCAL_ESCAPE: Duration = Duration::from_millis(5);
const REMOTE_ESCAPE: Duration = Duration::from_millis(40);

/// A pty in continuous integration seldom has a terminal behind it, and one that does is near.
const FIRST_ANSWER_IN_CI: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Timeout {
    pub(crate) length: Duration,
    /// The length without a command's allowance for a slow link. Shorter waits are parts of this.
    pub(crate) usual: Duration,
    /// Whether somebody chose the length, so that nothing may stretch it.
    pub(crate) is_set: bool,
    /// How long the first reply may take.
    pub(crate) first_answer: Duration,
    /// How long any pause may last.
    pub(crate) silence: Duration,
    /// How long a lone Esc waits for the rest of a sequence.
    pub(crate) escape: Duration,
}

impl Timeout {
    pub(super) fn new(options: &Options, env: &Env) -> Self {
        let set = options.timeout.or_else(|| match options.distance {
            Distance::Local | Distance::PerhapsFar => env.timeout(),
            Distance::Remote => Some(env.timeout().unwrap_or(REMOTE).min(REMOTE)),
        });
        let is_remote = env.is_ssh() || options.distance == Distance::Remote;
        let is_local_ci = env.is_ci() && !env.is_ssh() && set.is_none();
        let is_far = env.is_ssh() || options.distance == Distance::PerhapsFar;
        let usual = set.unwrap_or(if is_far { REMOTE } else { LOCAL });
        let mut length = usual;
        let mut first_answer = Duration::MAX;
        if is_local_ci {
            first_answer = FIRST_ANSWER_IN_CI;
        } else if options.cadence == Cadence::Rarely && set.is_none() {
            first_answer = usual.max(FIRST_ANSWER_OF_COMMAND);
            // That leaves time for a second round, however late the first one ends.
            length = first_answer * 5 / 2;
        }
        Self {
            length,
            usual,
            is_set: set.is_some(),
            first_answer,
            escape: options.escape_timeout.unwrap_or(if is_remote {
                REMOTE_ESCAPE
            } else {
                LOCAL_ESCAPE
            }),
            silence: options.silence.unwrap_or(Duration::MAX),
        }
    }

    /// Variables that are handed to a state machine are most likely a client's.
    pub(crate) fn distrust_variables(&mut self, options: &Options) {
        if options.env.is_some() && options.timeout.is_none() {
            self.length = self.length.min(REMOTE);
            self.usual = self.usual.min(REMOTE);
        }
    }

    /// How long other programs may be waited for. A default timeout starts anew after that wait. One
    /// that somebody set is a hard limit, so a part of it is kept for the replies.
    pub(crate) fn wait_for_others(&self) -> Duration {
        let kept = if self.is_set { (self.usual / 2).min(LOCAL) } else { Duration::ZERO };
        self.usual - kept
    }

    /// How long a terminal that says nothing is waited for.
    pub(crate) fn of_silence(&self) -> Duration {
        self.length.min(self.first_answer).min(self.silence)
    }

    pub(crate) fn cut_to(&mut self, length: Duration) {
        self.length = self.length.min(length);
        self.usual = self.usual.min(length);
        self.is_set = true;
    }
}
