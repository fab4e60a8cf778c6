//! Finds where a candidate reply ends.
//!
//! `vte` cannot do this: it reports no offsets, takes Alt-P or Alt-] for the start of a string, and
//! passes off a string that was cut short as whole. So a string counts as one only after a head
//! that no key sends, and `vte` sees nothing but whole frames.

use crate::text::decimal;

/// The longest control sequence (`CSI …`) that can be a reply, in bytes. A longer one is input.
pub const MAX_CSI_LEN: usize = 256;

/// The longest string reply (OSC, DCS, APC), in bytes, and the most that a parser holds back.
pub const MAX_REPLY_LEN: usize = 64 * 1024;

/// The most digits in the number that opens an OSC or DCS.
const MAX_HEAD_DIGITS: usize = 9;

pub(crate) const ESC: u8 = 0x1b;
pub(crate) const BEL: u8 = 0x07;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringKind {
    Osc,
    Dcs,
    Apc,
}

/// The verdict on bytes that start with ESC. Lengths count from that ESC.
#[derive(Debug)]
pub(crate) enum Frame {
    /// Not a reply.
    Input(usize),
    Csi(usize),
    /// A string whose head ends at `body`, and whose terminator runs from `end` to `len`.
    String {
        kind: StringKind,
        body: usize,
        end: usize,
        len: usize,
    },
    /// The start of a reply whose end never came.
    Broken(usize),
    /// The start of a reply past the limit. The rest follows.
    Oversized(StringKind, usize),
    /// More bytes are needed.
    Incomplete,
}

/// Whether more bytes may follow those in hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Open,
    Ended,
}

/// How far an incomplete string has been searched, so that no byte is searched twice.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    searched: usize,
    /// Where a control character interrupted a DCS.
    interrupted: Option<usize>,
}

enum Head {
    No,
    Incomplete,
    /// `familiar` strings are replies even when cut short. The others are then taken for typing.
    Yes {
        kind: StringKind,
        len: usize,
        familiar: bool,
    },
}

#[inline]
pub(crate) fn frame(bytes: &[u8], progress: &mut Progress, stream: Stream) -> Frame {
    let frame = match bytes.get(1) {
        Some(b'[') => csi(bytes, stream),
        _ => match head(bytes) {
            Head::Yes { kind, len, familiar } => match string(bytes, kind, len, progress, stream) {
                Frame::Broken(_) | Frame::Oversized(..) if !familiar => Frame::Input(len),
                frame => frame,
            },
            Head::Incomplete if stream == Stream::Open => Frame::Incomplete,
            _ => Frame::Input(1),
        },
    };
    if !matches!(frame, Frame::Incomplete) {
        *progress = Progress::default();
    }
    frame
}

/// Whether an incomplete frame is already too much like a reply to be a key.
pub(crate) fn opens_reply(bytes: &[u8]) -> bool {
    matches!(bytes, [ESC, b'[', b'?' | b'>' | b'=', b'0'..=b'9', ..])
        || matches!(head(bytes), Head::Yes { familiar: true, .. })
}

pub(crate) fn is_control(byte: u8) -> bool {
    byte < b' ' || byte == 0x7f
}

#[inline]
fn csi(bytes: &[u8], stream: Stream) -> Frame {
    let window = &bytes[..bytes.len().min(MAX_CSI_LEN)];
    let end = window[2..].iter().position(|byte| !matches!(byte, b' '..=b'?')).map(|at| at + 2);
    let cut = |at| if opens_reply(&window[..at]) { Frame::Broken(at) } else { Frame::Input(at) };
    match end {
        Some(at) if matches!(window[at], b'@'..=b'~') => Frame::Csi(at + 1),
        Some(at) => cut(at),
        None if window.len() == MAX_CSI_LEN => Frame::Input(MAX_CSI_LEN),
        None if stream == Stream::Open => Frame::Incomplete,
        None => cut(window.len()),
    }
}

