//! What the crate's one signal handler does. Everything here is async-signal-safe.

use std::ffi::c_void;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};

use libc::{c_int, siginfo_t};

use super::action::{Action, AtomicAction, Handler, SavedErrno};
use crate::platform::ProcessEvent;
use crate::platform::system::mask::SignalMask;

/// What a signal means for a terminal that is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Ends,
    /// It ends the process too, but Rust has a handler for it, which reports a stack overflow.
    Faults,
    Stops,
    Continues,
    Resizes,
}

/// Every signal that is ever handled. A panic ends in SIGABRT when it does not unwind.
pub(super) const HANDLED: &[(c_int, Meaning)] = &[
    (libc::SIGHUP, Meaning::Ends),
    (libc::SIGINT, Meaning::Ends),
    (libc::SIGQUIT, Meaning::Ends),
    (libc::SIGTERM, Meaning::Ends),
    (libc::SIGABRT, Meaning::Ends),
    (libc::SIGALRM, Meaning::Ends),
    (libc::SIGFPE, Meaning::Ends),
    (libc::SIGILL, Meaning::Ends),
    (libc::SIGPIPE, Meaning::Ends),
    (libc::SIGPROF, Meaning::Ends),
    (libc::SIGSYS, Meaning::Ends),
    (libc::SIGTRAP, Meaning::Ends),
    (libc::SIGUSR1, Meaning::Ends),
    (libc::SIGUSR2, Meaning::Ends),
    (libc::SIGVTALRM, Meaning::Ends),
    (libc::SIGXCPU, Meaning::Ends),
    (libc::SIGXFSZ, Meaning::Ends),
    #[cfg(any(target_os = "linux", target_os = "android"))]
    (libc::SIGIO, Meaning::Ends),
    #[cfg(any(target_os = "linux", target_os = "android"))]
    (libc::SIGPWR, Meaning::Ends),
    (libc::SIGSEGV, Meaning::Faults),
    (libc::SIGBUS, Meaning::Faults),
    (libc::SIGTSTP, Meaning::Stops),
    (libc::SIGTTIN, Meaning::Stops),
    (libc::SIGTTOU, Meaning::Stops),
    (libc::SIGCONT, Meaning::Continues),
    (libc::SIGWINCH, Meaning::Resizes),
];

/// The signals that a probe defers. Those that end the process are raised again first.
pub(super) const DEFERRED: [c_int; 5] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGTSTP];

/// One address for the handler, to compare with.
pub(super) static HANDLER: Handler = on_signal;

/// The process that installed the handler. A forked child inherits the handler, but not the probe
/// or the session that would remove it.
pub(super) static OWNER: AtomicU32 = AtomicU32::new(0);

pub(super) static IS_DEFERRING: AtomicBool = AtomicBool::new(false);

/// One bit for each deferred signal that has come, by its number.
pub(super) static PENDING: AtomicU32 = AtomicU32::new(0);

/// For each signal, the action that was there before ours, for the handler to fall back on.
pub(super) static PREVIOUS: [AtomicAction; HANDLED.len()] =
    [const { AtomicAction::new() }; HANDLED.len()];

/// What is told of the process's fate, once a terminal has been held.
pub(super) static OBSERVER: OnceLock<fn(ProcessEvent)> = OnceLock::new();

extern "C" fn on_signal(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let Some(place) = HANDLED.iter().position(|&(handled, _)| handled == signal) else { return };
    let _errno = SavedErrno::new();
    let previous = &PREVIOUS[place];
    let call_previous = || previous.call(signal, info, context);
    match HANDLED[place].1 {
        Meaning::Continues => {
            report(ProcessEvent::Continued);
            call_previous();
        }
        Meaning::Resizes => {
            report(ProcessEvent::Resized);
            call_previous();
        }
        Meaning::Faults if previous.has_handler() => {
            report(ProcessEvent::Dying);
            call_rusts_handler(signal, &call_previous);
            report(ProcessEvent::Survived);
        }
        // The program's own handler is calling this one, so the program means to live.
        _ if !is_installed(signal) => call_previous(),
        _ if is_forked_child() => {
            previous.install(signal);
            // SAFETY: `raise` takes no memory. The signal is delivered when this handler returns.
            unsafe { libc::raise(signal) };
        }
        _ if IS_DEFERRING.load(SeqCst) && DEFERRED.contains(&signal) => {
            PENDING.fetch_or(1 << signal, SeqCst);
        }
        Meaning::Stops => {
            report(ProcessEvent::Stopping);
            take_default_action(signal);
            report(ProcessEvent::Woken);
        }
        Meaning::Ends | Meaning::Faults => {
            report(ProcessEvent::Dying);
            take_default_action(signal);
            report(ProcessEvent::Survived);
        }
    }
}

pub(super) fn report(event: ProcessEvent) {
    match OBSERVER.get() {
        Some(observer) if !is_forked_child() => observer(event),
        _ => {}
    }
}

pub(super) fn is_installed(signal: c_int) -> bool {
    Action::of(signal).calls(HANDLER)
}

fn is_forked_child() -> bool {
    OWNER.load(SeqCst) != std::process::id()
}

/// Ends the process, or stops it and returns when it is continued.
fn take_default_action(signal: c_int) {
    let replaced = Action::DEFAULT.install(signal);
    let unblocked = SignalMask::allowing(signal);
    // SAFETY: `raise` takes no memory.
    unsafe { libc::raise(signal) };
    drop(unblocked);
    // Otherwise another thread is doing the same, and puts the handler back.
    if !replaced.is_default() {
        replaced.install(signal);
    }
}

/// For a stack overflow, Rust's handler prints a message and aborts. For any other fault it puts the
/// default action back, and returns.
fn call_rusts_handler(signal: c_int, call: &dyn Fn()) {
    // The alternate stack has no room for a second signal.
    let handles_abort = is_installed(libc::SIGABRT);
    if handles_abort {
        Action::DEFAULT.install(libc::SIGABRT);
    }
    call();
    if Action::of(signal).is_default() {
        take_default_action(signal);
    }
    if handles_abort {
        Action::calling(HANDLER).install(libc::SIGABRT);
    }
}
