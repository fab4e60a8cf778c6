//! Restoring the console before Ctrl-C, Ctrl-Break or an exit ends the process.
//!
//! Windows calls handlers on a thread of their own, the newest first. Ours holds that thread up
//! until the turn is over, leaves a console that is held, then passes the event on. It is never
//! removed: that waits for any handler that is running, which may be waiting for us.

use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Once, OnceLock};
use std::time::Duration;

use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;

use crate::platform::ProcessEvent;
use crate::tty::RETRY;
use crate::{Deadline, GRACE};

/// How long a process that Ctrl-Break is ending gets to end, before it is taken to live on.
const DYING: Duration = Duration::from_millis(200);

static OBSERVER: OnceLock<fn(ProcessEvent)> = OnceLock::new();
static IS_EXITING: AtomicBool = AtomicBool::new(false);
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
    if let Some(&observer) = OBSERVER.get() {
        observer(ProcessEvent::Dying);
        _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(DYING);
            observer(ProcessEvent::Survived);
        });
    }
    PASS_ON
}

/// `std::process::exit` calls `ExitProcess`, which runs no `atexit` function of a program. The loader
/// does call the callbacks for thread-local storage, which the linker collects from these sections.
#[used]
#[unsafe(link_section = ".CRT$XLC")]
static ON_DETACH: extern "system" fn(*mut c_void, u32, *mut c_void) = on_detach;

extern "system" fn on_detach(_: *mut c_void, reason: u32, _: *mut c_void) {
    const DLL_PROCESS_DETACH: u32 = 0;
    if let (DLL_PROCESS_DETACH, Some(observer)) = (reason, OBSERVER.get()) {
        IS_EXITING.store(true, Ordering::SeqCst);
        observer(ProcessEvent::Exiting);
    }
}

/// `ExitProcess` ends them first, and a lock that one of them had is never released.
pub(crate) fn other_threads_have_ended() -> bool {
    IS_EXITING.load(Ordering::SeqCst)
}

/// From the first one on, the observer is told before the process ends.
#[derive(Debug)]
pub(crate) struct ProcessWatch;

impl ProcessWatch {
    pub(crate) fn begin(observer: fn(ProcessEvent)) -> Self {
        _ = OBSERVER.set(observer);
        // This keeps the linker from dropping the callback.
        std::hint::black_box(&ON_DETACH);
        Self
    }
}

/// No handler interrupts a thread here, so there is nothing to block.
pub(crate) struct SignalMask;

impl SignalMask {
    pub(crate) fn all() -> Self {
        Self
    }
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
