//! What the standard streams show of the programs on either side of this one.

use std::io;
use std::os::windows::io::{AsRawHandle, RawHandle};
use std::ptr::null_mut;

use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_PIPE, GetFileType};
use windows_sys::Win32::System::Console::GetConsoleProcessList;
use windows_sys::Win32::System::Pipes::PeekNamedPipe;

use super::Device;
use crate::platform::Neighbours;

impl Device {
    /// Whether standard input is a pipe with no data and no end yet. At its end, peeking fails.
    pub(crate) fn input_pipe_is_idle(&self) -> bool {
        let (input, mut waiting) = (io::stdin().as_raw_handle(), 0);
        // SAFETY: nothing is read, and `waiting` is valid to write.
        let mut peek = || unsafe {
            PeekNamedPipe(input, null_mut(), 0, null_mut(), &raw mut waiting, null_mut())
        };
        is_pipe(input) && peek() != 0 && waiting == 0
    }

    /// The console tells only how many processes share it. Two are this one and its shell.
    pub(crate) fn neighbours(&self) -> Neighbours {
        let mut first = 0;
        // SAFETY: the list has room for one, as the call is told. It returns the whole count.
        let mut count = || unsafe { GetConsoleProcessList(&raw mut first, 1) };
        if is_pipe(io::stdout().as_raw_handle()) && count() > 2 {
            Neighbours::Stirring
        } else {
            Neighbours::None
        }
    }

    pub(crate) fn is_deaf(&self) -> bool {
        false
    }
}

fn is_pipe(handle: RawHandle) -> bool {
    // SAFETY: no memory is passed, and a handle that is not open makes the call fail.
    unsafe { GetFileType(handle) == FILE_TYPE_PIPE }
}
