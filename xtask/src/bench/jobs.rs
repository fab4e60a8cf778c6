//! What is timed inside a terminal. Each job writes its numbers to a file, one a line.

use std::hint::black_box;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use termcap::{Feature, Need, Options, Status, Step, Theme, Window};
use termprofile::{DetectorSettings, TermProfile};

use super::timing::{median, race, repeat};
use crate::Result;
use crate::lab::{setups, stage};
use crate::pty::{Pty, RawTty};
use crate::tools::{self, quote};

const ROUND_TRIP: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Job {
    /// `Link`, at the far end of one.
    Relay,
    Link,
    /// `Command`, at the far end of a link.
    RelayCommand,
    /// A warm `for_command()`: its most rounds, and its seconds beside terminal-colorsaurus's.
    Command,
    Direct,
    Variables,
    /// One detection, between two landmarks in a trace of system calls.
    Once,
    /// With the disk cache: whether the theme is light, the rounds, and the seconds.
    Recall,
}

/// The numbers that `script` has written down inside `terminal`. In it, `JOB` does `job`.
pub fn numbers<const N: usize>(terminal: &str, job: Job, script: &str) -> Result<[f64; N]> {
    let setup = setups::named(terminal)?;
    let file = tempfile::NamedTempFile::new()?;
    tools::require(&setups::packages(&[setup]))?;
    // With job control, as from an interactive shell.
    stage::run_in(setup, &format!("set -m; {}", script.replace("JOB", &job.line(file.path())?)))?;
    read(file.path())
}

pub fn read<const N: usize>(file: &Path) -> Result<[f64; N]> {
    let numbers: Vec<f64> = std::fs::read_to_string(file)?.lines().flat_map(str::parse).collect();
    Ok(numbers.try_into().map_err(|numbers| format!("a job gave {numbers:?}"))?)
}

impl Job {
    /// The shell command that does it.
    pub fn line(self, file: &Path) -> Result<String> {
        let value = self.to_possible_value().ok_or("the job has no name")?;
        let job = value.get_name();
        Ok(format!("{} bench --job {job} --file {}", quote(&std::env::current_exe()?), quote(file)))
    }

    fn run_beyond_link(self, file: &Path) -> Result {
        let near = RawTty::open()?;
        tools::run(&mut Pty::beyond(&near, ROUND_TRIP)?.shell(&self.line(file)?)?)
    }

    pub fn run(self, file: &Path) -> Result {
        let numbers = match self {
            Self::Relay => return Self::Link.run_beyond_link(file),
            Self::Link => link()?,
            Self::RelayCommand => return Self::Command.run_beyond_link(file),
            Self::Command => command(),
            Self::Direct => direct(),
            Self::Variables => variables(),
            Self::Once => {
                let bytes = rounds()?.concat().len();
                _ = std::fs::metadata("/termcap-begins");
                detect(Options::new());
                _ = std::fs::metadata("/termcap-ends");
                vec![bytes as f64]
            }
            Self::Recall => {
                let start = Instant::now();
                let term =
                    Options::new().controlling_terminal().remember().only(Need::THEME).detect();
                let is_light = term.theme().value() == Some(Theme::Light);
                vec![is_light.into(), term.rounds().into(), start.elapsed().as_secs_f64()]
            }
        };
        let mut file = std::fs::File::options().append(true).open(file)?;
        Ok(numbers.iter().try_for_each(|number| writeln!(file, "{number}"))?)
    }
}

