//! Features that show in the pixels.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use termcap::{Feature, Profile, Rgb, Source};

use super::screen::{Screen, Shot, WIDTH};
use super::{hands, moved};
use crate::Result;
use crate::pty::RawTty;
use crate::tools::wait_for;

/// In neither the 256-colour cube nor any default palette.
const INK: Rgb = Rgb::new(204, 51, 153);

const WORDS: &str = "quick jumpy words";

/// 24 by 24 pixels of [`INK`], in base64: as RGB, and as a PNG.
const RAW_IMAGE: (&str, usize) = ("zDOZ", 24 * 24);
const PNG_IMAGE: &str = "iVBORw0KGgoAAAANSUhEUgAAABgAAAAYCAIAAABvFaqvAAAAH0lEQVR42mM4YzyTKohh1KBRg0YNGjVo1KBRgwbeIAB5spYuHTvejgAAAABJRU5ErkJggg==";

struct Easel<'a> {
    tty: &'a RawTty,
    screen: &'a Screen,
}

impl Easel<'_> {
    /// The screen with `text` alone on it. A bar that comes and goes shows that painting has caught up.
    fn picture(&self, text: &str) -> Result<Shot> {
        let blank = format!("\x1b[m\x1b[?25l\x1b[H{}\x1b[H", "\x1b[2K\n".repeat(11));
        for drawing in [format!("{blank}\x1b[7m{:30}\x1b[m", ""), format!("{blank}\n{text}\x1b[m")]
        {
            let before = self.screen.shot()?;
            self.tty.send(&drawing)?;
            wait_for(Duration::from_secs(2), || self.screen.shot().is_ok_and(|now| now != before));
        }
        let shot = self.screen.settled()?;
        self.tty.read_until(Duration::from_millis(10), |_| false)?;
        Ok(shot)
    }

    fn shows(&self, text: &str, color: Rgb, slack: u8, least: usize) -> Result<bool> {
        let is_near = |pixel: &Rgb| {
            [(pixel.red, color.red), (pixel.green, color.green), (pixel.blue, color.blue)]
                .iter()
                .all(|(a, b)| a.abs_diff(*b) <= slack)
        };
        let is_shown = |shot: Shot| shot.pixels().filter(is_near).count() >= least;
        if is_shown(self.picture(text)?) {
            return Ok(true);
        }
        // kitty 0.48 paints an image only with the next change of text.
        let before = self.screen.shot()?;
        self.tty.send("\x1b[9;1H.")?;
        wait_for(Duration::from_secs(2), || self.screen.shot().is_ok_and(|now| now != before));
        self.screen.settled().map(is_shown)
    }

    /// Whether `trial` looks like none of the `controls`. It is taken again between two pictures
    /// of the first that agree, so that a clock cannot make the difference.
    fn stands_out(
        &self,
        trial: &str,
        controls: &[String],
        look: impl Fn(&str) -> Result<Shot>,
    ) -> Result<bool> {
        for _ in 0..3 {
            let shots: Vec<_> =
                controls.iter().map(|control| look(control)).collect::<Result<_>>()?;
            if shots.contains(&look(trial)?) {
                return Ok(false);
            }
            if look(&controls[0])? == shots[0] {
                return Ok(true);
            }
        }
        Err("the screen keeps changing by itself".into())
    }

    fn has_style(&self, style: &str, others: &[&str]) -> Result<bool> {
        let styled = |style: &&str| format!("\x1b[{style}m{WORDS}");
        self.stands_out(&styled(&style), &others.iter().map(styled).collect::<Vec<_>>(), |text| {
            self.picture(text)
        })
    }

    /// A link is underlined under the pointer, or labelled in foot's mode for opening one.
    fn has_links(&self) -> Result<bool> {
        let page = format!("{}\r\n", "w".repeat(40)).repeat(9);
        let link = format!("\x1b]8;;https://example.com/\x1b\\{page}\x1b]8;;\x1b\\");
        if !self.swallows("\x1b]8;;https://example.com/\x1b\\\x1b]8;;\x1b\\")? {
            return Ok(false);
        }
        let (open, close) = match std::env::var_os("WAYLAND_DISPLAY") {
            Some(_) => ("key ctrl+shift+o ctrl+shift+u", "key ctrl+g"),
            None => ("mousemove_relative 3 0 keydown ctrl mousemove_relative 3 0", "keyup ctrl"),
        };
        let look = |text: &str| {
            self.picture(text)?;
            hands::xdotool(&format!("mousemove {} sleep 0.1 {open}", hands::IN_TEXT))?;
            let shot = self.screen.settled();
            hands::xdotool(close).and_then(|()| hands::move_aside()).and(shot)
        };
        self.stands_out(&link, &[page], look)
    }

    /// A sequence that is printed changes the picture too.
    fn swallows(&self, sequence: &str) -> Result<bool> {
        Ok(moved::advances(self.tty, &[sequence])? == [0])
    }

    fn has_pointer_shapes(&self) -> Result<bool> {
        let look = |shape: &str| {
            self.picture(&format!("\x1b]22;{shape}\x1b\\"))?;
            hands::xdotool("mousemove_relative 2 0")?;
            hands::move_aside().and_then(|()| self.screen.settled())
        };
        Ok(self.swallows("\x1b]22;text\x1b\\")?
            && self.stands_out("crosshair", &["text".into()], look)?)
    }

    /// A frame is held back if it takes much longer to show while the mode is on, every time.
    fn holds_frames(&self) -> Result<bool> {
        let bar = format!("\x1b[2;1H\x1b[7m{:30}\x1b[m", "");
        let blank = self.picture("")?;
        let barred = self.picture(&bar)?;
        let changed: Vec<_> = blank
            .pixels()
            .zip(barred.pixels())
            .enumerate()
            .filter(|(_, (old, new))| old != new)
            .collect();
        let &(index, (_, painted)) =
            changed.get(changed.len() / 2).ok_or("reverse video does not show")?;
        let mut quickest = [Duration::MAX; 2];
        for (which, start) in [(0, ""), (1, "\x1b[?2026h")].repeat(3) {
            self.picture("")?;
            let began = Instant::now();
            self.tty.send(&format!("{start}{bar}"))?;
            wait_for(Duration::from_millis(500), || {
                self.screen.pixel(index).is_ok_and(|pixel| pixel == painted)
            });
            quickest[which] = quickest[which].min(began.elapsed());
            self.tty.send("\x1b[?2026l")?;
        }
        Ok(quickest[1] > quickest[0] + Duration::from_millis(90))
    }
}

