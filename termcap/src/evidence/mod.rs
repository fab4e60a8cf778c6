//! What the terminal has said. The order in which it said it leaves no mark here.

mod identity;
mod outer;
pub(crate) mod topic;

use termcap_db::{Feature, Features, Name, Question, Questions, Widths};
use termcap_parse::{
    ColorSlot, ModeState, Position, PrimaryAttributes, Reply, Rgb, Size, TerminalVersion, Theme,
};

pub(crate) use self::identity::Identity;
pub(crate) use self::outer::Outer;
use self::topic::{CAPABILITIES, COLOR_COUNT, MODES, NOTIFY_OSC};
use crate::profile::Palette;

#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence {
    pub(crate) asked: Questions,
    /// Asked in a round that reached its DA1 reply, so that silence means something.
    pub(crate) settled: Questions,
    pub(crate) answered: Questions,
    pub(crate) primary: Option<PrimaryAttributes>,
    pub(crate) secondary: Option<[u32; 3]>,
    /// From XTVERSION, in lower case.
    pub(crate) name: Option<Name>,
    pub(crate) version: Option<Name>,
    pub(crate) cursor: Option<Position>,
    pub(crate) theme: Option<Theme>,
    pub(crate) foreground: Option<Rgb>,
    pub(crate) background: Option<Rgb>,
    pub(crate) cursor_color: Option<Rgb>,
    pub(crate) palette: Option<Palette>,
    pub(crate) color_count: Option<u32>,
    pub(crate) cells: Option<Size>,
    /// The size found by sending the cursor to the far corner.
    pub(crate) corner: Option<Size>,
    pub(crate) cell_pixels: Option<Size>,
    pub(crate) area_pixels: Option<Size>,
    pub(crate) sixel_registers: Option<u32>,
    pub(crate) widths: Option<Widths>,
    pub(crate) shown: Features,
    pub(crate) denied: Features,
    /// The features whose modes were on already.
    pub(crate) switched_on: Features,
    pub(crate) window_operations_allowed: Option<bool>,
    pub(crate) denied_operations: Option<DenyList>,
    pub(crate) outer: Option<Box<Outer>>,
}

/// What xterm's list of denied window operations says of writing a selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DenyList {
    Denies,
    Spares,
    /// Nothing is denied, or the terminal did not know the group's name.
    Empty,
}

impl Evidence {
    pub(crate) fn hear(&mut self, reply: &Reply) {
        if let Reply::PrimaryAttributes(attributes) = reply {
            self.primary.get_or_insert(*attributes);
        }
        let Some(question) = topic::of_reply(reply).filter(|&question| self.asked.has(question))
        else {
            return;
        };
        self.answered.add(question);
        match *reply {
            Reply::Version(ref text) => (self.name, self.version) = name_and_version(text),
            Reply::SecondaryAttributes(da2) => {
                self.secondary = Some([da2.model, da2.version, da2.option])
            }
            Reply::Theme(theme) => self.theme = Some(theme),
            Reply::Color(slot, color) => self.hear_color(slot, color),
            Reply::TextAreaCells(size) => self.cells = Some(size),
            Reply::TextAreaPixels(size) => self.area_pixels = Some(size),
            Reply::CellSize(size) => self.cell_pixels = Some(size),
            Reply::SixelRegisters(count) => {
                self.sixel_registers = count.filter(|&count| count > 0).or(self.sixel_registers)
            }
            Reply::Mode(mode, state) => {
                let features = MODES.iter().filter(|(own, _)| *own == mode);
                for &(_, feature) in features {
                    self.learn(feature, state.is_supported());
                    if matches!(state, ModeState::Set | ModeState::AlwaysSet) {
                        self.switched_on |= feature;
                    }
                }
            }
            Reply::KittyKeyboard(_) => self.learn(Feature::KittyKeyboard, true),
            // An error for so plain an image means that images are refused.
            Reply::KittyGraphics(_, ref result) => {
                self.learn(Feature::KittyGraphics, result.is_ok())
            }
            Reply::ModifyOtherKeys(_) => self.learn(Feature::ModifyOtherKeys, true),
            Reply::Capabilities(ref found) => {
                found.iter().for_each(|one| self.hear_capability(&one.name, one.value.as_deref()))
            }
            Reply::Setting(Some(ref style)) if style.ends_with(" q") => {
                self.learn(Feature::CursorShapes, true)
            }
            Reply::Setting(Some(ref rendition)) => self.hear_rendition(rendition),
            Reply::AllowedOperations(ref groups) => {
                self.window_operations_allowed =
                    Some(groups.contains("allowWindowOps") || groups.contains("allowWinOps"));
            }
            Reply::DeniedOperations(ref names) if names.contains("SetSelection") => {
                self.denied_operations = Some(DenyList::Denies)
            }
            Reply::DeniedOperations(ref names) => {
                self.denied_operations =
                    Some(names.iter().next().map_or(DenyList::Empty, |_| DenyList::Spares));
            }
            Reply::Osc(ref osc) if osc.code() == NOTIFY_OSC => {
                self.learn(Feature::NotifyOsc99, true)
            }
            _ => {}
        }
    }

