//! The things that detection sends, and which feature each one settles.

use std::fmt;

use termcap_db::{Feature, Question};
use termcap_parse::{ColorSlot, Osc, Query, Setting};

use crate::evidence::topic::{CAPABILITIES, COLOR_COUNT, MODES, NOTIFY_OSC};
use crate::profile::Palette;

/// One query, with whatever must go before and after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ask {
    Plain(Query),
    /// A query after a change of text attributes, or one that may be taken for such a change.
    Trial(&'static str, Query),
    /// The cursor's position after a move as far down and right as it will go.
    Corner,
}

impl Ask {
    /// Calls `found` with everything that can be sent for `question`, and the feature it settles.
    pub(crate) fn each(question: Question, mut found: impl FnMut(Self, Option<Feature>)) {
        let mut plain = |query, feature| found(Self::Plain(query), feature);
        match question {
            Question::Cursor => plain(Query::CursorPosition, None),
            Question::Version => plain(Query::Version, None),
            Question::Model => plain(Query::SecondaryAttributes, None),
            Question::Theme => plain(Query::Theme, None),
            Question::PixelSize => [Query::TextAreaPixels, Query::CellSize]
                .into_iter()
                .for_each(|query| plain(query, None)),
            Question::Size => plain(Query::TextAreaCells, None),
            Question::Foreground => plain(Query::Color(ColorSlot::Foreground), None),
            Question::Background => plain(Query::Color(ColorSlot::Background), None),
            Question::CursorColor => plain(Query::Color(ColorSlot::Cursor), None),
            // One entry a query: some terminals answer only the first of several.
            Question::Palette => (0..Palette::LEN)
                .for_each(|index| plain(Query::Color(ColorSlot::Palette(index)), None)),
            Question::Modes => {
                MODES.iter().for_each(|&(mode, feature)| plain(Query::Mode(mode), Some(feature)))
            }
            Question::KittyKeyboard => plain(Query::KittyKeyboard, Some(Feature::KittyKeyboard)),
            Question::KittyGraphics => plain(Query::KittyGraphics, Some(Feature::KittyGraphics)),
            // One name a query: xterm stops at the first that it does not know.
            Question::Terminfo => {
                CAPABILITIES.iter().for_each(|&(name, feature)| {
                    plain(Query::Capability(name.into()), Some(feature))
                });
                plain(Query::Capability(COLOR_COUNT.into()), Some(Feature::Truecolor));
            }
            Question::Settings => {
                found(
                    Self::Trial("\x1b[48;2;1;2;3m", Query::Setting(Setting::Rendition)),
                    Some(Feature::Truecolor),
                );
                found(
                    Self::Trial("\x1b[4:3m", Query::Setting(Setting::Rendition)),
                    Some(Feature::StyledUnderlines),
                );
            }
            Question::SixelLimits => plain(Query::SixelRegisters, None),
            Question::ModifyOtherKeys => {
                found(Self::Trial("", Query::ModifyOtherKeys), Some(Feature::ModifyOtherKeys))
            }
            Question::Permissions => {
                plain(Query::AllowedOperations, Some(Feature::ClipboardWrite));
                plain(Query::DeniedWindowOperations, Some(Feature::ClipboardWrite));
            }
            Question::Notifications => plain(
                Query::Osc(Osc::new(NOTIFY_OSC, "i=termcap:p=?;")),
                Some(Feature::NotifyOsc99),
            ),
            _ => {}
        }
    }

    pub(crate) fn query(&self) -> &Query {
        match self {
            Self::Plain(query) | Self::Trial(_, query) => query,
            Self::Corner => &Query::CursorPosition,
        }
    }
}

impl fmt::Display for Ask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(query) => query.fmt(f),
            Self::Trial(attributes, query) => write!(f, "{attributes}{query}\x1b[m"),
            Self::Corner => write!(f, "\x1b[9999;9999H{}", Query::CursorPosition),
        }
    }
}
