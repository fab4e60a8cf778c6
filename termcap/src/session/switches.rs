//! The modes that a session has switched on, and the sequences that change them.

use termcap_query::Restoring;

use crate::output::{Setting, Switch};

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
    on: Vec<Setting>,
    /// The screen on which the keyboard was switched, where the terminal tells.
    pub(super) keyboard_screen: Option<Screen>,
}

impl Switches {
    pub(super) fn has(&self, switch: Switch) -> bool {
        self.on.iter().any(|setting| setting.switch == switch)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.on.is_empty()
    }

    /// Whether any has the terminal send something that would be junk to a shell.
    pub(super) fn bring_reports(&self) -> bool {
        self.on.iter().any(|setting| setting.switch.brings_reports())
    }

    pub(super) fn bring_more_reports_than(&self, old: &Self) -> bool {
        self.on.iter().any(|setting| setting.switch.brings_reports() && !old.has(setting.switch))
    }

    pub(super) fn sets_keyboard(&self) -> bool {
        self.on.iter().any(|setting| setting.belongs_to_screen())
    }

    pub(super) fn with(&self, setting: Setting) -> Self {
        let mut more = self.clone();
        let place = if setting.switch == Switch::AlternateScreen { 0 } else { self.on.len() };
        more.on.insert(place, setting);
        more
    }

    pub(super) fn without(&self, switch: Switch) -> Self {
        let mut fewer = self.clone();
        fewer.on.retain(|setting| setting.switch != switch);
        fewer
    }

    /// Keeps what both lists start with, undoes the rest in reverse, and does the new rest.
    pub(super) fn change_to(&self, new: &Self) -> String {
        let kept = self.on.iter().zip(&new.on).take_while(|(old, new)| old == new).count();
        undoing(&self.on[kept..]) + &doing(&new.on[kept..])
    }

    pub(super) fn restoring(&self) -> Restoring {
        Restoring { leaving: undoing(&self.on).into(), returning: doing(&self.on).into() }
    }

    /// Undoes them all, with the terminal on `screen` if that is known.
    ///
    /// Another library may have changed the screen. Leaving the alternate one twice would move the
    /// cursor back, and the keyboard has to be undone on the screen where it was switched.
    pub(super) fn undoing_from(&self, screen: Option<Screen>) -> String {
        let undo = |setting: &Setting| {
            let off = setting.off;
            match (self.keyboard_screen, screen) {
                (_, Some(Screen::Main)) if setting.switch == Switch::AlternateScreen => {
                    String::new()
                }
                (Some(Screen::Alternate), Some(Screen::Main)) if setting.belongs_to_screen() => {
                    format!("{TO_ALTERNATE}{off}{TO_MAIN}")
                }
                (Some(Screen::Main), Some(Screen::Alternate)) if setting.belongs_to_screen() => {
                    format!("{TO_MAIN}{off}{TO_ALTERNATE}")
                }
                _ => off.into(),
            }
        };
        self.on.iter().rev().map(undo).collect()
    }
}

fn doing(settings: &[Setting]) -> String {
    settings.iter().map(|setting| setting.on).collect()
}

fn undoing(settings: &[Setting]) -> String {
    settings.iter().rev().map(|setting| setting.off).collect()
}
