//! When the crate's one signal handler is installed.
//!
//! | While | It replaces | And |
//! |---|---|---|
//! | A probe runs | Any action but "ignore" | Defers the signal until the modes are restored |
//! | A terminal is held | The default action | Restores the terminal, then takes that action |
//! | A terminal is held | Rust's handler for faults | Restores the terminal, then calls that handler |
//! | A terminal is held | Any action for SIGWINCH and SIGCONT | Takes note, then calls the program's handler |
//!
//! A signal mask would cover only one thread, which is why a probe needs a handler. In a session, a
//! program with a handler of its own ends in its own way, and its destructors do the restoring.

mod action;
mod handler;

use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, PoisonError};

use libc::c_int;

use self::action::{Action, AtomicAction};
use self::handler::{
    DEFERRED, HANDLED, HANDLER, IS_DEFERRING, Meaning, OBSERVER, OWNER, PENDING, PREVIOUS,
    is_installed,
};
use super::mask::SignalMask;
use crate::platform::{Identity, ProcessEvent};

static USERS: Mutex<Users> = Mutex::new(Users {
    probes: 0,
    watches: 0,
    slots: [Slot { replaced: None, is_chained: false }; HANDLED.len()],
});

/// Who needs the handler, and what it has replaced.
struct Users {
    probes: usize,
    watches: usize,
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

impl Users {
    /// Applies `change`, then installs or removes the handler for each signal to suit.
    fn update<T>(change: impl FnOnce(&mut Self) -> T) -> T {
        let mut users = USERS.lock().unwrap_or_else(PoisonError::into_inner);
        if OWNER.swap(std::process::id(), SeqCst) != std::process::id() {
            users.probes = 0;
            users.watches = 0;
            PENDING.store(0, SeqCst);
        }
        let result = change(&mut users);
        let is_probing = users.probes > 0;
        let is_watching = users.watches > 0;
        // The flag is up for as long as the handler may stand in for one of the program's.
        IS_DEFERRING.fetch_or(is_probing, SeqCst);
        for (place, &(signal, meaning)) in HANDLED.iter().enumerate() {
            let slot = &mut users.slots[place];
            let defers = is_probing && DEFERRED.contains(&signal);
            if !defers && !is_watching && slot.replaced.is_none() {
                continue;
            }
            // A handler that is chained to ours gets the signal to us already.
            let may_wrap = !slot.is_chained && (slot.replaced.is_none() || is_installed(signal));
            let watches = |own: &Action| match meaning {
                Meaning::Ends | Meaning::Stops => own.is_default(),
                Meaning::Faults => own.is_default() || (may_wrap && own.resembles_rusts()),
                Meaning::Continues | Meaning::Resizes => own.is_default() || may_wrap,
            };
            slot.reconcile(signal, meaning, &PREVIOUS[place], |own| {
                (defers && !own.is_ignore()) || (is_watching && watches(own))
            });
        }
        IS_DEFERRING.store(is_probing, SeqCst);
        result
    }
}

impl Slot {
    /// Puts our handler in place if the program's own action `is_replaceable`, and else that action.
    fn reconcile(
        &mut self,
        signal: c_int,
        meaning: Meaning,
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
                let mut ours = Action::calling(HANDLER);
                // The program's handler runs inside ours, and must get the stack that it expects.
                if matches!(meaning, Meaning::Continues | Meaning::Resizes) {
                    ours = ours.on_the_stack_of(&own);
                }
                ours.install(signal);
            }
            (false, true) => _ = own.install(signal),
            _ => {}
        }
    }
}

/// While any lives, the observer is told before the process ends or stops, and when it goes on.
#[derive(Debug)]
pub(crate) struct ProcessWatch {
    process: u32,
}

impl ProcessWatch {
    /// `observer` must be async-signal-safe, and the same each time.
    pub(crate) fn begin(observer: fn(ProcessEvent)) -> Self {
        // `std::process::exit` runs no destructor.
        extern "C" fn at_exit() {
            handler::report(ProcessEvent::Exiting);
        }
        if OBSERVER.set(observer).is_ok() {
            // SAFETY: the function takes nothing, does not unwind, and lives as long as the program.
            unsafe { libc::atexit(at_exit) };
        }
        Users::update(|users| users.watches += 1);
        Self { process: std::process::id() }
    }
}

impl Drop for ProcessWatch {
    fn drop(&mut self) {
        if self.process == std::process::id() {
            Users::update(|users| users.watches = users.watches.saturating_sub(1));
        }
    }
}

/// Whether a resize of that terminal is sure to reach the handler.
pub(crate) fn sees_resizes(terminal: Identity) -> bool {
    terminal == Identity::Controlling && is_installed(libc::SIGWINCH)
}

pub(crate) fn signal_is_pending() -> bool {
    PENDING.load(SeqCst) != 0
}

/// While any lives, signals are deferred. Dropping the last one raises them again.
#[derive(Debug)]
pub(crate) struct SignalDeferral(SignalMask);

impl SignalDeferral {
    pub(crate) fn begin() -> Self {
        Users::update(|users| users.probes += 1);
        Self(SignalMask::job_control())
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
            for signal in HANDLED.iter().map(|&(signal, _)| signal).chain([libc::SIGCHLD]) {
                assert_eq!(libc::sigismember(&raw const action.sa_mask, signal), 1, "{signal}");
            }
        }
    }
}
