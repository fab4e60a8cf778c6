//! The colours and the theme that a terminal has reported.

use termcap_db::{Entry, Kind, Quirk, Release};

use crate::{ColorSlot, Reply, Rgb, Theme};

/// How many colours of the palette are asked for: the ANSI ones.
pub const PALETTE_LEN: u8 = 16;

/// Colours that differ in lightness by less than this are too close to call.
const CLEAR_DIFFERENCE: f32 = 0.1;

const MID_GREY: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default)]
pub struct Colors {
    /// The reply to `CSI ? 996 n`. It may give the desktop's theme, not the terminal's.
    pub report: Option<Theme>,
    pub foreground: Option<Rgb>,
    pub background: Option<Rgb>,
    pub cursor: Option<Rgb>,
    pub palette: Option<[Option<Rgb>; PALETTE_LEN as usize]>,
}

/// Why a reported background is not the real one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placeholder {
    /// The text is reported in the same colour.
    EqualColors,
    /// This terminal reports black, whatever it shows.
    BlackBackground,
}

impl Colors {
    pub fn reported(theme: Theme) -> Self {
        Self { report: Some(theme), ..Self::default() }
    }

    pub fn on_reply(&mut self, reply: &Reply) {
        match *reply {
            Reply::Theme(theme) => self.report = Some(theme),
            Reply::Color(ColorSlot::Foreground, color) => self.foreground = Some(color),
            Reply::Color(ColorSlot::Background, color) => self.background = Some(color),
            Reply::Color(ColorSlot::Cursor, color) => self.cursor = Some(color),
            Reply::Color(ColorSlot::Palette(index @ ..PALETTE_LEN), color) => {
                self.palette.get_or_insert_default()[usize::from(index)] = Some(color)
            }
            _ => {}
        }
    }

    /// Whether the reported background is a placeholder, in the terminal of `entry`.
    pub fn placeholder(&self, entry: Option<&Entry>) -> Option<Placeholder> {
        let background = self.background?;
        if self.foreground == Some(background) {
            return Some(Placeholder::EqualColors);
        }
        let has_quirk =
            entry.is_some_and(|it| it.has_quirk(Quirk::BlackBackground, Release::Unknown));
        (has_quirk && background == Rgb::new(0, 0, 0)).then_some(Placeholder::BlackBackground)
    }

    pub fn without_placeholders(mut self, entry: Option<&Entry>) -> Self {
        if self.placeholder(entry).is_some() {
            let placeholder = self.background.take();
            self.foreground.take_if(|text| Some(*text) == placeholder);
            // A multiplexer that knows no theme works its report out from the placeholder.
            if entry.is_some_and(|entry| entry.kind() == Kind::Multiplexer) {
                let echoed = Self { background: placeholder, ..Self::default() }.theme();
                self.report.take_if(|report| Some(*report) == echoed);
            }
        }
        self
    }

    /// Dark if the background is darker than the text or, without a text colour, than mid grey. The
    /// report decides only where the colours are missing or too close to call.
    pub fn theme(&self) -> Option<Theme> {
        let Self { foreground, background, .. } = self.without_placeholders(None);
        let Some(background) = background else { return self.report };
        let difference = background.lightness() - foreground.map_or(MID_GREY, Rgb::lightness);
        match self.report {
            Some(report) if difference.abs() < CLEAR_DIFFERENCE => Some(report),
            _ if difference < 0.0 => Some(Theme::Dark),
            _ => Some(Theme::Light),
        }
    }
}
