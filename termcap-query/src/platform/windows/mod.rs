//! The Windows console API, as offered by conhost and Windows Terminal.

mod input;
mod interrupts;
mod lock;
#[path = "../no_cache.rs"]
mod no_cache;
mod snapshot;
mod waiter;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::windows::io::{AsHandle, AsRawHandle, BorrowedHandle, RawHandle};
use std::process::ChildStdout;
use std::time::Duration;

use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::UI::WindowsAndMessaging::GetClassNameW;

use self::input::Input;
pub(crate) use self::interrupts::{
    ProcessWatch, SignalDeferral, SignalMask, other_threads_have_ended, signal_is_pending,
};
pub(crate) use self::lock::Lock;
pub(crate) use self::no_cache::CacheFile;
pub(crate) use self::snapshot::stdin_within;
pub(crate) use self::waiter::Waiter;
use super::wide::Widener;
use super::{Direction, Identity, RawMode};
use crate::sharing::snapshot::InputMode;
use crate::{Console, Error, Stream, Window};

#[derive(Debug)]
pub(crate) struct Device {
    input: Input,
    output: File,
    widener: Widener,
    /// Present while the modes are changed.
    modes: Option<Modes>,
}

/// The input's mode, then the output's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modes {
    original: [CONSOLE_MODE; 2],
    ours: [CONSOLE_MODE; 2],
}

impl Modes {
    pub(crate) fn changes_anything(&self) -> bool {
        self.original != self.ours
    }
}

const SEQUENCES: CONSOLE_MODE = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;

impl Device {
    pub(crate) fn controlling() -> Result<Self, Error> {
        // An MSYS pty is a pair of pipes. A console may be attached too, but nobody sees it.
        let stdin = io::stdin();
        let stdout = io::stdout();
        let stderr = io::stderr();
        let is_pty = |handle: BorrowedHandle<'_>| {
            handle.is_terminal() && mode(handle.as_raw_handle()).is_err()
        };
        if [stdin.as_handle(), stdout.as_handle(), stderr.as_handle()].into_iter().any(is_pty) {
            return Err(Error::Unsupported);
        }
        // Changing a mode takes both rights.
        let open = |name| {
            File::options().read(true).write(true).open(name).map_err(|_| Error::NotATerminal)
        };
        Ok(Self {
            input: Input::new(open("CONIN$")?),
            output: open("CONOUT$")?,
            widener: Widener::default(),
            modes: None,
        })
    }

    pub(crate) fn behind(_: Stream) -> Result<Self, Error> {
        Self::controlling()
    }

    /// The same console, with the same way back to its modes.
    pub(crate) fn try_clone(&self) -> Result<Self, Error> {
        Ok(Self {
            input: Input::new(self.input.file.try_clone()?),
            output: self.output.try_clone()?,
            widener: Widener::default(),
            modes: self.modes,
        })
    }

    /// Leaves it to a clone to restore the modes.
    pub(crate) fn forget_modes(&mut self) {
        self.modes = None;
    }

    pub(crate) fn identity(&self) -> Identity {
        Identity::Controlling
    }

    pub(crate) fn shows_messages(&self) -> bool {
        true
    }

    pub(crate) fn leave_raw_mode(&mut self) -> Result<(), Error> {
        self.restore()
    }

    pub(crate) fn return_to_raw_mode(&mut self) -> Result<(), Error> {
        self.enter(RawMode::Session)
    }

    /// A console has no queue of output.
    pub(crate) fn discard_output(&self) {}

    pub(crate) fn handle(&self) -> BorrowedHandle<'_> {
        self.input.file.as_handle()
    }

    /// Windows has no job control.
    pub(crate) fn is_foreground(&self) -> bool {
        true
    }

    pub(crate) fn is_controlling(&self) -> bool {
        true
    }

    pub(crate) fn window(&self) -> Window {
        window_behind(self.output.as_raw_handle())
    }

    /// Under any other terminal, the console's window is a hidden one of another class.
    pub(crate) fn console(&self) -> Option<Console> {
        let mut class = [0; 32];
        // SAFETY: the length given is the buffer's. A null window makes the call return 0.
        let len =
            unsafe { GetClassNameW(GetConsoleWindow(), class.as_mut_ptr(), class.len() as i32) };
        let class = class.get(..usize::try_from(len).ok()?)?;
        class.iter().copied().eq("ConsoleWindowClass".encode_utf16()).then_some(Console::Conhost)
    }

    pub(crate) fn try_lock(&self) -> Option<Lock> {
        Lock::try_take()
    }

    pub(crate) fn has_input(&self) -> Result<bool, Error> {
        Ok(self.input.has_keys()?)
    }

    pub(crate) fn wait(&self, direction: Direction, limit: Duration) -> Result<bool, Error> {
        Ok(direction == Direction::Write || self.input.wait(limit)?)
    }

    pub(crate) fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        self.input.read(buffer).map_err(|_| Error::Closed)
    }

    /// The console has no write with a timeout: this blocks while the user is selecting text.
    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        const MAX_WRITE: usize = 8192;
        let bytes = &bytes[..bytes.len().min(MAX_WRITE)];
        let units = self.widener.widen(bytes);
        let mut rest = &units[..];
        while !rest.is_empty() {
            let handle = self.output.as_raw_handle();
            let mut written = 0;
            // SAFETY: the handle is open, and the length given is the slice's.
            check(unsafe {
                WriteConsoleW(
                    handle,
                    rest.as_ptr(),
                    rest.len() as u32,
                    &raw mut written,
                    std::ptr::null(),
                )
            })?;
            if written == 0 {
                return Err(Error::Closed);
            }
            rest = rest.get(written as usize..).ok_or(Error::Closed)?;
        }
        Ok(bytes.len())
    }

    fn input_mode(&self) -> Result<InputMode, Error> {
        let [input, _] = self.current()?;
        Ok(match (input & ENABLE_LINE_INPUT != 0, input & ENABLE_ECHO_INPUT != 0) {
            (true, true) => InputMode::Canonical,
            (true, false) => InputMode::CanonicalWithoutEcho,
            (false, _) => InputMode::NonCanonical,
        })
    }

    pub(crate) fn enter(&mut self, raw_mode: RawMode) -> Result<(), Error> {
        let original = self.modes.map_or_else(|| self.current(), |modes| Ok(modes.original))?;
        self.change(Modes { original, ours: raw(original, raw_mode) })
    }

    pub(crate) fn heed_sequences(&mut self) -> Result<(), Error> {
        let [input, output] = self.current()?;
        let original = self.modes.map_or([input, output], |modes| modes.original);
        self.change(Modes { original, ours: [input, output | SEQUENCES] })
    }

    pub(crate) fn reenter_if_reset(&self) -> Result<(), Error> {
        match self.modes {
            Some(modes) if self.current()? == modes.original => Ok(self.set(modes.ours)?),
            _ => Ok(()),
        }
    }

    pub(crate) fn borrow_raw(&mut self) -> Result<Modes, Error> {
        let original = self.current()?;
        let ours = raw(original, RawMode::Session);
        self.set(ours).map(|()| Modes { original, ours }).map_err(Into::into)
    }

    /// Undoes our own changes, and keeps anyone else's.
    pub(crate) fn give_back(&mut self, Modes { original, ours }: Modes) -> Result<(), Error> {
        let current = self.current()?;
        let undone = |at: usize| {
            let ours_still = (original[at] ^ ours[at]) & !(current[at] ^ ours[at]);
            current[at] ^ ours_still
        };
        Ok(self.set([undone(0), undone(1)])?)
    }

    pub(crate) fn restore(&mut self) -> Result<(), Error> {
        self.modes.take().map_or(Ok(()), |modes| self.give_back(modes))
    }

    /// A console from before Windows 10 refuses the modes for sequences.
    fn change(&mut self, modes: Modes) -> Result<(), Error> {
        self.modes = Some(modes);
        self.set(modes.ours).map_err(|_| Error::Unsupported)
    }

    fn current(&self) -> io::Result<[CONSOLE_MODE; 2]> {
        Ok([mode(self.input.file.as_raw_handle())?, mode(self.output.as_raw_handle())?])
    }

    fn set(&self, [input, output]: [CONSOLE_MODE; 2]) -> io::Result<()> {
        let set = set_mode(self.output.as_raw_handle(), output);
        set_mode(self.input.file.as_raw_handle(), input).and(set)
    }
}

