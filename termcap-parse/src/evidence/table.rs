//! The table of queries: for each kind, what is sent, when that is safe, and what its reply tells.
//!
//! A [`Query`] displays as its bytes, and knows which replies answer it.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::discriminant;
use std::sync::LazyLock;

use termcap_db::{Feature, Question, Questions};

use super::{Evidence, PALETTE_LEN, name_and_version};
use crate::{ColorSlot, Mode, ModeState, Osc, Query, Reply, Setting};

/// The private modes that are asked about, and the feature that each one is.
const MODES: &[(Mode, Feature)] = &[
    (Mode::LEFT_RIGHT_MARGINS, Feature::LeftRightMargins),
    (Mode::FOCUS_EVENTS, Feature::FocusEvents),
    (Mode::SGR_MOUSE, Feature::SgrMouse),
    (Mode::PIXEL_MOUSE, Feature::PixelMouse),
    (Mode::BRACKETED_PASTE, Feature::BracketedPaste),
    (Mode::SYNCHRONIZED_OUTPUT, Feature::SynchronizedOutput),
    (Mode::GRAPHEME_CLUSTERS, Feature::GraphemeClusters),
    (Mode::THEME_NOTIFICATIONS, Feature::ThemeNotifications),
    (Mode::VISIBILITY_REPORTS, Feature::VisibilityReports),
    (Mode::IN_BAND_RESIZE, Feature::InBandResize),
    (Mode::CLIPBOARD_MIME, Feature::ClipboardMime),
];

/// The terminfo name for the number of colours.
const COLOR_COUNT: &str = "Co";

/// The terminfo names that are asked for, and the feature that each one shows.
const CAPABILITIES: &[(&str, Feature)] = &[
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
    (COLOR_COUNT, Feature::Truecolor),
];

/// The worst that a query does in a terminal that does not know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Risk {
    None,
    /// It is printed, or moves the cursor. Clearing the screen undoes that.
    StrayOutput,
    /// It may also be taken for another command, whose effect outlasts a clear.
    OtherCommand,
    /// It is printed, and as an APC or a DCS it may also become a multiplexer's title.
    ControlString,
}

/// Whether an answer holds for as long as the terminal is open, so that the disk cache may keep it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Answer {
    Lasts,
    Changes,
}

/// Stores a reply. It is given the feature of the query that the reply answers.
type Reader = fn(&mut Evidence, &Reply, Option<Feature>);

#[derive(Debug)]
pub struct Spec {
    pub question: Question,
    pub risk: Risk,
    answer: Answer,
    /// What is sent, each with the feature that it settles.
    pub queries: Vec<(Query, Option<Feature>)>,
    /// Other queries that run the same risk. Only a program sends them.
    related: Vec<Query>,
    /// A terminal in the database is asked only if its entry says that it answers.
    pub is_rarely_answered: bool,
    /// The reply is weak evidence, so it is asked for only where the database is silent.
    pub is_fallback: bool,
    read: Reader,
}

