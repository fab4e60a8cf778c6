//! The things that detection sends, and which feature each one settles.

use std::fmt;

use termcap_db::{Feature, Question, Sample};
use termcap_parse::{ColorSlot, Osc, Query, Setting};

use crate::evidence::topic::{self, CAPABILITIES, COLOR_COUNT, MODES, NOTIFY_OSC};
use crate::profile::Palette;

/// One query, with whatever must go before it. None changes a text attribute or the saved cursor,
/// since no sequence puts those back exactly in every terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ask {
    Plain(Query),
    /// The cursor's position after a move as far down and right as it will go.
    Corner,
    /// Its position after this text.
    Sample(Sample),
}

impl Ask {
    pub(super) const CURSOR: Self = Self::Plain(Query::CursorPosition);
    pub(super) const END: Self = Self::Plain(Query::PrimaryAttributes);

    /// Calls `found` with everything that can be sent for `question`, and the feature it settles.
    pub(super) fn each(question: Question, found: &mut dyn FnMut(Self, Option<Feature>)) {
        let mut plain = |query, feature| found(Self::Plain(query), feature);
        match question {
            Question::Cursor => plain(Query::CursorPosition, None),
            Question::Version => plain(Query::Version, None),
            Question::Model => plain(Query::SecondaryAttributes, None),
            Question::Theme => plain(Query::Theme, None),
            Question::PixelSize => {
                plain(Query::TextAreaPixels, None);
                plain(Query::CellSize, None);
            }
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
                for &(name, feature) in CAPABILITIES {
                    plain(Query::Capability(name.into()), Some(feature));
                }
                plain(Query::Capability(COLOR_COUNT.into()), Some(Feature::Truecolor));
            }
            Question::Settings => {
                plain(Query::Setting(Setting::CursorStyle), Some(Feature::CursorShapes))
            }
            Question::SixelLimits => plain(Query::SixelRegisters, None),
            Question::ModifyOtherKeys => {
                plain(Query::ModifyOtherKeys, Some(Feature::ModifyOtherKeys))
            }
            Question::Permissions => {
                plain(Query::AllowedOperations, Some(Feature::ClipboardWrite));
                plain(Query::DeniedWindowOperations, Some(Feature::ClipboardWrite));
            }
            Question::Notifications => plain(
                Query::Osc(Osc::new(NOTIFY_OSC, "i=termcap:p=?;")),
                Some(Feature::NotifyOsc99),
            ),
            Question::Widths => {
                Sample::ALL.iter().for_each(|&sample| found(Self::Sample(sample), None))
            }
            _ => {}
        }
    }

    pub(crate) fn query(&self) -> &Query {
        match self {
            Self::Plain(query) => query,
            Self::Corner | Self::Sample(_) => &Query::CursorPosition,
        }
    }

    pub(crate) fn question(&self) -> Option<Question> {
        match self {
            Self::Sample(_) => Some(Question::Widths),
            _ => topic::of_query(self.query()),
        }
    }

    pub(super) fn wants_report(&self) -> bool {
        matches!(self.query(), Query::CursorPosition)
    }
}

impl fmt::Display for Ask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(query) => query.fmt(f),
            Self::Corner => write!(f, "\x1b[9999;9999H{}", Query::CursorPosition),
            Self::Sample(sample) => write!(f, "{}{}", sample.text(), Query::CursorPosition),
        }
    }
}
