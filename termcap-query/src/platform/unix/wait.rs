//! Waiting for descriptors to be readable or writable.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use rustix::event::Timespec;
use rustix::io;

use crate::platform::Direction;

pub(super) fn until_ready(
    fds: &[BorrowedFd<'_>],
    direction: Direction,
    limit: Duration,
) -> io::Result<bool> {
    let limit = Timespec::try_from(limit).map_err(|_| io::Errno::INVAL)?;
    // On macOS `poll` and `kqueue` fail on `/dev/tty`.
    let wait = if cfg!(target_os = "macos") { by_select } else { by_poll };
    wait(fds, direction, &limit)
}

fn by_poll(fds: &[BorrowedFd<'_>], direction: Direction, limit: &Timespec) -> io::Result<bool> {
    use rustix::event::{PollFd, PollFlags, poll};

    let wanted = match direction {
        Direction::Read => PollFlags::IN,
        Direction::Write => PollFlags::OUT,
    };
    let mut fds: Vec<_> = fds.iter().map(|&fd| PollFd::from_borrowed_fd(fd, wanted)).collect();
    match poll(&mut fds, Some(limit))? {
        0 => Ok(false),
        _ if fds.iter().any(|fd| fd.revents().contains(wanted)) => Ok(true),
        _ => Err(io::Errno::IO),
    }
}

fn by_select(fds: &[BorrowedFd<'_>], direction: Direction, limit: &Timespec) -> io::Result<bool> {
    use std::os::fd::AsRawFd;

    use rustix::event::{FdSetElement, fd_set_insert, fd_set_num_elements, select};

    const FD_SETSIZE: i32 = 1024;
    let highest = fds.iter().map(AsRawFd::as_raw_fd).max().unwrap_or(0);
    if highest >= FD_SETSIZE {
        return Err(io::Errno::MFILE);
    }
    let mut set = vec![FdSetElement::default(); fd_set_num_elements(fds.len(), FD_SETSIZE)];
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

    use super::*;

    const NOW: &Timespec = &Timespec { tv_sec: 0, tv_nsec: 0 };

    #[test]
    fn select_and_poll_agree() {
        for wait in [by_select, by_poll] {
            let (reader, mut writer) = std::io::pipe().unwrap();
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
        let high = io::fcntl_dupfd_cloexec(std::io::pipe().unwrap().0, 1024).unwrap();
        assert_eq!(by_select(&[high.as_fd()], Direction::Read, NOW), Err(io::Errno::MFILE));
    }
}
