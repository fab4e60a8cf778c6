//! Wrapping a sequence so that a multiplexer forwards it.

use alloc::vec::Vec;

use crate::framer::ESC;

/// screen drops a string longer than its buffer, which holds 256 bytes in old versions.
const SCREEN_PIECE_LEN: usize = 200;

pub fn through_tmux(sequence: &[u8]) -> Vec<u8> {
    let mut wrapped = Vec::from(b"\x1bPtmux;");
    for &byte in sequence {
        if byte == ESC {
            wrapped.push(ESC);
        }
        wrapped.push(byte);
    }
    wrapped.extend(b"\x1b\\");
    wrapped
}

/// `None` unless it is all ASCII. screen keeps only the low byte of any other character, which may be
/// a control.
pub fn through_screen(sequence: &[u8]) -> Option<Vec<u8>> {
    if !sequence.is_ascii() {
        return None;
    }
    let mut wrapped = Vec::new();
    // Cutting after each ESC keeps a terminator inside from ending the wrapper.
    for run in sequence.split_inclusive(|&byte| byte == ESC) {
        for piece in run.chunks(SCREEN_PIECE_LEN) {
            wrapped.extend([b"\x1bP", piece, b"\x1b\\"].concat());
        }
    }
    Some(wrapped)
}
