//! Replies that are control sequences.

use vte::Params;

use super::MAX_PARAMETERS;
use crate::text::decimal;
use crate::{
    Mode, ModeState, Position, PrimaryAttributes, Reply, SecondaryAttributes, Size, Theme,
    Visibility,
};

/// `marks` holds the private marker and the intermediates; `body` is the frame's own text.
#[inline]
pub(super) fn reply(params: &Params, marks: &[u8], action: char, body: &[u8]) -> Option<Reply> {
    let mut numbers = [0; MAX_PARAMETERS];
    let mut count = 0;
    let mut saturated = false;
    for (number, param) in numbers.iter_mut().zip(params) {
        *number = param.first().copied().unwrap_or(0);
        saturated |= *number == u16::MAX;
        count += 1;
    }
    let numbers = &numbers[..count];
    let reply = match (marks, action, numbers) {
        // `vte` reads no parameter as 0, so only the frame tells `CSI ? u` from `CSI ? 0 u`.
        _ if body.len() == marks.len() => return None,
        (b">", 'c', [_, _, ..]) => return Some(secondary(body).unwrap_or(Reply::Malformed)),
        (b"?", 'S', [1, 0, _]) => {
            return Some(
                wide(body, 2).map_or(Reply::Malformed, |n| Reply::SixelRegisters(Some(n))),
            );
        }
        (b"?", 'c', _) => Some(Reply::PrimaryAttributes(PrimaryAttributes::new(numbers))),
        // SyncTERM spells out its name in place of a class and attributes.
        (b"=", 'c', [_, _, ..]) => Some(Reply::PrimaryAttributes(PrimaryAttributes::new(&[]))),
        (b"?$", 'y', &[mode, state]) => {
            ModeState::from_code(state).map(|state| Reply::Mode(Mode(mode), state))
        }
        (b"?", 'n', [997, 1]) => Some(Reply::Theme(Theme::Dark)),
        (b"?", 'n', [997, 2]) => Some(Reply::Theme(Theme::Light)),
        (b"?", 'n', [999, 1]) => Some(Reply::Visibility(Visibility::Visible)),
        (b"?", 'n', [999, 2]) => Some(Reply::Visibility(Visibility::Hidden)),
        (b"?", 'u', &[flags]) => Some(Reply::KittyKeyboard(flags)),
        (b"?", 'S', [1, 1..=3, ..]) => Some(Reply::SixelRegisters(None)),
        (b"?", 'S', &[2, 0, width, height]) => Some(Reply::SixelGeometry(Size::new(width, height))),
        (b"?", 'S', [2, 1..=3, ..]) => Some(Reply::SixelGeometry(None)),
        (b">", 'm', &[4, level]) => Some(Reply::ModifyOtherKeys(level)),
        (b"", 'R', &[row, column]) if !saturated && params.len() == count => {
            Some(Reply::CursorPosition(Position { row, column }))
        }
        (b"", 't', &[4, height, width]) => Size::new(width, height).map(Reply::TextAreaPixels),
        (b"", 't', &[6, height, width]) => Size::new(width, height).map(Reply::CellSize),
        (b"", 't', &[8, height, width]) => Size::new(width, height).map(Reply::TextAreaCells),
        (b"", 't', &[48, rows, columns, ref pixels @ ..]) => resize(columns, rows, pixels),
        _ if is_report(marks, action, numbers) => Some(Reply::Other),
        _ => return None,
    };
    let overflowed =
        saturated && (0..count).any(|at| wide(body, at).is_none_or(|n| n > u16::MAX.into()));
    match reply {
        Some(reply) if !overflowed => Some(reply),
        _ => Some(Reply::Malformed),
    }
}

/// Whether a sequence with no type here is still something that only a terminal sends.
fn is_report(marks: &[u8], action: char, numbers: &[u16]) -> bool {
    match (marks, action, numbers) {
        (b"", 'n', [0 | 3]) | (b"", 't', [3 | 5 | 9, _, _]) | (b"", 'x', [2 | 3, _, _, ..]) => true,
        (b"$", 'y', [_, _]) | (b"> ", 'q', _) => true,
        // Requests and commands: our own when echoed, or text that was pasted.
        (b"?", 'n', [6 | 15 | 25 | 26 | 55 | 56 | 62 | 63 | 75 | 85 | 996..=998]) => false,
        (_, 'c' | 'h' | 'l' | 'm' | 'p' | 'q' | 'r' | 's' | 'u' | 'J' | 'K', _) => false,
        _ => matches!(marks, [b'?' | b'>' | b'=', ..]),
    }
}

/// Reads a parameter from the frame, since `vte` stops counting at 65535.
fn wide(body: &[u8], index: usize) -> Option<u32> {
    let field = body.split(|&byte| byte == b';').nth(index)?;
    let start = field.iter().take_while(|byte| !byte.is_ascii_digit()).count();
    let digits = field[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    decimal(&field[start..start + digits])
}

fn secondary(body: &[u8]) -> Option<Reply> {
    let mut numbers = body.get(1..)?.split(|&byte| byte == b';').map(decimal);
    let model = numbers.next()??;
    let version = numbers.next()??;
    let option = numbers.next().unwrap_or(Some(0))?;
    Some(Reply::SecondaryAttributes(SecondaryAttributes { model, version, option }))
}

fn resize(columns: u16, rows: u16, pixels: &[u16]) -> Option<Reply> {
    let pixels = match *pixels {
        [height, width, ..] => Size::new(width, height),
        _ => None,
    };
    Some(Reply::Resize { cells: Size::new(columns, rows)?, pixels })
}
