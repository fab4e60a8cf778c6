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

/// Terminals with cursor addressing but no colour, by the part of `TERM` before any hyphen.
const MONOCHROME: &[&str] = &[
    "vt100", "vt101", "vt102", "vt125", "vt131", "vt132", "vt200", "vt220", "vt240", "vt300",
    "vt320", "vt330", "vt340", "vt400", "vt420", "vt510", "vt520",
];

impl Env {
    /// What `NO_COLOR`, `FORCE_COLOR`, `CLICOLOR_FORCE` and `CLICOLOR` ask for, in that order.
    pub fn color_request(&self) -> Option<ColorRequest> {
        if self.has(NO_COLOR) || self.is(FORCE_COLOR, &["0", "false"]) {
            return Some(ColorRequest::Off);
        }
        match self.get(FORCE_COLOR).or(self.get(CLICOLOR_FORCE).filter(|&value| value != "0")) {
            Some("3") => Some(ColorRequest::On(ColorDepth::Truecolor)),
            Some("2") => Some(ColorRequest::On(ColorDepth::Ansi256)),
            Some(_) => Some(ColorRequest::On(ColorDepth::Basic)),
            None => self.is(CLICOLOR, &["0"]).then_some(ColorRequest::Off),
        }
    }

    /// The depth that the name in `TERM` promises. `None` if it is unset.
    pub fn term_depth(&self) -> Option<ColorDepth> {
        let term = self.get(TERM)?.to_ascii_lowercase();
        let has =
            |words: &[&str]| term.split(['-', '.', '+']).skip(1).any(|part| words.contains(&part));
        Some(
            if has(&["direct", "direct2", "direct16", "direct256", "truecolor", "24bit", "24bits"])
            {
                ColorDepth::Truecolor
            } else if term.contains("256col") || has(&["256"]) {
                ColorDepth::Ansi256
            } else if has(&["color", "16color", "88color"]) {
                ColorDepth::Basic
            } else if self.is_dumb()
                || self.predates_ecma48()
                || has(&["m", "mono"])
                || self.term_is_one_of(MONOCHROME)
            {
                ColorDepth::None
            } else {
                ColorDepth::Basic
            },
        )
    }

    /// The depth that `COLORTERM` promises. A multiplexer passes on the outer terminal's value.
    pub fn colorterm_depth(&self) -> Option<ColorDepth> {
        let value = self.get(COLORTERM)?.to_ascii_lowercase();
        (value.contains("truecolor") || value.contains("24bit")).then_some(ColorDepth::Truecolor)
    }

    /// The depth that the log viewer of a known CI service shows.
    pub fn ci_depth(&self) -> Option<ColorDepth> {
        if self.has(GITHUB_ACTIONS) {
            Some(ColorDepth::Truecolor)
        } else {
            (self.has(GITLAB_CI) || self.has(BUILDKITE)).then_some(ColorDepth::Ansi256)
        }
    }

    /// The background according to `COLORFGBG`, whose last field is a palette index.
    pub fn background(&self) -> Option<Shade> {
        match self.get(COLORFGBG)?.rsplit_once(';')?.1.parse::<u8>().ok()? {
            0..=6 | 8 => Some(Shade::Dark),
            7 | 9..=15 => Some(Shade::Light),
            _ => None,
        }
    }
}
