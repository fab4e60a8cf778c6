//! FreeBSD, through the `kern.proc` sysctls. The records are those of sys/sys/user.h.

use std::mem::offset_of;
use std::time::Duration;

use libc::{c_int, kinfo_file, kinfo_proc, pid_t};

use super::{File, Info, OpenFile, age_by_wall_clock, c_string};
use crate::sharing::snapshot::ThreadState;

/// Places in a `kinfo_file` of FreeBSD 12 or later. libc does not name the members of its union.
const KF_UNION: usize = offset_of!(kinfo_file, kf_offset) + size_of::<i64>();
const KF_FILE_TYPE: usize = KF_UNION;
const KF_FILE_RDEV: usize = KF_UNION + 264;
const KF_PIPE_ADDR: usize = KF_UNION + 272;
const KF_PIPE_PEER: usize = KF_UNION + 280;

/// The bytes of `kern.proc.WHAT.ID`.
fn sysctl(what: c_int, id: pid_t) -> Option<Vec<u8>> {
    let key = [libc::CTL_KERN, libc::KERN_PROC, what, id];
    let read = |buffer: *mut u8, mut len: usize| {
        // SAFETY: the buffer is null or has `len` bytes, the key has four parts, and nothing is set.
        let failed = unsafe {
            libc::sysctl(key.as_ptr(), 4, buffer.cast(), &raw mut len, std::ptr::null(), 0)
        };
        (failed == 0).then_some(len)
    };
    // The list may grow between the two calls.
    let mut bytes = vec![0; read(std::ptr::null_mut(), 0)? * 2];
    let len = read(bytes.as_mut_ptr(), bytes.len())?;
    bytes.truncate(len);
    Some(bytes)
}

fn records(what: c_int, id: pid_t) -> Option<Vec<kinfo_proc>> {
    // SAFETY: the chunk has the record's size, and any bytes are valid for its integers and pointers.
    let record = |chunk: &[u8]| unsafe { chunk.as_ptr().cast::<kinfo_proc>().read_unaligned() };
    let records: Vec<_> =
        sysctl(what, id)?.chunks_exact(size_of::<kinfo_proc>()).map(record).collect();
    let fits =
        |record: &kinfo_proc| usize::try_from(record.ki_structsize) == Ok(size_of::<kinfo_proc>());
    records.iter().all(fits).then_some(records)
}

pub(crate) fn info(pid: pid_t) -> Option<Info> {
    let record = records(libc::KERN_PROC_PID, pid)?.pop()?;
    Some(Info {
        parent: record.ki_ppid,
        name: c_string(&record.ki_comm),
        start: Some(record.ki_start.tv_sec as u64 * 1_000_000 + record.ki_start.tv_usec as u64),
        terminal: Some(record.ki_tdev).filter(|&device| device != !0).map(|device| device as _),
        is_foreground: record.ki_pgid == record.ki_tpgid,
        has_exited: record.ki_stat == libc::SZOMB,
    })
}

pub(crate) fn age(start: u64) -> Duration {
    age_by_wall_clock(start)
}

pub(crate) fn command_line(pid: pid_t) -> Vec<String> {
    let bytes = sysctl(libc::KERN_PROC_ARGS, pid).unwrap_or_default();
    String::from_utf8_lossy(&bytes).split('\0').map(String::from).collect()
}

/// Those of this user, since the descriptors of the rest are not shown.
pub(crate) fn all() -> Vec<pid_t> {
    let user = rustix::process::geteuid().as_raw() as pid_t;
    records(libc::KERN_PROC_UID, user).iter().flatten().map(|record| record.ki_pid).collect()
}

pub(crate) fn group_members(group: pid_t) -> Option<Vec<pid_t>> {
    Some(records(libc::KERN_PROC_PGRP, group)?.iter().map(|record| record.ki_pid).collect())
}

/// Each record is a `kinfo_file` that ends with its path. `tty` is the device number of our terminal.
pub(crate) fn open_files(pid: pid_t, tty: u64) -> Option<Vec<OpenFile>> {
    let bytes = sysctl(libc::KERN_PROC_FILEDESC, pid)?;
    let mut files = Vec::new();
    let mut rest = &bytes[..];
    while !rest.is_empty() {
        let int = |offset: usize| Some(c_int::from_ne_bytes(*rest.get(offset..)?.first_chunk()?));
        let long = |offset: usize| Some(u64::from_ne_bytes(*rest.get(offset..)?.first_chunk()?));
        let len = usize::try_from(int(offset_of!(kinfo_file, kf_structsize))?).ok()?;
        let path =
            rest.get(offset_of!(kinfo_file, kf_path)..len)?.split(|&byte| byte == 0).next()?;
        let mut is_readable = int(offset_of!(kinfo_file, kf_flags))? & libc::KF_FLAG_READ != 0;
        let kind = match int(offset_of!(kinfo_file, kf_type))? {
            libc::KF_TYPE_PIPE => {
                // Both ends are open both ways, but the end for reading comes first in their
                // `struct pipepair`: see `kern_pipe` and `pipe_fill_kinfo` in sys/kern/sys_pipe.c.
                let own = long(KF_PIPE_ADDR)?;
                let peer = long(KF_PIPE_PEER)?;
                is_readable = own < peer;
                if own == peer { File::UnnamedChannel } else { File::Pipe(own.min(peer)) }
            }
            libc::KF_TYPE_SOCKET => File::UnnamedChannel,
            libc::KF_TYPE_VNODE if int(KF_FILE_TYPE)? == libc::KF_VTYPE_VCHR => match path {
                b"/dev/null" => File::Null,
                b"/dev/tty" => File::Tty,
                _ if tty != 0 && long(KF_FILE_RDEV)? == tty => File::Tty,
                _ => File::Other,
            },
            _ => File::Other,
        };
        let number = int(offset_of!(kinfo_file, kf_fd))?;
        // Negative numbers stand for the working directory and the like.
        if number >= 0 {
            files.push(OpenFile { number, kind, is_readable });
        }
        rest = &rest[len..];
    }
    Some(files)
}

/// A sleeping thread has the message that `ps` shows under MWCHAN.
pub(crate) fn threads(pid: pid_t, files: Option<&[OpenFile]>, _: bool) -> Vec<ThreadState> {
    let has_tty = files.is_none_or(|files| files.iter().any(|file| file.kind == File::Tty));
    let mut threads =
        records(libc::KERN_PROC_PID | libc::KERN_PROC_INC_THREAD, pid).unwrap_or_default();
    threads.sort_by_key(|thread| thread.ki_tid);
    let state = |thread: &kinfo_proc| match (thread.ki_stat, &*c_string(&thread.ki_wmesg)) {
        (libc::SIDL | libc::SRUN | libc::SLOCK, _) => ThreadState::Running,
        (_, "ttyin") if has_tty => ThreadState::ReadingTty,
        (_, "select" | "kqread") => ThreadState::Polling,
        (_, "wait" | "piperd" | "pause" | "sigsusp") => ThreadState::WaitingForChild,
        (_, "nanslp") => ThreadState::Timer,
        (_, "") => ThreadState::Unknown,
        _ => ThreadState::Other,
    };
    threads.iter().map(state).collect()
}
