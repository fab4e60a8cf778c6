//! Replies that come after the end of a round.
//!
//! Some multiplexers and proxies answer DA1 themselves, and forward other queries to the outer terminal.

use std::time::Duration;

use termcap_db::Question;
use termcap_parse::evidence::Evidence;
use termcap_parse::rounds::Log;

use crate::setup::Setup;
use crate::verdict::Identity;

/// How long to wait, after the replies of a multiplexer or proxy, for one that it has forwarded.
const FORWARDED: Duration = Duration::from_millis(100);

/// The same for a missing background, where nothing says that the terminal forwards that query.
const PERHAPS_FORWARDED: Duration = Duration::from_millis(50);

/// How long after the last reply a forwarded one may still come.
pub(super) fn lag(setup: &Setup, evidence: &Evidence, log: &Log) -> Duration {
    let identity = Identity::of(setup, evidence);
    log.exchanges()
        .skip(passed_over(&identity, log))
        .filter(|exchange| exchange.reply.is_none() || log.has_repeats)
        .filter_map(|exchange| exchange.request.question())
        .filter(|&question| evidence.settled.has(question))
        .map(|question| lag_of(&identity, question))
        .max()
        .unwrap_or_default()
}

/// How many exchanges can get no reply any more. The outer terminal replies in order, so it has passed
/// over any query before one that it answered.
fn passed_over(identity: &Identity, log: &Log) -> usize {
    let Some((proxy, _)) = identity.proxy else { return 0 };
    if log.has_repeats {
        return 0;
    }
    let mut passed = 0;
    for (at, exchange) in log.exchanges().enumerate() {
        let is_relayed = exchange.request.question().is_some_and(|question| proxy.relays(question));
        if is_relayed && exchange.reply.is_some() {
            passed = at;
        }
    }
    passed
}

fn lag_of(identity: &Identity, question: Question) -> Duration {
    match identity.layers().next() {
        Some((nearest, _)) if nearest.relays(question) => {
            let beyond = identity.layers().find(|&(entry, _)| entry != nearest);
            let answers = beyond.and_then(|(entry, release)| entry.answers(question, release));
            if answers == Some(false) { Duration::ZERO } else { FORWARDED }
        }
        Some((nearest, release)) if nearest.answers(question, release) != Some(true) => {
            Duration::ZERO
        }
        _ if question == Question::Background => PERHAPS_FORWARDED,
        _ => Duration::ZERO,
    }
}
