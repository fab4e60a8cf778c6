//! The cells that a text will take.

mod age;
mod ruler;
mod sequence;

use termcap_db::Sample;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use self::ruler::Ruler;
use crate::profile::{Profile, Source};

/// # Measuring text
///
/// These need the cargo feature `width`. They take time in proportion to the text's length.
impl Profile {
    /// The cells by which `text` will move the cursor, on a line that is long enough.
    ///
    /// Escape sequences and control characters count for nothing. Where the terminal's widths are
    /// unknown this is what `unicode-width` gives, and [`width_source`](Self::width_source) says so.
    /// Detect with [`Need::WIDTHS`](crate::Need::WIDTHS) to have them measured.
    ///
    /// ```
    /// let farmer = "\x1b[32m👩\u{200d}🌾\x1b[m";
    /// assert_eq!(termcap::Profile::made_up("kitty 0.48").width(farmer), 2);
    /// assert_eq!(termcap::Profile::made_up("xterm 379").width(farmer), 4);
    /// ```
    pub fn width(&self, text: &str) -> usize {
        let (mut clusters, mut total) = (self.clusters(text), 0);
        loop {
            total += clusters.skip_ascii();
            let Some((_, cells)) = clusters.next() else { return total };
            total += cells;
        }
    }

    /// Each grapheme cluster of `text`, with the cells that it takes.
    ///
    /// An escape sequence is one item of no width, so the items make up the whole text.
    ///
    /// ```
    /// let kitty = termcap::Profile::made_up("kitty 0.48");
    /// let clusters: Vec<_> = kitty.clusters("e\u{301}\x1b[1m漢").collect();
    /// assert_eq!(clusters, [("e\u{301}", 1), ("\x1b[1m", 0), ("漢", 2)]);
    /// ```
    pub fn clusters<'a>(&self, text: &'a str) -> Clusters<'a> {
        Clusters { ruler: Ruler::of(self), text, previous: 0, start: 0 }
    }

    /// The longest start of `text` that takes at most `cells`, and splits no cluster or sequence.
    ///
    /// A style or a link that is closed only after the cut stays open.
    ///
    /// ```
    /// assert_eq!(termcap::Profile::made_up("kitty 0.48").truncate("\x1b[1m日本語", 5), "\x1b[1m日本");
    /// ```
    pub fn truncate<'a>(&self, text: &'a str, cells: usize) -> &'a str {
        let (mut len, mut total) = (0, 0);
        for (cluster, width) in self.clusters(text) {
            total += width;
            if total > cells {
                break;
            }
            len += cluster.len();
        }
        &text[..len]
    }

    /// What [`width`](Self::width) goes by: [`Source::Default`] if nothing is known of the terminal's.
    pub fn width_source(&self) -> Source {
        let sources = Sample::ALL.iter().map(|&sample| self.facts.width(sample).source());
        sources.into_iter().find(|&source| source != Source::None).unwrap_or(Source::Default)
    }
}

/// The iterator that [`Profile::clusters`] returns.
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
        } else if let Some(cells) = self.plain_width(first)
            && starts_cluster(&rest[first.len_utf8()..])
        {
            (first.len_utf8(), cells)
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

impl std::iter::FusedIterator for Clusters<'_> {}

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

    fn plain_width(&self, c: char) -> Option<usize> {
        ruler::is_plain(c).then(|| match &self.ruler {
            Some(ruler) => ruler.alone(c),
            None => unicode_width::UnicodeWidthChar::width(c).unwrap_or(0),
        })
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
