//! One file for each POSIX session at a terminal, in a folder that only the user can enter.
//!
//! A file is named `SESSION-START-DEVICE`: a number can be given out again, but not with the same
//! start. While it is being written, its writer's pid follows after a dot. A pid means nothing
//! outside its pid namespace, so in any but the first the name starts with `nsINODE-`. A file
//! may outlast a restart of the system, so it begins with the id of the boot.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::time::Duration;

use libc::pid_t;
use rustix::fs::{self, AtFlags, Dir, FileType, Mode, OFlags};
use rustix::process::{Resource, geteuid, getrlimit};

use super::ancestry::{self, Tie};
use super::process::{self, Host};

const READ: OFlags =
    OFlags::RDONLY.union(OFlags::CLOEXEC).union(OFlags::NONBLOCK).union(OFlags::NOCTTY);

/// Another pid namespace's file is removed at this age, since its session cannot be looked up.
const ABANDONED: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Debug)]
pub(crate) struct CacheFile {
    name: String,
    /// A process that the terminal controls: this one, or the nearest such ancestor.
    member: pid_t,
}

/// Where the folder may be. The first place that is sound is used.
#[derive(Clone, Copy)]
enum Place {
    Runtime,
    Temporary,
}

const PLACES: [Place; 2] = [Place::Runtime, Place::Temporary];

impl Place {
    /// The directory that holds the folder, and the folder's name.
    fn parent(self) -> Option<(OwnedFd, String)> {
        let path =
            |name| std::env::var_os(name).filter(|it| it.as_encoded_bytes().starts_with(b"/"));
        let open = |path| fs::open(path, READ | OFlags::DIRECTORY, Mode::empty()).ok();
        match self {
            Self::Runtime => {
                let parent = open(path("XDG_RUNTIME_DIR")?)?;
                let others_write = Mode::WGRP | Mode::WOTH;
                let mode = mode_if_own(&parent, FileType::Directory)?;
                (!mode.intersects(others_write)).then(|| (parent, "termcap".into()))
            }
            Self::Temporary => {
                let parent = open(path("TMPDIR").unwrap_or_else(|| "/tmp".into()))?;
                Some((parent, format!("termcap-{}", geteuid().as_raw())))
            }
        }
    }

    fn folder(self) -> Option<OwnedFd> {
        let (parent, name) = self.parent()?;
        within(parent, &name, FileType::Directory, Mode::RWXU)
    }

    fn made_folder(self) -> Option<OwnedFd> {
        let (parent, name) = self.parent()?;
        _ = fs::mkdirat(&parent, &name, Mode::RWXU);
        within(parent, &name, FileType::Directory, Mode::RWXU)
    }
}

impl CacheFile {
    pub(crate) fn open() -> Option<Self> {
        if !process::shows_own_namespace() {
            return None;
        }
        let (member, device) = controlled_process()?;
        let session = process::session_of(member);
        // The session began outside this pid namespace.
        if session <= 0 {
            return None;
        }
        let start = start_of(session)?;
        Some(Self { name: format!("{}{session}-{start}-{device}", namespace_prefix()), member })
    }

    pub(crate) fn is_detachable(&self) -> bool {
        process::host(self.member) == Host::Detachable
    }

    pub(crate) fn read(&self, limit: usize) -> Option<(Vec<u8>, Duration)> {
        let file = entry(PLACES.into_iter().find_map(Place::folder)?, &self.name)?;
        let age = age_of(&file)?;
        let boot = process::boot_id();
        let mut bytes = Vec::with_capacity(2048);
        file.take((boot.len() + limit) as u64 + 1).read_to_end(&mut bytes).ok()?;
        let bytes = bytes.strip_prefix(boot.as_bytes())?;
        (bytes.len() <= limit).then(|| (bytes.into(), age))
    }

