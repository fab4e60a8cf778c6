//! Keeping every core busy, so that a process which is ready to run has to wait.

use std::sync::atomic::{AtomicBool, Ordering};

const THREADS_PER_CORE: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Load {
    Idle,
    Busy,
}

impl Load {
    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        /// Stops the threads, even if `work` panics.
        struct Stop<'a>(&'a AtomicBool);

        impl Drop for Stop<'_> {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }

        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self == Self::Busy { cores * THREADS_PER_CORE } else { 0 };
        let is_over = AtomicBool::new(false);
        std::thread::scope(|scope| {
            let _stop = Stop(&is_over);
            for _ in 0..threads {
                scope.spawn(|| {
                    while !is_over.load(Ordering::Relaxed) {
                        std::hint::spin_loop();
                    }
                });
            }
            work()
        })
    }
}