pub fn run(tty: &RawTty, screen: &Screen) -> Result<Vec<(Feature, bool)>> {
    use Feature::*;
    let easel = Easel { tty, screen };
    let Rgb { red, green, blue } = INK;
    let image = |text: String| {
        let shown = easel.shows(&text, INK, 8, 300);
        // Text does not cover an image in every terminal.
        tty.send("\x1b_Ga=d,d=A,q=2\x1b\\\x1b[2J")?;
        easel.picture("").and(shown)
    };
    let raw = RAW_IMAGE.0.repeat(RAW_IMAGE.1);
    // A thin line is blended with the background, so only its hue is looked for.
    let is_orange = |pixel: &Rgb| {
        pixel.red > pixel.green.saturating_add(50) && pixel.green > pixel.blue.saturating_add(20)
    };
    let orange = |style: &str| {
        easel
            .picture(&format!("\x1b[4m{style}{}", ".".repeat(30)))
            .map(|shot| shot.pixels().filter(is_orange).count())
    };
    let plain = orange("")?;
    let underline =
        |color: &str| orange(&format!("\x1b[58:{color}m")).map(|count| count > plain + 100);
    let cursor = |shape: u8| format!("\x1b[{shape} q\x1b[?25h");
    // A placeholder names its image by its colour, and its row and column by two accents.
    let placeholders = "\x1b[38;5;42m\u{10eeee}\u{305}\u{305}\u{10eeee}\u{10eeee}\u{10eeee}\r\n\u{10eeee}\u{30d}\u{305}\u{10eeee}\u{10eeee}\u{10eeee}";
    let mut found = vec![
        (Truecolor, easel.shows(&format!("\x1b[48;2;{red};{green};{blue}m{:20}", ""), INK, 0, 40)?),
        // Old parsers read the colon as a semicolon, or leave it out, or print the rest.
        (
            StyledUnderlines,
            easel.has_style("4:3", &["0", "4", "4;3", "3", "43"])?
                && easel.swallows("\x1b[4:3m\x1b[m")?,
        ),
        (UnderlineColor, underline("5:202")? || underline("2::255:95:0")?),
        // screen has long shown italic as reverse video.
        (Italic, easel.has_style("3", &["0", "7", "4", "1"])?),
        (Strikethrough, easel.has_style("9", &["0"])?),
        (Overline, easel.has_style("53", &["0"])?),
        (
            CursorShapes,
            easel.stands_out(&cursor(4), &[cursor(2)], |text| easel.picture(text))?
                && easel.swallows("\x1b[2 q")?,
        ),
        (SynchronizedOutput, easel.holds_frames()?),
        (Hyperlinks, easel.has_links()?),
        (PointerShapes, easel.has_pointer_shapes()?),
        (Sixel, image(format!("\x1bPq\"1;1;32;24#1;2;80;20;60#1{}\x1b\\", ["!32~"; 4].join("-")))?),
        (
            Iterm2Images,
            image(format!(
                "\x1b]1337;File=inline=1;size={}:{PNG_IMAGE}\x07",
                PNG_IMAGE.trim_end_matches('=').len() * 3 / 4
            ))?,
        ),
    ];
    // One that is placed the ordinary way as well would show without its placeholders.
    let unplaced = format!("\x1b_Ga=T,U=1,i=42,c=4,r=2,q=2,f=24,s=24,v=24;{raw}\x1b\\");
    found.push((KittyGraphics, image(format!("\x1b_Ga=T,q=2,f=24,s=24,v=24;{raw}\x1b\\"))?));
    found.push((KittyPlaceholders, !image(unplaced.clone())? && image(unplaced + placeholders)?));
    Ok(found)
}

