//! Replies that are device control strings.

use super::MAX_NAME_LEN;
use crate::{Capability, Reply, TerminalVersion, Text};

/// `None` means that the reply is malformed.
pub(super) fn reply(status: u16, marks: &[u8], action: char, body: &[u8]) -> Option<Reply> {
    let name = || (body.len() <= MAX_NAME_LEN).then(|| Text::from_bytes(body));
    match (marks, action, status) {
        (b">", '|', _) => name().map(TerminalVersion::new).map(Reply::Version),
        (b"!", '|', _) => name().map(Reply::UnitId),
        (b"+", 'r', 1) => {
            let capabilities = body.split(|&byte| byte == b';').map(capability);
            capabilities.collect::<Option<_>>().map(Reply::Capabilities)
        }
        (b"+", 'r', 0) => {
            Some(Reply::UnknownCapability(capability(body).map(|failed| failed.name)))
        }
        (b"$", 'r', 1) => Some(Reply::Setting(Some(Text::from_bytes(body)))),
        (b"$", 'r', 0) => Some(Reply::Setting(None)),
        (_, 'r', _) => None,
        _ => Some(Reply::Other),
    }
}

fn capability(pair: &[u8]) -> Option<Capability> {
    let mut halves = pair.splitn(2, |&byte| byte == b'=');
    let name = Text::from_hex(halves.next().filter(|name| !name.is_empty())?)?;
    let value = match halves.next() {
        Some(hex) => Some(Text::from_hex(hex)?),
        None => None,
    };
    Some(Capability { name, value })
}
