//! One file for each login at a terminal, in the user's private runtime directory.
//!
//! A file is named `SESSION-START-DEVICE`: a number can be given out again, but not with the same
//! start. While it is being written, its writer's number follows after a dot.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::time::Duration;

use libc::pid_t;
use rustix::fs::{self, AtFlags, Dir, FileType, Mode, OFlags};
use rustix::process::{Resource, geteuid, getrlimit};

use super::{Host, process};

const READ: OFlags =
    OFlags::RDONLY.union(OFlags::CLOEXEC).union(OFlags::NONBLOCK).union(OFlags::NOCTTY);
const FOLDER: &str = "termcap";

#[derive(Debug)]
pub(crate) struct Shelf {
    runtime: OwnedFd,
    name: String,
}

impl Shelf {
    pub(crate) fn open() -> Option<Self> {
        let temporary = || std::env::var_os("TMPDIR").filter(|_| cfg!(target_os = "macos"));
        let path = std::env::var_os("XDG_RUNTIME_DIR").or_else(temporary)?;
        let path = Some(path).filter(|path| path.as_encoded_bytes().starts_with(b"/"))?;
        let runtime = private(
            fs::open(path, READ | OFlags::DIRECTORY, Mode::empty()).ok()?,
            FileType::Directory,
        )?;
        // SAFETY: neither call takes memory.
        let (own, session) = unsafe { (libc::getpid(), libc::getsid(0)) };
        let (start, device) = (start_of(session)?, process::of(own)?.terminal?);
        Some(Self { runtime, name: format!("{session}-{start}-{device}") })
    }

    pub(crate) fn is_detachable(&self) -> bool {
        process::host() == Host::Detachable
    }

    pub(crate) fn read(&self, limit: usize) -> Option<(Vec<u8>, Duration)> {
        let file = File::from(within(self.folder()?, &self.name, FileType::RegularFile)?);
        let age = file.metadata().ok()?.modified().ok()?.elapsed().ok()?;
        let mut bytes = Vec::with_capacity(2048);
        file.take(limit as u64 + 1).read_to_end(&mut bytes).ok()?;
        (bytes.len() <= limit).then_some((bytes, age))
    }

    pub(crate) fn write(&self, bytes: &[u8]) {
        _ = fs::mkdirat(&self.runtime, FOLDER, Mode::RWXU);
        let Some(folder) = self.folder() else { return };
        sweep(&folder);
        let draft = format!("{}.{}", self.name, std::process::id());
        let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
        // Writing past this limit would bring a fatal signal.
        let fits =
            getrlimit(Resource::Fsize).current.is_none_or(|limit| limit >= bytes.len() as u64);
        let written = fits
            && fs::openat(&folder, &draft, flags, Mode::RUSR | Mode::WUSR)
                .is_ok_and(|file| File::from(file).write_all(bytes).is_ok());
        if !written || fs::renameat(&folder, &draft, &folder, &self.name).is_err() {
            for name in [&draft, &self.name] {
                _ = fs::unlinkat(&folder, name, AtFlags::empty());
            }
        }
    }

    fn folder(&self) -> Option<OwnedFd> {
        within(&self.runtime, FOLDER, FileType::Directory)
    }
}

/// macOS tells nothing of root's `login`, which leads a terminal's session. The oldest ancestor
/// that it does tell of stands in, which is the login shell.
fn start_of(session: pid_t) -> Option<u64> {
    let stand_in = || {
        let mut oldest = process::of(std::process::id() as pid_t)?;
        while oldest.parent != session {
            oldest = process::of(oldest.parent)?;
        }
        Some(oldest)
    };
    process::of(session).or_else(stand_in).map(|leader| leader.start)
}

fn within(directory: impl AsFd, name: &str, kind: FileType) -> Option<OwnedFd> {
    private(fs::openat(directory, name, READ | OFlags::NOFOLLOW, Mode::empty()).ok()?, kind)
}

/// `fd`, if it is of this kind, is this user's, and nobody else can write it.
fn private(fd: OwnedFd, kind: FileType) -> Option<OwnedFd> {
    let stat = fs::fstat(&fd).ok()?;
    let is_shared = Mode::from_raw_mode(stat.st_mode).intersects(Mode::WGRP | Mode::WOTH);
    (FileType::from_raw_mode(stat.st_mode) == kind
        && stat.st_uid == geteuid().as_raw()
        && !is_shared)
        .then_some(fd)
}

/// Removes the files of logins that have ended, and the drafts of writers that have.
fn sweep(folder: &OwnedFd) {
    // SAFETY: `getpgid` takes no memory.
    let is_gone = |pid: pid_t| unsafe { libc::getpgid(pid) } < 0;
    let has_ended = |name: &str| {
        let mut numbers = name.split(['-', '.']).map(|number| number.parse::<u64>().ok());
        let (session, start) = (numbers.next()??.try_into().ok()?, numbers.next()??);
        let writer = numbers.nth(1).flatten().and_then(|pid| pid.try_into().ok());
        let is_reused = process::of(session).is_some_and(|leader| leader.start != start);
        Some(is_gone(session) || is_reused || writer.is_some_and(is_gone))
    };
    for entry in Dir::read_from(folder).into_iter().flatten().map_while(Result::ok) {
        if entry.file_name().to_str().ok().and_then(has_ended) == Some(true) {
            _ = fs::unlinkat(folder, entry.file_name(), AtFlags::empty());
        }
    }
}
