//! The event loops and async tasks that wait for a session's next event.

#[cfg(unix)]
use std::sync::Arc;
use std::task::Waker;

#[cfg(unix)]
use crate::Bell;

/// Tells one stream of events from another. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StreamId(u64);

/// For the termcap crates only.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Audience {
    /// The descriptor that event loops wait on, once one has asked for it.
    #[cfg(unix)]
    pub bell: Option<Arc<Bell>>,
    #[cfg(unix)]
    is_readable: bool,
    wakers: Vec<(StreamId, Waker)>,
    last_stream: StreamId,
}

impl Audience {
    pub fn new_stream(&mut self) -> StreamId {
        self.last_stream.0 += 1;
        self.last_stream
    }

    pub fn add_waker(&mut self, stream: StreamId, waker: &Waker) {
        self.remove_waker(stream);
        self.wakers.push((stream, waker.clone()));
    }

    pub fn remove_waker(&mut self, stream: StreamId) {
        self.wakers.retain(|&(own, _)| own != stream);
    }

    /// A waker may run its task at once, so call them with no lock held.
    pub fn take_wakers(&mut self) -> Vec<Waker> {
        self.wakers.drain(..).map(|(_, waker)| waker).collect()
    }

    pub fn is_waiting(&self) -> bool {
        #[cfg(unix)]
        if self.bell.is_some() {
            return true;
        }
        !self.wakers.is_empty()
    }

    /// Tells event loops that there is an event.
    pub fn set_readable(&mut self) {
        #[cfg(unix)]
        if let (Some(bell), false) = (&self.bell, self.is_readable) {
            bell.ring();
            self.is_readable = true;
        }
    }

    /// Lets event loops wait again, now that every event has been taken.
    pub fn clear_readable(&mut self) {
        #[cfg(unix)]
        if let (Some(bell), true) = (&self.bell, self.is_readable) {
            bell.clear();
            self.is_readable = false;
        }
    }
}
