//! One item of a round.

use core::fmt;

use termcap_db::{Question, Sample};

use crate::Query;
use crate::evidence::Spec;

/// One query, with whatever must go before it. None changes a text attribute or the saved cursor,
/// since no sequence puts those back exactly in every terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Plain(Query),
    /// The cursor's position after a move as far down and right as it will go.
    Corner,
    /// Its position after this text.
    Sample(Sample),
}

impl Request {
    pub(super) const CURSOR: Self = Self::Plain(Query::CursorPosition);

    pub fn query(&self) -> &Query {
        match self {
            Self::Plain(query) => query,
            Self::Corner | Self::Sample(_) => &Query::CursorPosition,
        }
    }

    pub fn question(&self) -> Option<Question> {
        match self {
            Self::Sample(_) => Some(Question::Widths),
            _ => Spec::of_query(self.query()).map(|spec| spec.question),
        }
    }

    pub fn is_cursor_query(&self) -> bool {
        matches!(self.query(), Query::CursorPosition)
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let before = match self {
            Self::Plain(_) => "",
            Self::Corner => "\x1b[9999;9999H",
            Self::Sample(sample) => sample.text(),
        };
        write!(f, "{before}{}", self.query())
    }
}
