//! What the terminal has said, in no particular order, and which terminal that makes it.

mod client;
mod colors;
pub(crate) mod doubt;
mod identity;
mod outer;
pub(crate) mod queries;

use termcap_db::{Features, Name, Question, Questions, Widths};
use termcap_parse::{Permissions, Position, PrimaryAttributes, Size, TerminalVersion};

pub(crate) use self::colors::Colors;
pub(crate) use self::identity::Identity;
pub(crate) use self::outer::Outer;

#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence {
    pub(crate) asked: Questions,
    /// Asked in a round that the terminal answered to its end, so that silence means something.
    pub(crate) settled: Questions,
    pub(crate) answered: Questions,
    pub(crate) primary: Option<PrimaryAttributes>,
    /// It answered every cursor query of a round, and still not DA1.
    pub(crate) ignores_da1: bool,
    pub(crate) secondary: Option<[u32; 3]>,
    /// From XTVERSION, in lower case.
    pub(crate) name: Option<Name>,
    pub(crate) version: Option<Name>,
    pub(crate) cursor: Option<Position>,
    pub(crate) colors: Colors,
    pub(crate) color_count: Option<u32>,
    pub(crate) cells: Option<Size>,
    /// The size found by sending the cursor to the far corner.
    pub(crate) corner: Option<Size>,
    pub(crate) cell_pixels: Option<Size>,
    pub(crate) area_pixels: Option<Size>,
    pub(crate) sixel_registers: Option<u32>,
    /// The largest sixel image, in pixels.
    pub(crate) sixel_area: Option<Size>,
    pub(crate) widths: Widths,
    pub(crate) shown: Features,
    pub(crate) denied: Features,
    /// The features whose modes were on already.
    pub(crate) switched_on: Features,
    pub(crate) permissions: Permissions,
    pub(crate) outer: Option<Box<Outer>>,
}

impl Evidence {
    pub(crate) fn on_widths(&mut self, widths: Widths) {
        self.widths = widths;
        if widths != Widths::default() {
            self.answered.add(Question::Widths);
        }
    }

    /// Whether `question` was asked, and the terminal went on to DA1 without answering it.
    pub(crate) fn ignored(&self, question: Question) -> bool {
        self.settled.has(question) && !self.answered.has(question)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.primary.is_none() && !self.has_answers()
    }

    /// Whether anything but DA1 has been answered.
    pub(crate) fn has_answers(&self) -> bool {
        self.answered != Questions::default()
    }
}

/// The name in lower case, and the version as sent. A version without a name is of no use.
fn name_and_version(text: &TerminalVersion) -> (Option<Name>, Option<Name>) {
    let mut name = text.name();
    let mut version = text.version();
    // SwiftTerm adds its branch and its build to whichever comes last, and then a colon.
    let last = version.as_mut().unwrap_or(&mut name);
    if last.ends_with(':') {
        *last = last.split(['-', '+', ':']).next().unwrap_or_default();
    }
    let name = Name::new(&name.to_ascii_lowercase());
    (name, name.and(version).and_then(Name::new))
}
