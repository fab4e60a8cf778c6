//! Putting off signals until the terminal is restored.
//!
//! A mask would cover only one thread, so the handlers are swapped for one that takes a note.
//! When the last turn ends they are swapped back, and the signals are sent again.

use std::ffi::c_void;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::{fmt, mem, ptr};

use libc::{c_int, siginfo_t};

/// Those that end the process come first.
const DEFERRED: [c_int; 5] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGTSTP];

/// One bit for each signal that came, by its number.
static WAITING: AtomicU32 = AtomicU32::new(0);

/// The process in which a turn is under way, or 0. A forked child inherits the handlers, but not
/// the turn that would swap them back.
static LISTENER: AtomicU32 = AtomicU32::new(0);

/// How many turns are under way, and the program's own actions meanwhile.
static TURNS: Mutex<(usize, [Option<Action>; DEFERRED.len()])> =
    Mutex::new((0, [None; DEFERRED.len()]));

/// The actions that the handler stands in for, in a form that it may read.
static DISPLACED: [Displaced; DEFERRED.len()] = [const { Displaced::new() }; DEFERRED.len()];

pub(super) type Handler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);

/// What a signal does.
#[derive(Clone, Copy)]
pub(super) struct Action(libc::sigaction);

impl Action {
    pub(super) fn default() -> Self {
        // SAFETY: all zeros is a valid `sigaction`: `SIG_DFL`, an empty mask and no flags.
        Self(unsafe { mem::zeroed() })
    }

    /// Other threads' system calls carry on as if nothing had come. Go's runtime requires that
    /// every handler run on the alternate stack.
    pub(super) fn calling(handler: Handler) -> Self {
        Self::new(handler as _, libc::SA_RESTART | libc::SA_ONSTACK | libc::SA_SIGINFO)
    }

    fn new(handler: libc::sighandler_t, flags: c_int) -> Self {
        let Self(mut action) = Self::default();
        (action.sa_sigaction, action.sa_flags) = (handler, flags as _);
        Self(action)
    }

    pub(super) fn of(signal: c_int) -> Self {
        let mut current = Self::default();
        // SAFETY: a null action only reads, into valid memory.
        unsafe { libc::sigaction(signal, ptr::null(), &raw mut current.0) };
        current
    }

    /// Returns the action that it replaces.
    pub(super) fn install(self, signal: c_int) -> Self {
        let mut previous = Self::default();
        // SAFETY: both pointers are valid. The action is one that the system gave us, or has one
        // of this crate's handlers, which make only async-signal-safe calls.
        unsafe { libc::sigaction(signal, &raw const self.0, &raw mut previous.0) };
        previous
    }

    pub(super) fn is_default(&self) -> bool {
        self.0.sa_sigaction == libc::SIG_DFL
    }

    pub(super) fn calls(&self, handler: Handler) -> bool {
        self.0.sa_sigaction == handler as libc::sighandler_t
    }

    /// Calls its handler, if it has one, as a chain of handlers does.
    fn pass_on(&self, signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
        match self.0.sa_sigaction {
            libc::SIG_DFL | libc::SIG_IGN => {}
            // SAFETY: the system gave us this address as a handler, and the flag tells its form.
            handler if self.0.sa_flags & libc::SA_SIGINFO != 0 => unsafe {
                mem::transmute::<libc::sighandler_t, Handler>(handler)(signal, info, context)
            },
            // SAFETY: as above.
            handler => unsafe {
                mem::transmute::<libc::sighandler_t, extern "C" fn(c_int)>(handler)(signal)
            },
        }
    }
}

struct Displaced {
    handler: AtomicUsize,
    flags: AtomicI32,
    /// A handler was installed over ours, and goes on calling it as the one before.
    is_chained: AtomicBool,
}

impl Displaced {
    const fn new() -> Self {
        Self {
            handler: AtomicUsize::new(0),
            flags: AtomicI32::new(0),
            is_chained: AtomicBool::new(false),
        }
    }

    fn set(&self, action: Action) {
        if !self.is_chained.load(Ordering::SeqCst) && !action.calls(NOTE) {
            self.flags.store(action.0.sa_flags, Ordering::SeqCst);
            self.handler.store(action.0.sa_sigaction, Ordering::SeqCst);
        }
    }

    fn get(&self) -> Action {
        Action::new(self.handler.load(Ordering::SeqCst), self.flags.load(Ordering::SeqCst))
    }
}

/// One address for the handler, to compare with.
static NOTE: Handler = note;

extern "C" fn note(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let Some((_, displaced)) = DEFERRED.iter().zip(&DISPLACED).find(|(own, _)| **own == signal)
    else {
        return;
    };
    if !Action::of(signal).calls(NOTE) {
        displaced.get().pass_on(signal, info, context);
    } else if LISTENER.load(Ordering::SeqCst) == std::process::id() {
        WAITING.fetch_or(1 << signal, Ordering::SeqCst);
    } else {
        displaced.get().install(signal);
        // SAFETY: `raise` takes no memory. The signal is delivered when this handler returns.
        unsafe { libc::raise(signal) };
    }
}

