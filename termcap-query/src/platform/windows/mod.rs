//! The Windows console API, as offered by conhost and Windows Terminal.

mod input;
mod interrupts;
mod lock;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::windows::io::{AsHandle, AsRawHandle, BorrowedHandle, RawHandle};
use std::process::ChildStdout;
use std::time::Duration;

use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::UI::WindowsAndMessaging::GetClassNameW;

use self::input::Input;
pub(crate) use self::interrupts::{Deferral, signal_is_waiting};
pub(crate) use self::lock::Lock;
use super::wide::Widener;
use super::{Direction, Discipline};
use crate::{Console, Error, Stream, Window};

#[derive(Debug)]
pub(crate) struct Device {
    input: Input,
    output: File,
    widener: Widener,
    /// The input and output modes to go back to.
    original: Option<(CONSOLE_MODE, CONSOLE_MODE)>,
}

impl Device {
    pub(crate) fn controlling() -> Result<Self, Error> {
        // An MSYS pty is a pair of pipes. A console may be attached too, but nobody sees it.
        let (stdin, stdout, stderr) = (io::stdin(), io::stdout(), io::stderr());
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
            original: None,
        })
    }

    pub(crate) fn behind(_: Stream) -> Result<Self, Error> {
        Self::controlling()
    }

    pub(crate) fn handle(&self) -> BorrowedHandle<'_> {
        self.input.file.as_handle()
    }

    /// Windows has no job control.
    pub(crate) fn is_foreground(&self) -> bool {
        true
    }

    pub(crate) fn window(&self) -> Window {
        let mut info = CONSOLE_SCREEN_BUFFER_INFO::default();
        // SAFETY: the handle is open, and `info` is valid to write.
        if unsafe { GetConsoleScreenBufferInfo(self.output.as_raw_handle(), &raw mut info) } == 0 {
            return Window::default();
        }
        let span = |first: i16, last: i16| {
            u16::try_from(i32::from(last) - i32::from(first) + 1).unwrap_or(0)
        };
        Window::new(
            span(info.srWindow.Left, info.srWindow.Right),
            span(info.srWindow.Top, info.srWindow.Bottom),
        )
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
            let (handle, mut written) = (self.output.as_raw_handle(), 0);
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
            rest = rest.get(written as usize..).filter(|_| written > 0).ok_or(Error::Closed)?;
        }
        Ok(bytes.len())
    }

    pub(crate) fn enter(&mut self, discipline: Discipline) -> Result<(), Error> {
        let (input, output) = (self.input.file.as_raw_handle(), self.output.as_raw_handle());
        let original = match self.original {
            Some(original) => original,
            None => *self.original.insert((mode(input)?, mode(output)?)),
        };
        let cooked = match discipline {
            Discipline::Probe => ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT,
            Discipline::Session => ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT | ENABLE_PROCESSED_INPUT,
        };
        // A console from before Windows 10 refuses these.
        set_mode(output, original.1 | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING)
            .and_then(|()| set_mode(input, original.0 & !cooked | ENABLE_VIRTUAL_TERMINAL_INPUT))
            .map_err(|_| Error::Unsupported)
    }

    pub(crate) fn restore(&mut self) -> Result<(), Error> {
        let Some((input, output)) = self.original.take() else { return Ok(()) };
        let restored = set_mode(self.input.file.as_raw_handle(), input);
        Ok(set_mode(self.output.as_raw_handle(), output).and(restored)?)
    }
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

/// A process that is terminated runs no code, so there is nothing to arm.
#[derive(Debug)]
pub(crate) struct Rescue;

impl Rescue {
    pub(crate) fn arm(_: &Device) -> Self {
        Self
    }

    pub(crate) fn update(&self, _: &Device, _: &[u8]) {}
}

/// An anonymous pipe cannot be read without the risk of waiting.
pub(crate) fn read_without_waiting(_: ChildStdout) -> Result<Vec<u8>, Error> {
    Err(Error::Unsupported)
}
