//! The user: keys, the mouse, the focus and the clipboard, on X11 or under sway.

use std::process::{Command, Stdio};
use std::time::Duration;

use termcap::Selection;

use crate::Result;
use crate::tools;

/// A point in the text of every terminal of the lab, and one that is clear of the first rows.
pub const IN_TEXT: &str = "200 130";
const ASIDE: &str = "330 290";

/// The actions with which one terminal or another pastes.
pub const WAYS_TO_PASTE: &[&str] = &["key ctrl+shift+v", "key shift+Insert", "click 2"];

fn is_wayland() -> bool {
    std::env::var_os("WAYLAND_DISPLAY").is_some()
}

fn shell(line: &str) -> Result {
    tools::run(
        Command::new("sh")
            .args(["-c", line])
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null()),
    )
}

pub fn xdotool(actions: &str) -> Result {
    shell(&format!("xdotool {actions}"))
}

/// There is no window manager, so the focus is given by hand.
pub fn take_hold() -> Result {
    move_aside()?;
    _ = xdotool(&format!("windowfocus {}", windows()?.1));
    std::thread::sleep(Duration::from_millis(300));
    Ok(())
}

pub fn move_aside() -> Result {
    xdotool(&format!("mousemove {ASIDE}"))
}

/// What a shell command prints, or nothing if it fails.
pub fn ask(line: &str) -> String {
    let output = tools::output(Command::new("sh").args(["-c", line])).unwrap_or_default();
    String::from_utf8_lossy(&output).trim().to_owned()
}

/// The title of each window, one to a line.
pub fn titles() -> String {
    ask(if is_wayland() {
        "swaymsg -t get_tree | grep '\"name\"'"
    } else {
        "xdotool search --onlyvisible --name . getwindowname %@"
    })
}

/// The root window, and the terminal's: the largest on it.
fn windows() -> Result<(String, String)> {
    let area = |window: &&str| {
        ask(&format!(
            "eval $(xdotool getwindowgeometry --shell {window}); echo $((WIDTH * HEIGHT))"
        ))
        .parse::<u32>()
        .ok()
    };
    let found = ask("xdotool search --onlyvisible --maxdepth 1 --name ''");
    let mut windows = found.lines();
    match (windows.next(), windows.max_by_key(area)) {
        (Some(root), Some(own)) => Ok((root.into(), own.into())),
        _ => Err("the terminal has no window".into()),
    }
}

pub fn look_away_and_back() -> Result {
    look_away()?;
    look_back()
}

pub fn look_away() -> Result {
    if is_wayland() {
        return shell("swaymsg workspace 2; sleep 0.2");
    }
    // A window under the pointer would get the keys of a focused root.
    xdotool(&format!("mousemove 1020 765 windowfocus {} sleep 0.3", windows()?.0))
}

pub fn look_back() -> Result {
    if is_wayland() {
        return shell("swaymsg workspace 1");
    }
    xdotool(&format!("windowfocus {} mousemove {ASIDE}", windows()?.1))
}

pub fn resize() -> Result {
    xdotool(&format!("windowsize {} 440 300", windows()?.1))
}

/// Puts `text` in both selections.
pub fn copy(text: &str) -> Result {
    let programs = if is_wayland() {
        ["wl-copy", "wl-copy -p"]
    } else {
        ["xclip -selection clipboard", "xclip -selection primary"]
    };
    programs.iter().try_for_each(|program| shell(&format!("printf {text} | {program}")))
}

pub fn selected(selection: Selection) -> Vec<u8> {
    let line = match (is_wayland(), selection) {
        (true, Selection::Primary) => "wl-paste -p",
        (true, _) => "wl-paste",
        (false, Selection::Primary) => "xclip -o -selection primary",
        (false, _) => "xclip -o -selection clipboard",
    };
    tools::output(Command::new("timeout").arg("3").args(line.split(' '))).unwrap_or_default()
}
