//! macOS, through libproc. The records and constants are those of xnu's bsd/sys/proc_info.h.
//!
//! It does not tell what a thread is blocked on, except that a pipe shows whether a reader waits. Not
//! even a timer shows: `retrieve_thread_basic_info` in osfmk/kern/thread.c sets `sleep_time` to 0.

use std::mem::MaybeUninit;
use std::time::Duration;

use libc::{c_int, pid_t};

use super::{File, Info, MAX_FILES, OpenFile, age_by_wall_clock, c_string};
use crate::sharing::snapshot::ThreadState;

const PROC_PGRP_ONLY: u32 = 2;
const PROC_UID_ONLY: u32 = 4;
const PROC_PIDFDVNODEPATHINFO: c_int = 2;
const PROC_PIDFDPIPEINFO: c_int = 6;
const PROC_PIDLISTFDS: c_int = 1;
const PROC_PIDT_SHORTBSDINFO: c_int = 13;
const PROX_FDTYPE_VNODE: u32 = 1;
const PROX_FDTYPE_SOCKET: u32 = 2;
const PROX_FDTYPE_PIPE: u32 = 6;
const FREAD: u32 = 1;

/// Set while a thread is blocked in a `read` of the pipe: see `pipe_read` in bsd/kern/sys_pipe.c.
const PIPE_WANTR: c_int = 0x008;

/// With any other argument than 0, `proc_pidinfo` in bsd/kern/proc_info.c also looks among the zombies.
const FIND_ZOMBIES: u64 = 1;

/// The kernel describes a file only by calling `vn_stat`, which hangs if the file's server does. So
/// only the descriptors are described on which programs keep the tty.
const LAST_DESCRIBED_FILE: i32 = 9;

/// `struct proc_bsdshortinfo`.
#[repr(C)]
struct ShortInfo {
    pid: u32,
    parent: u32,
    group: u32,
    status: u32,
    name: [libc::c_char; 16],
    flags_and_users: [u32; 8],
}

/// `struct proc_fdinfo`.
#[derive(Clone, Copy)]
#[repr(C)]
struct ListedFile {
    number: i32,
    kind: u32,
}

/// `struct proc_fileinfo`.
#[repr(C)]
struct FileInfo {
    open_flags: u32,
    status: u32,
    offset: i64,
    kind: i32,
    guard_flags: u32,
}

/// `struct pipe_fdinfo`.
#[repr(C)]
struct PipeInfo {
    file: FileInfo,
    stat: libc::vinfo_stat,
    handle: u64,
    peer_handle: u64,
    status: c_int,
    reserved: c_int,
}

/// `struct vnode_fdinfowithpath`.
#[repr(C)]
struct VnodeInfo {
    file: FileInfo,
    vnode: libc::vnode_info,
    path: [libc::c_char; 1024],
}

const _: () = assert!(size_of::<ShortInfo>() == 64);
const _: () = assert!(size_of::<PipeInfo>() == 184 && size_of::<VnodeInfo>() == 1200);

/// A record of plain integers, if `call` fills all of it. `call` gets its address and its size.
fn record<T>(call: impl FnOnce(*mut libc::c_void, c_int) -> c_int) -> Option<T> {
    let mut record = MaybeUninit::<T>::zeroed();
    let len = size_of::<T>() as c_int;
    // SAFETY: every `T` in this file holds only integers, for which any bytes are valid.
    (call(record.as_mut_ptr().cast(), len) == len).then(|| unsafe { record.assume_init() })
}

fn of_process<T>(pid: pid_t, flavor: c_int) -> Option<T> {
    // SAFETY: the length given is the buffer's.
    record(|buffer, len| unsafe { libc::proc_pidinfo(pid, flavor, FIND_ZOMBIES, buffer, len) })
}

fn of_file<T>(pid: pid_t, number: i32, flavor: c_int) -> Option<T> {
    // SAFETY: the length given is the buffer's.
    record(|buffer, len| unsafe { libc::proc_pidfdinfo(pid, number, flavor, buffer, len) })
}

/// Of another user's process, such as sudo or login, only the short record is given.
pub(crate) fn info(pid: pid_t) -> Option<Info> {
    let full = of_process::<libc::proc_bsdinfo>(pid, libc::PROC_PIDTBSDINFO);
    let short: ShortInfo = of_process(pid, PROC_PIDT_SHORTBSDINFO)?;
    Some(Info {
        parent: short.parent as pid_t,
        name: c_string(&short.name),
        start: full.map(|full| full.pbi_start_tvsec * 1_000_000 + full.pbi_start_tvusec),
        terminal: full.map(|full| full.e_tdev).filter(|&device| device != u32::MAX).map(u64::from),
        is_foreground: full.is_some_and(|full| full.pbi_pgid == full.e_tpgid),
        has_exited: short.status == libc::SZOMB,
    })
}

