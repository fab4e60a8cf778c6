//! A lock that a signal handler may take.

use std::cell::UnsafeCell;
use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::system::{SignalMask, other_threads_have_ended};
use crate::Deadline;

const RETRY: Duration = Duration::from_micros(100);

/// A thread blocks signals while it has the lock, so a handler never waits for the thread that it
/// interrupted. That thread may have the allocator's lock, so nothing may allocate under this one.
pub(crate) struct SignalLock<T> {
    is_locked: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: the value is reached only through a guard, and there is one guard at a time.
unsafe impl<T: Send> Sync for SignalLock<T> {}

/// As with a `Mutex`, so that a session can be used inside `catch_unwind`.
impl<T> std::panic::RefUnwindSafe for SignalLock<T> {}

/// `M` is a [`SignalMask`], or a reference to one.
pub(crate) struct Guard<'a, T, M> {
    lock: &'a SignalLock<T>,
    _mask: M,
}

impl<T> SignalLock<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self { is_locked: AtomicBool::new(false), value: UnsafeCell::new(value) }
    }

    pub(crate) fn lock(&self) -> Guard<'_, T, SignalMask> {
        let mask = SignalMask::all();
        while !self.try_take() {
            std::thread::sleep(RETRY);
        }
        Guard { lock: self, _mask: mask }
    }

    /// For a signal handler, whose stack is too small for a mask in each guard.
    pub(crate) fn lock_within<'a>(
        &'a self,
        mask: &'a SignalMask,
        deadline: Deadline,
    ) -> Option<Guard<'a, T, &'a SignalMask>> {
        while !self.try_take() {
            if deadline.has_passed() {
                return None;
            }
            std::thread::sleep(RETRY);
        }
        Some(Guard { lock: self, _mask: mask })
    }

    fn try_take(&self) -> bool {
        !self.is_locked.swap(true, Ordering::Acquire) || other_threads_have_ended()
    }
}

impl<T, M> Deref for Guard<'_, T, M> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: this is the only guard.
        unsafe { &*self.lock.value.get() }
    }
}

impl<T, M> DerefMut for Guard<'_, T, M> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: this is the only guard.
        unsafe { &mut *self.lock.value.get() }
    }
}

impl<T, M> Drop for Guard<'_, T, M> {
    fn drop(&mut self) {
        self.lock.is_locked.store(false, Ordering::Release);
    }
}

impl<T> fmt::Debug for SignalLock<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SignalLock")
    }
}
