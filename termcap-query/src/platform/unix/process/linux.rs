//! Linux and Android, through `/proc`: <https://man7.org/linux/man-pages/man5/proc.5.html>.

use std::io::Read;
use std::os::fd::OwnedFd;
use std::time::Duration;

use libc::pid_t;
use rustix::fs::{self, AtFlags, Dir, Mode, OFlags};
use rustix::io::Errno;
use rustix::time::{ClockId, clock_gettime};

use super::super::descriptor::Descriptor;
use super::{File, Info, MAX_FILES, OpenFile, group_of, lineage};
use crate::sharing::snapshot::ThreadState;

/// The inode of the first pid namespace: `PROC_PID_INIT_INO` in <linux/proc_ns.h>.
const INITIAL_PID_NAMESPACE: u64 = 0xefff_fffc;

/// The device number of `/dev/tty`, which stands for the controlling terminal.
const DEV_TTY: u64 = 5 << 8;

/// Parts of the kernel functions that `wchan` names. The whole names vary between kernels, and
/// the first part that is found decides.
const WAIT_CHANNELS: &[(&str, ThreadState)] = &[
    ("futex", ThreadState::Other),
    ("poll", ThreadState::Polling),
    ("select", ThreadState::Polling),
    ("io_cqring", ThreadState::Polling),
    ("do_wait", ThreadState::WaitingForChild),
    ("sigsuspend", ThreadState::WaitingForChild),
    ("pipe_read", ThreadState::WaitingForChild),
    ("pipe_wait", ThreadState::WaitingForChild),
    ("unix_stream", ThreadState::WaitingForChild),
    ("nanosleep", ThreadState::Timer),
];

pub(crate) fn info(pid: pid_t) -> Option<Info> {
    let stat = text(&format!("/proc/{pid}/stat"));
    // The name may hold anything. The fields after it count from 3 in proc(5).
    let (head, fields) = stat.rsplit_once(')')?;
    let field = |number: usize| fields.split_ascii_whitespace().nth(number - 3);
    let number = |number| field(number)?.parse::<u64>().ok();
    Some(Info {
        parent: number(4)?.try_into().ok()?,
        name: head.split_once('(')?.1.into(),
        start: number(22),
        terminal: number(7).filter(|&device| device != 0),
        is_foreground: field(5) == field(8),
        has_exited: matches!(field(3)?, "Z" | "X"),
    })
}

/// `start` counts clock ticks since the system booted.
pub(crate) fn age(start: u64) -> Duration {
    let now = Duration::try_from(clock_gettime(ClockId::Boottime)).unwrap_or_default();
    let ticks_per_second = rustix::param::clock_ticks_per_second().max(1);
    now.saturating_sub(Duration::from_millis(start.saturating_mul(1000) / ticks_per_second))
}

pub(crate) fn command_line(pid: pid_t) -> Vec<String> {
    text(&format!("/proc/{pid}/cmdline")).split('\0').map(String::from).collect()
}

pub(crate) fn all() -> Vec<pid_t> {
    directory("/proc").map(numbers_in).unwrap_or_default()
}

/// `None` without `/proc`, and where it or the group belongs to another pid namespace.
pub(crate) fn group_members(group: pid_t) -> Option<Vec<pid_t>> {
    if group == 0 || !shows_own_namespace() {
        return None;
    }
    let mut members = all();
    members.retain(|&pid| group_of(pid) == group);
    Some(members)
}

/// `tty` is the device number of our terminal.
pub(crate) fn open_files(pid: pid_t, tty: u64) -> Option<Vec<OpenFile>> {
    let folder = &directory(&format!("/proc/{pid}/fd"))?;
    let mut files = Vec::new();
    for number in numbers_in(folder.try_clone().ok()?).into_iter().take(MAX_FILES) {
        let name = number.to_string();
        let target = match fs::readlinkat(folder, &name, []) {
            Ok(target) => target,
            Err(Errno::ACCESS) => return None,
            Err(_) => continue,
        };
        // Only devices are looked at more closely, since a file may be on a server that hangs.
        let target = target.to_str().unwrap_or_default();
        let stat = |flags| fs::statat(folder, &name, flags);
        let is_tty =
            || stat(AtFlags::empty()).is_ok_and(|it| [tty, DEV_TTY].contains(&(it.st_rdev as _)));
        let kind = match target.split_once(":[") {
            Some(("pipe", inode)) => {
                inode.trim_end_matches(']').parse().map_or(File::Other, File::Pipe)
            }
            Some(("socket", _)) => File::UnnamedChannel,
            Some(("anon_inode", "eventpoll]")) => File::TtyWatcher,
            _ if target == "/dev/null" => File::Null,
            _ if target.starts_with("/dev/") && is_tty() => File::Tty,
            _ => continue,
        };
        // The link's own permissions show how the file was opened.
        let is_readable = stat(AtFlags::SYMLINK_NOFOLLOW)
            .is_ok_and(|link| Mode::from_raw_mode(link.st_mode).contains(Mode::RUSR));
        files.push(OpenFile { number, kind, is_readable });
    }
    let ttys: Vec<_> =
        files.iter().filter(|file| file.kind == File::Tty).map(|it| it.number).collect();
    files.retain(|file| file.kind != File::TtyWatcher || watches(pid, file.number, &ttys));
    Some(files)
}

/// Whether an epoll instance waits for input on any of `descriptors`. Its `fdinfo` has a line such as
/// `tfd: 5 events: 19 …` for each descriptor that it watches.
fn watches(pid: pid_t, epoll: i32, descriptors: &[i32]) -> bool {
    let wants_input = |line: &str| {
        let mut words = line.strip_prefix("tfd:")?.split_ascii_whitespace();
        let number = words.next()?.parse().ok()?;
        let events = words.nth(1)?;
        Some(descriptors.contains(&number) && u32::from_str_radix(events, 16).ok()? & 1 == 1)
    };
    let watched =
        std::fs::read_to_string(format!("/proc/{pid}/fdinfo/{epoll}")).unwrap_or_default();
    watched.lines().any(|line| wants_input(line) == Some(true))
}