    /// Takes the cells of each sample, if all are there.
    pub(crate) fn hear_widths(&mut self, cells: &[u8]) {
        self.widths = Widths::new(cells);
        if self.widths.is_some() {
            self.answered.add(Question::Widths);
        }
    }

    /// Whether `question` was asked, and the terminal went on to DA1 without answering it.
    pub(crate) fn passed_over(&self, question: Question) -> bool {
        self.settled.has(question) && !self.answered.has(question)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.primary.is_none() && !self.has_answers()
    }

    /// Whether anything but DA1 has been answered.
    pub(crate) fn has_answers(&self) -> bool {
        self.answered != Questions::default()
    }

    fn learn(&mut self, feature: Feature, supported: bool) {
        let set = if supported { &mut self.shown } else { &mut self.denied };
        *set |= feature;
    }

    fn hear_color(&mut self, slot: ColorSlot, color: Rgb) {
        match slot {
            ColorSlot::Foreground => self.foreground = Some(color),
            ColorSlot::Background => self.background = Some(color),
            ColorSlot::Cursor => self.cursor_color = Some(color),
            ColorSlot::Palette(index @ ..Palette::LEN) => {
                self.palette.get_or_insert_default().0[usize::from(index)] = Some(color)
            }
            _ => {}
        }
    }

    fn hear_capability(&mut self, name: &str, value: Option<&str>) {
        match CAPABILITIES.iter().find(|(own, _)| *own == name) {
            // xterm gives `RGB` as -1 while direct colour is off.
            Some(&(_, feature)) if !matches!(value, Some("-1" | "0")) => self.learn(feature, true),
            None if name == COLOR_COUNT => {
                self.color_count = value.and_then(|count| count.parse().ok())
            }
            _ => {}
        }
    }

    /// Recordings may hold the attributes as reported after a trial change. A style that is missing
    /// says nothing: xterm.js reports plain text whatever is set.
    fn hear_rendition(&mut self, rendition: &str) {
        let Some(parameters) = rendition.strip_suffix('m') else { return };
        // A colour space may stand between the 2 and the channels, empty or not.
        let spellings = ["48:2:1:2:3", "48:2::1:2:3", "48:2:0:1:2:3", "48:2:1:1:2:3", "48;2;1;2;3"];
        let holds = |wanted: &str| format!(";{parameters};").contains(&format!(";{wanted};"));
        if spellings.into_iter().any(holds) {
            self.learn(Feature::Truecolor, true);
        }
        if holds("4:3") {
            self.learn(Feature::StyledUnderlines, true);
        }
    }
}

/// The name in lower case, and the version as sent. A version without a name is of no use.
fn name_and_version(text: &TerminalVersion) -> (Option<Name>, Option<Name>) {
    let name = Name::new(&text.name().to_ascii_lowercase());
    (name, name.and(text.version()).and_then(Name::new))
}
