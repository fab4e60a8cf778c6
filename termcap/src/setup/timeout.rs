//! How much time a probe has.

use std::time::Duration;

use termcap_env::Env;
use termcap_parse::rounds::Timeout;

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

impl Options {
    pub(super) fn probe_timeout(&self, env: &Env) -> Timeout {
        let set = self.timeout.or_else(|| match self.distance {
            Distance::Local | Distance::PerhapsFar => env.timeout(),
            Distance::Remote => Some(env.timeout().unwrap_or(REMOTE).min(REMOTE)),
        });
        let is_local_ci = env.is_ci() && !env.is_ssh() && set.is_none();
        let is_far = env.is_ssh() || self.distance == Distance::PerhapsFar;
        let usual = set.unwrap_or(if is_far { REMOTE } else { LOCAL });
        let mut length = usual;
        let mut first_answer = Duration::MAX;
        if is_local_ci {
            first_answer = FIRST_ANSWER_IN_CI;
        } else if self.cadence == Cadence::Rarely && set.is_none() {
            first_answer = usual.max(FIRST_ANSWER_OF_COMMAND);
            // That leaves time for a second round, however late the first one ends.
            length = first_answer * 5 / 2;
        }
        let silence = self.silence.unwrap_or(Duration::MAX);
        Timeout { length, usual, is_hard: set.is_some(), first_answer, silence }
    }

    /// How long a lone Esc waits for the rest of a sequence.
    pub(super) fn wait_after_escape(&self, env: &Env) -> Duration {
        let is_remote = env.is_ssh() || self.distance == Distance::Remote;
        self.escape_timeout.unwrap_or(if is_remote { REMOTE_ESCAPE } else { LOCAL_ESCAPE })
    }

    /// Variables that are handed to a state machine are most likely a client's, so they cannot make
    /// it wait for long.
    pub(crate) fn limit_clients_timeout(&self, timeout: &mut Timeout) {
        if self.env.is_some() && self.timeout.is_none() {
            timeout.shorten_to(REMOTE);
        }
    }
}

/// How long other programs may be waited for. A default timeout starts anew after that wait. One that
/// somebody set is a hard limit, so a part of it is kept for the replies.
pub(crate) fn wait_for_others(timeout: Timeout) -> Duration {
    let kept = if timeout.is_hard { (timeout.usual / 2).min(LOCAL) } else { Duration::ZERO };
    timeout.usual - kept
}
