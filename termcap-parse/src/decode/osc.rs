//! Replies that are operating system commands.

use crate::text::decimal;
use crate::{ColorSlot, Names, Osc, Reply, Rgb, Text};

#[inline]
pub(super) fn reply(code: &[u8], payload: &[u8]) -> Option<Reply> {
    let code = decimal(code)?;
    let color = |slot, spec| Some(Reply::Color(slot, Rgb::from_spec(spec)?));
    let typed = match code {
        4 => palette_entry(payload).and_then(|(slot, spec)| color(slot, spec)),
        10 => color(ColorSlot::Foreground, payload),
        11 => color(ColorSlot::Background, payload),
        12 => color(ColorSlot::Cursor, payload),
        60 => Some(Reply::AllowedOperations(Names(Text::from_bytes(payload)))),
        // The request names a group; the reply lists operations, never a group.
        61 if payload.starts_with(b"allow") => return None,
        61 => Some(Reply::DeniedOperations(Names(Text::from_bytes(payload)))),
        _ => None,
    };
    typed.or_else(|| {
        (!is_request(payload)).then(|| Reply::Osc(Osc::new(code, Text::from_bytes(payload))))
    })
}

fn palette_entry(payload: &[u8]) -> Option<(ColorSlot, &[u8])> {
    let at = payload.iter().position(|&byte| byte == b';').filter(|&at| at > 0)?;
    let index = decimal(&payload[..at])?.try_into().ok()?;
    Some((ColorSlot::Palette(index), &payload[at + 1..]))
}

/// A request has a question mark where its reply has a value.
fn is_request(payload: &[u8]) -> bool {
    matches!(payload, [b'?', ..] | [.., b';' | b'=', b'?'] | [.., b'?', b';'])
}
