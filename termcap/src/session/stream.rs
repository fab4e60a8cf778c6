//! A session's events as a `Stream`.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use crossterm::event::Event;
use futures_core::{FusedStream, Stream};
use termcap_query::{Holder, StreamId};

use super::{Session, watcher};

/// crossterm's events as a `Stream`, for any runtime. It is made by [`Session::event_stream`], and
/// takes the place of `crossterm::event::EventStream`.
///
/// The items are those of [`Session::read`]. The stream ends when the session does, or after an
/// error. No event is lost if a call of `next` is cancelled, as in `select!`.
#[derive(Debug)]
#[must_use = "a stream does nothing unless it is polled"]
pub struct EventStream {
    session: Session,
    id: StreamId,
    has_ended: bool,
}

impl Session {
    /// The events that [`read`](Self::read) gives, as a `Stream`. It needs the cargo feature
    /// `event-stream`.
    ///
    /// A thread waits for the terminal on the stream's behalf. It sleeps while the session is paused.
    ///
    /// ```no_run
    /// use futures_util::StreamExt;
    ///
    /// # async fn run() -> std::io::Result<()> {
    /// let session = termcap::Options::for_tui().session()?;
    /// let mut events = session.event_stream();
    /// while let Some(event) = events.next().await {
    ///     if event?.is_key_press() {
    ///         break;
    ///     }
    /// }
    /// # Ok(())
    /// # }
    /// ```
    pub fn event_stream(&self) -> EventStream {
        let id = self.shared.lock().audience.new_stream();
        EventStream { session: self.handle(), id, has_ended: false }
    }
}

impl EventStream {
    /// The next event. If there is none yet, the task is woken when one comes.
    fn try_next(&mut self, context: &Context<'_>) -> io::Result<Option<Event>> {
        self.session.check_decodes()?;
        let shared = &self.session.shared;
        let mut state = shared.lock();
        let event = shared.take_event(&mut state)?;
        if event.is_some() {
            state.audience.remove_waker(self.id);
        } else {
            watcher::start(shared, &mut state)?;
            state.audience.add_waker(self.id, context.waker());
            shared.wake_sleepers();
        }
        drop(state);
        event.map(|event| self.session.as_crossterms(event)).transpose()
    }
}

impl Stream for EventStream {
    type Item = io::Result<Event>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        if self.has_ended {
            return Poll::Ready(None);
        }
        match self.try_next(context) {
            Ok(None) => Poll::Pending,
            Ok(Some(event)) => Poll::Ready(Some(Ok(event))),
            Err(error) => {
                self.has_ended = true;
                let is_over = self.session.shared.hold.standing().holder == Holder::Nobody;
                Poll::Ready(if is_over { None } else { Some(Err(error)) })
            }
        }
    }
}

impl FusedStream for EventStream {
    fn is_terminated(&self) -> bool {
        self.has_ended
    }
}

impl Drop for EventStream {
    fn drop(&mut self) {
        if !self.session.shared.hold.is_inherited() {
            self.session.shared.lock().audience.remove_waker(self.id);
        }
    }
}
