//! A terminal played from a fixture. [`Terminal`] drives the state machine directly; [`Pty`] puts
//! it behind a real pty.

#[cfg(unix)]
mod emulator;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod random;
mod terminal;

use std::time::Duration;

#[cfg(unix)]
pub use emulator::{Emulator, Modes, VARIABLES, WHITEN, blank_screen};
#[cfg(unix)]
pub use pty::{Act, Pty, Run, has_user_namespaces, with_output_in_a_file};
#[cfg(unix)]
pub use random::Random;
use serde_json::Value;
pub use terminal::{FIXTURES, Terminal, expect, fixture_names};

pub fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// The fact for a key or a feature in a profile's JSON.
#[track_caller]
pub fn fact<'a>(profile: &'a Value, key: &str) -> &'a Value {
    let found = profile.get(key).or(profile["features"].get(key));
    assert!(found.is_some(), "there is no key {key:?} in {profile}");
    found.unwrap()
}

#[track_caller]
pub fn value<'a>(profile: &'a Value, key: &str) -> &'a Value {
    &fact(profile, key)["value"]
}

/// The profile as JSON, without what the probe cost.
pub fn facts(profile: &impl serde::Serialize) -> Value {
    let mut json = serde_json::to_value(profile).unwrap();
    json["probe"] = json["probe"]["status"].clone();
    json
}

/// A terminal that is never asked, with only these variables.
pub fn unasked(variables: &str) -> termcap::Profile {
    let pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
    termcap::Options::new().variables(pairs).without_probe().probe(Default::default()).finish()
}
