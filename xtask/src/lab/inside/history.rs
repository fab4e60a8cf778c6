//! What outlasts a clear of the screen: the titles and the scrollback.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::hands;
use super::screen::{REPAINT, Screen, Shot, TRIES};
use crate::Result;
use crate::lab::setups::{Display, Setup};
use crate::pty::RawTty;
use crate::tools::wait_for;

/// More lines than any terminal of the lab keeps, so that its scroll bar no longer moves.
const FILL: usize = 10_100;

pub type Action<'a> = &'a mut dyn FnMut(&File) -> Result;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Part {
    Title,
    Scrollback,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Unchanged,
    Changed,
    /// A change that was made on purpose did not show, so this part cannot be judged here.
    Hidden,
}

enum View {
    Lines(BTreeSet<String>),
    Pixels(Shot),
}

impl View {
    fn of(text: &str) -> Self {
        Self::Lines(text.lines().map(|line| line.trim_end().into()).collect())
    }

    fn keep(&self, name: &str) -> Result {
        match self {
            Self::Lines(lines) => Shot::of_text(format!("{lines:#?}")).keep(name),
            Self::Pixels(shot) => shot.keep(name),
        }
    }

    fn adds_to(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Lines(own), Self::Lines(other)) => !own.is_subset(other),
            (Self::Pixels(own), Self::Pixels(other)) => own != other,
            _ => true,
        }
    }
}

impl Part {
    /// Whether `action` leaves anything in this part that `control` does not.
    pub fn judge(
        self,
        setup: &Setup,
        screen: &Screen,
        control: Action<'_>,
        action: Action<'_>,
    ) -> Result<Outcome> {
        let is_reachable = match self {
            Self::Title => true,
            Self::Scrollback => {
                setup.within.is_none() || matches!(setup.terminal, "tmux" | "screen")
            }
        };
        if setup.display == Display::Cells || !is_reachable {
            return Ok(Outcome::Hidden);
        }
        let rows = usize::from(screen.size()?.1);
        let mut tty = &screen.tty;
        let page = "line\r\n".repeat(rows);
        let (reset, stray) = match self {
            Self::Title => ("\x1b]2;lab\x07".into(), "\x1b]2;stray\x07".into()),
            Self::Scrollback => {
                tty.write_all("\n".repeat(FILL).as_bytes())?;
                (format!("\x1b[m\x1b[?25l\r{}", page.repeat(3)), format!("x\r\n{page}"))
            }
        };
        let mut after = |action: Action<'_>| {
            tty.write_all(reset.as_bytes())?;
            action(tty)?;
            // After the alternate screen, VS Code 1.100 pages from the top until something scrolls.
            tty.write_all(format!("\r\n{REPAINT}").as_bytes())?;
            screen.settled()?;
            self.view(setup, screen)
        };
        for tries_left in (0..TRIES).rev() {
            let expected = after(control)?;
            let found = after(action)?;
            if !found.adds_to(&expected) {
                let changed = after(&mut |mut tty| Ok(tty.write_all(stray.as_bytes())?))?;
                let is_noticed = changed.adds_to(&expected);
                return Ok(if is_noticed { Outcome::Unchanged } else { Outcome::Hidden });
            }
            if tries_left == 0 {
                expected.keep(&format!("{self:?}-before"))?;
                found.keep(&format!("{self:?}-after"))?;
            }
        }
        Ok(Outcome::Changed)
    }

    fn view(self, setup: &Setup, screen: &Screen) -> Result<View> {
        Ok(match (self, setup.terminal) {
            (Self::Title, "tmux") => View::of(&hands::ask("tmux display -p '#{pane_title}'")),
            (Self::Title, _) => View::of(&hands::titles()),
            (Self::Scrollback, "tmux") => View::of(&hands::ask("tmux capture-pane -p -S -200")),
            (Self::Scrollback, "screen") => {
                let file = std::env::temp_dir().join(format!("hardcopy-{}", std::process::id()));
                hands::ask(&format!("screen -X hardcopy -h {}", file.display()));
                wait_for(Duration::from_secs(5), || file.exists());
                screen.settled()?;
                let text = fs::read(&file)?;
                fs::remove_file(file)?;
                View::of(&String::from_utf8_lossy(&text))
            }
            (Self::Scrollback, terminal) => {
                // A terminal that does not page sends the keys on. They must not be echoed, and are dropped below.
                let _raw = RawTty::open()?;
                let with = if terminal == "kitty" { "ctrl+shift" } else { "shift" };
                hands::xdotool(&format!("key {with}+Prior"))?;
                let shot = screen.settled()?;
                // VS Code 1.100 pages back further than forward, but returns to the bottom for a key.
                hands::xdotool(&format!("key {with}+Next space"))?;
                screen.settled()?;
                rustix::termios::tcflush(&screen.tty, rustix::termios::QueueSelector::IFlush)?;
                View::Pixels(shot)
            }
        })
    }
}
