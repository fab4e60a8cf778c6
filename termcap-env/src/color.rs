//! Whether colour is wanted, how much of it there is, and on what background.

use termcap_db::ColorDepth;

use crate::Env;
use crate::variables::*;

/// The user's wish about colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColorRequest {
    /// No colour.
    Off,
    /// Colour even in a pipe, at this depth or more.
    On(ColorDepth),
}

impl ColorRequest {
    /// Whether the wish is for no colour.
    pub fn is_off(self) -> bool {
        self == Self::Off
    }
}

/// How light a background is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shade {
    /// Dark.
    Dark,
    /// Light.
    Light,
}

impl Env {
    /// What `NO_COLOR`, `FORCE_COLOR`, `CLICOLOR_FORCE` and `CLICOLOR` ask for, in that order.
    pub fn color_request(&self) -> Option<ColorRequest> {
        if self.has(NO_COLOR) || self.is(FORCE_COLOR, &["0", "false", "no_color"]) {
            return Some(ColorRequest::Off);
        }
        let forced =
            self.value(FORCE_COLOR).or(self.value(CLICOLOR_FORCE).filter(|&value| value != "0"));
        let Some(level) = forced else {
            return self.is(CLICOLOR, &["0"]).then_some(ColorRequest::Off);
        };
        Some(ColorRequest::On(match level.parse::<u8>() {
            Ok(3..) => ColorDepth::Truecolor,
            Ok(2) => ColorDepth::Ansi256,
            _ => level.parse().unwrap_or(ColorDepth::Basic).max(ColorDepth::Basic),
        }))
    }

    /// The depth that `COLORTERM` promises. A multiplexer passes on the outer terminal's value.
    pub fn colorterm_depth(&self) -> Option<ColorDepth> {
        let value = self.value(COLORTERM)?.as_bytes();
        let holds =
            |word: &[u8]| value.windows(word.len()).any(|part| part.eq_ignore_ascii_case(word));
        (holds(b"truecolor") || holds(b"24bit")).then_some(ColorDepth::Truecolor)
    }

    /// The depth that the log viewer of a known CI service shows, or a known cloud shell.
    pub fn ci_depth(&self) -> Option<ColorDepth> {
        let services = CI_SERVICES.iter().filter(|(name, _)| self.get(name).is_some());
        let by_service = services.filter_map(|&(_, depth)| depth).max();
        by_service.max(self.has(GOOGLE_CLOUD_SHELL).then_some(ColorDepth::Truecolor))
    }

    /// The background according to `COLORFGBG`, whose last field is a palette index.
    pub fn background(&self) -> Option<Shade> {
        match self.value(COLORFGBG)?.rsplit_once(';')?.1.parse::<u8>().ok()? {
            0..=6 | 8 => Some(Shade::Dark),
            7 | 9..=15 => Some(Shade::Light),
            _ => None,
        }
    }
}
