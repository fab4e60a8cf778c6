//! What a session or the disk cache has told, as `peek` gives it.

use std::sync::{PoisonError, RwLock};

use termcap_query::Stream;

use crate::machine::ProbeResult;
use crate::profile::{Facts, Profile};
use crate::setup::{Destination, Options, Setup};

pub(super) const STREAMS: [Stream; 2] = [Stream::Stdout, Stream::Stderr];

static LEARNED: RwLock<Learned> = RwLock::new(Learned { current: Vec::new(), lent: Vec::new() });

struct Learned {
    current: Vec<(Stream, &'static Profile)>,
    /// None can be freed, so a theme that comes back is given its earlier profile.
    lent: Vec<&'static Profile>,
}

impl Learned {
    fn set(&mut self, stream: Stream, profile: Profile) {
        let earlier = self.lent.iter().copied().find(|&earlier| *earlier == profile);
        let profile = earlier.unwrap_or_else(|| {
            let new = Box::leak(Box::new(profile));
            self.lent.push(new);
            new
        });
        self.current.retain(|&(own, _)| own != stream);
        self.current.push((stream, profile));
    }
}

pub(super) fn of(stream: Stream) -> Option<&'static Profile> {
    let learned = LEARNED.read().unwrap_or_else(PoisonError::into_inner);
    learned.current.iter().find(|&&(own, _)| own == stream).map(|&(_, profile)| profile)
}

/// A later probe has found something newer.
pub(super) fn forget() {
    LEARNED.write().unwrap_or_else(PoisonError::into_inner).current.clear();
}

/// Takes the replies of a session's probe, without its program's overrides. `earlier` is what an
/// earlier probe found for the stream, which may have asked for more.
pub(super) fn learn(stream: Stream, result: &ProbeResult, earlier: Option<&Profile>) {
    let options = Options { need: result.setup.need, ..Options::new().stream(stream) };
    let mut setup = Setup::new(&options, result.setup.endpoint);
    setup.destination = Destination::of_stream(stream);
    let mut profile = result.profile_for(&setup);
    if let Some(earlier) = earlier {
        let asked = earlier.facts.asked.map(|need| need | profile.facts.asked.unwrap_or(need));
        let mut merged = earlier.clone();
        merged.refresh_from(&profile);
        merged.update(|facts| facts.asked = asked.or_fact(facts.asked));
        profile = merged;
    }
    LEARNED.write().unwrap_or_else(PoisonError::into_inner).set(stream, profile);
}

/// Follows a change of theme in the session that has `newer` as its profile.
pub(crate) fn share_colors(newer: &Profile) {
    let mut learned = LEARNED.write().unwrap_or_else(PoisonError::into_inner);
    for (stream, older) in learned.current.clone() {
        let mut profile = older.clone();
        profile.update(|facts| take_colors(facts, &newer.facts));
        learned.set(stream, profile);
    }
}

fn take_colors(facts: &mut Facts, newer: &Facts) {
    facts.theme.take_reply(newer.theme.replied());
    facts.foreground.take_reply(newer.foreground.replied());
    facts.background.take_reply(newer.background.replied());
    facts.cursor_color.take_reply(newer.cursor_color.replied());
    facts.palette.take_reply(newer.palette.replied());
}
