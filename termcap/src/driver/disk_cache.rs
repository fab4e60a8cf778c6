//! Carrying a probe's entry from the disk cache's file, and back.

use termcap_query::CacheFile;

use crate::machine::{CacheUpdate, Probe, Trust};

/// The file of the process's own terminal, for a probe that uses the disk cache.
pub(crate) struct DiskCache(CacheFile);

impl DiskCache {
    /// Hands `probe` what an earlier process kept. `None` if there is no cache to use.
    pub(crate) fn consult(probe: &mut Probe) -> Option<Self> {
        if !probe.setup.uses_cache() {
            return None;
        }
        let file = CacheFile::open()?;
        let trust = if file.is_detachable() { Trust::IfConfirmed } else { Trust::IfUnasked };
        let entry = file.read();
        probe.use_cache(entry.as_ref().map(|(bytes, age)| (&bytes[..], *age)), trust);
        Some(Self(file))
    }

    /// Keeps what `probe` has learned.
    pub(crate) fn update(&self, probe: &Probe) {
        match probe.cache_update() {
            CacheUpdate::Keep => {}
            CacheUpdate::Replace(entry) => self.0.write(&entry),
            CacheUpdate::Clear => self.0.write(&[]),
        }
    }
}
