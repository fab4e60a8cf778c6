//! Every terminal that the process holds, and telling them what happens to the process.

use std::sync::{Arc, Mutex, Once, PoisonError};
use std::{mem, panic, thread};

use super::custody::{Absence, Event, Holder};
use super::shared::Shared;
use super::terminal::{RESTORE_TIMEOUT, Terminal};
use crate::platform::{Identity, ProcessEvent, SignalLock, SignalMask};
use crate::{Deadline, Error};

/// The list as ordinary code reads and changes it.
static HOLDS: Mutex<Vec<Arc<Shared>>> = Mutex::new(Vec::new());

/// A copy for signal handlers. It is replaced whole, so that nothing allocates while it is locked.
static FOR_HANDLERS: SignalLock<Vec<Arc<Shared>>> = SignalLock::new(Vec::new());

/// The hold through which this process uses that terminal. One that is lent does not count, since
/// the borrower may be a library in the same process.
pub(super) fn find(identity: impl Fn() -> Identity) -> Option<Arc<Shared>> {
    find_among(&HOLDS.lock().unwrap_or_else(PoisonError::into_inner), identity)
}

fn find_among(holds: &[Arc<Shared>], identity: impl Fn() -> Identity) -> Option<Arc<Shared>> {
    let is_in_use = |hold: &&Arc<Shared>| {
        !hold.is_inherited()
            && hold.identity == identity()
            && hold.terminal.lock().standing().holder != Holder::Borrower
    };
    holds.iter().find(is_in_use).cloned()
}

pub(super) fn add(new: &Arc<Shared>) -> Result<(), Error> {
    leave_for_panics();
    let mut holds = HOLDS.lock().unwrap_or_else(PoisonError::into_inner);
    if find_among(&holds, || new.identity).is_some() {
        return Err(Error::AlreadyHeld);
    }
    holds.push(Arc::clone(new));
    publish(holds.clone());
    Ok(())
}

pub(super) fn remove(old: &Arc<Shared>) {
    let mut holds = HOLDS.lock().unwrap_or_else(PoisonError::into_inner);
    holds.retain(|hold| !Arc::ptr_eq(hold, old));
    publish(holds.clone());
}

fn publish(holds: Vec<Arc<Shared>>) {
    let mut published = FOR_HANDLERS.lock();
    let older = mem::replace(&mut *published, holds);
    drop(published);
    drop(older);
}

/// It is async-signal-safe.
pub(super) fn on_process_event(event: ProcessEvent) {
    for_each_terminal(&|_, terminal| {
        let job = terminal.job();
        match event {
            ProcessEvent::Stopping => terminal.handle(Event::Begin(Absence::Stop)),
            ProcessEvent::Dying => terminal.handle(Event::Begin(Absence::Death)),
            ProcessEvent::Woken => {
                terminal.handle(Event::Finish(Absence::Stop));
                terminal.handle(Event::Use(job));
            }
            ProcessEvent::Survived => {
                terminal.handle(Event::Finish(Absence::Death));
                terminal.handle(Event::Use(job));
            }
            ProcessEvent::Continued => terminal.handle(Event::Continue(job)),
            ProcessEvent::Exiting => terminal.handle(Event::End),
            ProcessEvent::Resized => {}
        }
    });
}

/// Also wakes each terminal's reader. It gives up on a lock that is never released, as when the
/// thread that has it is the one that crashed.
fn for_each_terminal(act: &dyn Fn(&Shared, &mut Terminal)) {
    let deadline = Deadline::after(RESTORE_TIMEOUT * 2);
    let mask = SignalMask::all();
    let Some(holds) = FOR_HANDLERS.lock_within(&mask, deadline) else { return };
    for hold in &*holds {
        if hold.is_inherited() {
            continue;
        }
        if let Some(mut terminal) = hold.terminal.lock_within(&mask, deadline) {
            act(hold, &mut terminal);
        }
        hold.waiter.wake();
    }
}

/// A message that is printed on the alternate screen vanishes with it, and one on the main screen
/// may be drawn over.
fn leave_for_panics() {
    fn tell(event: Event) {
        for_each_terminal(&|hold, terminal| {
            if hold.shows_messages {
                terminal.handle(event);
            }
        });
    }
    static HOOKED: Once = Once::new();
    // Changing the hook during a panic would be another panic.
    if thread::panicking() {
        return;
    }
    HOOKED.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            tell(Event::Begin(Absence::Panic));
            earlier(info);
            if cfg!(panic = "unwind") {
                tell(Event::Finish(Absence::Panic));
            }
        }));
    });
}
