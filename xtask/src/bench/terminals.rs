//! Detection in real terminals, directly and over a slow link.

use std::fs::File;
use std::hint::black_box;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::termios::{self, OptionalActions, Termios};
use termcap::{Need, Options, Status, Step, Window};
use termprofile::{DetectorSettings, TermProfile};

use super::relay;
use super::table::{LEVEL, Target, median, race, row, time, time_row};
use crate::Result;
use crate::lab::{setups, stage};

pub fn over_link() -> Result {
    for (terminal, prefix, work, rounds) in [
        ("foot", "", "Full profile, 50 ms link, `TERM=foot`", 1.1),
        (
            "xterm",
            "env -u XTERM_VERSION TERM=xterm-256color",
            "Full profile, 50 ms link, anonymous xterm",
            2.1,
        ),
    ] {
        // As over ssh, there is no COLORTERM.
        let [trip, full, stack, qwertty, theme, colorsaurus] =
            numbers(terminal, &format!("env -u COLORTERM {prefix}"), "relay")?;
        let trips = |work: &str, seconds: f64, limit| {
            row(
                work,
                &time(seconds),
                &format!("one DA1, {}", time(trip)),
                (seconds / trip, " round trips"),
                Target::AtMost(limit),
            );
        };
        trips(work, full, rounds);
        let named = prefix.is_empty();
        row(
            "",
            "",
            &format!("the stack, {}", time(stack)),
            (stack / full, "× as fast"),
            if named { Target::AtLeast(2.5) } else { Target::None },
        );
        time_row("", full, ("qwertty", qwertty), if named { LEVEL } else { Target::None });
        trips(&work.replace("Full profile", "Theme"), theme, 1.1);
        time_row("", theme, ("terminal-colorsaurus", colorsaurus), LEVEL);
    }
    Ok(())
}

pub fn directly() -> Result {
    for terminal in ["kitty", "alacritty", "foot", "xterm", "vte", "tmux-in-xterm"] {
        let [ours, bare, stack] = numbers(terminal, "", "direct")?;
        time_row(
            &format!("Full profile in {terminal}"),
            ours,
            ("the same bytes, bare", bare),
            Target::AtMost(1.25),
        );
        time_row("", ours, ("the stack", stack), Target::AtMost(1.0));
    }
    Ok(())
}

/// Has `job` done inside `terminal`, and returns the numbers that it wrote down.
pub fn numbers<const N: usize>(terminal: &str, prefix: &str, job: &str) -> Result<[f64; N]> {
    let (setup, file) = (setups::named(terminal)?, tempfile::NamedTempFile::new()?);
    setups::require(&[setup])?;
    let own = stage::quote(&std::env::current_exe()?);
    stage::run_in(
        setup,
        &format!("{prefix} {own} bench --inside {job} {}", stage::quote(file.path())),
    )?;
    let numbers: Vec<f64> = serde_json::from_slice(&std::fs::read(file.path())?)
        .map_err(|_| format!("{job} failed in {terminal}"))?;
    Ok(numbers.try_into().map_err(|_| "the wrong count of numbers")?)
}

pub fn inside(job: &str, file: &Path) -> Result {
    let numbers = match job {
        "relay" => {
            return relay::run(&[
                "bench".as_ref(),
                "--inside".as_ref(),
                "link".as_ref(),
                file.as_ref(),
            ]);
        }
        "link" => link()?,
        "direct" => direct()?,
        "variables" => super::memory::variables(),
        // The two paths are landmarks in a trace of system calls.
        _ => {
            let bytes = rounds()?.concat().len();
            _ = std::fs::metadata("/termcap-begins");
            detect(Need::DEFAULT);
            _ = std::fs::metadata("/termcap-ends");
            vec![bytes as f64]
        }
    };
    Ok(std::fs::write(file, serde_json::to_vec(&numbers)?)?)
}

fn link() -> Result<Vec<f64>> {
    let trips = (0..9).map(|_| bare(&[b"\x1b[c".into()])).collect::<Result<_>>()?;
    let times = race(
        15,
        [
            &mut || detect(Need::DEFAULT),
            &mut stack,
            &mut || {
                _ = black_box(
                    qwertty::TerminalSession::open()
                        .and_then(|mut session| session.probe_capabilities(Duration::from_secs(1))),
                )
            },
            &mut || detect(Need::THEME),
            &mut || _ = black_box(terminal_colorsaurus::theme_mode(Default::default())),
        ],
    );
    Ok([median(trips)].into_iter().chain(times).collect())
}

fn direct() -> Result<Vec<f64>> {
    let (rounds, mut ours, mut bares) = (rounds()?, Vec::new(), Vec::new());
    for _ in 0..500 {
        ours.extend(race(1, [&mut || detect(Need::DEFAULT)]));
        bares.push(bare(&rounds)?);
    }
    Ok(vec![median(ours), median(bares), race(31, [&mut stack])[0]])
}

fn detect(need: Need) {
    assert_eq!(black_box(Options::new().only(need).detect()).status(), Status::Complete);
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
    let (mut tty, mut rounds) = (RawTty::open()?, Vec::new());
    let size = termios::tcgetwinsize(&tty.file)?;
    let mut probe = Options::new().probe(Window::new(size.ws_col, size.ws_row));
    while let Step::Send(bytes) = probe.step(Duration::ZERO) {
        rounds.push(bytes.to_vec());
        let replies = tty.exchange(bytes)?;
        probe.feed(&replies);
    }
    Ok(rounds)
}

/// The seconds that writing and reading take, on a tty that is open and raw already.
fn bare(rounds: &[Vec<u8>]) -> Result<f64> {
    let mut tty = RawTty::open()?;
    let start = Instant::now();
    rounds.iter().try_for_each(|round| tty.exchange(round).map(drop))?;
    Ok(start.elapsed().as_secs_f64())
}

pub struct RawTty {
    pub file: File,
    original: Termios,
}

impl RawTty {
    pub fn open() -> Result<Self> {
        let file = File::options().read(true).write(true).open("/dev/tty")?;
        let original = termios::tcgetattr(&file)?;
        let mut raw = original.clone();
        raw.make_raw();
        termios::tcsetattr(&file, OptionalActions::Now, &raw)?;
        Ok(Self { file, original })
    }

    /// Writes, then reads to the end of the DA1 reply.
    fn exchange(&mut self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        self.file.write_all(bytes)?;
        let (mut replies, mut buffer) = (Vec::new(), [0; 4096]);
        while !matches!(replies.rsplit(|&byte| byte == 0x1b).next(), Some([b'[', b'?', .., b'c'])) {
            match self.file.read(&mut buffer)? {
                0 => return Err(io::ErrorKind::UnexpectedEof.into()),
                count => replies.extend(&buffer[..count]),
            }
        }
        Ok(replies)
    }
}

impl Drop for RawTty {
    fn drop(&mut self) {
        _ = termios::tcsetattr(&self.file, OptionalActions::Now, &self.original);
    }
}