pub(crate) fn age(start: u64) -> Duration {
    age_by_wall_clock(start)
}

/// Only the name is read.
pub(crate) fn command_line(pid: pid_t) -> Vec<String> {
    info(pid).map(|info| info.name).into_iter().collect()
}

/// Those of this user, since nothing of use is told about the rest.
pub(crate) fn all() -> Vec<pid_t> {
    list(PROC_UID_ONLY, rustix::process::geteuid().as_raw()).unwrap_or_default()
}

pub(crate) fn group_members(group: pid_t) -> Option<Vec<pid_t>> {
    list(PROC_PGRP_ONLY, group as u32)
}

/// With no buffer, the call tells a size that is enough for every process.
fn list(kind: u32, id: u32) -> Option<Vec<pid_t>> {
    let count = |bytes: c_int| Some(usize::try_from(bytes).ok()? / size_of::<pid_t>());
    // SAFETY: the buffer is null, and has no length.
    let most = count(unsafe { libc::proc_listpids(kind, id, std::ptr::null_mut(), 0) })?;
    let mut pids: Vec<pid_t> = vec![0; most];
    let len = size_of_val(&pids[..]) as c_int;
    // SAFETY: the length given is the buffer's, in bytes.
    let found = count(unsafe { libc::proc_listpids(kind, id, pids.as_mut_ptr().cast(), len) })?;
    pids.truncate(found);
    pids.retain(|&pid| pid != 0);
    if pids.is_empty() { None } else { Some(pids) }
}

/// `tty` is the device number of our terminal.
pub(crate) fn open_files(pid: pid_t, tty: u64) -> Option<Vec<OpenFile>> {
    let mut list = [ListedFile { number: 0, kind: 0 }; MAX_FILES];
    let buffer = list.as_mut_ptr().cast();
    let len = size_of_val(&list) as c_int;
    // SAFETY: the length given is the buffer's, in bytes.
    let bytes = unsafe { libc::proc_pidinfo(pid, PROC_PIDLISTFDS, 0, buffer, len) };
    let count = usize::try_from(bytes).ok().filter(|&bytes| bytes > 0)? / size_of::<ListedFile>();
    let describe = |entry: ListedFile| {
        let number = entry.number;
        let (kind, flags) = match entry.kind {
            PROX_FDTYPE_PIPE => {
                let pipe: PipeInfo = of_file(pid, number, PROC_PIDFDPIPEINFO)?;
                (File::Pipe(pipe.handle ^ pipe.peer_handle), pipe.file.open_flags)
            }
            PROX_FDTYPE_VNODE if number <= LAST_DESCRIBED_FILE => {
                let node: VnodeInfo = of_file(pid, number, PROC_PIDFDVNODEPATHINFO)?;
                let kind = match &*c_string(&node.path) {
                    "/dev/tty" => File::Tty,
                    "/dev/null" => File::Null,
                    _ if tty != 0 && u64::from(node.vnode.vi_stat.vst_rdev) == tty => File::Tty,
                    _ => File::Other,
                };
                (kind, node.file.open_flags)
            }
            PROX_FDTYPE_SOCKET => (File::UnnamedChannel, FREAD),
            _ => return None,
        };
        Some(OpenFile { number, kind, is_readable: flags & FREAD != 0 })
    };
    Some(list.into_iter().take(count).filter_map(describe).collect())
}

pub(crate) fn threads(pid: pid_t, files: Option<&[OpenFile]>, _: bool) -> Vec<ThreadState> {
    let Some(task) = of_process::<libc::proc_taskinfo>(pid, libc::PROC_PIDTASKINFO) else {
        return vec![ThreadState::Unknown];
    };
    let is_awaited = |file: &OpenFile| {
        matches!(file.kind, File::Pipe(_))
            && of_file::<PipeInfo>(pid, file.number, PROC_PIDFDPIPEINFO)
                .is_some_and(|pipe| pipe.status & PIPE_WANTR != 0)
    };
    // With several threads, another of them could be reading the tty.
    let is_reading_pipe = task.pti_threadnum == 1 && files.into_iter().flatten().any(is_awaited);
    vec![match task.pti_numrunning {
        1.. => ThreadState::Running,
        _ if is_reading_pipe => ThreadState::WaitingForChild,
        _ => ThreadState::Unknown,
    }]
}
