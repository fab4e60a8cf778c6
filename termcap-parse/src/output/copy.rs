//! OSC 52, which writes to the clipboard.

use alloc::format;
use alloc::string::String;

use super::base64::base64;

/// The bytes between the introducer and the terminator of a sequence that copies `text`.
pub fn copy_len(text: &str) -> usize {
    "52;c;".len() + text.len().div_ceil(3) * 4
}

/// One sequence for each of `targets`, since not every terminal takes a list. `c` is the clipboard,
/// and `p` the primary selection.
pub fn copy(text: &str, targets: &[char]) -> String {
    if targets.is_empty() {
        return String::new();
    }
    let encoded = base64(text.as_bytes());
    targets.iter().map(|target| format!("\x1b]52;{target};{encoded}\x1b\\")).collect()
}
