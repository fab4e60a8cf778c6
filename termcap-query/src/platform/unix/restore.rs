//! Restoring a terminal that a session holds when a signal ends or stops the process, and taking it
//! again when the process continues.

use std::os::fd::AsFd;
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};
use std::sync::{Arc, Once};

use super::Device;
use super::descriptor::Descriptor;
use super::modes::Modes;
use super::signals::{self, JobControlMask};
use crate::platform::RestoreSequences;

/// Whoever swaps the pointer out owns the value, so a handler never sees one that is being freed.
static HELD: AtomicPtr<HeldTerminal> = AtomicPtr::new(ptr::null_mut());

static ARMED: AtomicBool = AtomicBool::new(false);
static HOLDS_CONTROLLING: AtomicBool = AtomicBool::new(false);
static AWAY: AtomicBool = AtomicBool::new(false);
static RETURNED: AtomicBool = AtomicBool::new(false);

struct HeldTerminal {
    descriptor: Arc<Descriptor>,
    modes: Option<Modes>,
    sequences: RestoreSequences,
    /// A forked child inherits this value, but must leave the terminal to its parent.
    process: u32,
}

/// Only one terminal at a time is restored on a signal: the first that is held.
#[derive(Debug)]
pub(crate) enum SignalRestore {
    Armed,
    Idle,
}

impl SignalRestore {
    pub(crate) fn arm(device: &Device) -> Self {
        if ARMED.swap(true, SeqCst) {
            return Self::Idle;
        }
        AWAY.store(false, SeqCst);
        RETURNED.store(false, SeqCst);
        let armed = Self::Armed;
        armed.update(device, RestoreSequences::default());
        signals::begin_session();
        // `std::process::exit` runs no destructor.
        extern "C" fn leave_at_exit() {
            SignalRestore::leave();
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

    pub(crate) fn update(&self, device: &Device, sequences: RestoreSequences) {
        if let Self::Armed = self {
            let descriptor = Arc::clone(&device.descriptor);
            let modes = device.modes.clone().or_else(|| Modes::unchanged(descriptor.as_fd()).ok());
            HOLDS_CONTROLLING.store(descriptor.is_controlling(), SeqCst);
            let held = HeldTerminal { descriptor, modes, sequences, process: std::process::id() };
            publish(Box::into_raw(Box::new(held)));
        }
    }

    /// Restores the terminal now, from outside a signal handler.
    pub(crate) fn leave() {
        let _mask = JobControlMask::begin();
        leave();
    }

    pub(crate) fn is_away(&self) -> bool {
        matches!(self, Self::Armed) && AWAY.load(SeqCst)
    }

    pub(crate) fn has_returned(&self) -> bool {
        if self.is_away() && !std::thread::panicking() {
            resume();
        }
        matches!(self, Self::Armed) && RETURNED.swap(false, SeqCst)
    }
}

impl Drop for SignalRestore {
    fn drop(&mut self) {
        if let Self::Armed = self {
            signals::end_session();
            publish(ptr::null_mut());
            ARMED.store(false, SeqCst);
        }
    }
}

/// Undoes the session's sequences and modes. It is async-signal-safe, and needs SIGTTOU blocked.
pub(super) fn leave() {
    with_held(|held| {
        if !AWAY.swap(true, SeqCst) {
            _ = held.descriptor.write(&held.sequences.leaving);
            if let Some(modes) = &held.modes {
                _ = modes.force_restore(&held.descriptor);
            }
        }
    });
}

/// Sets the session's modes again, since the shell sets its own while a job is stopped, even by a
/// signal that cannot be caught. It is async-signal-safe.
pub(super) fn resume() {
    with_held(|held| {
        if held.descriptor.is_controlling() && !held.descriptor.is_foreground() {
            return;
        }
        if let Some(modes) = &held.modes {
            _ = modes.resume(&held.descriptor);
        }
        if AWAY.swap(false, SeqCst) {
            _ = held.descriptor.write(&held.sequences.returning);
        }
        RETURNED.store(true, SeqCst);
        super::waiter::wake_for_signal();
    });
}

fn publish(held: *mut HeldTerminal) {
    let old = HELD.swap(held, SeqCst);
    if !old.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the swap made this its only owner.
        drop(unsafe { Box::from_raw(old) });
    }
}

/// If a newer value is published meanwhile, this one is leaked, as a handler may not free.
fn with_held(act: fn(&HeldTerminal)) {
    let pointer = HELD.swap(ptr::null_mut(), SeqCst);
    // SAFETY: the swap made this the only owner.
    if let Some(held) = unsafe { pointer.as_ref() } {
        if ARMED.load(SeqCst) && held.process == std::process::id() {
            act(held);
        }
        _ = HELD.compare_exchange(ptr::null_mut(), pointer, SeqCst, SeqCst);
    }
}
