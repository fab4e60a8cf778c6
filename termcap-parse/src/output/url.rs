//! The URL and the id of a link.

use alloc::string::String;
use core::fmt::Write;

/// `text` with every byte encoded that is `reserved`, or is not printable ASCII. `None` if the result
/// would be empty or longer than `limit`.
pub fn percent_encoded(text: &str, reserved: &[u8], limit: usize) -> Option<String> {
    let mut encoded = String::new();
    for byte in text.bytes().take(limit + 1) {
        if byte.is_ascii_graphic() && !reserved.contains(&byte) {
            encoded.push(byte.into());
        } else {
            write!(encoded, "%{byte:02X}").ok()?;
        }
    }
    (1..=limit).contains(&encoded.len()).then_some(encoded)
}
