//! Telling a system console by a request that only it accepts.

use std::os::fd::{AsRawFd, BorrowedFd};

use crate::Console;

/// Each request stores at most an `int`.
const REQUEST: Option<(u32, Console)> = if cfg!(any(target_os = "linux", target_os = "android")) {
    // KDGETMODE, from <linux/kd.h>.
    Some((0x4b3b, Console::Linux))
} else if cfg!(target_os = "freebsd") {
    // VT_GETINDEX, which <sys/consio.h> defines as _IOR('v', 8, int).
    Some((0x4004_7608, Console::FreeBsd))
} else {
    None
};

pub(super) fn identify(fd: BorrowedFd<'_>) -> Option<Console> {
    let (request, console) = REQUEST?;
    let mut answer: libc::c_int = 0;
    // SAFETY: the descriptor is an open tty, and the request writes no more than `answer` holds.
    (unsafe { libc::ioctl(fd.as_raw_fd(), request as _, &raw mut answer) } == 0).then_some(console)
}
