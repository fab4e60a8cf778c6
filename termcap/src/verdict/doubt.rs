//! The rules by which a reply is not believed.

use termcap_db::Question;

#[derive(Debug)]
pub(crate) struct Doubt {
    /// The question whose reply is set aside.
    pub(crate) question: Question,
    pub(crate) name: &'static str,
    pub(crate) explanation: &'static str,
}

pub(super) const EQUAL_COLORS: Doubt = Doubt {
    question: Question::Background,
    name: "equal_colors",
    explanation: "The text and the background have the same colour, so both replies are placeholders.",
};

pub(super) const BLACK_BACKGROUND: Doubt = Doubt {
    question: Question::Background,
    name: "black_background",
    explanation: "This terminal reports a black background, whatever it shows.",
};

pub(super) const PIXELS_DISAGREE: Doubt = Doubt {
    question: Question::PixelSize,
    name: "pixels_disagree",
    explanation: "The reported text area is not the number of cells times the size of a cell.",
};