fn raw([input, output]: [CONSOLE_MODE; 2], raw_mode: RawMode) -> [CONSOLE_MODE; 2] {
    let cooked = match raw_mode {
        RawMode::Probe => ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT,
        RawMode::Session => ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_PROCESSED_INPUT,
    };
    [input & !cooked | ENABLE_VIRTUAL_TERMINAL_INPUT, output | SEQUENCES]
}

fn mode(handle: RawHandle) -> io::Result<CONSOLE_MODE> {
    let mut mode = 0;
    // SAFETY: `mode` is valid to write. A handle that is no console makes the call fail.
    check(unsafe { GetConsoleMode(handle, &raw mut mode) }).map(|()| mode)
}

fn set_mode(handle: RawHandle, mode: CONSOLE_MODE) -> io::Result<()> {
    // SAFETY: no memory is passed.
    check(unsafe { SetConsoleMode(handle, mode) })
}

fn check(succeeded: i32) -> io::Result<()> {
    if succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

pub(crate) fn sees_resizes(_: Identity) -> bool {
    false
}

/// An anonymous pipe cannot be read without the risk of waiting.
pub(crate) fn read_without_waiting(_: &mut ChildStdout) -> Result<Vec<u8>, Error> {
    Err(Error::Unsupported)
}

pub(crate) fn own_session() -> Option<i32> {
    None
}

pub(crate) fn window_of(stream: Stream) -> Window {
    window_behind(match stream {
        Stream::Stdout => io::stdout().as_raw_handle(),
        Stream::Stderr => io::stderr().as_raw_handle(),
    })
}

fn window_behind(handle: RawHandle) -> Window {
    let mut info = CONSOLE_SCREEN_BUFFER_INFO::default();
    // SAFETY: `info` is valid to write. A handle that is no console makes the call fail.
    if unsafe { GetConsoleScreenBufferInfo(handle, &raw mut info) } == 0 {
        return Window::default();
    }
    let span =
        |first: i16, last: i16| u16::try_from(i32::from(last) - i32::from(first) + 1).unwrap_or(0);
    Window::new(
        span(info.srWindow.Left, info.srWindow.Right),
        span(info.srWindow.Top, info.srWindow.Bottom),
    )
}

/// `Metadata::is_file` goes by attributes, which do not tell a pipe from a file.
pub(crate) fn is_file(handle: impl AsRawHandle) -> bool {
    use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, GetFileType};

    // SAFETY: no memory is passed, and a handle that is not open makes the call fail.
    unsafe { GetFileType(handle.as_raw_handle()) == FILE_TYPE_DISK }
}
