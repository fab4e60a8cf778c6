//! Questions for a terminal.

use core::fmt;

use crate::{ColorSlot, Mode, Osc, Reply, Text};

/// The image id that ties a kitty graphics reply to [`Query::KittyGraphics`].
const KITTY_IMAGE_ID: u32 = 31;

/// A question. It displays as the bytes that ask it.
///
/// Not every terminal swallows a question that it does not know; some print part of it. Each
/// variant says so where that is common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Query {
    /// DA1. Nearly every terminal answers, in order, so it makes a good end marker for a batch.
    ///
    /// See [the VT510's manual](https://vt100.net/docs/vt510-rm/DA1.html).
    PrimaryAttributes,
    /// DA2.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    SecondaryAttributes,
    /// DA3. Some terminals print it, and some answer it as DA1.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    UnitId,
    /// XTVERSION.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    Version,
    /// The cursor's position. Call [`Parser::expect_cursor_reports`](crate::Parser::expect_cursor_reports) too.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    CursorPosition,
    /// DECRQM for a private mode. Some terminals print its last letter.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    Mode(Mode),
    /// Dark or light (`CSI ? 996 n`).
    ///
    /// See [Contour's specification](https://contour-terminal.org/vt-extensions/color-palette-update-notifications/).
    Theme,
    /// OSC 4, 10, 11 or 12.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html#h3-Operating-System-Commands).
    Color(ColorSlot),
    /// One cell in pixels (`CSI 16 t`).
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    CellSize,
    /// The text area in pixels (`CSI 14 t`).
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    TextAreaPixels,
    /// The text area in cells (`CSI 18 t`).
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    TextAreaCells,
    /// The kitty keyboard flags. Some terminals take it for "restore cursor".
    ///
    /// See [kitty's specification](https://sw.kovidgoyal.net/kitty/keyboard-protocol/#detection-of-support-for-this-protocol).
    KittyKeyboard,
    /// A one-pixel kitty image that is checked but not shown. Some terminals print it.
    ///
    /// See [kitty's specification](https://sw.kovidgoyal.net/kitty/graphics-protocol/).
    KittyGraphics,
    /// The modifyOtherKeys level. Some terminals take it for "underline".
    ///
    /// See [xterm's notes on modified keys](https://invisible-island.net/xterm/modified-keys.html).
    ModifyOtherKeys,
    /// The number of sixel colour registers. Some terminals take it for "scroll up".
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    SixelRegisters,
    /// The largest sixel image. Some terminals take it for "scroll up".
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    SixelGeometry,
    /// XTGETTCAP for one terminfo name. Some terminals print it.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    Capability(Text),
    /// DECRQSS. Some terminals print it.
    ///
    /// See [the VT510's manual](https://vt100.net/docs/vt510-rm/DECRQSS.html).
    Setting(Setting),
    /// The groups of operations that xterm allows (OSC 60). urxvt prints part of it.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html#h3-Operating-System-Commands).
    AllowedOperations,
    /// The window operations that xterm denies while that group is off (OSC 61).
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html#h3-Operating-System-Commands).
    DeniedWindowOperations,
    /// Any other OSC.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html#h3-Operating-System-Commands).
    Osc(Osc),
}

/// A setting that DECRQSS reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// The text attributes (SGR).
    Rendition,
    /// The cursor's shape (DECSCUSR).
    CursorStyle,
    /// The top and bottom margins (DECSTBM).
    VerticalMargins,
    /// The left and right margins (DECSLRM).
    HorizontalMargins,
    /// The conformance level (DECSCL).
    ConformanceLevel,
}

impl Setting {
    fn selector(self) -> &'static str {
        match self {
            Self::Rendition => "m",
            Self::CursorStyle => " q",
            Self::VerticalMargins => "r",
            Self::HorizontalMargins => "s",
            Self::ConformanceLevel => "\"p",
        }
    }
}

