//! What runs inside a terminal of the lab.

mod clearing;
mod desktop;
mod drawn;
mod forwarding;
mod grid;
mod hands;
mod helpers;
mod history;
mod moved;
pub(super) mod screen;
mod stray;
mod typed;
mod uses;
mod widths;
mod words;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use termcap::{Feature, Features, Profile, Source};

pub(super) use self::forwarding::{Forwarding, Outcome};
pub(super) use self::hands::take_hold;
use self::screen::Screen;
pub(super) use self::uses::Use;
use super::setups::{self, Display, Home, Setup};
use super::{consoles, engines, typing};
use crate::Result;
use crate::proofs::Proof;
use crate::pty::RawTty;

/// The lab shares its cores with software renderers, and is not there to judge speed.
const TIMEOUT: Duration = Duration::from_secs(5);

#[derive(clap::Subcommand)]
pub enum InsideCommand {
    /// Try `binary` and every feature here, and write the findings to `file`
    Trials { setup: String, binary: PathBuf, file: PathBuf },
    /// Try what a multiplexer forwards, and write the findings to `file`
    Forwarding { binary: PathBuf, file: PathBuf },
    /// Be a terminal for `script`, with an engine
    Bridge { engine: String, script: String },
    /// Type into an example so many times, and write the problems to `file`
    Typing { example: PathBuf, round_trip_ms: u64, runs: usize, file: PathBuf },
    /// Put each helper to use, and write the problems to `file`
    Uses {
        #[arg(long, value_delimiter = ',')]
        uses: Vec<Use>,
        file: PathBuf,
    },
    /// Boot with this terminal on the serial line, and write the problems to `file`
    Serial { file: PathBuf },
    /// Be the first process of the booted system
    Guest,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    pub proof: Proof,
    /// What termcap says of each feature, where it knows.
    pub answers: BTreeMap<Feature, bool>,
    /// What it says with each of those answers turned round.
    pub falsified: BTreeMap<Feature, bool>,
    /// What the lab could not look at after `will_clear_screen`.
    pub hidden: Vec<history::Part>,
    pub problems: Vec<String>,
}

impl InsideCommand {
    pub fn run(self) -> Result {
        let write = |file: &Path, problems: Result<Vec<String>>| {
            Ok(std::fs::write(
                file,
                problems.unwrap_or_else(|error| vec![error.to_string()]).join("\n"),
            )?)
        };
        match self {
            Self::Trials { setup, binary, file } => {
                let mut findings = Findings::default();
                if let Err(error) = trials(setups::named(&setup)?, &binary, &mut findings) {
                    findings.problems.push(error.to_string());
                }
                Ok(std::fs::write(file, serde_json::to_vec(&findings)?)?)
            }
            Self::Forwarding { binary, file } => {
                let found = forwarding::run(&binary).map_err(|error| error.to_string());
                Ok(std::fs::write(file, serde_json::to_vec(&found)?)?)
            }
            Self::Bridge { engine, script } => engines::bridge(&engine, &script),
            Self::Typing { example, round_trip_ms, runs, file } => {
                write(&file, typing::inside(&example, Duration::from_millis(round_trip_ms), runs))
            }
            Self::Uses { uses, file } => write(&file, uses::run(&uses)),
            Self::Serial { file } => write(&file, consoles::on_serial_line()),
            Self::Guest => consoles::guest(),
        }
    }
}

fn termcap(binary: &Path) -> Command {
    let mut command = Command::new(binary);
    command.args(["--json", "--timeout", &TIMEOUT.as_millis().to_string()]);
    command
}

fn profile(command: &mut Command) -> Result<Profile> {
    Ok(serde_json::from_slice(&command.output()?.stdout)?)
}

fn answers(profile: &Profile) -> BTreeMap<Feature, bool> {
    Features::ALL
        .iter()
        .filter_map(|feature| Some((feature, profile.feature(feature).value()?)))
        .collect()
}

fn trials(
    setup: &Setup,
    binary: &Path,
    Findings { proof, answers: said, falsified, hidden, problems }: &mut Findings,
) -> Result {
    let is_in_browser = matches!(setup.home, Home::VsCode(_));
    let screen = Screen::open(screen::FRAME * setup.slowness)?;
    if is_in_browser {
        screen.wait_until_shown()?;
    }
    if setup.display != Display::Cells {
        take_hold()?;
    }
    let own = profile(termcap(binary).arg("--outer"))?;
    *said = answers(&own);
    let yes = own.features();
    let no = said.keys().copied().collect::<Features>() - own.features();
    *falsified = answers(&profile(
        termcap(binary)
            .env("TERMCAP_FORCE", no.to_string())
            .env("TERMCAP_SUPPRESS", yes.to_string()),
    )?);
    proof.terminal = own.terminal().to_string();
    proof.answered = Features::ALL
        .iter()
        .filter(|&feature| own.feature(feature).source() == Source::Query)
        .collect();
    problems.extend(stray::run(setup, binary, &screen, &own)?);
    let cleared = clearing::run(setup, &screen, &own)?;
    proof.rounds_before_clear = cleared.rounds;
    *hidden = cleared.hidden;
    problems.extend(cleared.problems);

    (proof.widths, proof.widths_switched) = widths::run()?;
    proof.words = Some(widths::predict(&RawTty::open()?, &words::corpus()?)?);
    let tty = RawTty::open()?;
    proof.works.extend(moved::run(&tty)?);
    if setup.display != Display::Cells {
        problems.extend(drawn::check_looks(&tty, &screen, &own)?);
        proof.works.extend(drawn::run(&tty, &screen)?);
        if setup.within.is_none() {
            // Unknown is the right answer where another font might have the glyph. X11's own fonts,
            // which the lab cannot take away, have Braille.
            let has_x11_font = matches!(setup.terminal, "xterm" | "urxvt" | "putty");
            let counts = |&(glyph, is_drawn): &(Feature, bool)| {
                said.contains_key(&glyph)
                    || (is_drawn && !(has_x11_font && glyph == Feature::Braille))
            };
            proof.works.extend(drawn::glyphs(&tty, &screen)?.into_iter().filter(counts));
        }
        if matches!(setup.terminal, "kitty" | "konsole" | "xterm" | "tmux") {
            problems.extend(
                (!grid::is_straight(&screen)?).then(|| "a table's border is crooked".into()),
            );
        }
        proof.works.extend(typed::run(&tty, setup.free_letter)?);
        problems.extend(helpers::run(&tty, &own, setup.free_letter, &proof.works)?);
        // Nothing shows that these are missing: the terminal may show them where the lab cannot look.
        let seen = [
            (
                Feature::Progress,
                own.supports(Feature::Progress) && drawn::shows_progress(&tty, &screen)?,
            ),
            (Feature::VisibilityReports, typed::reports_visibility(&tty)?),
        ];
        proof.works.extend(seen.into_iter().filter(|&(_, is_seen)| is_seen));
        if setup.name == "kitty" {
            proof.works.extend(desktop::notifications(&tty)?);
        }
        if is_in_browser {
            proof
                .works
                .insert(Feature::ThemeNotifications, desktop::follows_vscodes_theme(&screen.tty)?);
        }
        proof.works.insert(Feature::InBandResize, typed::reports_resizes(&tty)?);
    }
    Ok(())
}
