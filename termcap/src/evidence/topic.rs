//! Which question a query or a reply belongs to, and which feature it bears on.

use termcap_db::{Feature, Question};
use termcap_parse::{ColorSlot, Mode, Query, Reply};

/// The OSC number of kitty's desktop notifications.
pub(crate) const NOTIFY_OSC: u32 = 99;

pub(crate) const MODES: &[(Mode, Feature)] = &[
    (Mode::LEFT_RIGHT_MARGINS, Feature::LeftRightMargins),
    (Mode::FOCUS_EVENTS, Feature::FocusEvents),
    (Mode::SGR_MOUSE, Feature::SgrMouse),
    (Mode::PIXEL_MOUSE, Feature::PixelMouse),
    (Mode::BRACKETED_PASTE, Feature::BracketedPaste),
    (Mode::SYNCHRONIZED_OUTPUT, Feature::SynchronizedOutput),
    (Mode::GRAPHEME_CLUSTERS, Feature::GraphemeClusters),
    (Mode::THEME_NOTIFICATIONS, Feature::ThemeNotifications),
    (Mode::IN_BAND_RESIZE, Feature::InBandResize),
    (Mode::CLIPBOARD_MIME, Feature::ClipboardMime),
];

/// The terminfo name for the number of colours.
pub(crate) const COLOR_COUNT: &str = "Co";

/// Terminfo names whose presence shows a feature.
pub(crate) const CAPABILITIES: &[(&str, Feature)] = &[
    ("RGB", Feature::Truecolor),
    ("Tc", Feature::Truecolor),
    ("setrgbf", Feature::Truecolor),
    ("Smulx", Feature::StyledUnderlines),
    ("Setulc", Feature::UnderlineColor),
    ("Ms", Feature::ClipboardWrite),
    ("Ss", Feature::CursorShapes),
    ("sitm", Feature::Italic),
    ("smxx", Feature::Strikethrough),
    ("Smol", Feature::Overline),
];

/// Questions that some terminals print, or take for a command.
pub(crate) fn is_risky(question: Question) -> bool {
    use Question::*;
    !matches!(
        question,
        Cursor
            | Version
            | Model
            | Theme
            | PixelSize
            | Size
            | Foreground
            | Background
            | CursorColor
            | Palette
    )
}

pub(crate) fn of_query(query: &Query) -> Option<Question> {
    Some(match query {
        Query::CursorPosition => Question::Cursor,
        Query::Version => Question::Version,
        Query::SecondaryAttributes => Question::Model,
        Query::Theme => Question::Theme,
        Query::CellSize | Query::TextAreaPixels => Question::PixelSize,
        Query::TextAreaCells => Question::Size,
        Query::Color(slot) => return of_slot(*slot),
        Query::Mode(_) => Question::Modes,
        Query::KittyKeyboard => Question::KittyKeyboard,
        Query::KittyGraphics => Question::KittyGraphics,
        Query::Capability(_) => Question::Terminfo,
        Query::Setting(_) => Question::Settings,
        Query::SixelRegisters | Query::SixelGeometry => Question::SixelLimits,
        Query::ModifyOtherKeys => Question::ModifyOtherKeys,
        Query::AllowedOperations | Query::DeniedWindowOperations => Question::Permissions,
        Query::Osc(osc) => return of_osc(osc.code()),
        _ => return None,
    })
}

/// Cursor reports are left out: whether one is a reply or a key depends on the round.
pub(crate) fn of_reply(reply: &Reply) -> Option<Question> {
    Some(match reply {
        Reply::Version(_) => Question::Version,
        Reply::SecondaryAttributes(_) => Question::Model,
        Reply::Theme(_) => Question::Theme,
        Reply::CellSize(_) | Reply::TextAreaPixels(_) => Question::PixelSize,
        Reply::TextAreaCells(_) => Question::Size,
        Reply::Color(slot, _) => return of_slot(*slot),
        Reply::Mode(..) => Question::Modes,
        Reply::KittyKeyboard(_) => Question::KittyKeyboard,
        Reply::KittyGraphics(..) if Query::KittyGraphics.is_answered_by(reply) => {
            Question::KittyGraphics
        }
        Reply::Capabilities(_) | Reply::UnknownCapability(_) => Question::Terminfo,
        Reply::Setting(_) => Question::Settings,
        Reply::SixelRegisters(_) => Question::SixelLimits,
        Reply::ModifyOtherKeys(_) => Question::ModifyOtherKeys,
        Reply::AllowedOperations(_) | Reply::DeniedOperations(_) => Question::Permissions,
        Reply::Osc(osc) => return of_osc(osc.code()),
        _ => return None,
    })
}

fn of_slot(slot: ColorSlot) -> Option<Question> {
    match slot {
        ColorSlot::Foreground => Some(Question::Foreground),
        ColorSlot::Background => Some(Question::Background),
        ColorSlot::Cursor => Some(Question::CursorColor),
        ColorSlot::Palette(_) => Some(Question::Palette),
        _ => None,
    }
}

fn of_osc(code: u32) -> Option<Question> {
    match code {
        4 => Some(Question::Palette),
        10 => Some(Question::Foreground),
        11 => Some(Question::Background),
        12 => Some(Question::CursorColor),
        60..=62 => Some(Question::Permissions),
        NOTIFY_OSC => Some(Question::Notifications),
        _ => None,
    }
}
