//! Undoes what editors, Windows and web pages do to a text that was written in ASCII.

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and mends what a paste changed.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("it is in UTF-32; save it as UTF-8");
        }
        // The first character is ASCII, so in UTF-16 one of its bytes is zero.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.into()).map_err(|_| "it is neither UTF-8 nor UTF-16 text")?,
    };
    let mend = |c| match c {
        '\u{feff}' | '\u{200b}' | '\u{ad}' | '\x1a' => None,
        '\u{201c}' | '\u{201d}' => Some('"'),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => Some(' '),
        c => Some(c),
    };
    let text: String = text.chars().filter_map(mend).collect();
    // Blanking a Markdown fence, not removing it, keeps the line numbers in messages right.
    let unfenced = text.lines().map(|line| {
        if line.trim_start().starts_with("```") && !line.contains('{') { "" } else { line }
    });
    Ok(unfenced.collect::<Vec<_>>().join("\n"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let pairs = bytes.chunks_exact(2);
    if !pairs.remainder().is_empty() {
        return Err("it is UTF-16 cut off in the middle of a character");
    }
    char::decode_utf16(pairs.map(|pair| unit([pair[0], pair[1]])))
        .collect::<Result<_, _>>()
        .map_err(|_| "it is damaged UTF-16")
}