pub(crate) fn threads(
    pid: pid_t,
    files: Option<&[OpenFile]>,
    has_blocked_reader: bool,
) -> Vec<ThreadState> {
    let has = |kind| files.into_iter().flatten().any(|file| file.kind == kind);
    let state = |thread: pid_t| {
        let stat = text(&format!("/proc/{pid}/task/{thread}/stat"));
        // A thread that has vanished was running a moment ago.
        if !matches!(stat.rsplit(") ").next(), Some(fields) if fields.starts_with(['S', 'T', 't', 'I']))
        {
            return ThreadState::Running;
        }
        match &*text(&format!("/proc/{pid}/task/{thread}/wchan")) {
            // A thread that has only just blocked shows no wait while it is still on a run queue, which
            // on a busy machine can take tens of milliseconds: see `get_wchan` in kernel/sched/core.c.
            "" | "0" if files.is_some() && shows_wait_channels() => ThreadState::Running,
            "" | "0" => ThreadState::Unknown,
            // Sockets wait here too.
            "wait_woken" | "n_tty_read" if has_blocked_reader && has(File::Tty) => {
                ThreadState::ReadingTty
            }
            "ep_poll" | "do_epoll_wait" if has(File::TtyWatcher) => ThreadState::ReadingTty,
            "ep_poll" | "do_epoll_wait" if files.is_some() => ThreadState::Other,
            "ep_poll" | "do_epoll_wait" => ThreadState::Polling,
            name => state_named(name),
        }
    };
    // The main thread is listed first.
    let threads = directory(&format!("/proc/{pid}/task")).map(numbers_in);
    threads.into_iter().flatten().map(state).collect()
}

/// Some kernels and sandboxes show no thread's wait. Elsewhere, one of our ancestors is asleep.
fn shows_wait_channels() -> bool {
    lineage().any(|(pid, _)| !matches!(&*text(&format!("/proc/{pid}/wchan")), "" | "0"))
}

fn state_named(wait_channel: &str) -> ThreadState {
    let known = WAIT_CHANNELS.iter().find(|(part, _)| wait_channel.contains(part));
    known.map_or(ThreadState::Other, |&(_, state)| state)
}

/// A thread that is blocked in `read` holds the line discipline's `atomic_read_lock`. A non-blocking
/// read then fails, even a read of no bytes: see `n_tty_read` in drivers/tty/n_tty.c.
pub(crate) fn has_blocked_reader(tty: &Descriptor) -> bool {
    tty.read(&mut []) == Err(Errno::AGAIN) && !fails_every_empty_read()
}

/// gVisor fails such a read whenever no input is waiting. A new pty, which nobody can be reading,
/// shows that.
fn fails_every_empty_read() -> bool {
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let Ok(pty) = fs::open(c"/dev/ptmx", flags, Mode::empty()) else { return false };
    rustix::io::read(pty, &mut [0; 0]) == Err(Errno::AGAIN)
}

/// Whether `/proc` is mounted with `hidepid`. The kernel lists that option only when it is on.
pub(crate) fn hides_other_users() -> bool {
    let mounts = std::fs::read("/proc/self/mounts").unwrap_or_default();
    let mounts = String::from_utf8_lossy(&mounts);
    let topmost = mounts.lines().rfind(|mount| mount.contains(" /proc proc "));
    topmost.is_some_and(|mount| mount.contains("hidepid="))
}

/// Pids and start times can repeat after a restart. This does not.
pub(crate) fn boot_id() -> String {
    text("/proc/sys/kernel/random/boot_id")
}

/// Whether `/proc` is there, and numbers processes as our system calls do.
pub(crate) fn shows_own_namespace() -> bool {
    let own = fs::readlink(c"/proc/self", []).unwrap_or_default();
    own.to_str().is_ok_and(|pid| pid.parse() == Ok(std::process::id()))
}

/// The inode of our pid namespace, unless that is the first one.
pub(crate) fn pid_namespace() -> Option<u64> {
    let inode: u64 = fs::stat(c"/proc/self/ns/pid").ok()?.st_ino as _;
    (inode != INITIAL_PID_NAMESPACE).then_some(inode)
}

fn directory(path: &str) -> Option<OwnedFd> {
    let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
    fs::open(path, flags, Mode::empty()).ok()
}

fn numbers_in(directory: OwnedFd) -> Vec<i32> {
    let number = |entry: fs::DirEntry| entry.file_name().to_str().ok()?.parse().ok();
    Dir::new(directory).into_iter().flatten().map_while(Result::ok).filter_map(number).collect()
}

/// The start of a file, or nothing: a process may end at any moment.
fn text(path: &str) -> String {
    let mut bytes = [0; 1024];
    let len = std::fs::File::open(path).and_then(|mut file| file.read(&mut bytes)).unwrap_or(0);
    String::from_utf8_lossy(&bytes[..len]).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wait_channels_are_read_as_linux_6_18_names_them() {
        assert_eq!(state_named("poll_schedule_timeout.constprop.0"), ThreadState::Polling);
        assert_eq!(state_named("anon_pipe_read"), ThreadState::WaitingForChild);
        assert_eq!(state_named("do_wait"), ThreadState::WaitingForChild);
        assert_eq!(state_named("futex_do_wait"), ThreadState::Other);
        assert_eq!(state_named("hrtimer_nanosleep"), ThreadState::Timer);
    }
}
