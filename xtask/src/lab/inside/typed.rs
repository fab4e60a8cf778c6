//! Features that show in what keys, clicks and pastes send, or in the clipboard.

use std::time::Duration;

use termcap::{Feature, Selection};

use super::hands::{self, IN_TEXT, xdotool};
use crate::Result;
use crate::pty::RawTty;

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// What the terminal sends for `action` between `on` and `off`.
pub fn reaction(
    tty: &RawTty,
    [on, off]: [&str; 2],
    action: impl FnOnce() -> Result,
) -> Result<String> {
    tty.send(on)?;
    tty.read_until(ms(350), |_| false)?;
    action()?;
    let heard = tty.read_until(ms(600), |_| false)?;
    tty.send(off)?;
    tty.read_until(ms(100), |_| false)?;
    Ok(String::from_utf8_lossy(&heard).into_owned())
}

/// The column in a report of the left button.
fn clicked(report: &str) -> Option<u16> {
    report.split_once("\x1b[<0;")?.1.split(';').next()?.parse().ok()
}

pub fn run(tty: &RawTty, letter: char) -> Result<Vec<(Feature, bool)>> {
    use Feature::*;
    let key = |modes, key: &str| reaction(tty, modes, || xdotool(&format!("key {key}")));
    if !key(["", ""], "x")?.contains('x') {
        return Err("keys do not reach the terminal".into());
    }
    let click = |mode: u16| {
        let on = format!("\x1b[?1000h\x1b[?{mode}h");
        let off = format!("\x1b[?{mode}l\x1b[?1000l");
        reaction(tty, [&on, &off], || xdotool(&format!("mousemove {IN_TEXT} click 1")))
            .map(|report| clicked(&report))
    };
    let chord = format!("ctrl+{letter}");
    let code = u32::from(letter);
    let kitty_report = format!("[{code};5u");
    let xterm_report = format!("[27;5;{code}~");
    let other_keys = key(["\x1b[>4;2m", "\x1b[>4;0m\x1b[m"], &chord)?;
    let has_focus_events = reports_focus(tty)?;
    let mut found = vec![
        (SgrMouse, click(1006)?.is_some()),
        // No terminal of the lab has a hundred columns left of the click.
        (PixelMouse, click(1016)? > Some(100)),
        (KittyKeyboard, key(["\x1b[>1u", "\x1b[<u"], &chord)?.contains(&kitty_report)),
        (ModifyOtherKeys, other_keys.contains(&xterm_report) || other_keys.contains(&kitty_report)),
        (FocusEvents, has_focus_events),
        (ClipboardWrite, copies(tty, Selection::Clipboard)?),
        (PrimarySelection, copies(tty, Selection::Primary)?),
    ];
    hands::copy("pasted")?;
    for way in hands::WAYS_TO_PASTE {
        let paste = |mode: u16| {
            reaction(tty, [&format!("\x1b[?{mode}h"), &format!("\x1b[?{mode}l")], || xdotool(way))
        };
        let bracketed = paste(2004)?;
        if bracketed.contains("pasted") {
            found.extend([
                (BracketedPaste, bracketed.contains("[200~pasted\x1b[201~")),
                (ClipboardMime, paste(5522)?.contains("]5522;")),
            ]);
            break;
        }
    }
    Ok(found)
}

pub fn reports_focus(tty: &RawTty) -> Result<bool> {
    let sent = reaction(tty, ["\x1b[?1004h", "\x1b[?1004l"], hands::look_away_and_back)?;
    Ok(sent.contains("\x1b[O") && sent.contains("\x1b[I"))
}

pub fn copies(tty: &RawTty, selection: Selection) -> Result<bool> {
    // The selection's letter, a word, and the same in base64.
    let (letter, word, encoded) = match selection {
        Selection::Primary => ('p', "omega2", "b21lZ2Ey"),
        _ => ('c', "alpha1", "YWxwaGEx"),
    };
    reaction(tty, [&format!("\x1b]52;{letter};{encoded}\x07"), ""], || Ok(()))?;
    Ok(hands::selected(selection).starts_with(word.as_bytes()))
}

/// This leaves the window small, so it is the last trial.
pub fn reports_resizes(tty: &RawTty) -> Result<bool> {
    Ok(reaction(tty, ["\x1b[?2048h", "\x1b[?2048l"], hands::resize)?.contains("\x1b[48;"))
}

/// A terminal with mode 2033 reports as soon as it is switched on.
pub fn reports_visibility(tty: &RawTty) -> Result<bool> {
    Ok(reaction(tty, ["", "\x1b[?2033l"], || Ok(tty.send("\x1b[?2033h")?))?
        .contains("\x1b[?999;1n"))
}
