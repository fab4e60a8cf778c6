//! The crate's one signal handler, and when it is installed.
//!
//! | While | It replaces | And |
//! |---|---|---|
//! | A probe runs | Any action but "ignore" | Defers the signal until the modes are restored |
//! | A session is held | Only the default action | Restores the terminal, then takes that action |
//! | A session is held | Any action for SIGWINCH | Wakes the session, then calls the program's handler |
//!
//! A signal mask would cover only one thread, which is why a probe needs a handler. In a session, a
//! program with a handler of its own ends in its own way, and its destructors do the restoring.

mod action;

use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
use std::sync::{Mutex, PoisonError};

use libc::{c_int, siginfo_t};

pub(super) use self::action::JobControlMask;
use self::action::{Action, AtomicAction, Handler, change_mask};
use super::{restore, waiter};

/// The signals that a probe defers. Those that end the process are raised again first.
const DEFERRED: [c_int; 5] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGTSTP];

/// Every signal that is ever handled. A panic ends in SIGABRT when it does not unwind.
const HANDLED: [c_int; 8] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGTERM,
    libc::SIGTSTP,
    libc::SIGABRT,
    libc::SIGCONT,
    libc::SIGWINCH,
];

/// One address for the handler, to compare with.
static HANDLER: Handler = on_signal;

/// The process that installed the handler. A forked child inherits the handler, but not the probe
/// or the session that would remove it.
static OWNER: AtomicU32 = AtomicU32::new(0);

static IS_DEFERRING: AtomicBool = AtomicBool::new(false);

/// One bit for each deferred signal that has come, by its number.
static PENDING: AtomicU32 = AtomicU32::new(0);

/// For each signal, the action that was there before ours, for the handler to fall back on.
static PREVIOUS: [AtomicAction; HANDLED.len()] = [const { AtomicAction::new() }; HANDLED.len()];

static USERS: Mutex<Users> = Mutex::new(Users {
    probes: 0,
    has_session: false,
    slots: [Slot { replaced: None, is_chained: false }; HANDLED.len()],
});

/// Who needs the handler, and what it has replaced.
struct Users {
    probes: usize,
    has_session: bool,
    slots: [Slot; HANDLED.len()],
}

#[derive(Clone, Copy)]
struct Slot {
    /// The program's own action, while ours is in its place.
    replaced: Option<Action>,
    /// The program installed a handler over ours, which goes on calling ours as the one before.
    /// From then on [`PREVIOUS`] must not change, or the two would call each other for ever.
    is_chained: bool,
}

extern "C" fn on_signal(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let Some(place) = HANDLED.iter().position(|&handled| handled == signal) else { return };
    if signal == libc::SIGCONT {
        restore::resume();
    } else if signal == libc::SIGWINCH {
        waiter::wake_for_signal();
        PREVIOUS[place].call(signal, info, context);
    } else if !is_installed(signal) {
        // The program's own handler is calling this one, so the program means to live.
        PREVIOUS[place].call(signal, info, context);
    } else if OWNER.load(SeqCst) != std::process::id() {
        PREVIOUS[place].install(signal);
        // SAFETY: `raise` takes no memory. The signal is delivered when this handler returns.
        unsafe { libc::raise(signal) };
    } else if IS_DEFERRING.load(SeqCst) && DEFERRED.contains(&signal) {
        PENDING.fetch_or(1 << signal, SeqCst);
    } else {
        restore::leave();
        take_default_action(signal);
        restore::resume();
    }
}

fn is_installed(signal: c_int) -> bool {
    Action::of(signal).calls(HANDLER)
}

/// Ends the process, or stops it and returns when it is continued.
fn take_default_action(signal: c_int) {
    let ours = Action::DEFAULT.install(signal);
    change_mask(libc::SIG_UNBLOCK, &[signal]);
    // SAFETY: `raise` takes no memory.
    unsafe { libc::raise(signal) };
    change_mask(libc::SIG_BLOCK, &[signal]);
    ours.install(signal);
}

