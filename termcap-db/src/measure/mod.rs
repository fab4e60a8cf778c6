//! The cells that a text will take, by a terminal's widths. For the termcap crates only.

mod age;
mod ruler;
mod sequence;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use self::ruler::Ruler;
use crate::{WidthExceptions, Widths};

/// Measures as one terminal does.
#[derive(Clone, Debug)]
pub struct Measure(Option<Ruler>);

impl Measure {
    /// Where no sample is known, it goes by `unicode-width`.
    pub fn new(widths: Widths, exceptions: &'static WidthExceptions) -> Self {
        Self((widths != Widths::default()).then_some(Ruler { widths, exceptions }))
    }

    pub fn width(&self, text: &str) -> usize {
        let mut clusters = self.clusters(text);
        let mut total = 0;
        loop {
            total += clusters.skip_ascii();
            let Some((_, cells)) = clusters.next() else { return total };
            total += cells;
        }
    }

    pub fn clusters<'a>(&self, text: &'a str) -> Clusters<'a> {
        Clusters { ruler: self.0.clone(), text, previous: 0, start: 0 }
    }

    /// The longest start of `text` that takes at most `cells`.
    pub fn truncate<'a>(&self, text: &'a str, cells: usize) -> &'a str {
        let mut len = 0;
        let mut total = 0;
        for (cluster, width) in self.clusters(text) {
            total += width;
            if total > cells {
                break;
            }
            len += cluster.len();
        }
        &text[..len]
    }
}

/// Each grapheme cluster or escape sequence of a text, with the cells that it takes.
#[derive(Clone, Debug)]
pub struct Clusters<'a> {
    ruler: Option<Ruler>,
    text: &'a str,
    /// Where the last cluster began, and where the next one begins.
    previous: usize,
    start: usize,
}

impl<'a> Iterator for Clusters<'a> {
    type Item = (&'a str, usize);

    fn next(&mut self) -> Option<Self::Item> {
        let rest = &self.text[self.start..];
        let first = rest.chars().next()?;
        let (len, cells) = if first.is_control() {
            (sequence::len(rest), 0)
        } else if ruler::is_plain(first) && starts_cluster(&rest[first.len_utf8()..]) {
            (first.len_utf8(), self.plain_width(first))
        } else {
            self.measure_cluster(rest)
        };
        self.previous = if first.is_control() { self.start + len } else { self.start };
        self.start += len;
        Some((&rest[..len], cells))
    }
}

/// Whether `text` is sure not to join a plain character before it.
fn starts_cluster(text: &str) -> bool {
    text.chars().next().is_none_or(|next| next.is_ascii() || ruler::is_plain(next))
}

impl Clusters<'_> {
    /// Passes over printable ASCII, and returns its width. The last letter is left if a mark may follow it.
    fn skip_ascii(&mut self) -> usize {
        let rest = &self.text[self.start..];
        let len = rest.bytes().take_while(|byte| matches!(byte, b' '..=b'~')).count();
        let len = if starts_cluster(&rest[len..]) { len } else { len.saturating_sub(1) };
        self.start += len;
        if len > 0 {
            self.previous = self.start;
        }
        len
    }

    fn plain_width(&self, c: char) -> usize {
        match &self.ruler {
            Some(ruler) => ruler.alone(c),
            None => unicode_width::UnicodeWidthChar::width(c).unwrap_or(0),
        }
    }

    /// The length and the width of the cluster with which `rest` starts.
    fn measure_cluster(&self, rest: &str) -> (usize, usize) {
        let mut graphemes = rest.graphemes(true);
        let mut len = graphemes.next().map_or(0, str::len);
        let Some(ruler) = &self.ruler else {
            // `unicode-width` gives some pairs of clusters, such as lam and alef, one cell together.
            let width_to = |end: usize| self.text[self.previous..end].width();
            return (len, width_to(self.start + len).saturating_sub(width_to(self.start)));
        };
        while ruler.joins(&rest[..len], &rest[len..]) {
            len += graphemes.next().map_or(0, str::len);
        }
        (len, ruler.measure(&rest[..len]))
    }
}
