//! Console input records as bytes, with a timeout.
//!
//! `ReadConsole` would block when the only records waiting are not keys, so records are read.

use std::fs::File;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::time::Duration;

use windows_sys::Win32::Foundation::{WAIT_OBJECT_0, WAIT_TIMEOUT};
use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::System::Threading::WaitForSingleObject;

use super::check;
use crate::platform::keys;
use crate::platform::wide::Narrower;

const BATCH: usize = 256;

#[derive(Debug)]
pub(super) struct Input {
    pub(super) file: File,
    narrower: Narrower,
}

impl Input {
    pub(super) fn new(file: File) -> Self {
        Self { file, narrower: Narrower::default() }
    }

    /// The release of the Enter that started the program is often waiting, and does not count.
    pub(super) fn has_keys(&self) -> io::Result<bool> {
        Ok(self
            .peek()?
            .iter()
            .filter_map(key_down)
            .any(|key| !keys::is_modifier(key.wVirtualKeyCode)))
    }

    pub(super) fn wait(&self, limit: Duration) -> io::Result<bool> {
        if self.narrower.has_bytes() {
            return Ok(true);
        }
        wait_for_records(&self.file, limit)
    }

    pub(super) fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut records = if self.narrower.has_bytes() { Vec::new() } else { self.peek()? };
        if !records.is_empty() {
            let handle = self.file.as_raw_handle();
            let mut count = 0;
            // SAFETY: the handle is open, and the length given is the vector's.
            check(unsafe {
                ReadConsoleInputW(
                    handle,
                    records.as_mut_ptr(),
                    records.len() as u32,
                    &raw mut count,
                )
            })?;
            for key in records.iter().take(count as usize).filter_map(key_down) {
                // SAFETY: the wide functions fill in the wide member.
                let unit = unsafe { key.uChar.UnicodeChar };
                // Ctrl+Space is stored with a space or with nothing, by the keyboard's layout.
                let has_no_text = unit == 0 || key.wVirtualKeyCode == u16::from(b' ');
                match keys::sequence(key.wVirtualKeyCode, key.dwControlKeyState) {
                    Some(text) if has_no_text => {
                        let text = text.repeat(key.wRepeatCount.max(1).into());
                        text.bytes().for_each(|byte| self.narrower.push(byte.into(), 1));
                    }
                    _ if unit != 0 => self.narrower.push(unit, key.wRepeatCount),
                    _ => {}
                }
            }
        }
        Ok(self.narrower.take(buffer))
    }

    /// Returns at once, with as many records as are waiting.
    fn peek(&self) -> io::Result<Vec<INPUT_RECORD>> {
        let mut records = vec![INPUT_RECORD::default(); BATCH];
        let mut count = 0;
        // SAFETY: the handle is open, and the length given is the vector's.
        check(unsafe {
            PeekConsoleInputW(
                self.file.as_raw_handle(),
                records.as_mut_ptr(),
                BATCH as u32,
                &raw mut count,
            )
        })?;
        records.truncate(count as usize);
        Ok(records)
    }
}

fn key_down(record: &INPUT_RECORD) -> Option<KEY_EVENT_RECORD> {
    if u32::from(record.EventType) != KEY_EVENT {
        return None;
    }
    // SAFETY: the event type says which member is filled in.
    Some(unsafe { record.Event.KeyEvent }).filter(|key| key.bKeyDown != 0)
}

pub(super) fn wait_for_records(console: &File, limit: Duration) -> io::Result<bool> {
    let millis = u32::try_from(limit.as_micros().div_ceil(1000)).unwrap_or(u32::MAX - 1);
    // SAFETY: the handle is open.
    match unsafe { WaitForSingleObject(console.as_raw_handle(), millis) } {
        WAIT_OBJECT_0 => Ok(true),
        WAIT_TIMEOUT => Ok(false),
        _ => Err(io::Error::last_os_error()),
    }
}
