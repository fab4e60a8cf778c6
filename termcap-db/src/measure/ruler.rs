//! The cells that one grapheme cluster takes in a terminal whose samples are known.
//!
//! Each character counts as `unicode-width` has it, unless a sample of its kind says otherwise.

use unicode_properties::{GeneralCategory, UnicodeEmoji, UnicodeGeneralCategory};
use unicode_width::UnicodeWidthChar;

use super::age::AGES;
use crate::Sample::{self, *};
use crate::{UnicodeVersion, WidthExceptions, Widths};

const JOINER: char = '\u{200d}';
const TEXT_SELECTOR: char = '\u{fe0e}';
const EMOJI_SELECTOR: char = '\u{fe0f}';
const LAM: char = '\u{644}';
const KEYCAP: char = '\u{20e3}';

/// The samples' widths.
#[derive(Clone, Debug)]
pub(super) struct Ruler {
    pub(super) widths: Widths,
    pub(super) exceptions: &'static WidthExceptions,
}

/// A character of a cluster that takes cells of its own, and whatever has attached to it so far.
#[derive(Default)]
struct Part {
    base: char,
    cells: usize,
    /// In bytes.
    len: usize,
    /// The last character was a joiner after an emoji.
    is_open: bool,
    /// An emoji has been joined on and taken no room, nor does anything that attaches to it.
    is_joined: bool,
}

impl Ruler {
    fn cells(&self, sample: Sample) -> usize {
        let inferred = || match sample {
            // A terminal that keeps joined emoji apart does the same with a skin tone.
            SkinTone if self.widths.of(JoinedEmoji) >= 4 => 4,
            NarrowSkinTone if self.widths.of(JoinedEmoji) >= 4 => 3,
            Keycap => self.widths.of(EmojiSelector),
            _ => self.widths.of(sample),
        };
        self.widths.get(sample).unwrap_or_else(inferred).into()
    }

    /// Whether the terminal draws the cluster that starts `rest` in the cells of `cluster`.
    pub(super) fn joins(&self, cluster: &str, rest: &str) -> bool {
        let pair = cluster.chars().next_back().zip(rest.chars().next());
        pair.is_some_and(|(last, next)| self.shares_cell(last, next))
    }

    /// Whether `next` takes no cell after `last`, though it does after a letter.
    fn shares_cell(&self, last: char, next: char) -> bool {
        if last == LAM && matches!(next, '\u{622}' | '\u{623}' | '\u{625}' | '\u{627}') {
            return self.cells(Ligature) == 1;
        }
        // A terminal that limits a cluster's width gives the same samples for another reason.
        if self.cells(Conjunct) <= 2 || next.is_ascii() || next.is_control() {
            return false;
        }
        // tmux adds any letter to the cell of a joiner before it.
        let follows_joiner = self.cells(JoinedLetter) == 1 && last == JOINER && !is_emoji(next);
        // Konsole gives a cell to a spacing mark only straight after a letter.
        let follows_mark = self.cells(TwoSpacingMarks) == self.cells(SpacingMark)
            && is_spacing_mark(next)
            && (is_spacing_mark(last) || last.width() == Some(0));
        follows_joiner || follows_mark
    }

    pub(super) fn measure(&self, cluster: &str) -> usize {
        let mut total = 0;
        let mut part = Part::default();
        let mut last = char::default();
        for c in cluster.chars() {
            let is_first = last == char::default();
            let fits = !is_first && part.len + c.len_utf8() <= self.exceptions.max_cell_len;
            if !(fits && (self.shares_cell(last, c) || self.attach(c, &mut part))) {
                total += part.cells;
                let cells = if is_first { self.at_start(c) } else { self.alone(c) };
                part = Part { base: c, cells, ..Part::default() };
            }
            part.len += c.len_utf8();
            last = c;
        }
        (total + part.cells).min(self.limit(cluster))
    }

    /// The most that a cluster takes, in a terminal that limits it.
    fn limit(&self, cluster: &str) -> usize {
        match (self.cells(Conjunct), cluster.chars().next()) {
            (1, Some(base)) if !cluster.contains(is_pictorial) => self.alone(base).max(1),
            (..=2, _) => 2,
            _ => usize::MAX,
        }
    }

