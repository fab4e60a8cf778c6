//! iTerm2's `TERM_FEATURES`.

use termcap_db::{Feature, Features};

use crate::Env;
use crate::variables::TERM_FEATURES;

impl Env {
    /// The features that `TERM_FEATURES` lists. Those it leaves out are unknown.
    pub fn term_features(&self) -> Features {
        let mut rest = self.value(TERM_FEATURES).unwrap_or_default();
        let mut features = Features::NONE;
        // A code is a capital, then small letters, then perhaps a number.
        while rest.starts_with(|c: char| c.is_ascii_uppercase()) {
            let after_letters = rest[1..].trim_start_matches(|c: char| c.is_ascii_lowercase());
            let after_number = after_letters.trim_start_matches(|c: char| c.is_ascii_digit());
            let code = &rest[..rest.len() - after_letters.len()];
            let number = &after_letters[..after_letters.len() - after_number.len()];
            if number.parse() != Ok(0u32) {
                features |= Features::from_iter(feature(code));
            }
            rest = after_number;
        }
        features
    }
}

fn feature(code: &str) -> Option<Feature> {
    Some(match code {
        "T" => Feature::Truecolor,
        "Cw" => Feature::ClipboardWrite,
        "Lr" => Feature::LeftRightMargins,
        "F" => Feature::FocusEvents,
        "B" => Feature::BracketedPaste,
        "Sy" => Feature::SynchronizedOutput,
        "H" => Feature::Hyperlinks,
        "No" => Feature::NotifyOsc9,
        "Sx" => Feature::Sixel,
        "Sc" => Feature::CursorShapes,
        "Gs" => Feature::Strikethrough,
        "Go" => Feature::Overline,
        "P" => Feature::Progress,
        _ => return None,
    })
}