    pub(crate) fn write(&self, bytes: &[u8]) {
        let Some(folder) = PLACES.into_iter().find_map(Place::made_folder) else { return };
        let bytes = &[process::boot_id().as_bytes(), bytes].concat();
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
}

/// This process and its controlling terminal. Under `su -c` it has none, and an ancestor stands in.
fn controlled_process() -> Option<(pid_t, u64)> {
    let own = process::own_pid();
    if let Some(device) = process::info(own)?.terminal {
        return Some((own, device));
    }
    let device = ancestry::terminal_of_streams()?;
    match ancestry::tie_to(device)? {
        Tie::Descent { line, .. } => Some((*line.last()?, device)),
        Tie::Severed | Tie::Hidden => None,
    }
}

fn namespace_prefix() -> String {
    process::pid_namespace().map_or(String::new(), |inode| format!("ns{inode}-"))
}

/// macOS does not tell when root's `login`, which leads a terminal's session, started. Its child
/// among our ancestors stands in, which is the login shell.
fn start_of(session: pid_t) -> Option<u64> {
    let stand_in = || process::lineage().find(|(_, info)| info.parent == session)?.1.start;
    process::info(session).and_then(|leader| leader.start).or_else(stand_in)
}

fn age_of(file: &File) -> Option<Duration> {
    file.metadata().ok()?.modified().ok()?.elapsed().ok()
}

fn entry(folder: impl AsFd, name: &str) -> Option<File> {
    within(folder, name, FileType::RegularFile, Mode::RUSR | Mode::WUSR).map(File::from)
}

/// Opens `name`, if it is no link, is this user's, and has just this kind and these permissions.
fn within(directory: impl AsFd, name: &str, kind: FileType, mode: Mode) -> Option<OwnedFd> {
    let fd = fs::openat(directory, name, READ | OFlags::NOFOLLOW, Mode::empty()).ok()?;
    let permissions = mode_if_own(&fd, kind)? & (Mode::RWXU | Mode::RWXG | Mode::RWXO);
    (permissions == mode).then_some(fd)
}

fn mode_if_own(fd: &OwnedFd, kind: FileType) -> Option<Mode> {
    let stat = fs::fstat(fd).ok()?;
    let is_own = FileType::from_raw_mode(stat.st_mode) == kind && stat.st_uid == geteuid().as_raw();
    is_own.then(|| Mode::from_raw_mode(stat.st_mode))
}

/// Whatever else is in the folder was not put there by termcap, and is left alone.
fn is_name_of_entry(name: &str) -> bool {
    let numbers = name.strip_prefix("ns").unwrap_or(name);
    numbers.matches('-').count() >= 2
        && numbers.split(['-', '.']).all(|it| it.parse::<u64>().is_ok())
}

/// Removes the files of sessions that have ended, and the drafts of writers that have.
fn sweep(folder: &OwnedFd) {
    let is_gone = |pid| process::group_of(pid) < 0;
    let prefix = namespace_prefix();
    let has_ended = |name: &str| {
        let name = name.strip_prefix(&prefix)?;
        let mut numbers = name.split(['-', '.']).map(|number| number.parse::<u64>().ok());
        let session = numbers.next()??.try_into().ok()?;
        let start = numbers.next()??;
        let writer = numbers.nth(1).flatten().and_then(|pid| pid.try_into().ok());
        let is_reused =
            process::info(session).and_then(|leader| leader.start).is_some_and(|its| its != start);
        Some(is_gone(session) || is_reused || writer.is_some_and(is_gone))
    };
    let is_abandoned = |name: &str| {
        entry(folder, name).and_then(|file| age_of(&file)).is_some_and(|age| age > ABANDONED)
    };
    for entry in Dir::read_from(folder).into_iter().flatten().map_while(Result::ok) {
        let Ok(name) = entry.file_name().to_str() else { continue };
        if !is_name_of_entry(name) {
            continue;
        }
        if has_ended(name).unwrap_or_else(|| is_abandoned(name)) {
            _ = fs::unlinkat(folder, entry.file_name(), AtFlags::empty());
        }
    }
}
