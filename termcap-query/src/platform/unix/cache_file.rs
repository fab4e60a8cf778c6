//! One file for each POSIX session at a terminal, in the user's private runtime directory.
//!
//! A file is named `SESSION-START-DEVICE`: a number can be given out again, but not with the same
//! start. While it is being written, its writer's pid follows after a dot. A pid means nothing
//! outside its pid namespace, so in any but the first the name starts with `nsINODE-`.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::time::Duration;

use libc::pid_t;
use rustix::fs::{self, AtFlags, Dir, FileType, Mode, OFlags};
use rustix::process::{Resource, geteuid, getrlimit};

use super::process::{self, Host};

const READ: OFlags =
    OFlags::RDONLY.union(OFlags::CLOEXEC).union(OFlags::NONBLOCK).union(OFlags::NOCTTY);
const FOLDER: &str = "termcap";

/// Another pid namespace's file is removed at this age, since its session cannot be looked up.
const ABANDONED: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Debug)]
pub(crate) struct CacheFile {
    runtime: OwnedFd,
    name: String,
}

impl CacheFile {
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
        // The session began outside this pid namespace, or `/proc` shows another one.
        if session == 0 || !process::shows_own_namespace() {
            return None;
        }
        let (start, device) = (start_of(session)?, process::info(own)?.terminal?);
        Some(Self { runtime, name: format!("{}{session}-{start}-{device}", namespace_prefix()) })
    }

    pub(crate) fn is_detachable(&self) -> bool {
        process::host() == Host::Detachable
    }

    pub(crate) fn read(&self, limit: usize) -> Option<(Vec<u8>, Duration)> {
        let file = File::from(within(self.folder()?, &self.name, FileType::RegularFile)?);
        let age = age_of(&file)?;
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

fn namespace_prefix() -> String {
    process::pid_namespace().map_or(String::new(), |inode| format!("ns{inode}-"))
}

/// macOS does not tell when root's `login`, which leads a terminal's session, started. Its child
/// among our ancestors stands in, which is the login shell.
fn start_of(session: pid_t) -> Option<u64> {
    let stand_in = || {
        let mut oldest = process::info(std::process::id() as pid_t)?;
        while oldest.parent != session {
            oldest = process::info(oldest.parent).filter(|_| oldest.parent > 1)?;
        }
        oldest.start
    };
    process::info(session).and_then(|leader| leader.start).or_else(stand_in)
}

fn age_of(file: &File) -> Option<Duration> {
    file.metadata().ok()?.modified().ok()?.elapsed().ok()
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

/// Removes the files of sessions that have ended, and the drafts of writers that have.
fn sweep(folder: &OwnedFd) {
    // SAFETY: `getpgid` takes no memory.
    let is_gone = |pid: pid_t| unsafe { libc::getpgid(pid) } < 0;
    let prefix = namespace_prefix();
    let has_ended = |name: &str| {
        let name = name.strip_prefix(&prefix)?;
        let mut numbers = name.split(['-', '.']).map(|number| number.parse::<u64>().ok());
        let (session, start) = (numbers.next()??.try_into().ok()?, numbers.next()??);
        let writer = numbers.nth(1).flatten().and_then(|pid| pid.try_into().ok());
        let is_reused =
            process::info(session).and_then(|leader| leader.start).is_some_and(|its| its != start);
        Some(is_gone(session) || is_reused || writer.is_some_and(is_gone))
    };
    let is_abandoned = |name: &str| {
        let file = within(folder, name, FileType::RegularFile).map(File::from);
        file.and_then(|file| age_of(&file)).is_some_and(|age| age > ABANDONED)
    };
    for entry in Dir::read_from(folder).into_iter().flatten().map_while(Result::ok) {
        let Ok(name) = entry.file_name().to_str() else { continue };
        if has_ended(name).unwrap_or_else(|| is_abandoned(name)) {
            _ = fs::unlinkat(folder, entry.file_name(), AtFlags::empty());
        }
    }
}
