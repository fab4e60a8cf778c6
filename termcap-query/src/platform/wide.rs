//! Between the console's UTF-16 and our UTF-8, where either may be cut mid-character.

use std::collections::VecDeque;

/// Turns key events' UTF-16 units into bytes.
#[derive(Default)]
pub(super) struct Narrower {
    high_surrogate: Option<u16>,
    bytes: VecDeque<u8>,
}

impl Narrower {
    pub(super) fn push(&mut self, unit: u16, repeats: u16) {
        let earlier = self.high_surrogate.take();
        let is_high = (0xd800..0xdc00).contains(&unit);
        self.high_surrogate = is_high.then_some(unit);
        let units = earlier.into_iter().chain((!is_high).then_some(unit));
        let text: String =
            char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        self.bytes.extend(text.repeat(repeats.max(1).into()).bytes());
    }

    pub(super) fn has_bytes(&self) -> bool {
        !self.bytes.is_empty()
    }

    pub(super) fn take(&mut self, buffer: &mut [u8]) -> usize {
        let count = buffer.len().min(self.bytes.len());
        buffer.iter_mut().zip(self.bytes.drain(..count)).map(|(to, from)| *to = from).count()
    }
}

/// Shows no bytes: they are typed input.
impl std::fmt::Debug for Narrower {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Narrower").finish_non_exhaustive()
    }
}

/// Turns written bytes into UTF-16, holding back half a character.
#[derive(Debug, Default)]
pub(super) struct Widener {
    held: Vec<u8>,
}

impl Widener {
    pub(super) fn widen(&mut self, bytes: &[u8]) -> Vec<u16> {
        self.held.extend_from_slice(bytes);
        let tail = self.held.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let cut = std::str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
        let rest = self.held.split_off(self.held.len() - if cut { tail.len() } else { 0 });
        String::from_utf8_lossy(&std::mem::replace(&mut self.held, rest)).encode_utf16().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn surrogate_pairs_and_repeats_become_bytes() {
        let mut narrower = Narrower::default();
        "\x1b[😀".encode_utf16().for_each(|unit| narrower.push(unit, 1));
        narrower.push(0xd83d, 1);
        narrower.push(b'a'.into(), 1);
        narrower.push(b'b'.into(), 3);
        let mut buffer = [0; 32];
        let first = narrower.take(&mut buffer[..3]);
        let second = narrower.take(&mut buffer[3..]);
        assert_eq!(&buffer[..first + second], "\x1b[😀\u{fffd}abbb".as_bytes());
        assert!(!narrower.has_bytes());
    }

    #[test]
    fn a_character_cut_between_writes_is_written_whole() {
        let mut widener = Widener::default();
        let units: Vec<_> =
            b"a\xf0\x9f\x98\x80\xffb".chunks(2).flat_map(|bytes| widener.widen(bytes)).collect();
        assert_eq!(String::from_utf16_lossy(&units), "a😀\u{fffd}b");
    }
}
