//! A full-screen program's start with `will_clear_screen`, under a generic `TERM` as over ssh.

use std::fs::File;
use std::io::Write;

use termcap::{Feature, Need, Options, Profile, Source, Status};

use super::TIMEOUT;
use super::history::{Outcome, Part};
use super::screen::{Place, Screen};
use crate::Result;
use crate::lab::setups::Setup;

pub struct Cleared {
    pub rounds: u8,
    pub hidden: Vec<Part>,
    pub problems: Vec<String>,
}

pub fn run(setup: &Setup, screen: &Screen, own: &Profile) -> Result<Cleared> {
    let features = Feature::KittyKeyboard
        | Feature::ModifyOtherKeys
        | Feature::BracketedPaste
        | Feature::FocusEvents
        | Feature::SgrMouse
        | Feature::SynchronizedOutput
        | Feature::ThemeNotifications;
    let options = Options::new()
        .variables([("TERM", "xterm-256color"), ("LANG", "C.UTF-8")])
        .only(Need::THEME | Need::COLOR_DEPTH | features)
        .timeout(TIMEOUT)
        .will_clear_screen();
    let program = |mut tty: &File, start: &mut dyn FnMut()| -> Result {
        tty.write_all(b"\x1b[?1049h")?;
        start();
        // With and without detection, the alternate screen must be there long enough to be painted.
        screen.settled()?;
        Ok(tty.write_all(b"\x1b[m\x1b[H\x1b[2J\x1b[?1049l")?)
    };
    let mut found = own.clone();
    let differs = screen.differs(
        Place::AfterPrompt,
        |tty| program(tty, &mut || {}),
        |tty| program(tty, &mut || found = options.detect_on(tty)),
    )?;
    let mut problems =
        Vec::from_iter(differs.then(|| "will_clear_screen left stray output".into()));
    let mut hidden = Vec::new();
    for part in [Part::Title, Part::Scrollback] {
        let mut control = |tty: &File| program(tty, &mut || {});
        let mut action = |tty: &File| program(tty, &mut || _ = options.detect_on(tty));
        match part.judge(setup, screen, &mut control, &mut action)? {
            Outcome::Unchanged => {}
            Outcome::Changed => problems.push(format!("will_clear_screen changed the {part:?}")),
            Outcome::Hidden if matches!(setup.terminal, "xterm" | "tmux") => {
                problems.push(format!("the lab does not notice a change to the {part:?}"))
            }
            Outcome::Hidden => hidden.push(part),
        }
    }
    if found.status() == Status::Complete && found.input_len() > 0 {
        problems.push("with will_clear_screen, replies were taken for input".into());
    }
    for feature in features {
        let fact = found.feature(feature);
        let expected = own.feature(feature);
        if fact.source() == Source::Query
            && expected.value().is_some_and(|it| Some(it) != fact.value())
        {
            problems.push(format!("with will_clear_screen, {feature} is {fact}"));
        }
    }
    Ok(Cleared { rounds: found.rounds(), hidden, problems })
}
