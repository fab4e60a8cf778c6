//! Waiting for descriptors to be readable or writable.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use rustix::event::Timespec;
use rustix::io;

use crate::platform::Direction;

/// It may be called under a lock that signal handlers take, so it allocates only for a descriptor
/// that `select`'s usual set cannot hold.
pub(super) fn until_ready<const N: usize>(
    fds: &[BorrowedFd<'_>; N],
    direction: Direction,
    limit: Duration,
) -> io::Result<bool> {
    let mut limit = Timespec::try_from(limit).map_err(|_| io::Errno::INVAL)?;
    // Early versions of rustix round up for `select`, to a whole second that macOS refuses.
    limit.tv_nsec -= limit.tv_nsec % 1000;
    // On macOS `poll` and `kqueue` fail on `/dev/tty`.
    let wait = if cfg!(target_os = "macos") { by_select } else { by_poll };
    wait(fds, direction, &limit)
}

fn by_poll<const N: usize>(
    fds: &[BorrowedFd<'_>; N],
    direction: Direction,
    limit: &Timespec,
) -> io::Result<bool> {
    use rustix::event::{PollFd, PollFlags, poll};

    let wanted = match direction {
        Direction::Read => PollFlags::IN,
        Direction::Write => PollFlags::OUT,
    };
    let mut all = fds.map(|fd| PollFd::from_borrowed_fd(fd, wanted));
    match poll(&mut all, Some(limit))? {
        0 => Ok(false),
        _ if all.iter().any(|fd| fd.revents().contains(wanted)) => Ok(true),
        _ => Err(io::Errno::IO),
    }
}

fn by_select<const N: usize>(
    fds: &[BorrowedFd<'_>; N],
    direction: Direction,
    limit: &Timespec,
) -> io::Result<bool> {
    use std::os::fd::AsRawFd;

    use rustix::event::{FdSetElement, fd_set_insert, fd_set_num_elements, select};

    const USUAL_LEN: usize = 1024 / 8 / size_of::<FdSetElement>();
    let highest = fds.iter().map(AsRawFd::as_raw_fd).max().unwrap_or(0);
    let mut usual = [FdSetElement::default(); USUAL_LEN];
    let mut larger = Vec::new();
    let set = match fd_set_num_elements(N, highest + 1) {
        ..=USUAL_LEN => &mut usual[..],
        len => {
            larger.resize(len, FdSetElement::default());
            &mut larger[..]
        }
    };
    fds.iter().for_each(|fd| fd_set_insert(set, fd.as_raw_fd()));
    let (reading, writing) = match direction {
        Direction::Read => (Some(set), None),
        Direction::Write => (None, Some(set)),
    };
    // SAFETY: the descriptors in the set are borrowed, so they are open for the whole call.
    Ok(unsafe { select(highest + 1, reading, writing, None, Some(limit)) }? > 0)
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::fd::AsFd;
    use std::os::unix::net::UnixStream;

    use super::*;

    const NOW: &Timespec = &Timespec { tv_sec: 0, tv_nsec: 0 };

    #[test]
    fn select_and_poll_agree() {
        for wait in [by_select, by_poll] {
            let (reader, mut writer) = UnixStream::pair().unwrap();
            assert_eq!(wait(&[reader.as_fd()], Direction::Read, NOW), Ok(false));
            assert_eq!(wait(&[writer.as_fd()], Direction::Write, NOW), Ok(true));
            writer.write_all(b"x").unwrap();
            assert_eq!(wait(&[reader.as_fd()], Direction::Read, NOW), Ok(true));
        }
    }

    #[test]
    fn select_takes_a_descriptor_past_its_usual_set() {
        use rustix::process::{Resource, getrlimit, setrlimit};

        let mut files = getrlimit(Resource::Nofile);
        files.current = files.current.max(Some(2048));
        setrlimit(Resource::Nofile, files).unwrap();
        let (reader, mut writer) = UnixStream::pair().unwrap();
        let high = io::fcntl_dupfd_cloexec(reader, 1500).unwrap();
        assert_eq!(by_select(&[high.as_fd()], Direction::Read, NOW), Ok(false));
        writer.write_all(b"x").unwrap();
        assert_eq!(by_select(&[high.as_fd()], Direction::Read, NOW), Ok(true));
    }
}
