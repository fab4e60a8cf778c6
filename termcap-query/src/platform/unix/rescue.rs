//! Leaving a terminal that is held raw when a signal ends or stops the process, and taking it again
//! when the process goes on.
//!
//! Only signals left at their default are touched. A program with a handler of its own ends in
//! its own way, and its destructors do the restoring.

use std::ffi::c_void;
use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};
use std::sync::{Arc, Once};
use std::{mem, ptr};

use libc::{c_int, siginfo_t};

use super::Device;
use super::descriptor::Descriptor;
use super::modes::Modes;
use super::signals::{Action, Handler, Unstoppable, replace_action};
use crate::platform::Words;

/// A panic ends in SIGABRT when it does not unwind.
const WATCHED: [c_int; 7] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGTERM,
    libc::SIGABRT,
    libc::SIGTSTP,
    libc::SIGCONT,
];

/// Whoever swaps the pointer out owns the plan, so a handler never sees one that is being freed.
static PLAN: AtomicPtr<Plan> = AtomicPtr::new(ptr::null_mut());

static ARMED: AtomicBool = AtomicBool::new(false);
static HOLDS_CONTROLLING: AtomicBool = AtomicBool::new(false);
static AWAY: AtomicBool = AtomicBool::new(false);
static RETURNED: AtomicBool = AtomicBool::new(false);

static RESCUE: Handler = rescue;

struct Plan {
    descriptor: Arc<Descriptor>,
    modes: Option<Modes>,
    words: Words,
    /// A forked child inherits the handler, but not the terminal's care.
    process: u32,
}

/// Only one terminal at a time is looked after: the first.
#[derive(Debug)]
pub(crate) enum Rescue {
    Armed,
    Idle,
}

impl Rescue {
    pub(crate) fn arm(device: &Device) -> Self {
        if ARMED.swap(true, SeqCst) {
            return Self::Idle;
        }
        AWAY.store(false, SeqCst);
        RETURNED.store(false, SeqCst);
        let armed = Self::Armed;
        armed.update(device, Words::default());
        for signal in WATCHED {
            replace_action(signal, |action| action.is_default().then(|| Action::calling(RESCUE)));
        }
        static AT_EXIT: Once = Once::new();
        // SAFETY: the function takes nothing, does not unwind, and lives as long as the program.
        AT_EXIT.call_once(|| _ = unsafe { libc::atexit(leave_at_exit) });
        armed
    }

    /// Whether this process holds its controlling terminal.
    pub(crate) fn is_armed() -> bool {
        ARMED.load(SeqCst) && HOLDS_CONTROLLING.load(SeqCst)
    }

    pub(crate) fn update(&self, device: &Device, words: Words) {
        if let Self::Armed = self {
            let descriptor = Arc::clone(&device.descriptor);
            let modes = device.modes.clone().or_else(|| Modes::unchanged(descriptor.as_fd()).ok());
            HOLDS_CONTROLLING.store(descriptor.is_controlling(), SeqCst);
            publish(Box::into_raw(Box::new(Plan {
                descriptor,
                modes,
                words,
                process: std::process::id(),
            })));
        }
    }

    /// Safe in a signal handler.
    pub(crate) fn leave() {
        with_plan(|plan| {
            if !AWAY.swap(true, SeqCst) {
                let _unstoppable = Unstoppable::begin();
                _ = plan.descriptor.write(&plan.words.leaving);
                _ = plan.modes.as_ref().map(|modes| modes.abandon(&plan.descriptor));
            }
        });
    }

    pub(crate) fn is_away(&self) -> bool {
        matches!(self, Self::Armed) && AWAY.load(SeqCst)
    }

    pub(crate) fn has_returned(&self) -> bool {
        if self.is_away() && !std::thread::panicking() {
            come_back();
        }
        matches!(self, Self::Armed) && RETURNED.swap(false, SeqCst)
    }
}

impl Drop for Rescue {
    fn drop(&mut self) {
        if let Self::Armed = self {
            for signal in WATCHED {
                replace_action(signal, |action| action.calls(RESCUE).then(Action::default));
            }
            publish(ptr::null_mut());
            ARMED.store(false, SeqCst);
        }
    }
}

fn publish(plan: *mut Plan) {
    let old = PLAN.swap(plan, SeqCst);
    if !old.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the swap made this its only owner.
        drop(unsafe { Box::from_raw(old) });
    }
}

/// If a newer plan is published meanwhile, this one is leaked, as a handler may not free.
fn with_plan(act: impl FnOnce(&Plan)) {
    let pointer = PLAN.swap(ptr::null_mut(), SeqCst);
    // SAFETY: the swap made this the only owner.
    if let Some(plan) = unsafe { pointer.as_ref() } {
        if ARMED.load(SeqCst) && plan.process == std::process::id() {
            act(plan);
        }
        _ = PLAN.compare_exchange(ptr::null_mut(), pointer, SeqCst, SeqCst);
    }
}

/// The shell sets modes of its own while a job is stopped, even by a signal that cannot be caught.
fn come_back() {
    with_plan(|plan| {
        if plan.descriptor.is_controlling() && !plan.descriptor.is_foreground() {
            return;
        }
        _ = plan.modes.as_ref().map(|modes| modes.resume(&plan.descriptor));
        if AWAY.swap(false, SeqCst) {
            _ = plan.descriptor.write(&plan.words.returning);
        }
        RETURNED.store(true, SeqCst);
    });
}

/// `std::process::exit` runs no destructor.
extern "C" fn leave_at_exit() {
    Rescue::leave();
}

extern "C" fn rescue(signal: c_int, _: *mut siginfo_t, _: *mut c_void) {
    if signal == libc::SIGCONT {
        return come_back();
    }
    // A handler installed later may call this one in passing. The program then means to live.
    if !Action::of(signal).calls(RESCUE) {
        return;
    }
    Rescue::leave();
    Action::default().install(signal);
    // SAFETY: a zeroed set is valid, and the other calls take no memory.
    unsafe {
        let mut own = mem::zeroed();
        libc::sigemptyset(&raw mut own);
        libc::sigaddset(&raw mut own, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &raw const own, ptr::null_mut());
        libc::raise(signal);
    }
    // Only a stop gets here, when it is over.
    Action::calling(RESCUE).install(signal);
}
