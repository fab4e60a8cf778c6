//! Putting off Ctrl-C and Ctrl-Break until the console is restored.
//!
//! Windows calls handlers on a thread of their own, the newest first. Ours holds that thread up
//! until the turn is over, then passes the event on.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;

use crate::tty::RETRY;
use crate::{Deadline, GRACE};

static TURNS: AtomicUsize = AtomicUsize::new(0);
static WAITING: AtomicBool = AtomicBool::new(false);

const PASS_ON: i32 = 0;
const ADD: i32 = 1;
const REMOVE: i32 = 0;

extern "system" fn hold_up(_: u32) -> i32 {
    WAITING.store(true, Ordering::SeqCst);
    let deadline = Deadline::after(GRACE * 3);
    while TURNS.load(Ordering::SeqCst) > 0 && !deadline.has_passed() {
        std::thread::sleep(RETRY);
    }
    WAITING.store(false, Ordering::SeqCst);
    PASS_ON
}

pub(crate) fn signal_is_waiting() -> bool {
    WAITING.load(Ordering::SeqCst)
}

#[derive(Debug)]
pub(crate) struct Deferral(());

impl Deferral {
    pub(crate) fn begin() -> Self {
        TURNS.fetch_add(1, Ordering::SeqCst);
        // SAFETY: the handler has the right signature and lives as long as the program.
        unsafe { SetConsoleCtrlHandler(Some(hold_up), ADD) };
        Self(())
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        TURNS.fetch_sub(1, Ordering::SeqCst);
        // SAFETY: it removes the handler added above.
        unsafe { SetConsoleCtrlHandler(Some(hold_up), REMOVE) };
    }
}
