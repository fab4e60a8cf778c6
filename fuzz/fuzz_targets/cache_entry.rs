//! Whatever an entry of the disk cache holds, it brings no panic, no input and nothing to send of its own.
//! The input is an entry. Its checksum is not looked at in a build for fuzzing.
#![no_main]

use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use termcap::{Feature, Need, Options, Step, Window};

fuzz_target!(|entry: &[u8]| {
    for need in [Need::DEFAULT, Need::IDENTITY | Feature::Sixel, Need::WIDTHS] {
        let mut probe =
            Options::new().variables([("TERM", "xterm")]).only(need).probe(Window::new(80, 24));
        #[cfg(fuzzing)]
        probe.recall_for_fuzzing(entry);
        let mut now = Duration::ZERO;
        loop {
            match probe.step(now) {
                // No query has a tilde.
                Step::Send(bytes) => assert!(!bytes.contains(&b'~')),
                Step::Wait(limit) => now += limit,
                Step::Done => break,
            }
        }
        let profile = probe.finish();
        assert!(profile.input().is_empty(), "{}", entry.escape_ascii());
        assert!(
            !format!("{} {}", profile.terminal(), profile.version()).contains(char::is_control)
        );
    }
});
