//! Replies of the kitty graphics protocol.

use crate::text::decimal;
use crate::{Reply, Text};

/// `body` follows `APC G`, as in `i=31;OK`.
pub(super) fn reply(body: &[u8]) -> Option<Reply> {
    let mut halves = body.splitn(2, |&byte| byte == b';');
    let keys = halves.next()?.split(|&byte| byte == b',');
    // Only a request names an action.
    if keys.clone().any(|key| key.starts_with(b"a=")) {
        return None;
    }
    let id = keys.clone().find_map(|key| key.strip_prefix(b"i=")).map_or(Some(0), decimal);
    Some(match (id, halves.next()) {
        (Some(id), Some(b"OK")) => Reply::KittyGraphics(id, Ok(())),
        (Some(id), Some(error)) => Reply::KittyGraphics(id, Err(Text::from_bytes(error))),
        _ => Reply::Malformed,
    })
}