pub(crate) fn signal_is_waiting() -> bool {
    WAITING.load(Ordering::SeqCst) != 0
}

/// Changes the action that `signal` has apart from turns, whether or not one is under way.
pub(super) fn replace_action(signal: c_int, change: impl FnOnce(&Action) -> Option<Action>) {
    let mut turns = TURNS.lock().unwrap_or_else(PoisonError::into_inner);
    let saved = DEFERRED
        .iter()
        .zip(&mut turns.1)
        .find(|(own, _)| **own == signal)
        .and_then(|(_, saved)| saved.as_mut());
    match saved {
        Some(saved) => *saved = change(saved).unwrap_or(*saved),
        None => _ = change(&Action::of(signal)).map(|action| action.install(signal)),
    }
}

#[derive(Debug)]
pub(crate) struct Deferral(Unstoppable);

impl Deferral {
    pub(crate) fn begin() -> Self {
        let mut turns = TURNS.lock().unwrap_or_else(PoisonError::into_inner);
        let process = std::process::id();
        if LISTENER.swap(process, Ordering::SeqCst) != process {
            WAITING.store(0, Ordering::SeqCst);
            turns.0 = 0;
            for ((signal, displaced), saved) in
                DEFERRED.into_iter().zip(&DISPLACED).zip(&mut turns.1)
            {
                let own = Action::calling(NOTE).install(signal);
                displaced.set(own);
                let own = if own.calls(NOTE) { displaced.get() } else { own };
                *saved = Some(own).filter(|own| own.0.sa_sigaction != libc::SIG_IGN);
                if saved.is_none() {
                    own.install(signal);
                }
            }
        }
        turns.0 += 1;
        Self(Unstoppable::begin())
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        let mut turns = TURNS.lock().unwrap_or_else(PoisonError::into_inner);
        turns.0 -= 1;
        if turns.0 > 0 {
            return;
        }
        for ((signal, displaced), own) in
            DEFERRED.into_iter().zip(&DISPLACED).zip(mem::take(&mut turns.1))
        {
            // If another thread has installed a handler meanwhile, that one stays.
            if let Some(newer) =
                own.map(|own| own.install(signal)).filter(|replaced| !replaced.calls(NOTE))
            {
                newer.install(signal);
                displaced.is_chained.fetch_or(!newer.is_default(), Ordering::SeqCst);
            }
        }
        LISTENER.store(0, Ordering::SeqCst);
        let waiting = WAITING.swap(0, Ordering::SeqCst);
        drop(turns);
        for signal in DEFERRED.into_iter().filter(|signal| waiting >> signal & 1 == 1) {
            // `raise` takes effect before it returns, but only if this thread accepts the signal.
            // SAFETY: the mask is initialised, and the other calls take no memory.
            unsafe {
                match libc::sigismember(&raw const self.0.previous, signal) {
                    1 => libc::kill(libc::getpid(), signal),
                    _ => libc::raise(signal),
                };
            }
        }
    }
}

/// While it lives, this thread is not stopped for touching the tty from the background.
pub(super) struct Unstoppable {
    previous: libc::sigset_t,
    /// The mask must be put back by the thread that changed it.
    not_send: PhantomData<*const ()>,
}

impl Unstoppable {
    pub(super) fn begin() -> Self {
        // SAFETY: zeroed sets are valid, and every pointer is to one of them.
        unsafe {
            let (mut blocked, mut previous) = (mem::zeroed(), mem::zeroed());
            libc::sigemptyset(&raw mut blocked);
            libc::sigaddset(&raw mut blocked, libc::SIGTTOU);
            libc::sigaddset(&raw mut blocked, libc::SIGTTIN);
            libc::pthread_sigmask(libc::SIG_BLOCK, &raw const blocked, &raw mut previous);
            Self { previous, not_send: PhantomData }
        }
    }
}

impl Drop for Unstoppable {
    fn drop(&mut self) {
        // SAFETY: the mask is the one that the system gave us.
        unsafe {
            libc::pthread_sigmask(libc::SIG_SETMASK, &raw const self.previous, ptr::null_mut())
        };
    }
}

impl fmt::Debug for Unstoppable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Unstoppable")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Go's runtime ends a process whose handler runs on a goroutine's stack.
    #[test]
    fn handlers_run_on_the_alternate_stack() {
        let _deferral = Deferral::begin();
        let action = Action::of(libc::SIGTERM);
        assert!(!action.is_default() && action.0.sa_flags & libc::SA_ONSTACK != 0);
    }
}
