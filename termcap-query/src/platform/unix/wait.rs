//! Waiting for descriptors to be readable or writable.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use rustix::event::Timespec;
use rustix::io;

use crate::platform::Direction;

/// It does not allocate, so it may be called under a lock that signal handlers take.
pub(super) fn until_ready<const N: usize>(
    fds: &[BorrowedFd<'_>; N],
    direction: Direction,
    limit: Duration,
) -> io::Result<bool> {
    let limit = Timespec::try_from(limit).map_err(|_| io::Errno::INVAL)?;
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

    use rustix::event::{FdSetElement, fd_set_insert, select};

    const FD_SETSIZE: i32 = 1024;
    let highest = fds.iter().map(AsRawFd::as_raw_fd).max().unwrap_or(0);
    if highest >= FD_SETSIZE {
        return Err(io::Errno::MFILE);
    }
    let mut set = [FdSetElement::default(); FD_SETSIZE as usize / 8 / size_of::<FdSetElement>()];
    fds.iter().for_each(|fd| fd_set_insert(&mut set, fd.as_raw_fd()));
    let (reading, writing) = match direction {
        Direction::Read => (Some(&mut set[..]), None),
        Direction::Write => (None, Some(&mut set[..])),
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
    fn select_refuses_a_descriptor_past_its_set() {
        use rustix::process::{Resource, getrlimit, setrlimit};

        let mut files = getrlimit(Resource::Nofile);
        files.current = files.current.max(Some(2048));
        setrlimit(Resource::Nofile, files).unwrap();
        let high = io::fcntl_dupfd_cloexec(UnixStream::pair().unwrap().0, 1024).unwrap();
        assert_eq!(by_select(&[high.as_fd()], Direction::Read, NOW), Err(io::Errno::MFILE));
    }
}
