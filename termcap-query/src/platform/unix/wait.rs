//! Waiting for a tty to be readable or writable.

use std::os::fd::BorrowedFd;
use std::time::Duration;

use rustix::event::Timespec;
use rustix::io;

use crate::platform::Direction;

pub(super) fn until_ready(
    fd: BorrowedFd<'_>,
    direction: Direction,
    limit: Duration,
) -> io::Result<bool> {
    let limit = Timespec::try_from(limit).map_err(|_| io::Errno::INVAL)?;
    // On macOS `poll` and `kqueue` fail on `/dev/tty`.
    let wait = if cfg!(target_os = "macos") { by_select } else { by_poll };
    wait(fd, direction, &limit)
}

fn by_poll(fd: BorrowedFd<'_>, direction: Direction, limit: &Timespec) -> io::Result<bool> {
    use rustix::event::{PollFd, PollFlags, poll};

    let wanted = match direction {
        Direction::Read => PollFlags::IN,
        Direction::Write => PollFlags::OUT,
    };
    let mut fds = [PollFd::from_borrowed_fd(fd, wanted)];
    match poll(&mut fds, Some(limit))? {
        0 => Ok(false),
        _ if fds[0].revents().contains(wanted) => Ok(true),
        _ => Err(io::Errno::IO),
    }
}

fn by_select(fd: BorrowedFd<'_>, direction: Direction, limit: &Timespec) -> io::Result<bool> {
    use std::os::fd::AsRawFd;

    use rustix::event::{FdSetElement, fd_set_insert, fd_set_num_elements, select};

    const FD_SETSIZE: i32 = 1024;
    let raw = fd.as_raw_fd();
    if raw >= FD_SETSIZE {
        return Err(io::Errno::MFILE);
    }
    let mut set = vec![FdSetElement::default(); fd_set_num_elements(1, FD_SETSIZE)];
    fd_set_insert(&mut set, raw);
    let (reading, writing) = match direction {
        Direction::Read => (Some(&mut set[..]), None),
        Direction::Write => (None, Some(&mut set[..])),
    };
    // SAFETY: the only descriptor in the set is borrowed, so it is open for the whole call.
    Ok(unsafe { select(raw + 1, reading, writing, None, Some(limit)) }? > 0)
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
            assert_eq!(wait(reader.as_fd(), Direction::Read, NOW), Ok(false));
            assert_eq!(wait(writer.as_fd(), Direction::Write, NOW), Ok(true));
            writer.write_all(b"x").unwrap();
            assert_eq!(wait(reader.as_fd(), Direction::Read, NOW), Ok(true));
        }
    }

    #[test]
    fn select_refuses_a_descriptor_past_its_set() {
        use rustix::process::{Resource, getrlimit, setrlimit};

        let mut files = getrlimit(Resource::Nofile);
        files.current = files.current.max(Some(2048));
        setrlimit(Resource::Nofile, files).unwrap();
        let high = io::fcntl_dupfd_cloexec(std::io::pipe().unwrap().0, 1024).unwrap();
        assert_eq!(by_select(high.as_fd(), Direction::Read, NOW), Err(io::Errno::MFILE));
    }
}
