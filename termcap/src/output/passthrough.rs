//! Getting a sequence through a multiplexer to the outer terminal.

use termcap_db::{Entry, Kind, Wrapper};

use crate::profile::Profile;

const ESC: u8 = 0x1b;

/// screen drops a string longer than its buffer, which holds 256 bytes in old versions.
const SCREEN_PIECE_LEN: usize = 200;

/// # Getting through a multiplexer
impl Profile {
    /// Wraps `sequence`, which is your own and is sent as it is, to reach the outer terminal.
    ///
    /// Outside a multiplexer it comes back unchanged. `None` means that there is no way through:
    /// the multiplexer has none, or [`passthrough`](Self::passthrough) is known to be off, or it
    /// is GNU screen and `sequence` is not all ASCII.
    ///
    /// ```
    /// let term = termcap::Options::new().variables([("TERM", "tmux-256color")]).detect_from_env();
    /// assert_eq!(term.wrap_for_outer(b"\x1b]9;hi\x07").unwrap(), b"\x1bPtmux;\x1b\x1b]9;hi\x07\x1b\\");
    /// ```
    pub fn wrap_for_outer(&self, sequence: &[u8]) -> Option<Vec<u8>> {
        let layers = [self.outer_terminal(), self.multiplexer()]
            .into_iter()
            .filter_map(|id| Entry::by_id(&id.value()?));
        let mut layers = layers.filter(|entry| entry.kind() == Kind::Multiplexer);
        let wrapped =
            layers.try_fold(sequence.to_vec(), |inner, entry| wrap(entry.wrapper()?, &inner));
        wrapped.filter(|_| !self.passthrough().is_no())
    }
}

fn wrap(wrapper: Wrapper, sequence: &[u8]) -> Option<Vec<u8>> {
    let mut wrapped = Vec::new();
    match wrapper {
        Wrapper::Tmux => {
            wrapped.extend(b"\x1bPtmux;");
            wrapped.extend(
                sequence
                    .iter()
                    .flat_map(|&byte| std::iter::repeat_n(byte, if byte == ESC { 2 } else { 1 })),
            );
            wrapped.extend(b"\x1b\\");
        }
        // Cutting after each ESC keeps a terminator inside from ending the wrapper.
        // screen keeps only the low byte of any other character, which may be a control.
        Wrapper::Screen if sequence.is_ascii() => {
            for piece in sequence
                .split_inclusive(|&byte| byte == ESC)
                .flat_map(|run| run.chunks(SCREEN_PIECE_LEN))
            {
                wrapped.extend([b"\x1bP", piece, b"\x1b\\"].concat());
            }
        }
        _ => return None,
    }
    Some(wrapped)
}
