//! The parameters of a control sequence: numbers between semicolons, each with parts between colons.

pub(super) struct Parameters<'a>(&'a str);

impl<'a> Parameters<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Option<Self> {
        let are_numbers = bytes.iter().all(|byte| matches!(byte, b'0'..=b';'));
        if are_numbers { core::str::from_utf8(bytes).ok().map(Self) } else { None }
    }

    /// `None` if it is empty, missing or too large.
    pub(super) fn get(&self, index: usize, part: usize) -> Option<u32> {
        self.0.split(';').nth(index)?.split(':').nth(part)?.parse().ok()
    }
}
