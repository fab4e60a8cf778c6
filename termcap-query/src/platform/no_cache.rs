//! Where the system has no private directory that ends at logout, nothing is stored.

use std::time::Duration;

#[derive(Debug)]
pub(crate) enum CacheFile {}

impl CacheFile {
    pub(crate) fn open() -> Option<Self> {
        None
    }

    pub(crate) fn is_detachable(&self) -> bool {
        match *self {}
    }

    pub(crate) fn read(&self, _: usize) -> Option<(Vec<u8>, Duration)> {
        match *self {}
    }

    pub(crate) fn write(&self, _: &[u8]) {
        match *self {}
    }
}
