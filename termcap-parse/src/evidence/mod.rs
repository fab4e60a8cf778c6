//! What a terminal has said, in no particular order, and the table of queries that make it say so.
//! For the termcap crates only.

mod colors;
mod table;

use alloc::boxed::Box;
use alloc::format;

use termcap_db::tmux::Outer;
use termcap_db::{Feature, Features, Name, Question, Questions, Widths};

pub use self::colors::{Colors, PALETTE_LEN, Placeholder};
pub use self::table::{Risk, Spec, TABLE, changing_questions};
use crate::{Permissions, Position, PrimaryAttributes, Reply, Size, TerminalVersion};

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub asked: Questions,
    /// Asked in a round that the terminal answered to its end, so that silence means something.
    pub settled: Questions,
    pub answered: Questions,
    pub primary: Option<PrimaryAttributes>,
    /// It answered every cursor query of a round, and still not DA1.
    pub ignores_da1: bool,
    pub secondary: Option<[u32; 3]>,
    /// From XTVERSION, in lower case.
    pub name: Option<Name>,
    pub version: Option<Name>,
    pub cursor: Option<Position>,
    pub colors: Colors,
    pub color_count: Option<u32>,
    pub cells: Option<Size>,
    /// The size found by sending the cursor to the far corner.
    pub corner: Option<Size>,
    pub cell_pixels: Option<Size>,
    pub area_pixels: Option<Size>,
    pub sixel_registers: Option<u32>,
    /// The largest sixel image, in pixels.
    pub sixel_area: Option<Size>,
    pub widths: Widths,
    pub shown: Features,
    pub denied: Features,
    /// The features whose modes were on already.
    pub switched_on: Features,
    pub permissions: Permissions,
    pub outer: Option<Box<Outer>>,
}

impl Evidence {
    pub fn on_widths(&mut self, widths: Widths) {
        self.widths = widths;
        if widths != Widths::default() {
            self.answered.add(Question::Widths);
        }
    }

    /// Reads a reply in a recording by the first release, which set a colour and a curly underline, and
    /// asked for them back with DECRQSS. A style that is missing says nothing, since xterm.js
    /// reports plain text whatever is set.
    pub fn on_rendition(&mut self, reply: &Reply) {
        let Reply::Setting(Some(setting)) = reply else { return };
        let holds = |wanted: &str| {
            format!(";{};", setting.trim_end_matches('m')).contains(&format!(";{wanted};"))
        };
        // A colour space may stand between the 2 and the channels, empty or not.
        let colors = ["48:2:1:2:3", "48:2::1:2:3", "48:2:0:1:2:3", "48:2:1:1:2:3", "48;2;1;2;3"];
        if colors.into_iter().any(holds) {
            self.shown |= Feature::Truecolor;
        }
        if holds("4:3") {
            self.shown |= Feature::StyledUnderlines;
        }
    }

    /// Whether `question` was asked, and the terminal went on to DA1 without answering it.
    pub fn ignored(&self, question: Question) -> bool {
        self.settled.has(question) && !self.answered.has(question)
    }

    pub fn is_empty(&self) -> bool {
        self.primary.is_none() && !self.has_answers()
    }

    /// Whether anything but DA1 has been answered.
    pub fn has_answers(&self) -> bool {
        self.answered != Questions::default()
    }
}

/// The name in lower case, and the version as sent. A version without a name is of no use.
pub fn name_and_version(text: &TerminalVersion) -> (Option<Name>, Option<Name>) {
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
