//! A model of iTerm2, which cannot be run here: each of its slow queries takes one screen update.

use std::time::Duration;

use termcap::{Need, Options, Step, Window};

use super::offline::respond;
use super::table::{Target, row, time};
use crate::{Result, fixtures};

const UPDATE: f64 = 1.0 / 30.0;

/// The cursor's position, DA1, DA2, XTVERSION, the kitty keyboard, the theme and XTSMGRAPHICS.
const SLOW: [&str; 7] =
    ["\x1b[6n", "\x1b[c", "\x1b[>c", "\x1b[>0q", "\x1b[?u", "\x1b[?996n", "\x1b[?1;1;0S"];

pub fn run() -> Result {
    let exchanges = fixtures::exchanges(&fixtures::named("iterm2")?);
    let variables = [
        ("TERM", "xterm-256color"),
        ("TERM_PROGRAM", "iTerm.app"),
        ("TERM_PROGRAM_VERSION", "3.6.11"),
    ];
    for (work, need, limit) in [("Theme", Need::THEME, 1.0), ("Full profile", Need::DEFAULT, 4.0)] {
        let mut probe = Options::new().variables(variables).only(need).probe(Window::new(80, 24));
        let mut slow = 0;
        while let Step::Send(sent) = probe.step(Duration::ZERO) {
            let text = String::from_utf8_lossy(sent);
            slow += SLOW.iter().map(|query| text.matches(query).count()).sum::<usize>();
            let replies = respond(&exchanges, sent);
            probe.feed(&replies);
        }
        let modelled = format!("{}, modelled", time(slow as f64 * UPDATE));
        row(
            &format!("{work} in iTerm2"),
            &modelled,
            "",
            (slow as f64, " slow queries"),
            Target::AtMost(limit),
        );
    }
    Ok(())
}
