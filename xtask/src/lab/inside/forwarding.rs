//! Uses each feature in a multiplexer's pane, and sees what gets through to the outer terminal.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use termcap::{Fact, Feature, Profile, Selection};

use super::hands::{self, xdotool};
use super::screen::{self, Place, Screen};
use super::typed::{copies, reaction, reports_focus};
use super::{profile, termcap};
use crate::Result;
use crate::pty::RawTty;
use crate::tools::wait_for;

const DRAWING_LIMIT: Duration = Duration::from_secs(20);

#[derive(Serialize, Deserialize)]
pub struct Forwarding {
    pub trials: Vec<Trial>,
    pub problems: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Trial {
    pub name: String,
    pub outcome: Outcome,
    /// What termcap says with `--outer`.
    pub asked: Option<bool>,
    pub unasked: Option<bool>,
}

#[derive(Serialize, Deserialize)]
pub enum Outcome {
    Works,
    Fails,
    /// Its sequence reached the outer terminal, so it works if that has this feature.
    Reaches(Feature),
}

/// What shows, in the bytes that the outer terminal gets, that a sequence has been forwarded.
enum Sign {
    /// Any of these texts.
    Text(&'static [&'static str]),
    /// This attribute, in force for the text that follows.
    Attribute(&'static str),
}

const DRAWN: &[(Feature, &str, Sign)] = &[
    (Feature::Truecolor, "\x1b[38;2;12;34;56m", Sign::Text(&["12;34;56", "12:34:56"])),
    (Feature::Hyperlinks, "\x1b]8;;https://example.org/\x1b\\", Sign::Text(&["example.org"])),
    (Feature::StyledUnderlines, "\x1b[4:3m", Sign::Attribute("4:3")),
    (Feature::UnderlineColor, "\x1b[4m\x1b[58:2::78:90:12m", Sign::Text(&["78;90;12", "78:90:12"])),
    (Feature::Italic, "\x1b[3m", Sign::Attribute("3")),
    (Feature::Strikethrough, "\x1b[9m", Sign::Attribute("9")),
    (Feature::Overline, "\x1b[53m", Sign::Attribute("53")),
    (Feature::CursorShapes, "\x1b[4 q", Sign::Text(&["\x1b[4 q"])),
    (Feature::Progress, "\x1b]9;4;1;37\x1b\\", Sign::Text(&["]9;4;1;37"])),
    (Feature::KittyGraphics, "\x1b_Ga=T,q=2,f=24,s=1,v=1;AAAA\x1b\\", Sign::Text(&["\x1b_Ga="])),
];

pub fn run(binary: &Path) -> Result<Forwarding> {
    let screen = Screen::open(screen::FRAME)?;
    hands::take_hold()?;
    let unasked = profile(&mut termcap(binary))?;
    let mut asked = unasked.clone();
    let ask = |_: &_| profile(termcap(binary).arg("--outer")).map(|found| asked = found);
    let mut problems = Vec::new();
    if screen.is_changed_by(Place::AfterPrompt, ask)? {
        problems.push("it left stray output".into());
    }
    let is_tmux = asked.terminal().to_string() == "tmux";
    if is_tmux && asked.rounds() != 1 {
        problems.push(format!("it took {} rounds", asked.rounds()));
    }

    let mut trials = Vec::new();
    let mut add = |name: &str, outcome, fact: &dyn Fn(&Profile) -> Fact<bool>| {
        let [asked, unasked] = [&asked, &unasked].map(|profile| fact(profile).value());
        trials.push(Trial { name: name.into(), outcome, asked, unasked });
    };
    let tty = RawTty::open()?;
    for (feature, works) in typed(&tty)? {
        add(feature.name(), works.into(), &|profile| profile.feature(feature));
    }
    // A multiplexer passes on no shape for a hidden cursor.
    tty.send("\x1b[?25h")?;
    let mut tap = Tap::new(&tty);
    for &(feature, sequence, ref sign) in DRAWN {
        let outcome =
            if tap.forwards(sequence, sign)? { Outcome::Reaches(feature) } else { Outcome::Fails };
        add(feature.name(), outcome, &|profile| profile.feature(feature));
    }
    add("unicode", tap.forwards("λ", &Sign::Text(&["λ"]))?.into(), &Profile::unicode);
    if is_tmux {
        let wrapped = "\x1bPtmux;\x1b\x1b]2;through\x07\x1b\\";
        let sign = Sign::Text(&["]2;through"]);
        add("passthrough", tap.forwards(wrapped, &sign)?.into(), &Profile::passthrough);
    }
    Ok(Forwarding { trials, problems })
}

/// A keyboard protocol works if it tells Shift-Enter from Enter.
fn typed(tty: &RawTty) -> Result<[(Feature, bool); 5]> {
    let shift_enter = |modes| reaction(tty, modes, || xdotool("key shift+Return x"));
    let is_distinct = |modes| -> Result<bool> {
        let sent = shift_enter(modes)?;
        if !sent.contains('x') {
            return Err("keys do not reach the terminal".into());
        }
        Ok(sent.contains("[13;2u") || sent.contains("[27;2;13~"))
    };
    Ok([
        (Feature::ModifyOtherKeys, is_distinct(["\x1b[>4;2m", "\x1b[>4;0m\x1b[m"])?),
        (Feature::KittyKeyboard, is_distinct(["\x1b[>1u", "\x1b[<u"])?),
        (Feature::FocusEvents, reports_focus(tty)?),
        (Feature::ClipboardWrite, copies(tty, Selection::Clipboard)?),
        (Feature::PrimarySelection, copies(tty, Selection::Primary)?),
    ])
}

impl From<bool> for Outcome {
    fn from(works: bool) -> Self {
        if works { Self::Works } else { Self::Fails }
    }
}

/// The file that has a copy of all that the multiplexer writes to the outer terminal.
struct Tap<'a> {
    tty: &'a RawTty,
    path: PathBuf,
    words: usize,
}