impl Query {
    /// Whether `reply` can be the answer to this question, be it a refusal.
    ///
    /// ```
    /// use termcap_parse::{Query, Reply, Theme};
    /// assert!(Query::Theme.is_answered_by(&Reply::Theme(Theme::Dark)));
    /// ```
    pub fn is_answered_by(&self, reply: &Reply) -> bool {
        match self {
            Self::PrimaryAttributes => matches!(reply, Reply::PrimaryAttributes(_)),
            Self::SecondaryAttributes => matches!(reply, Reply::SecondaryAttributes(_)),
            Self::UnitId => matches!(reply, Reply::UnitId(_)),
            Self::Version => matches!(reply, Reply::Version(_)),
            Self::CursorPosition => matches!(reply, Reply::CursorPosition(_)),
            Self::Mode(asked) => matches!(reply, Reply::Mode(mode, _) if mode == asked),
            Self::Theme => matches!(reply, Reply::Theme(_)),
            Self::Color(asked) => match reply {
                Reply::Color(slot, _) => slot == asked,
                Reply::Osc(osc) => osc.code() == asked.osc_code(),
                _ => false,
            },
            Self::CellSize => matches!(reply, Reply::CellSize(_)),
            Self::TextAreaPixels => matches!(reply, Reply::TextAreaPixels(_)),
            Self::TextAreaCells => matches!(reply, Reply::TextAreaCells(_)),
            Self::KittyKeyboard => matches!(reply, Reply::KittyKeyboard(_)),
            Self::KittyGraphics => matches!(reply, Reply::KittyGraphics(KITTY_IMAGE_ID, _)),
            Self::ModifyOtherKeys => matches!(reply, Reply::ModifyOtherKeys(_)),
            Self::SixelRegisters => matches!(reply, Reply::SixelRegisters(_)),
            Self::SixelGeometry => matches!(reply, Reply::SixelGeometry(_)),
            Self::Capability(asked) => match reply {
                Reply::Capabilities(found) => found.iter().any(|one| one.name == *asked),
                Reply::UnknownCapability(name) => name.as_ref().is_none_or(|name| name == asked),
                _ => false,
            },
            Self::Setting(asked) => match reply {
                Reply::Setting(Some(value)) => value.ends_with(asked.selector()),
                Reply::Setting(None) => true,
                _ => false,
            },
            Self::AllowedOperations => matches!(reply, Reply::AllowedOperations(_)),
            Self::DeniedWindowOperations => matches!(reply, Reply::DeniedOperations(_)),
            Self::Osc(asked) => match reply {
                Reply::Osc(osc) => asked.code() == osc.code(),
                Reply::Color(slot, _) => asked.code() == slot.osc_code(),
                Reply::AllowedOperations(_) => asked.code() == 60,
                Reply::DeniedOperations(_) => asked.code() == 61,
                _ => false,
            },
        }
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PrimaryAttributes => f.write_str("\x1b[c"),
            Self::SecondaryAttributes => f.write_str("\x1b[>c"),
            Self::UnitId => f.write_str("\x1b[=c"),
            Self::Version => f.write_str("\x1b[>0q"),
            Self::CursorPosition => f.write_str("\x1b[6n"),
            Self::Mode(Mode(number)) => write!(f, "\x1b[?{number}$p"),
            Self::Theme => f.write_str("\x1b[?996n"),
            Self::Color(ColorSlot::Palette(index)) => write!(f, "\x1b]4;{index};?\x1b\\"),
            Self::Color(slot) => write!(f, "\x1b]{};?\x1b\\", slot.osc_code()),
            Self::CellSize => f.write_str("\x1b[16t"),
            Self::TextAreaPixels => f.write_str("\x1b[14t"),
            Self::TextAreaCells => f.write_str("\x1b[18t"),
            Self::KittyKeyboard => f.write_str("\x1b[?u"),
            Self::KittyGraphics => {
                write!(f, "\x1b_Gi={KITTY_IMAGE_ID},s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\")
            }
            Self::ModifyOtherKeys => f.write_str("\x1b[?4m"),
            Self::SixelRegisters => f.write_str("\x1b[?1;1;0S"),
            Self::SixelGeometry => f.write_str("\x1b[?2;1;0S"),
            Self::Capability(name) => {
                f.write_str("\x1bP+q")?;
                name.bytes().try_for_each(|byte| write!(f, "{byte:02X}"))?;
                f.write_str("\x1b\\")
            }
            Self::Setting(setting) => write!(f, "\x1bP$q{}\x1b\\", setting.selector()),
            Self::AllowedOperations => f.write_str("\x1b]60\x1b\\"),
            // xterm knows the longer `allowWindowOps` only from patch 401; this works in all.
            Self::DeniedWindowOperations => f.write_str("\x1b]61;allowWinOps\x1b\\"),
            Self::Osc(osc) if osc.payload().is_empty() => write!(f, "\x1b]{}\x1b\\", osc.code()),
            Self::Osc(osc) => write!(f, "\x1b]{};{}\x1b\\", osc.code(), osc.payload()),
        }
    }
}

#[cfg(test)]
mod tests;
