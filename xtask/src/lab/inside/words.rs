//! Real words in many scripts, and real emoji, from two Debian packages.

use std::collections::BTreeSet;
use std::fs;

use crate::Result;

/// Of those that have letters beyond ASCII.
const WORDS_PER_LANGUAGE: usize = 24;

/// One emoji in this many is taken.
const EMOJI_STEP: usize = 5;

/// Longer words would not fit on a line in every terminal.
const MAX_CHARS: usize = 16;

/// The names of countries in each language of `iso-codes`, and the emoji of `unicode-data`.
pub fn corpus() -> Result<Vec<String>> {
    let mut corpus = BTreeSet::new();
    for language in fs::read_dir("/usr/share/locale")? {
        if let Ok(catalog) = fs::read(language?.path().join("LC_MESSAGES/iso_3166-1.mo")) {
            corpus.extend(words(&catalog));
        }
    }
    if corpus.is_empty() {
        return Err("the translations of iso-codes are not installed".into());
    }
    let tests = fs::read_to_string("/usr/share/unicode/emoji/emoji-test.txt")?;
    let emoji = tests.lines().filter(|line| line.contains("; fully-qualified"));
    let emoji = emoji.filter_map(|line| line.split_once("# ")?.1.split(' ').next());
    corpus.extend(emoji.step_by(EMOJI_STEP).map(String::from));
    Ok(corpus.into_iter().collect())
}

/// A gettext catalog ends with its translations, each followed by a NUL.
fn words(catalog: &[u8]) -> Vec<String> {
    let texts = catalog.split(|&byte| byte == 0).filter_map(|bytes| str::from_utf8(bytes).ok());
    let is_word = |word: &&str| {
        !word.is_ascii()
            && (2..=MAX_CHARS).contains(&word.chars().count())
            && !word.contains(char::is_control)
    };
    let words: Vec<_> = texts.flat_map(str::split_whitespace).filter(is_word).collect();
    let step = words.len().div_ceil(WORDS_PER_LANGUAGE).max(1);
    words.into_iter().step_by(step).map(String::from).collect()
}
