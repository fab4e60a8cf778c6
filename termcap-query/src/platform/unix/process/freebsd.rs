//! FreeBSD, through the `kern.proc` sysctls. The records are those of sys/sys/user.h.

use std::mem::offset_of;
use std::time::Duration;

use libc::{c_int, kinfo_file, kinfo_proc, pid_t};

use super::{File, Info, OpenFile, age_by_wall_clock, c_string};
use crate::sharing::snapshot::ThreadState;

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

pub(crate) fn group_members(group: pid_t) -> Option<Vec<pid_t>> {
    Some(records(libc::KERN_PROC_PGRP, group)?.iter().map(|record| record.ki_pid).collect())
}

/// Each record is a `kinfo_file` that ends with its path. `tty` is the device number of our terminal.
pub(crate) fn open_files(pid: pid_t, tty: u64) -> Option<Vec<OpenFile>> {
    let (bytes, mut files) = (sysctl(libc::KERN_PROC_FILEDESC, pid)?, Vec::new());
    let mut rest = &bytes[..];
    while !rest.is_empty() {
        let int = |offset: usize| Some(c_int::from_ne_bytes(*rest.get(offset..)?.first_chunk()?));
        let len = usize::try_from(int(offset_of!(kinfo_file, kf_structsize))?).ok()?;
        let path =
            rest.get(offset_of!(kinfo_file, kf_path)..len)?.split(|&byte| byte == 0).next()?;
        let is_tty = || rustix::fs::stat(path).is_ok_and(|it| it.st_rdev == tty as libc::dev_t);
        let kind = match (int(offset_of!(kinfo_file, kf_type))?, path) {
            (libc::KF_TYPE_PIPE | libc::KF_TYPE_SOCKET, _) => File::UnnamedChannel,
            (_, b"/dev/null") => File::Null,
            (_, b"/dev/tty") => File::Tty,
            _ if path.starts_with(b"/dev/") && is_tty() => File::Tty,
            _ => File::Other,
        };
        let number = int(offset_of!(kinfo_file, kf_fd))?;
        let is_readable = int(offset_of!(kinfo_file, kf_flags))? & libc::KF_FLAG_READ != 0;
        // Negative numbers stand for the working directory and the like.
        files.extend((number >= 0).then_some(OpenFile { number, kind, is_readable }));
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
