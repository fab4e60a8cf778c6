//! The colours and the theme that a terminal has reported.

use termcap_db::{Entry, Kind, Quirk, Release};
use termcap_parse::{ColorSlot, Reply, Rgb, Theme};

use super::doubt::{self, Doubt};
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

    /// The rule by which the reported background is a placeholder, in the terminal of `entry`.
    pub(crate) fn doubt(&self, entry: Option<&Entry>) -> Option<&'static Doubt> {
        let background = self.background?;
        if self.foreground == Some(background) {
            return Some(&doubt::EQUAL_COLORS);
        }
        let has_quirk =
            entry.is_some_and(|it| it.has_quirk(Quirk::BlackBackground, Release::Unknown));
        (has_quirk && background == Rgb::new(0, 0, 0)).then_some(&doubt::BLACK_BACKGROUND)
    }

    fn without_placeholders(mut self, entry: Option<&Entry>) -> Self {
        if self.doubt(entry).is_some() {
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
    pub(crate) fn theme(&self) -> Option<Theme> {
        let Self { foreground, background, .. } = self.without_placeholders(None);
        let Some(background) = background else { return self.report };
        let difference = background.lightness() - foreground.map_or(MID_GREY, Rgb::lightness);
        match self.report {
            Some(report) if difference.abs() < CLEAR_DIFFERENCE => Some(report),
            _ if difference < 0.0 => Some(Theme::Dark),
            _ => Some(Theme::Light),
        }
    }

    /// Replaces the facts that these replies tell, except a theme that the user has set.
    pub(crate) fn merge_into(&self, facts: &mut Facts) {
        fn replace<T: Copy>(fact: &mut Fact<T>, value: Option<T>) {
            if fact.source() != Source::Override {
                *fact = Fact::maybe(value, Source::Query).or_fact(*fact);
            }
        }
        let believed = self.without_placeholders(facts.entry());
        replace(&mut facts.theme, believed.theme());
        replace(&mut facts.foreground, believed.foreground);
        replace(&mut facts.background, believed.background);
        replace(&mut facts.cursor_color, self.cursor);
        replace(&mut facts.palette, self.palette);
    }
}
