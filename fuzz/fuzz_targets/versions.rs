//! Versions read back as they print, and the database never takes a feature from a later version.
//! The input is two versions, a line each.
#![no_main]

use libfuzzer_sys::fuzz_target;
use termcap_db::{Entry, Feature, Release, Version};

fuzz_target!(|text: &str| {
    let Some((first, second)) = text.split_once('\n') else { return };
    for version in [first, second].into_iter().filter_map(Version::parse) {
        assert_eq!(Version::parse(&version.to_string()), Some(version));
    }
    for row in Entry::all() {
        let (Release::Exactly(a), Release::Exactly(b)) = (row.release(first), row.release(second))
        else {
            continue;
        };
        for &feature in Feature::ALL {
            let [older, newer] = [a.min(b), a.max(b)]
                .map(|version| row.supports(feature, Release::Exactly(version)));
            assert!(older != Some(true) || newer == Some(true));
            // What holds for any version is never denied of one, though a no runs out.
            assert!(
                row.supports(feature, Release::Unknown).is_none_or(|always| older != Some(!always))
            );
            let is_unchecked =
                row.checked().is_some_and(|checked| Release::Exactly(a.max(b)).is_beyond(checked));
            assert!(!(is_unchecked && newer == Some(false)));
        }
    }
});
