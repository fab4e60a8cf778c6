//! Lending a profile that other threads may replace at any time.

use std::sync::{Arc, OnceLock};

use crate::profile::Profile;

/// A list of every profile that has been lent, oldest first.
///
/// `Session::profile` takes `&self` and returns a reference, so an older profile may still be borrowed
/// when a newer one is lent. The list keeps them all alive.
pub(super) struct Latest {
    profile: Arc<Profile>,
    newer: OnceLock<Box<Self>>,
}

impl Latest {
    pub(super) fn new(profile: Arc<Profile>) -> Self {
        Self { profile, newer: OnceLock::new() }
    }

    /// Keeps only the newest profile. No loan can be alive, since the list is borrowed mutably.
    pub(super) fn free_older(&mut self) {
        while let Some(newer) = self.newer.take() {
            *self = *newer;
        }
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
        self.free_older();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn older_profiles_live_until_they_are_freed() {
        let [first, second] = ["kitty", "foot"].map(|name| Arc::new(Profile::made_up(name)));
        let mut latest = Latest::new(Arc::clone(&first));
        assert_eq!(latest.lend(Arc::clone(&second)), &*second);
        assert_eq!(Arc::strong_count(&first), 2);
        latest.free_older();
        assert_eq!([&first, &second].map(Arc::strong_count), [1, 2]);
    }
}
