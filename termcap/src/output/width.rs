//! The cells that a text will take.
//!
//! Each character counts as `unicode-width` has it. One that attaches to the one before counts
//! as the terminal's sample of that kind says.

use std::ops::RangeInclusive;

use termcap_db::Sample::{self, *};
use termcap_db::{Entry, Widths};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::profile::{Profile, Source};

const JOINER: char = '\u{200d}';
const TEXT_SELECTOR: char = '\u{fe0e}';
const EMOJI_SELECTOR: char = '\u{fe0f}';
const KEYCAP: char = '\u{20e3}';

/// # Measuring text
///
/// These need the cargo feature `width`.
impl Profile {
    /// The cells by which `text` will move the cursor, on a line that is long enough.
    ///
    /// Control characters count for nothing. Where the terminal's widths are unknown this is what
    /// `unicode-width` gives, and [`width_source`](Self::width_source) says so. Detect with
    /// [`Need::WIDTHS`](crate::Need::WIDTHS) to have them measured.
    ///
    /// ```
    /// let farmer = "👩\u{200d}🌾";
    /// assert_eq!(termcap::Profile::made_up("kitty 0.48").width(farmer), 2);
    /// assert_eq!(termcap::Profile::made_up("xterm 379").width(farmer), 4);
    /// ```
    pub fn width(&self, text: &str) -> usize {
        match Ruler::of(self) {
            Some(ruler) => ruler.measure(text),
            // A control starts with one of these bytes, and most texts have none.
            None if !text
                .bytes()
                .fold(false, |found, byte| found | matches!(byte, ..0x20 | 0x7f | 0xc2)) =>
            {
                text.width()
            }
            None => text.split(char::is_control).map(UnicodeWidthStr::width).sum(),
        }
    }

    /// What [`width`](Self::width) goes by: [`Source::Default`] if nothing is known of the terminal's.
    pub fn width_source(&self) -> Source {
        let sources = Sample::ALL.iter().map(|&sample| self.facts.width(sample).source());
        sources.into_iter().find(|&source| source != Source::None).unwrap_or(Source::Default)
    }
}

/// The samples' widths.
struct Ruler {
    widths: Widths,
    skin_tone_bases: &'static [RangeInclusive<char>],
}

/// A character and whatever has attached to it so far.
#[derive(Default)]
struct Cluster {
    base: char,
    cells: usize,
    /// The last character was a joiner after an emoji.
    is_open: bool,
    /// An emoji has been joined on and taken no room, nor does anything that attaches to it.
    is_joined: bool,
}

impl Ruler {
    fn of(profile: &Profile) -> Option<Self> {
        let known = Sample::ALL
            .iter()
            .filter_map(|&it| Some((it, profile.facts.width(it).value()?.try_into().ok()?)));
        let widths = known.fold(Widths::default(), |all, one| all.with(&[one]));
        let skin_tone_bases = profile.facts.entry().map_or(&[][..], Entry::skin_tone_bases);
        (widths != Widths::default()).then_some(Self { widths, skin_tone_bases })
    }

    fn cells(&self, sample: Sample) -> usize {
        self.widths.of(sample).into()
    }

    fn measure(&self, text: &str) -> usize {
        let (mut total, mut cluster) = (0, Cluster::default());
        for c in text.chars() {
            let cells = self.alone(c);
            let may_attach = cells == 0 || cluster.is_open || c >= '\u{1f1e6}';
            if !(may_attach && self.attach(c, &mut cluster)) {
                total += cluster.cells;
                cluster = Cluster { base: c, cells, ..Cluster::default() };
            }
        }
        total + cluster.cells
    }

    /// Before Unicode 9 every emoji was narrow. The watch then is, though no selector has any effect.
    fn has_narrow_emoji(&self) -> bool {
        self.cells(TextSelector) == 1 && self.cells(EmojiSelector) == 1
    }

    /// Some terminals join a skin tone only to the emoji on a list. The narrow sample is not on it.
    fn is_off_the_list(&self, base: char) -> bool {
        self.cells(SkinTone) == 2
            && self.cells(NarrowSkinTone) == 4
            && !self.skin_tone_bases.iter().any(|it| it.contains(&base))
    }