    /// Before Unicode 9 every emoji was narrow. The watch then is, though no selector has any effect.
    fn has_narrow_emoji(&self) -> bool {
        self.cells(TextSelector) == 1 && self.cells(EmojiSelector) == 1
    }

    fn takes_skin_tone(&self, base: char) -> bool {
        let has_base = |&(first, last): &(char, char)| (first..=last).contains(&base);
        self.exceptions.skin_tone_bases.is_none_or(|ranges| ranges.iter().any(has_base))
    }

    /// The width of the first character of a cluster.
    fn at_start(&self, c: char) -> usize {
        match self.widths.get(SeparateMark) {
            Some(cells) if is_spacing_mark(c) => usize::from(cells).saturating_sub(1),
            _ => self.alone(c),
        }
    }

    pub(super) fn alone(&self, c: char) -> usize {
        match c {
            ' '..='~' => 1,
            '\u{ad}' => self.cells(SoftHyphen).saturating_sub(1),
            // `unicode-width` keeps ambiguous letters narrow even in East Asian text.
            'Α'..='Ω' | 'α'..='ω' | 'А'..='я' | 'Ё' | 'ё' => self.cells(Ambiguous),
            _ if is_plain(c) => self.by_unicode(c),
            _ if self.has_narrow_emoji() && is_emoji(c) => 1,
            _ if self.exceptions.wide.contains(&c) => 2,
            _ if self.cells(NarrowPictograph) == 2 && is_narrow_pictograph(c) => 2,
            // The vowels and final consonants of Korean.
            '\u{1160}'..='\u{11ff}' => self.cells(Jamo).saturating_sub(2),
            _ => self
                .unknown_to_it(c)
                .or_else(|| self.unlike_unicode(c))
                .unwrap_or_else(|| self.by_unicode(c)),
        }
    }

    fn by_unicode(&self, c: char) -> usize {
        if self.cells(Ambiguous) > 1 { c.width_cjk() } else { c.width() }.unwrap_or(0)
    }

    /// The width of a character that is newer than the terminal's tables.
    fn unknown_to_it(&self, c: char) -> Option<usize> {
        let cells_of = |version: UnicodeVersion| version.sample().map(|it| self.cells(it));
        if is_wide_since_16(c) {
            return (cells_of(UnicodeVersion::V16_0) != Some(2)).then_some(1);
        }
        let cells = cells_of(age(c)?).filter(|&cells| cells != 2)?;
        // These blocks were wide before they were filled.
        let is_ideograph = matches!(c, '\u{3400}'..='\u{9fff}' | '\u{20000}'..='\u{3fffd}');
        Some(if is_ideograph { cells * 2 } else { cells })
    }

    /// The width of a character on which terminals depart from `unicode-width`.
    fn unlike_unicode(&self, c: char) -> Option<usize> {
        match (self.cells(SpacingMark), self.cells(ExtendingMark)) {
            // These samples show a terminal that is built on `unicode-width`.
            (2, 1) if self.widths.get(ExtendingMark).is_some() => None,
            _ if matches!(c, '\u{ff9e}' | '\u{ff9f}' | '\u{17a4}' | '\u{17d8}' | '\u{d4e}') => {
                Some(1)
            }
            (2, 1) => None,
            (cells, _) if is_spacing_mark(c) => Some(cells.saturating_sub(1)),
            _ => None,
        }
    }

