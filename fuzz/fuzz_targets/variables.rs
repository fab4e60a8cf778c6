//! Any variables give a consistent profile. The input is lines of `NAME=value`, where a name may
//! also be a single byte that picks one of the known names.
#![no_main]

use libfuzzer_sys::fuzz_target;
use termcap::{ColorDepth, Feature, Options, Source, Window};
use termcap_env::Env;

fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let names: Vec<_> = Env::names().collect();
    let pairs =
        text.lines().filter_map(|line| line.split_once('=')).map(|(name, value)| {
            match name.as_bytes() {
                [index] => (names[usize::from(*index) % names.len()], value),
                _ => (name, value),
            }
        });
    let env: Env = pairs.collect();
    assert!(
        env.bad_settings()
            .all(|bad| env.get(bad.variable).is_some_and(|value| value.contains(bad.word)))
    );

    let profile =
        Options::new().variables(env.iter()).without_probe().probe(Window::default()).finish();
    let env: Env = env.iter().collect();
    assert!((profile.features() & env.suppressed()).is_empty());
    assert!((env.forced() - env.suppressed() - profile.features()).is_empty());
    let takes_truecolor = profile.color_depth().value() == Some(ColorDepth::Truecolor);
    match profile.feature(Feature::Truecolor).value() {
        Some(has) => assert_eq!(has, takes_truecolor),
        // A multiplexer takes such colours even where it is unknown whether they get through.
        None => assert!(!takes_truecolor || profile.multiplexer().value().is_some()),
    }
    assert!(env.get("NO_COLOR").is_none() || profile.use_color().is_no());
    assert_ne!(profile.terminal().source(), Source::Query);
    let names = [profile.terminal(), profile.version(), profile.charset()];
    assert!(!names.iter().any(|name| name.to_string().contains(char::is_control)));
});