fn link() -> Result<Vec<f64>> {
    let trips = (0..9).map(|_| bare(&[b"\x1b[c".into()])).collect::<Result<_>>()?;
    detect(Options::new().remember());
    let mut rounds = 0;
    let times = race(
        11,
        [
            &mut || detect(Options::new()),
            &mut stack,
            &mut || {
                _ = black_box(
                    qwertty::TerminalSession::open()
                        .and_then(|mut session| session.probe_capabilities(Duration::from_secs(1))),
                )
            },
            &mut || detect(Options::new().only(Need::THEME)),
            &mut || _ = black_box(terminal_colorsaurus::theme_mode(Default::default())),
            &mut || detect(Options::new().remember()),
            &mut || {
                rounds += Options::new()
                    .remember()
                    .only(Need::IDENTITY | Feature::KittyKeyboard)
                    .detect()
                    .rounds()
            },
            &mut || _ = black_box(crossterm::terminal::supports_keyboard_enhancement()),
            &mut || {
                let modes =
                    Feature::SynchronizedOutput | Feature::BracketedPaste | Feature::SgrMouse;
                let need = Need::THEME | Need::COLOR_DEPTH | Feature::KittyKeyboard | modes;
                detect(Options::new().only(need).will_clear_screen());
            },
        ],
    );
    Ok([median(trips), rounds.into()].into_iter().chain(times).collect())
}

fn command() -> Vec<f64> {
    detect(Options::for_command());
    let mut rounds = 0;
    let [ours, colorsaurus, _] = race(
        21,
        [
            &mut || {
                let term = Options::for_command().detect();
                assert!(term.theme().value().is_some());
                rounds = term.rounds().max(rounds);
            },
            &mut || _ = black_box(terminal_colorsaurus::theme_mode(Default::default())),
            // Without a pause the runs would count as a loop, in which a command seldom asks.
            &mut || std::thread::sleep(std::time::Duration::from_millis(120)),
        ],
    );
    vec![rounds.into(), ours, colorsaurus]
}

fn direct() -> Vec<f64> {
    race(101, [&mut || detect(Options::new()), &mut stack]).into()
}

/// In a terminal, so that the variables are a terminal's and no peer takes a short cut.
fn variables() -> Vec<f64> {
    let times = race(
        101,
        [
            &mut repeat(100, || Options::new().detect_from_env()),
            &mut repeat(100, || TermProfile::detect(&io::stdout(), DetectorSettings::default())),
        ],
    );
    times.map(|seconds| seconds / 100.0).into()
}

fn detect(options: Options) {
    assert_eq!(black_box(options.detect()).status(), Status::Complete);
}

/// Three crates, one after another: the theme, the keyboard protocol and the colour depth.
fn stack() {
    _ = black_box(terminal_colorsaurus::theme_mode(Default::default()));
    _ = black_box(crossterm::terminal::supports_keyboard_enhancement());
    _ = black_box(
        DetectorSettings::with_query()
            .map(|settings| TermProfile::detect(&io::stdout(), settings.enable_tmux_info(false))),
    );
}

/// The bytes that detection sends to this terminal, round by round.
fn rounds() -> Result<Vec<Vec<u8>>> {
    let tty = RawTty::open()?;
    let mut rounds = Vec::new();
    let size = rustix::termios::tcgetwinsize(&tty.file)?;
    let mut probe = Options::new().probe(Window::new(size.ws_col, size.ws_row));
    while let Step::Send(bytes) = probe.step(Duration::ZERO) {
        rounds.push(bytes.to_vec());
        let replies = exchange(&tty, bytes)?;
        probe.feed(&replies);
    }
    Ok(rounds)
}

/// The seconds that writing and reading take, on a tty that is open and raw already.
fn bare(rounds: &[Vec<u8>]) -> Result<f64> {
    let tty = RawTty::open()?;
    let start = Instant::now();
    rounds.iter().try_for_each(|round| exchange(&tty, round).map(drop))?;
    Ok(start.elapsed().as_secs_f64())
}

/// Writes, then reads to the end of the DA1 reply.
fn exchange(tty: &RawTty, bytes: &[u8]) -> io::Result<Vec<u8>> {
    (&tty.file).write_all(bytes)?;
    let mut replies = Vec::new();
    let mut buffer = [0; 4096];
    while !matches!(replies.rsplit(|&byte| byte == 0x1b).next(), Some([b'[', b'?', .., b'c'])) {
        match (&tty.file).read(&mut buffer)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => replies.extend(&buffer[..count]),
        }
    }
    Ok(replies)
}
