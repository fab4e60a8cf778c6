//! Restoring a terminal that is held raw when a signal kills the process.
//!
//! Only signals left at their default are touched. A program with a handler of its own ends in
//! its own way, and its destructors do the restoring.

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

use libc::c_int;

use super::Device;
use super::descriptor::Descriptor;
use super::modes::Modes;
use super::signals::{Action, Handler, Unstoppable, replace_action};

/// A panic ends in the last of these when it does not unwind.
const FATAL: [c_int; 5] = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGABRT];

/// Whoever swaps the pointer out owns the plan, so a handler never sees one that is being freed.
static PLAN: AtomicPtr<Plan> = AtomicPtr::new(ptr::null_mut());

static ARMED: AtomicBool = AtomicBool::new(false);

static RESCUE: Handler = rescue;

struct Plan {
    descriptor: Arc<Descriptor>,
    modes: Option<Modes>,
    last_words: Box<[u8]>,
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
        if ARMED.swap(true, Ordering::SeqCst) {
            return Self::Idle;
        }
        let armed = Self::Armed;
        armed.update(device, &[]);
        for signal in FATAL {
            replace_action(signal, |action| action.is_default().then(|| Action::calling(RESCUE)));
        }
        armed
    }

    pub(crate) fn update(&self, device: &Device, last_words: &[u8]) {
        if let Self::Armed = self {
            let (descriptor, modes) = (Arc::clone(&device.descriptor), device.modes.clone());
            let plan = Plan {
                descriptor,
                modes,
                last_words: last_words.into(),
                process: std::process::id(),
            };
            publish(Box::into_raw(Box::new(plan)));
        }
    }
}

impl Drop for Rescue {
    fn drop(&mut self) {
        if let Self::Armed = self {
            for signal in FATAL {
                replace_action(signal, |action| action.calls(RESCUE).then(Action::default));
            }
            publish(ptr::null_mut());
            ARMED.store(false, Ordering::SeqCst);
        }
    }
}

fn publish(plan: *mut Plan) {
    let old = PLAN.swap(plan, Ordering::SeqCst);
    if !old.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the swap made this its only owner.
        drop(unsafe { Box::from_raw(old) });
    }
}

extern "C" fn rescue(signal: c_int) {
    // A handler installed later may call this one in passing. The program then means to live.
    if !Action::of(signal).calls(RESCUE) {
        return;
    }
    // SAFETY: the swap made this the only owner. The plan is leaked, as a handler may not free.
    let plan = unsafe { PLAN.swap(ptr::null_mut(), Ordering::SeqCst).as_ref() };
    if let Some(plan) = plan.filter(|plan| plan.process == std::process::id()) {
        let _unstoppable = Unstoppable::begin();
        _ = plan.descriptor.write(&plan.last_words);
        _ = plan.modes.as_ref().map(|modes| modes.restore(&plan.descriptor));
    }
    Action::default().install(signal);
    // SAFETY: `raise` takes no memory. The signal is delivered when this handler returns.
    unsafe { libc::raise(signal) };
}