    fn alone(&self, c: char) -> usize {
        match c {
            // Terminals give a cell to the soft hyphen and to the half-width sound marks.
            ' '..='~' | '\u{ad}' | '\u{ff9e}' | '\u{ff9f}' => 1,
            // `unicode-width` keeps ambiguous letters narrow even in East Asian text.
            'Α'..='Ω' | 'α'..='ω' | 'А'..='я' | 'Ё' | 'ё' => self.cells(Ambiguous),
            _ if self.has_narrow_emoji() && is_emoji(c) => 1,
            _ if self.cells(Ambiguous) > 1 => c.width_cjk().unwrap_or(0),
            _ => c.width().unwrap_or(0),
        }
    }

    /// Returns whether `c` belongs to `cluster`.
    fn attach(&self, c: char, cluster: &mut Cluster) -> bool {
        let (base, was_open) = (cluster.base, std::mem::take(&mut cluster.is_open));
        let is_wide = self.alone(base) == 2 && base.width() == Some(2);
        let cells = match c {
            _ if c.is_control() => return false,
            JOINER | '\u{e0020}'..='\u{e007f}' => {
                cluster.is_open = c == JOINER && is_emoji(base);
                // What the sample took beyond its two emoji.
                cluster.cells + self.cells(JoinedEmoji).saturating_sub(4)
            }
            _ if was_open && is_emoji(c) => {
                cluster.is_joined = self.cells(JoinedEmoji) < 4 && !self.has_narrow_emoji();
                // Where a tone widens a narrow emoji, so does a wide one that is joined on.
                if cluster.is_joined && self.cells(NarrowSkinTone) == 2 {
                    cluster.cells = cluster.cells.max(self.alone(c));
                }
                return cluster.is_joined;
            }
            EMOJI_SELECTOR if is_keycap_base(base) => {
                self.cells(Keycap).saturating_sub(self.cells(Combining).saturating_sub(1))
            }
            KEYCAP if is_keycap_base(base) && cluster.cells > 1 => self.cells(Keycap),
            EMOJI_SELECTOR if is_emoji(base) && !is_wide => {
                cluster.cells.max(self.cells(EmojiSelector))
            }
            TEXT_SELECTOR if is_emoji(base) && is_wide => self.cells(TextSelector),
            '\u{1f3fb}'..='\u{1f3ff}' if self.is_off_the_list(base) && is_emoji(base) => {
                self.cells(NarrowSkinTone)
            }
            '\u{1f3fb}'..='\u{1f3ff}' if is_emoji(base) && is_wide => self.cells(SkinTone),
            '\u{1f3fb}'..='\u{1f3ff}' if is_emoji(base) => self.cells(NarrowSkinTone),
            '\u{1f1e6}'..='\u{1f1ff}' if is_indicator(base) => {
                // A third indicator starts another flag.
                cluster.base = char::default();
                self.cells(Flag)
            }
            _ if c.width() == Some(0) && self.alone(c) == 0 => {
                cluster.cells + self.cells(Combining).saturating_sub(1)
            }
            _ => return false,
        };
        if !cluster.is_joined {
            cluster.cells = cells;
        }
        true
    }
}

/// The blocks in which emoji lie, and the few outside them.
fn is_emoji(c: char) -> bool {
    matches!(c, '©' | '®' | '‼' | '⁉' | '™' | 'ℹ' | '↔'..='↪' | '⌚'..='⏺' | 'Ⓜ' | '▪'..='➿' | '⤴' | '⤵')
        || matches!(c, '⬅'..='⭕' | '\u{1f000}'..='\u{1f1e5}' | '\u{1f200}'..='\u{1faff}')
}

fn is_keycap_base(c: char) -> bool {
    matches!(c, '0'..='9' | '#' | '*')
}

fn is_indicator(c: char) -> bool {
    matches!(c, '\u{1f1e6}'..='\u{1f1ff}')
}
