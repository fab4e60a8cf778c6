//! Other processes on macOS and the BSDs. Whether one sleeps is not told cheaply, so a neighbour
//! always gets a moment.

use libc::pid_t;

use super::{Host, Process};
use crate::platform::Neighbours;

pub(super) fn of(pid: pid_t) -> Option<Process> {
    with_name(pid).map(|(process, _)| process)
}

/// The parent of the session's leader made the pty.
pub(super) fn host() -> Host {
    // SAFETY: `getsid` takes no memory.
    let leader = of(unsafe { libc::getsid(0) });
    leader
        .and_then(|leader| with_name(leader.parent))
        .map_or(Host::Ordinary, |(_, name)| Host::named(&name))
}

pub(super) fn neighbours() -> Neighbours {
    if has_others() { Neighbours::Stirring } else { Neighbours::None }
}

#[cfg(target_os = "macos")]
fn has_others() -> bool {
    /// From <sys/proc_info.h>.
    const PROC_PGRP_ONLY: u32 = 2;
    let mut members: [pid_t; 256] = [0; 256];
    // SAFETY: the length given is the buffer's, in bytes. `getpgrp` takes nothing.
    let bytes = unsafe {
        libc::proc_listpids(
            PROC_PGRP_ONLY,
            libc::getpgrp() as u32,
            members.as_mut_ptr().cast(),
            size_of_val(&members) as _,
        )
    };
    let members =
        &members[..(usize::try_from(bytes).unwrap_or(0) / size_of::<pid_t>()).min(members.len())];
    let line =
        std::iter::successors(Some(std::process::id() as pid_t), |&pid| Some(of(pid)?.parent));
    let line: Vec<_> = line.take(members.len()).collect();
    members.iter().any(|pid| *pid != 0 && !line.contains(pid))
}

/// `$(prog)` at a prompt runs in the shell's own group. A pipeline gets a group of its own.
#[cfg(not(target_os = "macos"))]
fn has_others() -> bool {
    // SAFETY: none of these calls takes memory.
    let (group, session, parent) = unsafe { (libc::getpgrp(), libc::getsid(0), libc::getppid()) };
    group != session && group != parent
}

#[cfg(target_os = "macos")]
fn with_name(pid: pid_t) -> Option<(Process, String)> {
    // SAFETY: the record holds only integers, for which zero is valid.
    let mut info: libc::proc_bsdinfo = unsafe { std::mem::zeroed() };
    let len = size_of_val(&info) as libc::c_int;
    // SAFETY: the length given is the record's.
    let filled =
        unsafe { libc::proc_pidinfo(pid, libc::PROC_PIDTBSDINFO, 0, (&raw mut info).cast(), len) };
    let process = Process {
        parent: info.pbi_ppid as pid_t,
        start: info.pbi_start_tvsec * 1_000_000 + info.pbi_start_tvusec,
        terminal: Some(info.e_tdev).filter(|&device| device != u32::MAX).map(u64::from),
    };
    (filled == len).then(|| (process, name(&info.pbi_comm)))
}

#[cfg(target_os = "freebsd")]
fn with_name(pid: pid_t) -> Option<(Process, String)> {
    // SAFETY: the record holds only integers and raw pointers, for which zero is valid.
    let mut info: libc::kinfo_proc = unsafe { std::mem::zeroed() };
    let (key, mut len) =
        ([libc::CTL_KERN, libc::KERN_PROC, libc::KERN_PROC_PID, pid], size_of_val(&info));
    // SAFETY: both lengths given are right, and nothing is set.
    let failed = unsafe {
        libc::sysctl(key.as_ptr(), 4, (&raw mut info).cast(), &raw mut len, std::ptr::null(), 0)
    };
    let process = Process {
        parent: info.ki_ppid,
        start: info.ki_start.tv_sec as u64 * 1_000_000 + info.ki_start.tv_usec as u64,
        terminal: Some(info.ki_tdev).filter(|&device| device != !0).map(|device| device as _),
    };
    (failed == 0 && len == size_of_val(&info)).then(|| (process, name(&info.ki_comm)))
}

#[cfg(not(any(target_os = "macos", target_os = "freebsd")))]
fn with_name(_: pid_t) -> Option<(Process, String)> {
    None
}

#[cfg(any(target_os = "macos", target_os = "freebsd"))]
fn name(letters: &[libc::c_char]) -> String {
    letters
        .iter()
        .take_while(|&&letter| letter != 0)
        .map(|&letter| char::from(letter as u8))
        .collect()
}
