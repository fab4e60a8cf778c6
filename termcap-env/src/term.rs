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

impl Term {
    pub(crate) fn read(name: &str) -> Self {
        let name = name.to_ascii_lowercase();
        let mut parts = name.as_bytes().split(|byte| matches!(byte, b'-' | b'.' | b'+'));
        let age = match parts.next().unwrap_or_default() {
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
            [b'd', b'i', b'r', b'e', b'c', b't', ..] | b"truecolor" | b"24bit" | b"24bits" => {
                Some(ColorDepth::Truecolor)
            }
            [b'2', b'5', b'6', ..] => Some(ColorDepth::Ansi256),
            b"ansi" | b"color" | b"16color" | b"88color" => Some(ColorDepth::Basic),
            b"m" | b"mono" => Some(ColorDepth::None),
            _ => None,
        });
        Self {
            age,
            depth: named.max().unwrap_or(if age == Age::Later {
                ColorDepth::Basic
            } else {
                ColorDepth::None
            }),
        }
    }
}