/// In the order in which they are sent.
pub static TABLE: LazyLock<Vec<Spec>> = LazyLock::new(|| {
    use Answer::{Changes, Lasts};
    use Question as Q;
    use Risk::{ControlString, OtherCommand, StrayOutput};
    let osc = |code| Query::Osc(Osc::new(code, ""));
    let color = |question, slots: Vec<ColorSlot>, code| {
        Spec::new(question, Risk::None, Changes, read_color)
            .sends(slots.into_iter().map(Query::Color))
            .like(osc(code))
    };
    vec![
        // Whether a cursor report was a key depends on the whole round, which reads them itself.
        Spec::new(Q::Cursor, Risk::None, Changes, |_, _, _| {}).sends([Query::CursorPosition]),
        Spec::new(Q::Version, Risk::None, Lasts, read_value).sends([Query::Version]),
        Spec::new(Q::Model, Risk::None, Lasts, read_value).sends([Query::SecondaryAttributes]),
        Spec::new(Q::Theme, Risk::None, Changes, read_color).sends([Query::Theme]),
        Spec::new(Q::PixelSize, Risk::None, Changes, read_value)
            .sends([Query::TextAreaPixels, Query::CellSize]),
        Spec::new(Q::Size, Risk::None, Changes, read_value).sends([Query::TextAreaCells]),
        color(Q::Foreground, vec![ColorSlot::Foreground], 10),
        color(Q::Background, vec![ColorSlot::Background], 11),
        color(Q::CursorColor, vec![ColorSlot::Cursor], 12),
        // One query for each colour, since some terminals answer only the first of several.
        color(Q::Palette, (0..PALETTE_LEN).map(ColorSlot::Palette).collect(), 4),
        Spec::new(Q::Modes, StrayOutput, Lasts, read_mode)
            .settles(MODES.iter().map(|&(mode, feature)| (Query::Mode(mode), feature)))
            .like(Query::UnitId),
        Spec::new(Q::KittyKeyboard, StrayOutput, Lasts, read_support)
            .settles([(Query::KittyKeyboard, Feature::KittyKeyboard)]),
        Spec::new(Q::KittyGraphics, ControlString, Lasts, read_support)
            .settles([(Query::KittyGraphics, Feature::KittyGraphics)]),
        // One query for each name, since xterm stops at the first that it does not know.
        Spec::new(Q::Terminfo, ControlString, Lasts, read_capabilities)
            .settles(
                CAPABILITIES
                    .iter()
                    .map(|&(name, feature)| (Query::Capability(name.into()), feature)),
            )
            .only_as_fallback(),
        Spec::new(Q::Settings, ControlString, Lasts, read_support)
            .settles([(Query::Setting(Setting::CursorStyle), Feature::CursorShapes)])
            .rarely_answered()
            .only_as_fallback(),
        Spec::new(Q::SixelLimits, OtherCommand, Lasts, read_value)
            .sends([Query::SixelRegisters, Query::SixelGeometry]),
        Spec::new(Q::ModifyOtherKeys, OtherCommand, Lasts, read_support)
            .settles([(Query::ModifyOtherKeys, Feature::ModifyOtherKeys)])
            .rarely_answered()
            .only_as_fallback(),
        Spec::new(Q::Permissions, StrayOutput, Lasts, |found, reply, _| {
            found.permissions.on_reply(reply)
        })
        .settles(
            [Query::AllowedOperations, Query::DeniedWindowOperations]
                .map(|query| (query, Feature::ClipboardWrite)),
        )
        .like(osc(60))
        .like(osc(61))
        .like(osc(62))
        .rarely_answered(),
        Spec::new(Q::Notifications, OtherCommand, Lasts, read_support)
            .settles([(Query::Osc(Osc::new(99, "i=termcap:p=?;")), Feature::NotifyOsc99)])
            .rarely_answered()
            .only_as_fallback(),
        // Samples of text are printed, each followed by a cursor query.
        Spec::new(Q::Widths, StrayOutput, Lasts, |_, _, _| {}),
    ]
});

/// The questions whose answers can change while the terminal is open.
pub fn changing_questions() -> Questions {
    let mut changing = Questions::default();
    for spec in TABLE.iter().filter(|spec| spec.answer == Answer::Changes) {
        changing.add(spec.question);
    }
    changing
}

/// Any reply but a refusal shows the feature.
fn read_support(found: &mut Evidence, reply: &Reply, feature: Option<Feature>) {
    match reply {
        // An error for so plain an image means that images are refused.
        Reply::KittyGraphics(_, Err(_)) => found.denied |= feature,
        Reply::Setting(None) => {}
        _ => found.shown |= feature,
    }
}

fn read_mode(found: &mut Evidence, reply: &Reply, feature: Option<Feature>) {
    match reply {
        Reply::Mode(_, ModeState::Set | ModeState::AlwaysSet) => {
            found.shown |= feature;
            found.switched_on |= feature;
        }
        Reply::Mode(_, ModeState::Reset) => found.shown |= feature,
        _ => found.denied |= feature,
    }
}

fn read_value(found: &mut Evidence, reply: &Reply, _: Option<Feature>) {
    match *reply {
        Reply::Version(ref text) => {
            let (name, version) = name_and_version(text);
            found.name = name;
            found.version = version;
        }
        Reply::SecondaryAttributes(it) => found.secondary = Some([it.model, it.version, it.option]),
        Reply::SixelRegisters(Some(count @ 1..)) => found.sixel_registers = Some(count),
        Reply::SixelGeometry(size) => found.sixel_area = size,
        Reply::TextAreaCells(size) => found.cells = Some(size),
        Reply::TextAreaPixels(size) => found.area_pixels = Some(size),
        Reply::CellSize(size) => found.cell_pixels = Some(size),
        _ => {}
    }
}

