//! Base64, in which several sequences carry arbitrary bytes.

use alloc::string::String;

const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Encodes `bytes` with padding, as RFC 4648 says.
pub(super) fn base64(bytes: &[u8]) -> String {
    let mut encoded = String::with_capacity(bytes.len().div_ceil(3) * 4);
    for group in bytes.chunks(3) {
        let mut bits = 0;
        for (&byte, shift) in group.iter().zip([16, 8, 0]) {
            bits |= usize::from(byte) << shift;
        }
        for (place, shift) in [18, 12, 6, 0].into_iter().enumerate() {
            let is_padding = place > group.len();
            encoded.push(if is_padding { '=' } else { ALPHABET[(bits >> shift) & 63].into() });
        }
    }
    encoded
}
