//! How much time a probe has.

use std::time::Duration;

use termcap_env::Env;

use super::Options;
use super::options::Distance;

const LOCAL: Duration = Duration::from_millis(500);
const REMOTE: Duration = Duration::from_secs(2);

const LOCAL_ESCAPE: Duration = Duration::from_millis(5);
const REMOTE_ESCAPE: Duration = Duration::from_millis(40);

/// A pty in continuous integration seldom has a terminal behind it, and one that does is near.
const FIRST_ANSWER_IN_CI: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Timeout {
    pub(crate) length: Duration,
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
        Self {
            length: set.unwrap_or(if env.is_ssh() || options.distance == Distance::PerhapsFar {
                REMOTE
            } else {
                LOCAL
            }),
            is_set: set.is_some(),
            first_answer: if is_local_ci { FIRST_ANSWER_IN_CI } else { Duration::MAX },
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
        }
    }

    /// How long other programs may be waited for. A default timeout starts anew after that wait. One
    /// that somebody set is a hard limit, so a part of it is kept for the replies.
    pub(crate) fn wait_for_others(&self) -> Duration {
        let kept = if self.is_set { (self.length / 2).min(LOCAL) } else { Duration::ZERO };
        self.length - kept
    }

    pub(crate) fn cut_to(&mut self, length: Duration) {
        (self.length, self.is_set) = (self.length.min(length), true);
    }
}
