//! The colours and the theme that a terminal has reported.

use termcap_parse::{ColorSlot, Reply, Rgb, Theme};

use crate::profile::{Fact, Facts, Palette, Source};

/// Colours that differ in lightness by less than this are too close to call.
const CLEAR_DIFFERENCE: f32 = 0.1;

const MID_GREY: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Colors {
    /// The reply to `CSI ? 996 n`. It may give the desktop's theme, not the terminal's.
    pub(crate) report: Option<Theme>,
    foreground: Option<Rgb>,
    background: Option<Rgb>,
    cursor: Option<Rgb>,
    palette: Option<Palette>,
}

impl Colors {
    pub(crate) fn reported(theme: Theme) -> Self {
        Self { report: Some(theme), ..Self::default() }
    }

    pub(crate) fn on_reply(&mut self, reply: &Reply) {
        match *reply {
            Reply::Theme(theme) => self.report = Some(theme),
            Reply::Color(ColorSlot::Foreground, color) => self.foreground = Some(color),
            Reply::Color(ColorSlot::Background, color) => self.background = Some(color),
            Reply::Color(ColorSlot::Cursor, color) => self.cursor = Some(color),
            Reply::Color(ColorSlot::Palette(index @ ..Palette::LEN), color) => {
                self.palette.get_or_insert_default().0[usize::from(index)] = Some(color)
            }
            _ => {}
        }
    }

    /// Dark if the background is darker than the text or, failing a difference, than mid grey. The
    /// report decides only where the colours are missing or too close to call.
    pub(crate) fn theme(&self) -> Option<Theme> {
        let Some(background) = self.background else { return self.report };
        let against =
            self.foreground.filter(|&text| text != background).map_or(MID_GREY, Rgb::lightness);
        let difference = background.lightness() - against;
        let by_colors = if difference < 0.0 { Theme::Dark } else { Theme::Light };
        self.report.filter(|_| difference.abs() < CLEAR_DIFFERENCE).or(Some(by_colors))
    }

    /// Replaces the facts that these replies tell, except a theme that the user has set.
    pub(crate) fn merge_into(&self, facts: &mut Facts) {
        fn replace<T: Copy>(fact: &mut Fact<T>, value: Option<T>) {
            if fact.source() != Source::Override {
                *fact = Fact::maybe(value, Source::Query).or_fact(*fact);
            }
        }
        replace(&mut facts.theme, self.theme());
        replace(&mut facts.foreground, self.foreground);
        replace(&mut facts.background, self.background);
        replace(&mut facts.cursor_color, self.cursor);
        replace(&mut facts.palette, self.palette);
    }
}
