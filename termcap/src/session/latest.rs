//! Lending a profile that other threads may replace at any time.

use std::sync::{Arc, OnceLock};

use crate::profile::Profile;

/// A list of every profile that has been lent, oldest first.
///
/// `Session::profile` takes `&self` and returns a reference, so an older profile may still be borrowed
/// when a newer one is lent. The list keeps them all alive. The session replaces the list whenever it
/// is borrowed mutably, since no such reference can be left then.
pub(super) struct Latest {
    profile: Arc<Profile>,
    newer: OnceLock<Box<Self>>,
}

impl Latest {
    pub(super) fn new(profile: Arc<Profile>) -> Self {
        Self { profile, newer: OnceLock::new() }
    }

    /// Lends `current`, which joins the list unless it is the last already.
    pub(super) fn lend(&self, current: Arc<Profile>) -> &Profile {
        let mut last = self;
        while let Some(newer) = last.newer.get() {
            last = newer;
        }
        if Arc::ptr_eq(&last.profile, &current) {
            return &last.profile;
        }
        &last.newer.get_or_init(|| Box::new(Self::new(current))).profile
    }
}

/// One link at a time, since a long list would overflow the stack.
impl Drop for Latest {
    fn drop(&mut self) {
        let mut next = self.newer.take();
        while let Some(mut link) = next {
            next = link.newer.take();
        }
    }
}
