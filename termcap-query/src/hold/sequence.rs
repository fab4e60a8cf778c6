//! Where output may be cut: between characters and escape sequences, as ECMA-48 frames them.

const BEL: u8 = 0x07;
const ESC: u8 = 0x1b;
const STRING_TERMINATOR: &[u8] = b"\x1b\\";

/// An empty last chunk, with no reply. kitty would take the next picture for the rest of a cut one.
const END_OF_UPLOAD: &[u8] = b"\x1b_Gm=0,q=2;\x1b\\";

/// Ends any string, and resets the text attributes. It suits output that was cut at an unknown place.
pub(super) const RESYNCHRONIZE: &[u8] = b"\x1b\\\x1b[m";

const RESET_ATTRIBUTES: &[u8] = b"\x1b[m";

/// What the bytes so far have left unfinished.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Open {
    #[default]
    Nothing,
    /// A character that lacks so many bytes.
    Character(u32),
    Escape,
    Intermediate,
    ControlSequence,
    String(Terminator),
    /// tmux forwards sequences inside a string, so only a backslash after this ESC ends it.
    EscapeInString(Terminator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Terminator {
    St,
    StOrBel,
}

impl Open {
    fn after(self, byte: u8) -> Self {
        match (self, byte) {
            (Self::String(Terminator::StOrBel), BEL) => Self::Nothing,
            (Self::String(terminator), ESC) => Self::EscapeInString(terminator),
            (Self::String(_), _) => self,
            (Self::EscapeInString(_), b'\\') => Self::Nothing,
            (Self::EscapeInString(terminator), _) => Self::String(terminator),
            (_, ESC) => Self::Escape,
            (Self::Escape, b'[') => Self::ControlSequence,
            (Self::Escape, b']') => Self::String(Terminator::StOrBel),
            (Self::Escape, b'P' | b'X' | b'^' | b'_') => Self::String(Terminator::St),
            (Self::Escape | Self::Intermediate, b' '..=b'/') => Self::Intermediate,
            (Self::ControlSequence, b' '..=b'?') => self,
            (Self::Character(missing @ 2..), 0x80..=0xbf) => Self::Character(missing - 1),
            (_, 0xc2..=0xf4) => Self::Character(byte.leading_ones() - 1),
            _ => Self::Nothing,
        }
    }
}

/// What to write in place of the rest of `output`, of which `sent` bytes are out. A character or a
/// control sequence is finished. A string may be a whole picture, so it is ended where it is.
pub(super) fn ending(output: &[u8], sent: usize) -> [&[u8]; 3] {
    let (out, rest) = output.split_at(sent.min(output.len()));
    let mut open = Open::Nothing;
    let mut upload_end: &[u8] = b"";
    for &byte in out {
        if open == Open::Escape && byte == b'_' {
            upload_end = END_OF_UPLOAD;
        }
        open = open.after(byte);
    }
    let mut len = 0;
    for &byte in rest {
        if matches!(open, Open::Nothing | Open::String(_)) {
            break;
        }
        open = open.after(byte);
        len += 1;
    }
    let finishing = &rest[..len];
    match open {
        Open::Nothing => [finishing, upload_end, RESET_ATTRIBUTES],
        _ if upload_end.is_empty() => [finishing, STRING_TERMINATOR, RESET_ATTRIBUTES],
        _ => [finishing, RESYNCHRONIZE, upload_end],
    }
}

/// Joins writes into whole sequences, since `write!` hands one over in pieces. For the termcap
/// crates only.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Assembler {
    unfinished: Vec<u8>,
    open: Open,
}

impl Assembler {
    /// Takes `bytes`, and returns all that is whole by now.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut whole_len = 0;
        for (len, &byte) in (self.unfinished.len() + 1..).zip(bytes) {
            self.open = self.open.after(byte);
            if self.open == Open::Nothing {
                whole_len = len;
            }
        }
        self.unfinished.extend(bytes);
        self.unfinished.drain(..whole_len).collect()
    }

    /// Returns what it has held back.
    pub fn take_rest(&mut self) -> Vec<u8> {
        std::mem::take(self).unfinished
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `output` is cut at its bar.
    fn ending_of(output: &[u8]) -> String {
        let sent = output.iter().position(|&byte| byte == b'|').unwrap();
        let output = [&output[..sent], &output[sent + 1..]].concat();
        ending(&output, sent).concat().escape_ascii().to_string().replace(r"\x1b", "^")
    }

    #[test]
    fn a_control_sequence_and_a_character_are_finished() {
        assert_eq!(ending_of(b"a\x1b[38;|5;1mbc"), "5;1m^[m");
        assert_eq!(ending_of(b"a\x1b|(Bbc"), "(B^[m");
        assert_eq!(ending_of(b"\xe2|\x94\x80\xe2\x94\x80"), r"\x94\x80^[m");
        assert_eq!(ending_of(b"\x1b[1ma|bc"), "^[m");
    }

    #[test]
    fn a_picture_is_ended_where_it_is() {
        assert_eq!(ending_of(b"\x1bPq#0~~|~~\x1b\\"), r"^\\^[m");
        assert_eq!(ending_of(b"\x1bPq#0~~\x1b|\\abc"), r"\\^[m");
        assert_eq!(ending_of(b"\x1b]1337;File=:AA|AA\x07"), r"^\\^[m");
        assert_eq!(ending_of(b"\x1b]1337;File=:AAAA\x07|abc"), "^[m");
    }

    #[test]
    fn a_sequence_that_tmux_forwards_is_part_of_its_string() {
        assert_eq!(ending_of(b"\x1bPtmux;\x1b\x1b[5|X\x1b\\"), r"^\\^[m");
        assert_eq!(ending_of(b"\x1bPtmux;\x1b|\x1b[5X\x1b\\"), r"^^\\^[m");
    }

    #[test]
    fn an_upload_in_chunks_gets_a_last_one() {
        assert_eq!(ending_of(b"\x1b_Gm=1;AAAA\x1b\\|\x1b_Gm=0;AA\x1b\\"), r"^_Gm=0,q=2;^\\^[m");
        assert_eq!(ending_of(b"\x1b_Gm=1;AA|AA\x1b\\"), r"^\\^[m^_Gm=0,q=2;^\\");
    }

    #[test]
    fn pieces_of_a_sequence_wait_for_its_end() {
        let mut assembler = Assembler::default();
        assert_eq!(assembler.push(b"a\x1b["), b"a");
        assert_eq!(assembler.push(b"31"), b"");
        assert_eq!(assembler.push(b"mb\xc3"), b"\x1b[31mb");
        assert_eq!(assembler.take_rest(), b"\xc3");
    }
}
