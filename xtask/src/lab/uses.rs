//! The helpers that put answers to use, each in terminals that can show its effect.

use clap::ValueEnum;

use super::inside::Use::{self, *};
use super::setups::{self, Setup};
use super::{Args, report, sid, stage, tally};
use crate::Result;
use crate::tools;

/// What foot runs to show a notification, and a server to take it.
const PACKAGES: [&str; 2] = ["libnotify-bin", "dunst"];

/// A known failure. Debian 12 has tmux 3.3a, which turns Ctrl-I into a tab even for a program that has
/// asked for extended keys by hand. Debian sid's tmux does not.
const CTRL_I_IN_OLD_TMUX: &str = "Keys: ctrl+i gave Some((KeyModifiers(0x0), Tab))";

struct Case {
    setup: &'static str,
    /// How to start the terminal, if not as the set-up does.
    start: Option<&'static str>,
    uses: &'static [Use],
}

const fn case(setup: &'static str, uses: &'static [Use]) -> Case {
    Case { setup, start: None, uses }
}

impl Case {
    const fn started(self, start: &'static str) -> Self {
        Self { start: Some(start), ..self }
    }
}

macro_rules! configured_tmux {
    ($outer:literal) => {
        concat!($outer, " tmux -S $HOME/tmux -f $LAB/uses.tmux.conf new $RUN")
    };
}

const CASES: &[Case] = &[
    case("kitty", &[Keys, Notifications, Progress, Marks, Directory]).started(
        "dbus-run-session kitty --config NONE -o allow_remote_control=yes --listen-on unix:$HOME/kitty $RUN",
    ),
    case("foot", &[Keys, Notifications, Progress]).started("dbus-run-session foot $RUN"),
    // Konsole draws progress in its tab.
    case("konsole", &[NoMark, Progress]).started("dbus-run-session konsole --nofork --show-tabbar -e $RUN"),
    case("xterm", &[Keys, NoMark]),
    case("tmux-in-xterm", &[Keys, NoMark, Directory, Wrapping])
        .started(configured_tmux!("xterm -e")),
    case("tmux-in-kitty", &[Notifications, Wrapping])
        .started(configured_tmux!("dbus-run-session kitty --config NONE")),
    case("screen-in-xterm", &[NoMark, Wrapping]),
    case("alacritty", &[NoMark]),
    case("putty", &[NoMark]),
    case("st", &[NoMark]),
    case("urxvt", &[NoMark]),
    case("vte", &[NoMark]),
];

pub fn packages() -> Result<Vec<&'static str>> {
    let setups = CASES.iter().map(|case| setups::named(case.setup)).collect::<Result<Vec<_>>>()?;
    Ok([setups::packages(&setups), PACKAGES.into()].concat())
}

pub fn run(args: &Args) -> Result {
    let is_chosen =
        |case: &&Case| args.names.is_empty() || args.names.iter().any(|name| name == case.setup);
    let cases: Vec<_> = CASES.iter().filter(is_chosen).collect();
    let outcomes = tools::in_parallel(&cases, args.jobs, |case| {
        let values = case.uses.iter().filter_map(ValueEnum::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        let problems = setups::named(case.setup).and_then(|usual| {
            let setup = Setup { start: case.start.unwrap_or(usual.start), ..*usual };
            stage::problems_in(&setup, &format!("uses --uses {}", names.join(",")))
        });
        let title = format!("{}: {}", case.setup, names.join(" "));
        let mut problems = problems.unwrap_or_else(|error| vec![error.to_string()]);
        if case.setup == "tmux-in-xterm" && !sid::is_entered() && problems == [CTRL_I_IN_OLD_TMUX] {
            println!("known: {}", problems.remove(0));
        }
        report(&title, &problems)
    });
    tally(&outcomes)
}
