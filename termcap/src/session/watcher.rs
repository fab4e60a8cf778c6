//! The thread that waits for events on behalf of event loops and streams.

use std::io;
use std::sync::Arc;
use std::task::Waker;

use termcap_query::Holder;

use super::shared::Shared;
use super::state::State;

/// Starts the thread, unless it is running.
pub(super) fn start(shared: &Arc<Shared>, state: &mut State) -> io::Result<()> {
    if !state.has_watcher {
        let shared = Arc::clone(shared);
        std::thread::Builder::new().name("termcap events".into()).spawn(move || watch(&shared))?;
        state.has_watcher = true;
    }
    Ok(())
}

/// The bell that rings while there are events. `None` if the system has no socket or thread to spare.
#[cfg(unix)]
pub(super) fn bell(shared: &Arc<Shared>) -> Option<&termcap_query::Bell> {
    let create = || {
        let bell = Arc::new(termcap_query::Bell::new().ok()?);
        let mut state = shared.lock();
        start(shared, &mut state).ok()?;
        state.audience.bell = Some(Arc::clone(&bell));
        shared.wake_all(&mut state);
        Some(bell)
    };
    shared.bell.get_or_init(create).as_deref()
}

/// It reads the terminal only while somebody is waiting, and takes no event itself.
fn watch(shared: &Shared) {
    let mut state = shared.lock();
    loop {
        let is_wanted = state.audience.is_waiting();
        // An error shows again to whoever is woken.
        let is_ready = is_wanted && shared.look_for_event(&mut state).unwrap_or(true);
        if is_ready {
            state.audience.set_readable();
            let wakers = state.audience.take_wakers();
            if !wakers.is_empty() {
                drop(state);
                wakers.into_iter().for_each(Waker::wake);
                state = shared.lock();
                continue;
            }
        }
        if state.catch_up() == Holder::Nobody && (is_ready || !is_wanted) {
            return;
        }
        state = if is_wanted && !is_ready {
            let limit = state.time_to_next_event();
            shared.wait(state, limit)
        } else {
            shared.sleep(state)
        };
    }
}