impl<'a> Tap<'a> {
    fn new(tty: &'a RawTty) -> Self {
        let home = PathBuf::from(std::env::var_os("HOME").unwrap_or_default());
        Self { tty, path: home.join("tap"), words: 0 }
    }

    fn forwards(&mut self, sequence: &str, sign: &Sign) -> Result<bool> {
        self.draw("\x1b[H\x1b[2J")?;
        let start = self.since(0).len();
        let word = self.draw(&format!("\r\n{sequence}"))?;
        // A cursor's shape or a progress bar may be written after the frame's text.
        self.draw("\x1b[m\x1b]8;;\x1b\\\r\n")?;
        let bytes = self.since(start);
        let written = String::from_utf8_lossy(&bytes);
        Ok(match sign {
            Sign::Text(texts) => texts.iter().any(|text| written.contains(text)),
            Sign::Attribute(wanted) => {
                let before = written.split(&word).next().unwrap_or_default();
                last_attributes(before).contains(wanted)
            }
        })
    }

    /// Writes `sequence` and then a new word, and waits until the outer terminal has been sent that word.
    fn draw(&mut self, sequence: &str) -> Result<String> {
        self.words += 1;
        let word = format!("word{}z", self.words);
        self.tty.send(&format!("{sequence}{word}"))?;
        let has_come = || String::from_utf8_lossy(&self.since(0)).contains(&word);
        if wait_for(DRAWING_LIMIT, has_come) { Ok(word) } else { Err("nothing is drawn".into()) }
    }

    fn since(&self, start: usize) -> Vec<u8> {
        std::fs::read(&self.path).unwrap_or_default().split_off(start)
    }
}

/// The SGR parameters since the last text in `written`, without the numbers that make up a colour.
fn last_attributes(written: &str) -> Vec<&str> {
    let mut attributes = Vec::new();
    for sequence in written.split("\x1b[").skip(1) {
        let end = sequence.find(|c| matches!(c, '@'..='~')).unwrap_or(sequence.len());
        let (parameters, rest) = sequence.split_at(end);
        if rest.starts_with('m') {
            let is_color = |it: &&str| matches!(*it, "38" | "48" | "58");
            attributes.extend(parameters.split(';').take_while(|it| !is_color(it)));
        }
        if rest.chars().nth(1).is_some_and(|c| !c.is_control()) {
            attributes.clear();
        }
    }
    attributes
}
