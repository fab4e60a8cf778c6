//! The event loops and streams that want to hear of a session's next event.

#[cfg(unix)]
use std::sync::Arc;
use std::task::Waker;

/// Tells one stream from another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct StreamId(u64);

#[derive(Debug, Default)]
#[cfg_attr(not(feature = "event-stream"), allow(dead_code, reason = "only streams have wakers"))]
pub(super) struct Audience {
    pub(super) has_watcher: bool,
    #[cfg(unix)]
    pub(super) bell: Option<Arc<termcap_query::Bell>>,
    #[cfg(unix)]
    is_ringing: bool,
    wakers: Vec<(StreamId, Waker)>,
    last_stream: StreamId,
}

#[cfg_attr(not(feature = "event-stream"), allow(dead_code, reason = "only streams have wakers"))]
impl Audience {
    pub(super) fn new_stream(&mut self) -> StreamId {
        self.last_stream.0 += 1;
        self.last_stream
    }

    pub(super) fn add(&mut self, stream: StreamId, waker: &Waker) {
        self.remove(stream);
        self.wakers.push((stream, waker.clone()));
    }

    pub(super) fn remove(&mut self, stream: StreamId) {
        self.wakers.retain(|&(own, _)| own != stream);
    }

    pub(super) fn is_waiting(&self) -> bool {
        #[cfg(unix)]
        if self.bell.is_some() {
            return true;
        }
        !self.wakers.is_empty()
    }

    /// Rings, and returns the wakers. A waker may run its task at once, so call them with no lock held.
    pub(super) fn alert(&mut self) -> Vec<Waker> {
        self.ring();
        self.wakers.drain(..).map(|(_, waker)| waker).collect()
    }

    /// Makes the event descriptor readable.
    pub(super) fn ring(&mut self) {
        #[cfg(unix)]
        if let (Some(bell), false) = (&self.bell, self.is_ringing) {
            bell.ring();
            self.is_ringing = true;
        }
    }

    pub(super) fn silence(&mut self) {
        #[cfg(unix)]
        if let (Some(bell), true) = (&self.bell, self.is_ringing) {
            bell.clear();
            self.is_ringing = false;
        }
    }
}
