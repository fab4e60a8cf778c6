//! Taking turns at one console, through a mutex named after its window.

use std::ptr;

use windows_sys::Win32::Foundation::{CloseHandle, HANDLE, WAIT_TIMEOUT};
use windows_sys::Win32::System::Console::GetConsoleWindow;
use windows_sys::Win32::System::Threading::{CreateMutexW, ReleaseMutex, WaitForSingleObject};

/// Null if the mutex could not be made, in which case nobody is kept out. The raw handle keeps
/// the lock on its thread, as Windows requires.
#[derive(Debug)]
pub(crate) struct Lock(HANDLE);

impl Lock {
    pub(super) fn try_take() -> Option<Self> {
        // SAFETY: no memory is passed.
        let window = unsafe { GetConsoleWindow() };
        let name: Vec<u16> = format!("Local\\termcap-{window:p}\0").encode_utf16().collect();
        // SAFETY: the name ends in a zero and outlives the call.
        let lock = Self(unsafe { CreateMutexW(ptr::null(), 0, name.as_ptr()) });
        // SAFETY: the handle is ours. A null one makes the call fail, which is not a timeout.
        (unsafe { WaitForSingleObject(lock.0, 0) } != WAIT_TIMEOUT).then_some(lock)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if !self.0.is_null() {
            // SAFETY: the handle is ours, and is not used again. Releasing a mutex that this
            // thread does not own merely fails.
            unsafe {
                ReleaseMutex(self.0);
                CloseHandle(self.0);
            }
        }
    }
}