#[inline]
fn head(bytes: &[u8]) -> Head {
    let yes = |kind, len, familiar| Head::Yes { kind, len, familiar };
    let (introducer, rest) = match bytes {
        [ESC] => return Head::Incomplete,
        [ESC, introducer @ (b']' | b'P' | b'_'), rest @ ..] => (introducer, rest),
        _ => return Head::No,
    };
    let digits = rest.iter().take(MAX_HEAD_DIGITS).take_while(|byte| byte.is_ascii_digit()).count();
    let (number, rest) = rest.split_at(digits);
    match (introducer, digits, rest) {
        (b']' | b'P', _, []) | (b'_', 0, [] | [b'G'] | [b'G', b'i' | b'I']) => Head::Incomplete,
        (b']', 1.., [b';', ..]) => {
            let code = decimal(number);
            let familiar = matches!(code, Some(4 | 10..=12 | 21 | 22 | 52 | 60..=62 | 99 | 1337));
            yes(StringKind::Osc, digits + 3, familiar)
        }
        // xterm leaves out the semicolon before an empty list.
        (b']', _, [ESC | BEL, ..]) if matches!(number, b"60" | b"61" | b"62") => {
            yes(StringKind::Osc, digits + 2, false)
        }
        (b'P', 0, [b'>' | b'!']) | (b'P', 1.., [b'+' | b'$' | b'!']) => Head::Incomplete,
        (b'P', 0, [b'>' | b'!', b'|', ..])
        | (b'P', 1.., [b'+', b'r', ..] | [b'$', b'r'..=b'u', ..] | [b'!', b'~' | b'u', ..]) => {
            yes(StringKind::Dcs, digits + 4, true)
        }
        (b'_', 0, [b'G', b'i' | b'I', b'=', ..]) => yes(StringKind::Apc, 3, true),
        _ => Head::No,
    }
}

#[inline]
fn string(
    bytes: &[u8],
    kind: StringKind,
    body: usize,
    progress: &mut Progress,
    stream: Stream,
) -> Frame {
    let window = &bytes[..bytes.len().min(MAX_REPLY_LEN)];
    let full = window.len() == MAX_REPLY_LEN;
    let more = stream == Stream::Open && !full;
    if let Some(at) = progress.interrupted {
        return interrupted_dcs(window, at, progress, more);
    }
    let from = progress.searched.max(body);
    let found = window[from..].iter().position(|&byte| is_control(byte));
    let end = found.map_or(window.len(), |at| from + at);
    progress.searched = end;
    let whole = |terminator| Frame::String { kind, body, end, len: end + terminator };
    match (kind, &window[end..]) {
        (_, [ESC, b'\\', ..]) => whole(2),
        (StringKind::Osc, [BEL, ..]) => whole(1),
        (_, [] | [ESC]) if more => Frame::Incomplete,
        (_, [] | [ESC]) if full => Frame::Oversized(kind, end),
        (StringKind::Osc, [ESC, b'[' | b']' | b'P' | b'_' | b'O', ..]) => Frame::Broken(end),
        (StringKind::Osc, [ESC, ..]) if ends_like_urxvt(&window[body..end]) => whole(1),
        (StringKind::Dcs, [_, ..]) => {
            progress.interrupted = Some(end);
            interrupted_dcs(window, end, progress, more)
        }
        _ => Frame::Broken(end),
    }
}

/// urxvt ends a colour with a bare ESC. Its channels have four digits, which shows none was cut.
fn ends_like_urxvt(payload: &[u8]) -> bool {
    let spec = payload.rsplit(|&byte| byte == b';').next().unwrap_or_default();
    let len_after = |prefix: &[u8]| spec.strip_prefix(prefix).map(<[u8]>::len);
    len_after(b"rgb:") == Some("rrrr/gggg/bbbb".len())
        || len_after(b"rgba:") == Some("rrrr/gggg/bbbb/aaaa".len())
}

/// A control inside a DCS means either that the terminator was lost and keys follow, or that the
/// text smuggles sequences, which must not pass for keys. Whichever comes first decides: another
/// reply, or the terminator.
#[cold]
fn interrupted_dcs(window: &[u8], at: usize, progress: &mut Progress, more: bool) -> Frame {
    while let Some(offset) = memchr::memchr(ESC, &window[progress.searched..]) {
        progress.searched += offset;
        let rest = &window[progress.searched..];
        let undecided = match rest {
            [ESC, b'\\', ..] => return Frame::Broken(progress.searched + 2),
            [ESC, b'[', ..] => match csi(rest, Stream::Open) {
                Frame::Csi(len) if rest[len - 1] == b'c' => return Frame::Broken(at),
                frame => matches!(frame, Frame::Incomplete),
            },
            _ => match head(rest) {
                Head::Yes { familiar: true, .. } => return Frame::Broken(at),
                head => matches!(head, Head::Incomplete),
            },
        };
        if undecided {
            return if more { Frame::Incomplete } else { Frame::Broken(at) };
        }
        progress.searched += 1;
    }
    progress.searched = window.len();
    if more { Frame::Incomplete } else { Frame::Broken(at) }
}
