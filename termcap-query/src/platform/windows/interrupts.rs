//! Deferring Ctrl-C and Ctrl-Break until the console is restored.
//!
//! Windows calls handlers on a thread of their own, the newest first. Ours holds that thread up
//! until the turn is over, leaves a console that is held, then passes the event on. It is never
//! removed: that waits for any handler that is running, which may be waiting for us.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;

use super::SignalRestore;
use crate::tty::RETRY;
use crate::{Deadline, GRACE};

static TURNS: AtomicUsize = AtomicUsize::new(0);
static WAITING: AtomicBool = AtomicBool::new(false);

const PASS_ON: i32 = 0;
const ADD: i32 = 1;

extern "system" fn hold_up(_: u32) -> i32 {
    WAITING.store(true, Ordering::SeqCst);
    let deadline = Deadline::after(GRACE * 3);
    while TURNS.load(Ordering::SeqCst) > 0 && !deadline.has_passed() {
        std::thread::sleep(RETRY);
    }
    WAITING.store(false, Ordering::SeqCst);
    SignalRestore::leave();
    PASS_ON
}

pub(crate) fn signal_is_pending() -> bool {
    WAITING.load(Ordering::SeqCst)
}

#[derive(Debug)]
pub(crate) struct SignalDeferral(());

impl SignalDeferral {
    pub(crate) fn begin() -> Self {
        static REGISTERED: Once = Once::new();
        // SAFETY: the handler has the right signature and lives as long as the program.
        REGISTERED.call_once(|| _ = unsafe { SetConsoleCtrlHandler(Some(hold_up), ADD) });
        TURNS.fetch_add(1, Ordering::SeqCst);
        Self(())
    }
}

impl Drop for SignalDeferral {
    fn drop(&mut self) {
        TURNS.fetch_sub(1, Ordering::SeqCst);
    }
}
