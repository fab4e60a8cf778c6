//! Waiting for the tty, a signal or another thread at once, by the self-pipe trick.

use std::io::{PipeReader, PipeWriter};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use rustix::fs::{OFlags, fcntl_setfl};
use rustix::io::{self, Errno};

use super::descriptor::Descriptor;
use super::{Device, failure, signals, wait};
use crate::Error;
use crate::platform::Direction;
use crate::tty::WAIT_SLICE;

/// The longest single wait, which keeps a timeout within what every system takes.
const LONGEST_WAIT: Duration = Duration::from_secs(24 * 60 * 60);

const NO_PIPE: i32 = -1;

/// The pipe that the signal handler writes to, and how many handlers are doing so.
static SIGNAL_PIPE: AtomicI32 = AtomicI32::new(NO_PIPE);
static WRITERS: AtomicUsize = AtomicUsize::new(0);

#[derive(Debug)]
pub(crate) struct Waiter {
    tty: Arc<Descriptor>,
    reader: PipeReader,
    writer: PipeWriter,
    /// An epoll or kqueue instance that watches both the tty and the pipe.
    both: Option<OwnedFd>,
}

impl Waiter {
    pub(crate) fn new(device: &Device) -> Result<Self, Error> {
        let (reader, writer) = std::io::pipe()?;
        for end in [reader.as_fd(), writer.as_fd()] {
            fcntl_setfl(end, OFlags::NONBLOCK).map_err(failure)?;
        }
        let both = watch_both(device.fd(), reader.as_fd()).ok();
        if device.is_controlling() {
            SIGNAL_PIPE.store(writer.as_raw_fd(), SeqCst);
        }
        Ok(Self { tty: Arc::clone(&device.descriptor), reader, writer, both })
    }

    pub(crate) fn wait(&self, limit: Duration) -> Result<(), Error> {
        // Without SIGWINCH, the only way to notice a resize is to look from time to time.
        let gets_signals =
            SIGNAL_PIPE.load(SeqCst) == self.writer.as_raw_fd() && signals::sees_resizes();
        let limit = limit.min(if gets_signals { LONGEST_WAIT } else { WAIT_SLICE });
        let waited =
            wait::until_ready(&[self.tty_fd(), self.reader.as_fd()], Direction::Read, limit);
        self.clear();
        match waited {
            Ok(_) | Err(Errno::INTR | Errno::AGAIN) => Ok(()),
            Err(errno) => Err(failure(errno)),
        }
    }

    pub(crate) fn wake(&self) {
        _ = io::write(&self.writer, &[0]);
    }

    pub(crate) fn clear(&self) {
        while matches!(io::read(&self.reader, &mut [0; 64]), Ok(64)) {}
    }

    pub(crate) fn tty_fd(&self) -> BorrowedFd<'_> {
        self.tty.as_fd()
    }

    pub(crate) fn event_fd(&self) -> BorrowedFd<'_> {
        self.both.as_ref().map_or(self.tty_fd(), AsFd::as_fd)
    }
}

impl Drop for Waiter {
    fn drop(&mut self) {
        _ = SIGNAL_PIPE.compare_exchange(self.writer.as_raw_fd(), NO_PIPE, SeqCst, SeqCst);
        while WRITERS.load(SeqCst) > 0 {
            std::thread::yield_now();
        }
    }
}

/// Wakes the waiter of the controlling terminal. It is async-signal-safe.
pub(super) fn wake_for_signal() {
    WRITERS.fetch_add(1, SeqCst);
    let pipe = SIGNAL_PIPE.load(SeqCst);
    if pipe != NO_PIPE {
        // SAFETY: the pipe's owner does not close it while `WRITERS` counts this call.
        _ = io::write(unsafe { BorrowedFd::borrow_raw(pipe) }, &[0]);
    }
    WRITERS.fetch_sub(1, SeqCst);
}

#[cfg(any(target_os = "linux", target_os = "android"))]
fn watch_both(tty: BorrowedFd<'_>, pipe: BorrowedFd<'_>) -> io::Result<OwnedFd> {
    use rustix::event::epoll::{self, CreateFlags, EventData, EventFlags};

    let both = epoll::create(CreateFlags::CLOEXEC)?;
    for fd in [tty, pipe] {
        epoll::add(&both, fd, EventData::new_u64(0), EventFlags::IN)?;
    }
    Ok(both)
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
fn watch_both(tty: BorrowedFd<'_>, pipe: BorrowedFd<'_>) -> io::Result<OwnedFd> {
    use rustix::event::kqueue::{Event, EventFilter, EventFlags, kevent, kqueue};
    use rustix::stdio;

    let both = kqueue()?;
    let watch = |fd: BorrowedFd<'_>| {
        let change =
            Event::new(EventFilter::Read(fd.as_raw_fd()), EventFlags::ADD, std::ptr::null_mut());
        // SAFETY: the waiter keeps the tty and the pipe open, and a standard stream stays so.
        unsafe { kevent(&both, &[change], &mut [] as &mut [Event], Some(Duration::ZERO)) }.map(drop)
    };
    // macOS cannot watch `/dev/tty`, but can watch the same terminal on a standard stream.
    let mut streams = [stdio::stdin(), stdio::stdout(), stdio::stderr()].into_iter();
    watch(tty)
        .or_else(|errno| streams.find(|&fd| super::is_controlling(fd)).map_or(Err(errno), watch))?;
    watch(pipe).map(|()| both)
}
