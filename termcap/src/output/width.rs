//! The cells that a text will take.

use termcap_db::measure::{self, Measure};
use termcap_db::{Sample, WidthExceptions, Widths};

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
        self.measure().width(text)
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
        Clusters(self.measure().clusters(text))
    }

    /// The longest start of `text` that takes at most `cells`, and splits no cluster or sequence.
    ///
    /// A style or a link that is closed only after the cut stays open.
    ///
    /// ```
    /// assert_eq!(termcap::Profile::made_up("kitty 0.48").truncate("\x1b[1m日本語", 5), "\x1b[1m日本");
    /// ```
    pub fn truncate<'a>(&self, text: &'a str, cells: usize) -> &'a str {
        self.measure().truncate(text, cells)
    }

    /// What [`width`](Self::width) goes by: [`Source::Default`] if nothing is known of the terminal's.
    pub fn width_source(&self) -> Source {
        let mut sources = Sample::ALL.iter().map(|&sample| self.facts.width(sample).source());
        sources.find(|&source| source != Source::None).unwrap_or(Source::Default)
    }

    pub(crate) fn measure(&self) -> Measure {
        let mut widths = Widths::default();
        for &sample in Sample::ALL {
            if let Some(Ok(cells)) = self.facts.width(sample).value().map(u8::try_from) {
                widths = widths.with(&[(sample, cells)]);
            }
        }
        let exceptions = self.facts.entry().map(|entry| entry.width_exceptions(self.release()));
        Measure::new(widths, exceptions.unwrap_or(&WidthExceptions::NONE))
    }
}

/// The iterator that [`Profile::clusters`] returns.
#[derive(Clone, Debug)]
pub struct Clusters<'a>(measure::Clusters<'a>);

impl<'a> Iterator for Clusters<'a> {
    type Item = (&'a str, usize);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl std::iter::FusedIterator for Clusters<'_> {}
