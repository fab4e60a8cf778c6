//! What the name in `TERM` says by itself.

use termcap_db::ColorDepth;

/// The name, read once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) age: Age,
    pub(crate) depth: ColorDepth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Age {
    Dumb,
    /// Its cursor addressing is not ECMA-48's, or it has none.
    BeforeEcma48,
    BeforeColor,
    Later,
}

/// Terminals that have no entry in the database, and to which ncurses gives 256 colours.
const WITH_256_COLORS: &str = "absolute kmscon rlogin scrt securecrt terminator termite";

impl Term {
    pub(crate) fn read(name: &str) -> Self {
        let name = name.to_ascii_lowercase();
        let mut parts = name.as_bytes().split(|byte| matches!(byte, b'-' | b'.' | b'+'));
        let family = parts.next().unwrap_or_default();
        let age = match family {
            // This is Windows' serial console.
            _ if name == "vt100+" => Age::Later,
            b"dumb" => Age::Dumb,
            b"adm3" | b"adm3a" | b"adm5" | b"glasstty" | b"h19" | b"hp2621" | b"hp2645"
            | b"hz1500" => Age::BeforeEcma48,
            b"tek4014" | b"tty33" | b"tvi910" | b"tvi925" | b"tvi950" | b"wy50" | b"wy60" => {
                Age::BeforeEcma48
            }
            b"vt50" | b"vt52" | b"vt61" => Age::BeforeEcma48,
            // Of DEC's later terminals, only the VT525 has ANSI colour.
            [b'v', b't', b'1'..=b'5', b'0'..=b'9', b'0'..=b'9'] if !name.starts_with("vt525") => {
                Age::BeforeColor
            }
            _ => Age::Later,
        };
        let named = parts.filter_map(|part| match part {
            [b'd', b'i', b'r', b'e', b'c', b't', ..]
            | [b'i', b'n', b'd', b'i', b'r', ..]
            | b"truecolor"
            | b"24bit"
            | b"24bits" => Some(ColorDepth::Truecolor),
            [b'2', b'5', b'6', ..] => Some(ColorDepth::Ansi256),
            b"ansi" | b"color" | b"16color" | b"88color" => Some(ColorDepth::Basic),
            // To QNX, it stands for a mouse.
            b"m" if family == b"qansi" => None,
            b"m" | b"mono" => Some(ColorDepth::None),
            _ => None,
        });
        let has_256 = WITH_256_COLORS.split(' ').any(|own| own.as_bytes() == family);
        let depth = match named.max() {
            Some(ColorDepth::Basic) | None if has_256 => ColorDepth::Ansi256,
            Some(depth) => depth,
            None if age == Age::Later => ColorDepth::Basic,
            None => ColorDepth::None,
        };
        Self { age, depth }
    }
}
