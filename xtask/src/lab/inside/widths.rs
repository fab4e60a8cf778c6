//! Whether `Profile::width` predicts the cursor's advance, on seeded strings.

use termcap::{Feature, Mode, ModeState, Need, Options};
use termcap_db::Sample;
use unicode_width::UnicodeWidthStr;

use super::{TIMEOUT, moved};
use crate::Result;
use crate::proofs::Predicted;
use crate::pty::RawTty;

const STRINGS: usize = 1500;

/// Emacs vterm returns no more replies than this for one write.
const PER_WRITE: usize = 6;

/// Pieces of each kind, separated by spaces. The emoji are from Unicode 9 or before.
const KINDS: &[&str] = &[
    "a Z 7 hello , - é ñ ø ß",
    "漢 字 日本語 か ナ 한 글 Ａ 。",
    "e\u{301} a\u{308} n\u{303} o\u{323}\u{302}",
    "§ ± ° × α Ж ① → ─ ○",
    "😀 🚀 🍕 🐍 ⌚ ⚡ 🦊",
    "❤\u{fe0f} ☀\u{fe0f} ✈\u{fe0f} ⚠\u{fe0f} ❤ ☺\u{fe0e} ⌚\u{fe0e} ⚡\u{fe0f} 1\u{fe0f}\u{20e3} #\u{fe0f}\u{20e3}",
    "👍🏽 👋🏿 🙏🏻 💪🏾 ✌🏽 ☝🏻",
    "🇯🇵 🇩🇪 🇧🇷 🇿🇦",
    "👩\u{200d}🌾 👨\u{200d}💻 👨\u{200d}👩\u{200d}👧 👩🏽\u{200d}🚀 👩\u{200d}⚕\u{fe0f} 🏳\u{fe0f}\u{200d}🌈 ❤\u{fe0f}\u{200d}🔥 🏃🏿\u{200d}♀\u{fe0f}",
];

fn strings() -> Vec<String> {
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let kinds: Vec<Vec<_>> = KINDS.iter().map(|kind| kind.split(' ').collect()).collect();
    let mut string = || {
        let count = 1 + below(6);
        let piece = |_| {
            let kind = &kinds[below(kinds.len())];
            kind[below(kind.len())]
        };
        (0..count).map(piece).collect()
    };
    (0..STRINGS).map(|_| string()).collect()
}

/// With the terminal as it is, and with mode 2027 switched the other way.
pub fn run() -> Result<(Option<Predicted>, Option<Predicted>)> {
    let tty = RawTty::open()?;
    let as_found = predict(&tty, &strings())?;
    let mut session = Options::new()
        .controlling_terminal()
        .only(Feature::GraphemeClusters)
        .timeout(TIMEOUT)
        .session()?;
    let state = session
        .profile()
        .supports(Feature::GraphemeClusters)
        .then(|| session.mode(Mode::GRAPHEME_CLUSTERS, TIMEOUT));
    drop(session);
    let (other, back) = match state.transpose()?.flatten() {
        Some(ModeState::Set) => ("\x1b[?2027l", "\x1b[?2027h"),
        Some(ModeState::Reset) => ("\x1b[?2027h", "\x1b[?2027l"),
        _ => return Ok((Some(as_found), None)),
    };
    tty.send(other)?;
    let switched = predict(&tty, &strings())?;
    tty.send(back)?;
    Ok((Some(as_found), Some(switched)))
}

pub fn predict(tty: &RawTty, strings: &[String]) -> Result<Predicted> {
    tty.send("\x1b[m\x1b[2;1H\x1b[2K")?;
    let profile =
        Options::new().controlling_terminal().only(Need::WIDTHS).timeout(TIMEOUT).detect();
    let samples = Sample::ALL.iter().map(|sample| Ok(moved::advances(tty, &[sample.text()])?[0]));
    let mut predicted = Predicted {
        strings: strings.len(),
        termcap: 0,
        unicode_width: 0,
        miss: None,
        samples: samples.collect::<Result<_>>()?,
    };
    for batch in strings.chunks(PER_WRITE) {
        let batch: Vec<_> = batch.iter().map(String::as_str).collect();
        for (text, cells) in batch.iter().zip(moved::advances(tty, &batch)?) {
            predicted.termcap += usize::from(profile.width(text) == usize::from(cells));
            if profile.width(text) != usize::from(cells)
                && predicted.miss.as_ref().is_none_or(|miss| text.len() < miss.len())
            {
                predicted.miss = Some((*text).into());
            }
            predicted.unicode_width += usize::from(text.width() == usize::from(cells));
        }
    }
    Ok(predicted)
}
