//! The modes that a session has switched on, and the sequences that change them.

use termcap_query::Restoring;

use crate::output::Switch;
use crate::profile::Profile;

/// Each shows the other screen and leaves it as it is.
const TO_ALTERNATE: &str = "\x1b[?47h";
const TO_MAIN: &str = "\x1b[?47l";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Screen {
    Main,
    Alternate,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Switches {
    /// The alternate screen comes first, since the keyboard's setting belongs to a screen.
    on: Vec<Switch>,
    /// The screen on which the keyboard was switched, where the terminal tells.
    pub(super) keyboard_screen: Option<Screen>,
}

impl Switches {
    pub(super) fn has(&self, switch: Switch) -> bool {
        self.on.contains(&switch)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.on.is_empty()
    }

    /// Whether any has the terminal send something that would be junk to a shell.
    pub(super) fn bring_reports(&self) -> bool {
        self.on.iter().any(|switch| switch.brings_reports())
    }

    pub(super) fn sets_keyboard(&self) -> bool {
        self.on.iter().any(|switch| switch.belongs_to_screen())
    }

    pub(super) fn with(&self, switch: Switch) -> Self {
        let mut more = self.clone();
        let place = if switch == Switch::AlternateScreen { 0 } else { self.on.len() };
        more.on.insert(place, switch);
        more
    }

    pub(super) fn without(&self, switch: Switch) -> Self {
        let mut fewer = self.clone();
        fewer.on.retain(|&own| own != switch);
        fewer
    }

    /// Keeps what both lists start with, undoes the rest in reverse, and does the new rest.
    pub(super) fn change_to(&self, new: &Self, profile: &Profile) -> String {
        let kept = self.on.iter().zip(&new.on).take_while(|(old, new)| old == new).count();
        undoing(&self.on[kept..], profile) + &doing(&new.on[kept..])
    }

    pub(super) fn restoring(&self, profile: &Profile) -> Restoring {
        Restoring { leaving: undoing(&self.on, profile).into(), returning: doing(&self.on).into() }
    }

    /// Undoes them all, with the terminal on `screen` if that is known.
    ///
    /// Another library may have changed the screen. Leaving the alternate one twice would move the
    /// cursor back, and the keyboard has to be undone on the screen where it was switched.
    pub(super) fn undoing_from(&self, screen: Option<Screen>, profile: &Profile) -> String {
        let undo = |&switch: &Switch| {
            let off = undoing(&[switch], profile);
            match (self.keyboard_screen, screen) {
                (_, Some(Screen::Main)) if switch == Switch::AlternateScreen => String::new(),
                (Some(Screen::Alternate), Some(Screen::Main)) if switch.belongs_to_screen() => {
                    format!("{TO_ALTERNATE}{off}{TO_MAIN}")
                }
                (Some(Screen::Main), Some(Screen::Alternate)) if switch.belongs_to_screen() => {
                    format!("{TO_MAIN}{off}{TO_ALTERNATE}")
                }
                _ => off,
            }
        };
        self.on.iter().rev().map(undo).collect()
    }
}

fn doing(switches: &[Switch]) -> String {
    switches.iter().map(|switch| switch.on()).collect()
}

/// A mode that was on before the session stays on.
fn undoing(switches: &[Switch], profile: &Profile) -> String {
    let own = switches.iter().rev().filter(|switch| !switch.was_on(profile));
    own.map(|switch| switch.off()).collect()
}
