//! A private file that belongs to one POSIX session at one terminal.

use std::time::Duration;

use crate::platform;

/// The file of the controlling terminal's present session.
#[doc(hidden)]
#[derive(Debug)]
pub struct CacheFile(platform::CacheFile);

impl CacheFile {
    /// The most that it holds, in bytes.
    pub const MAX_LEN: usize = 16 * 1024;

    /// `None` if the session cannot be told from all others, as when it has no terminal.
    pub fn open() -> Option<Self> {
        platform::CacheFile::open().map(Self)
    }

    /// What was last put there, and how long ago.
    pub fn read(&self) -> Option<(Vec<u8>, Duration)> {
        self.0.read(Self::MAX_LEN)
    }

    /// Replaces it in one step, and clears away the files of sessions that have ended. If that
    /// fails, the file is left empty where it can be.
    pub fn write(&self, bytes: &[u8]) {
        self.0.write(if bytes.len() <= Self::MAX_LEN { bytes } else { &[] });
    }

    /// Whether another terminal can be put behind this one at any time, as dtach does.
    pub fn is_detachable(&self) -> bool {
        self.0.is_detachable()
    }
}
