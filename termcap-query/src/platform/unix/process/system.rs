//! NetBSD, OpenBSD and DragonFly, whose process tables are not read.

use std::time::Duration;

use libc::pid_t;

use super::{Info, OpenFile};
use crate::sharing::snapshot::ThreadState;

pub(crate) fn info(_: pid_t) -> Option<Info> {
    None
}

pub(crate) fn age(_: u64) -> Duration {
    Duration::ZERO
}

pub(crate) fn command_line(_: pid_t) -> Vec<String> {
    Vec::new()
}

pub(crate) fn all() -> Vec<pid_t> {
    Vec::new()
}

pub(crate) fn group_members(_: pid_t) -> Option<Vec<pid_t>> {
    None
}

pub(crate) fn open_files(_: pid_t, _: u64) -> Option<Vec<OpenFile>> {
    None
}

pub(crate) fn threads(_: pid_t, _: Option<&[OpenFile]>, _: bool) -> Vec<ThreadState> {
    Vec::new()
}