pub fn shows_progress(tty: &RawTty, screen: &Screen) -> Result<bool> {
    let easel = Easel { tty, screen };
    let half = "\x1b]9;4;1;50\x1b\\";
    let none = "\x1b]9;4;0\x1b\\";
    easel.stands_out(half, &[none.into()], |text| easel.picture(text))
}

/// The kinds of glyph that are drawn. For each, one that is mostly ink is held against one that is
/// mostly blank. The boxes that stand in for missing glyphs look alike.
pub fn glyphs(tty: &RawTty, screen: &Screen) -> Result<Vec<(Feature, bool)>> {
    let easel = Easel { tty, screen };
    let blank = easel.picture("")?;
    let ink = |glyph: char| {
        let shot = easel.picture(&format!("{glyph} ").repeat(12))?;
        let change = |(old, new): (Rgb, Rgb)| u64::from(old.green.abs_diff(new.green));
        Result::<u64>::Ok(blank.pixels().zip(shot.pixels()).map(change).sum())
    };
    let pairs = [
        (Feature::Braille, '\u{28ff}', '\u{2801}'),
        (Feature::Sextants, '\u{1fb3b}', '\u{1fb00}'),
        (Feature::Octants, '\u{1cde5}', '\u{1cd00}'),
        (Feature::Powerline, '\u{e0b0}', '\u{e0b1}'),
        (Feature::NerdFont, '\u{f111}', '\u{f10c}'),
    ];
    let is_drawn = |(feature, heavy, light)| Ok((feature, ink(heavy)? * 2 > ink(light)? * 3));
    pairs.into_iter().map(is_drawn).collect()
}

/// Holds the background and the cell's size against the pixels.
pub fn check_looks(tty: &RawTty, screen: &Screen, profile: &Profile) -> Result<Vec<String>> {
    let easel = Easel { tty, screen };
    let row = format!("\x1b[7m{:20}\x1b[m\r\n", "");
    let blank = easel.picture("")?;
    let block = easel.picture(&row.repeat(4))?;
    let mut backgrounds = HashMap::<Rgb, usize>::new();
    let mut rows = HashMap::<usize, usize>::new();
    for (index, (old, _)) in
        blank.pixels().zip(block.pixels()).enumerate().filter(|(_, (old, new))| old != new)
    {
        *backgrounds.entry(old).or_default() += 1;
        *rows.entry(index / WIDTH).or_default() += 1;
    }
    let background = backgrounds
        .into_iter()
        .max_by_key(|&(_, count)| count)
        .ok_or("reverse video does not show")?
        .0;
    let width = rows.values().copied().max().unwrap_or(0);
    let height = rows.values().filter(|&&count| count * 2 > width).count();
    let mut problems = Vec::new();
    if let Some(said) = profile.background().value().filter(|&said| said != background) {
        problems.push(format!("the background is {background}, not {said}"));
    }
    let is_dark = background.lightness() < 0.5;
    if profile.theme().source() == Source::Query
        && profile.theme().value().is_some_and(|theme| (theme == termcap::Theme::Dark) != is_dark)
    {
        problems.push(format!("the theme is not {} on {background}", profile.theme()));
    }
    let seen = [(width + 10) / 20, (height + 2) / 4];
    let said = [profile.cell_width(), profile.cell_height()];
    if seen
        .iter()
        .zip(said)
        .any(|(&seen, said)| said.value().is_some_and(|said| seen != usize::from(said)))
    {
        problems.push(format!("a cell is {seen:?}, not {} by {}", said[0], said[1]));
    }
    Ok(problems)
}
