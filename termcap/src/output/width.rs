//! The cells that a text will take.
//!
//! Each character counts as `unicode-width` has it. One that attaches to the one before counts
//! as the terminal's sample of that kind says.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::profile::{Profile, Source};

const JOINER: char = '\u{200d}';
const TEXT_SELECTOR: char = '\u{fe0e}';
const EMOJI_SELECTOR: char = '\u{fe0f}';
const KEYCAP: char = '\u{20e3}';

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
        Ruler::of(self).map_or(Source::Default, |_| self.joined_emoji_width().source())
    }
}

/// The samples' widths.
struct Ruler {
    joined: usize,
    emoji_selector: usize,
    text_selector: usize,
    keycap: usize,
    skin_tone: usize,
    narrow_skin_tone: usize,
    flag: usize,
    ambiguous: usize,
    combining: usize,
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
        Some(Self {
            joined: profile.joined_emoji_width().value()?.into(),
            emoji_selector: profile.emoji_selector_width().value()?.into(),
            text_selector: profile.text_selector_width().value()?.into(),
            keycap: profile.keycap_width().value()?.into(),
            skin_tone: profile.skin_tone_width().value()?.into(),
            narrow_skin_tone: profile.narrow_skin_tone_width().value()?.into(),
            flag: profile.flag_width().value()?.into(),
            ambiguous: profile.ambiguous_width().value()?.into(),
            combining: profile.combining_width().value()?.into(),
        })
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

    /// Before Unicode 9 every emoji was narrow. The watch then is, though no selector is heeded.
    fn has_narrow_emoji(&self) -> bool {
        self.text_selector == 1 && self.emoji_selector == 1
    }

    /// tmux gives a tone no room only after the emoji on a list of its own, all of them wide.
    fn tones_by_list(&self) -> bool {
        self.skin_tone == 2 && self.narrow_skin_tone == 4
    }

    fn alone(&self, c: char) -> usize {
        match c {
            // Terminals give a cell to the soft hyphen and to the half-width sound marks.
            ' '..='~' | '\u{ad}' | '\u{ff9e}' | '\u{ff9f}' => 1,
            // `unicode-width` keeps ambiguous letters narrow even in East Asian text.
            'Α'..='Ω' | 'α'..='ω' | 'А'..='я' | 'Ё' | 'ё' => self.ambiguous,
            _ if self.has_narrow_emoji() && is_emoji(c) => 1,
            _ if self.ambiguous > 1 => c.width_cjk().unwrap_or(0),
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
                cluster.cells + self.joined.saturating_sub(4)
            }
            _ if was_open && is_emoji(c) => {
                cluster.is_joined = self.joined < 4 && !self.has_narrow_emoji();
                // Where a tone widens a narrow emoji, so does a wide one that is joined on.
                if cluster.is_joined && self.narrow_skin_tone == 2 {
                    cluster.cells = cluster.cells.max(self.alone(c));
                }
                return cluster.is_joined;
            }
            EMOJI_SELECTOR if is_keycap_base(base) => {
                self.keycap.saturating_sub(self.combining.saturating_sub(1))
            }
            KEYCAP if is_keycap_base(base) && cluster.cells > 1 => self.keycap,
            EMOJI_SELECTOR if is_emoji(base) && !is_wide => cluster.cells.max(self.emoji_selector),
            TEXT_SELECTOR if is_emoji(base) && is_wide => self.text_selector,
            '\u{1f3fb}'..='\u{1f3ff}'
                if self.tones_by_list() && !is_listed_by_tmux(base) && is_emoji(base) =>
            {
                self.narrow_skin_tone
            }
            '\u{1f3fb}'..='\u{1f3ff}' if is_emoji(base) && is_wide => self.skin_tone,
            '\u{1f3fb}'..='\u{1f3ff}' if is_emoji(base) => self.narrow_skin_tone,
            '\u{1f1e6}'..='\u{1f1ff}' if is_indicator(base) => {
                // A third indicator starts another flag.
                cluster.base = char::default();
                self.flag
            }
            _ if c.width() == Some(0) && self.alone(c) == 0 => {
                cluster.cells + self.combining.saturating_sub(1)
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

/// As measured in tmux 3.8.
fn is_listed_by_tmux(c: char) -> bool {
    matches!(u32::from(c),
        0x1f44b..=0x1f450 | 0x1f466..=0x1f469 | 0x1f46e | 0x1f470..=0x1f478 | 0x1f47c
        | 0x1f481..=0x1f483 | 0x1f485..=0x1f487 | 0x1f4aa | 0x1f57a | 0x1f595 | 0x1f596
        | 0x1f645..=0x1f647 | 0x1f64b..=0x1f64f | 0x1f6b4..=0x1f6b6 | 0x1f926 | 0x1f937..=0x1f939
        | 0x1f93d | 0x1f93e | 0x1f9b5 | 0x1f9b6 | 0x1f9b8 | 0x1f9b9 | 0x1f9cd..=0x1f9cf
        | 0x1f9d1..=0x1f9dd)
}

fn is_keycap_base(c: char) -> bool {
    matches!(c, '0'..='9' | '#' | '*')
}

fn is_indicator(c: char) -> bool {
    matches!(c, '\u{1f1e6}'..='\u{1f1ff}')
}
