//! One process of the foreground job, read so that all its parts describe the same moment.

use libc::pid_t;

use super::process::{Info, OpenFile};
use crate::sharing::snapshot::ThreadState;

/// A process that changes during this many readings in a row has a running thread, whatever it shows.
const MAX_READINGS: usize = 4;

/// One process of the foreground group, as the system shows it.
pub(super) struct Member {
    pub(super) pid: pid_t,
    pub(super) info: Info,
    /// `None` if they are hidden, as another user's are.
    pub(super) files: Option<Vec<OpenFile>>,
    pub(super) threads: Vec<ThreadState>,
}

impl Member {
    /// Reads a process until it is the same before and after its threads are read. `None` if it is gone.
    ///
    /// The system shows descriptors one at a time. A shell's child that moves a pipe to its standard
    /// input meanwhile seems to have no pipe, and a pager that opens the tty and then blocks seems to
    /// be blocked without it.
    pub(super) fn read(
        pid: pid_t,
        mut info_and_files: impl FnMut() -> Option<(Info, Option<Vec<OpenFile>>)>,
        threads: impl Fn(Option<&[OpenFile]>) -> Vec<ThreadState>,
    ) -> Option<Self> {
        let (mut info, mut files) = info_and_files()?;
        for _ in 0..MAX_READINGS {
            let member = Self { pid, threads: threads(files.as_deref()), info, files };
            (info, files) = info_and_files()?;
            if info == member.info && files == member.files {
                return Some(member);
            }
        }
        let mut threads = threads(files.as_deref());
        threads.push(ThreadState::Running);
        Some(Self { pid, info, files, threads })
    }
}

#[cfg(test)]
mod tests {
    use super::super::process::File;
    use super::*;

    type Files = &'static [(i32, File)];

    const PIPE: File = File::Pipe(1);

    /// Reads a process that shows each of `readings` in turn, and whose thread always seems blocked.
    fn read(readings: impl IntoIterator<Item = Files>) -> Option<Member> {
        let info = Info::default();
        let file = |&(number, kind)| OpenFile { number, kind, is_readable: true };
        let mut readings = readings.into_iter().map(|files| files.iter().map(file).collect());
        let next = || Some((info.clone(), Some(readings.next()?)));
        Member::read(7, next, |_| vec![ThreadState::Polling])
    }

    fn files_of(member: &Member) -> Vec<(i32, File)> {
        member.files.iter().flatten().map(|it| (it.number, it.kind)).collect()
    }

    #[test]
    fn a_pipe_that_moves_during_the_reading_is_found() {
        let torn: Files = &[(0, File::Tty)];
        let moved: Files = &[(0, PIPE)];
        let member = read([torn, moved, moved]).unwrap();
        assert_eq!(files_of(&member), moved);
        assert_eq!(member.threads, [ThreadState::Polling]);
    }

    #[test]
    fn a_pager_that_opens_the_tty_and_blocks_during_the_reading_has_the_tty() {
        let before: Files = &[(0, PIPE)];
        let after: Files = &[(0, PIPE), (3, File::Tty)];
        assert_eq!(files_of(&read([before, after, after]).unwrap()), after);
    }

    #[test]
    fn a_process_that_keeps_changing_is_running_and_may_be_polling_too() {
        let changing: [Files; 2] = [&[(3, PIPE)], &[(4, PIPE)]];
        let member = read(changing.into_iter().cycle()).unwrap();
        assert_eq!(member.threads, [ThreadState::Polling, ThreadState::Running]);
    }

    #[test]
    fn a_process_that_ends_during_the_reading_is_left_out() {
        assert!(read([&[(0, PIPE)][..]]).is_none());
    }
}
