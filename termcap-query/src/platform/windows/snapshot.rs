//! What the console and the standard streams show of the programs on either side of this one.

use std::io;
use std::os::windows::io::{AsRawHandle, RawHandle};
use std::ptr::null_mut;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_PIPE, GetFileType};
use windows_sys::Win32::System::Console::GetConsoleProcessList;
use windows_sys::Win32::System::Pipes::PeekNamedPipe;

use super::Device;
use crate::sharing::snapshot::{Snapshot, Stdin, Stdout};
use crate::{Deadline, Error};

/// How long a look at the input pipe may take, and the pause between two looks.
const PEEK_LIMIT: Duration = Duration::from_millis(10);

/// The look that has not returned yet, if there is one.
static PEEKING: Mutex<Option<Receiver<Stdin>>> = Mutex::new(None);

/// What standard input holds, after waiting up to `limit` for data if it is an empty pipe.
pub(crate) fn stdin_within(limit: Duration) -> Stdin {
    let deadline = Deadline::after(limit);
    while is_pipe(io::stdin().as_raw_handle()) && peek() == Stdin::EmptyPipe {
        if deadline.has_passed() {
            return Stdin::EmptyPipe;
        }
        std::thread::sleep(PEEK_LIMIT.min(deadline.remaining()));
    }
    Stdin::Other
}

/// Windows queues the calls on a pipe, so `PeekNamedPipe` blocks for as long as another thread is
/// blocked in a read. It therefore runs on a thread of its own, and never on more than one.
fn peek() -> Stdin {
    let mut peeking = PEEKING.lock().unwrap_or_else(PoisonError::into_inner);
    let receiver = peeking.take().unwrap_or_else(|| {
        let (sender, receiver) = mpsc::channel();
        _ = std::thread::Builder::new().spawn(move || sender.send(peek_blocking()));
        receiver
    });
    match receiver.recv_timeout(PEEK_LIMIT) {
        Ok(stdin) => stdin,
        Err(RecvTimeoutError::Disconnected) => Stdin::Other,
        Err(RecvTimeoutError::Timeout) => {
            *peeking = Some(receiver);
            Stdin::EmptyPipe
        }
    }
}

/// At the pipe's end, the call fails.
fn peek_blocking() -> Stdin {
    let input = io::stdin().as_raw_handle();
    let mut waiting = 0;
    // SAFETY: nothing is read, and `waiting` is valid to write.
    let is_open =
        unsafe { PeekNamedPipe(input, null_mut(), 0, null_mut(), &raw mut waiting, null_mut()) };
    if is_open != 0 && waiting == 0 { Stdin::EmptyPipe } else { Stdin::Other }
}

impl Device {
    /// The console tells only how many processes share it. Two are this one and its shell.
    pub(crate) fn snapshot(&self, stdin: Stdin) -> Result<Snapshot, Error> {
        let mut first = 0;
        // SAFETY: the list has room for one, as the call is told. It returns the whole count.
        let mut count = || unsafe { GetConsoleProcessList(&raw mut first, 1) };
        let has_reader = is_pipe(io::stdout().as_raw_handle()) && count() > 2;
        let stdout = if has_reader { Stdout::Pipe } else { Stdout::Terminal };
        let snapshot = Snapshot { stdin, stdout, ..Snapshot::alone(self.input_mode()?) };
        Ok(Snapshot { processes: snapshot.implied_processes(), ..snapshot })
    }
}

fn is_pipe(handle: RawHandle) -> bool {
    // SAFETY: no memory is passed, and a handle that is not open makes the call fail.
    unsafe { GetFileType(handle) == FILE_TYPE_PIPE }
}