impl Users {
    /// Applies `change`, then installs or removes the handler for each signal to suit.
    fn update<T>(change: impl FnOnce(&mut Self) -> T) -> T {
        let mut users = USERS.lock().unwrap_or_else(PoisonError::into_inner);
        if OWNER.swap(std::process::id(), SeqCst) != std::process::id() {
            (users.probes, users.has_session) = (0, false);
            PENDING.store(0, SeqCst);
        }
        let result = change(&mut users);
        let Self { probes, has_session, ref mut slots } = *users;
        // The flag is up for as long as the handler may stand in for one of the program's.
        IS_DEFERRING.fetch_or(probes > 0, SeqCst);
        for ((signal, slot), previous) in HANDLED.into_iter().zip(slots).zip(&PREVIOUS) {
            let defers = probes > 0 && DEFERRED.contains(&signal);
            if defers || has_session || slot.replaced.is_some() {
                // A handler that is chained to ours gets the signal to us already.
                let observes = signal == libc::SIGWINCH
                    && !slot.is_chained
                    && slot.replaced.is_none_or(|_| is_installed(signal));
                slot.reconcile(signal, previous, |own| {
                    (defers && !own.is_ignore()) || (has_session && (own.is_default() || observes))
                });
            }
        }
        IS_DEFERRING.store(probes > 0, SeqCst);
        result
    }
}

impl Slot {
    /// Puts our handler in place if the program's own action `is_replaceable`, and else that action.
    fn reconcile(
        &mut self,
        signal: c_int,
        previous: &AtomicAction,
        is_replaceable: impl Fn(&Action) -> bool,
    ) {
        let current = Action::of(signal);
        let is_ours = current.calls(HANDLER);
        self.is_chained |= !is_ours && self.replaced.is_some() && !current.is_default();
        let own = if is_ours { self.replaced.unwrap_or(Action::DEFAULT) } else { current };
        self.replaced = is_replaceable(&own).then_some(own);
        match (self.replaced.is_some(), is_ours) {
            (true, false) => {
                if !self.is_chained {
                    previous.store(&own);
                }
                let ours = Action::calling(HANDLER);
                // The program's handler for SIGWINCH runs inside ours, and must get the stack that it expects.
                if signal == libc::SIGWINCH { ours.on_the_stack_of(&own) } else { ours }
                    .install(signal);
            }
            (false, true) => _ = own.install(signal),
            _ => {}
        }
    }
}

/// From now on, a signal that would end or stop the process restores the terminal first.
pub(super) fn begin_session() {
    Users::update(|users| users.has_session = true);
}

pub(super) fn end_session() {
    Users::update(|users| users.has_session = false);
}

/// Whether SIGWINCH is sure to reach the handler.
pub(super) fn sees_resizes() -> bool {
    is_installed(libc::SIGWINCH)
}

pub(crate) fn signal_is_pending() -> bool {
    PENDING.load(SeqCst) != 0
}

/// While any lives, signals are deferred. Dropping the last one raises them again.
#[derive(Debug)]
pub(crate) struct SignalDeferral(JobControlMask);

impl SignalDeferral {
    pub(crate) fn begin() -> Self {
        Users::update(|users| users.probes += 1);
        Self(JobControlMask::begin())
    }
}

impl Drop for SignalDeferral {
    fn drop(&mut self) {
        let was_last = Users::update(|users| {
            users.probes = users.probes.saturating_sub(1);
            users.probes == 0
        });
        let pending = if was_last { PENDING.swap(0, SeqCst) } else { 0 };
        for signal in DEFERRED.into_iter().filter(|signal| pending >> signal & 1 == 1) {
            self.0.raise(signal);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_handler_runs_on_the_alternate_stack_with_all_other_signals_blocked() {
        let _deferral = SignalDeferral::begin();
        // SAFETY: zero is a valid `sigaction`, and the calls only read into it or from it.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(libc::SIGTSTP, std::ptr::null(), &raw mut action);
            assert!(action.sa_flags & libc::SA_ONSTACK != 0);
            for signal in HANDLED.into_iter().chain([libc::SIGCHLD]) {
                assert_eq!(libc::sigismember(&raw const action.sa_mask, signal), 1, "{signal}");
            }
        }
    }
}