    /// Returns whether `c` belongs to `part`.
    fn attach(&self, c: char, part: &mut Part) -> bool {
        let base = part.base;
        let was_open = core::mem::take(&mut part.is_open);
        let is_wide = self.alone(base) == 2 && base.width() == Some(2);
        let cells = match c {
            JOINER | '\u{e0020}'..='\u{e007f}' => {
                part.is_open = c == JOINER && is_emoji(base);
                // What the sample took beyond its two emoji.
                part.cells + self.cells(JoinedEmoji).saturating_sub(4)
            }
            _ if was_open && is_emoji(c) => {
                part.is_joined = self.cells(JoinedEmoji) < 4 && !self.has_narrow_emoji();
                // Where a tone widens a narrow emoji, so does a wide one that is joined on.
                if part.is_joined && self.cells(NarrowSkinTone) == 2 {
                    part.cells = part.cells.max(self.alone(c));
                }
                return part.is_joined;
            }
            EMOJI_SELECTOR if part.is_joined && self.widths.get(NarrowJoinedEmoji) == Some(2) => {
                part.cells = part.cells.max(2);
                return true;
            }
            EMOJI_SELECTOR if is_keycap_base(base) => {
                self.cells(Keycap).saturating_sub(self.cells(Combining).saturating_sub(1))
            }
            KEYCAP if is_keycap_base(base) && part.cells > 1 => self.cells(Keycap),
            EMOJI_SELECTOR if is_emoji(base) && !is_wide => {
                part.cells.max(self.cells(EmojiSelector))
            }
            TEXT_SELECTOR if is_emoji(base) && is_wide => self.cells(TextSelector),
            '\u{1f3fb}'..='\u{1f3ff}' if is_emoji(base) => {
                let sample = if self.alone(base) == 2 { SkinTone } else { NarrowSkinTone };
                if self.cells(sample) > 2 || !self.takes_skin_tone(base) {
                    return false;
                }
                self.cells(sample)
            }
            '\u{1f1e6}'..='\u{1f1ff}' if is_indicator(base) => {
                // A third indicator starts another flag.
                part.base = char::default();
                self.cells(Flag)
            }
            _ if self.alone(c) == 0 && !is_spacing_mark(c) => {
                part.cells + self.cells(Combining).saturating_sub(1)
            }
            _ => return false,
        };
        if !part.is_joined {
            part.cells = cells;
        }
        true
    }
}

/// The blocks in which emoji lie, and the few outside them.
fn is_emoji(c: char) -> bool {
    matches!(c, '©' | '®' | '‼' | '⁉' | '™' | 'ℹ' | '↔'..='↪' | '⌚'..='⏺' | 'Ⓜ' | '▪'..='➿' | '⤴' | '⤵')
        || matches!(c, '⬅'..='⭕' | '〰' | '〽' | '㊗' | '㊙')
        || matches!(c, '\u{1f000}'..='\u{1f1e5}' | '\u{1f200}'..='\u{1faff}')
}

fn is_narrow_pictograph(c: char) -> bool {
    c >= '\u{1f300}' && c.width() == Some(1) && c.is_emoji_char()
}

fn is_keycap_base(c: char) -> bool {
    matches!(c, '0'..='9' | '#' | '*')
}

fn is_indicator(c: char) -> bool {
    matches!(c, '\u{1f1e6}'..='\u{1f1ff}')
}

fn is_pictorial(c: char) -> bool {
    is_emoji(c) || is_indicator(c) || c == EMOJI_SELECTOR
}

fn is_spacing_mark(c: char) -> bool {
    c >= '\u{900}' && c.general_category() == GeneralCategory::SpacingMark
}

/// Whether `c` is in a common block whose characters are all old, and never join a neighbour.
pub(super) fn is_plain(c: char) -> bool {
    matches!(c, ' '..='~' | 'À'..='ɏ' | 'Α'..='ω' | 'Ѐ'..='ҁ' | '‐'..='‧' | '─'..='▟')
        || matches!(c, '、'..='〛' | 'ぁ'..='ゖ' | 'ァ'..='ー' | '一'..='龥')
}

/// Unicode 16 made these symbols wide, which were narrow before.
fn is_wide_since_16(c: char) -> bool {
    matches!(c, '☰'..='☷' | '⚊'..='⚏' | '䷀'..='䷿' | '\u{1d300}'..='\u{1d356}' | '\u{1d360}'..='\u{1d376}')
}

/// The version that brought `c`, if that is later than Unicode 11.
fn age(c: char) -> Option<UnicodeVersion> {
    let code = u32::from(c);
    let &(first, _, version) = AGES.get(AGES.partition_point(|&(_, last, _)| last < code))?;
    (first <= code).then_some(version)
}