fn read_color(found: &mut Evidence, reply: &Reply, _: Option<Feature>) {
    found.colors.on_reply(reply);
}

/// One reply may hold several names.
fn read_capabilities(found: &mut Evidence, reply: &Reply, _: Option<Feature>) {
    let Reply::Capabilities(capabilities) = reply else { return };
    for capability in capabilities {
        match (&*capability.name, capability.value.as_deref()) {
            (COLOR_COUNT, count) => found.color_count = count.and_then(|count| count.parse().ok()),
            // xterm gives `RGB` as -1 while direct colour is off.
            (_, Some("-1" | "0")) => {}
            (name, _) => {
                found.shown |= CAPABILITIES.iter().find(|(own, _)| *own == name).map(|it| it.1)
            }
        }
    }
}

impl Spec {
    fn new(question: Question, risk: Risk, answer: Answer, read: Reader) -> Self {
        Self {
            question,
            risk,
            answer,
            queries: Vec::new(),
            related: Vec::new(),
            is_rarely_answered: false,
            is_fallback: false,
            read,
        }
    }

    fn sends(self, queries: impl IntoIterator<Item = Query>) -> Self {
        Self { queries: queries.into_iter().map(|query| (query, None)).collect(), ..self }
    }

    fn settles(self, queries: impl IntoIterator<Item = (Query, Feature)>) -> Self {
        Self {
            queries: queries.into_iter().map(|(query, feature)| (query, Some(feature))).collect(),
            ..self
        }
    }

    fn like(mut self, query: Query) -> Self {
        self.related.push(query);
        self
    }

    fn rarely_answered(self) -> Self {
        Self { is_rarely_answered: true, ..self }
    }

    fn only_as_fallback(self) -> Self {
        Self { is_fallback: true, ..self }
    }

    /// The kind that `query` belongs to, whichever mode, name or palette index it asks about.
    pub fn of_query(query: &Query) -> Option<&'static Self> {
        let is_alike = |own: &Query| match (own, query) {
            (Query::Color(own), Query::Color(slot)) => discriminant(own) == discriminant(slot),
            (Query::Osc(own), Query::Osc(osc)) => own.code() == osc.code(),
            _ => discriminant(own) == discriminant(query),
        };
        TABLE
            .iter()
            .find(|spec| spec.queries.iter().map(|it| &it.0).chain(&spec.related).any(is_alike))
    }

    /// The kind of query that `reply` answers, and the feature that it settles.
    pub fn of_reply(reply: &Reply) -> Option<(&'static Self, Option<Feature>)> {
        TABLE.iter().find_map(|spec| {
            let (_, feature) =
                spec.queries.iter().find(|(query, _)| query.is_answered_by(reply))?;
            Some((spec, *feature))
        })
    }
}

impl Evidence {
    /// Stores a reply, unless its question was never asked.
    pub fn on_reply(&mut self, reply: &Reply) {
        match (reply, Spec::of_reply(reply)) {
            (Reply::PrimaryAttributes(attributes), _) => {
                _ = self.primary.get_or_insert(*attributes)
            }
            (Reply::CursorPosition(_), _) => {}
            (_, Some((spec, feature))) if self.asked.has(spec.question) => {
                self.answered.add(spec.question);
                (spec.read)(self, reply, feature);
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn every_question_is_in_the_table_once_and_in_order() {
        assert_eq!(TABLE.iter().map(|spec| spec.question).collect::<Vec<_>>(), Question::ALL);
    }

    #[test]
    fn every_query_belongs_to_its_own_question() {
        for spec in TABLE.iter() {
            for query in spec.queries.iter().map(|it| &it.0).chain(&spec.related) {
                assert_eq!(
                    Spec::of_query(query).map(|it| it.question),
                    Some(spec.question),
                    "{query:?}"
                );
            }
        }
    }

    /// The description of such a feature ends in "(mode N)."
    #[test]
    fn every_feature_that_is_a_mode_is_asked_about_by_its_number() {
        for &feature in Feature::ALL {
            let number =
                feature.summary().split_once("(mode ").map(|it| it.1.trim_end_matches(")."));
            let asked = MODES.iter().find(|it| it.1 == feature).map(|it| it.0.0.to_string());
            assert_eq!(asked.as_deref(), number, "{feature}");
        }
    }
}
