//! A real process with a session on a slow link, under a real shell, through signals, stops, panics
//! and pauses. After each, the tty's modes and the terminal's must be those of whoever has it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use ratatui::crossterm::event::KeyCode;
use ratatui::style::Color;
use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use rustix::termios::{self, QueueSelector};
use termcap::{Options, Session, Switch};

use crate::harness::*;

const LONG: Duration = Duration::from_secs(30);

/// Draws without a pause on one thread, and acts on keys on another.
#[test]
#[ignore = "a program for other tests"]
fn busy_app() {
    let mut session = Options::for_tui().session().unwrap();
    for switch in [Switch::KittyKeyboard, Switch::Mouse, Switch::BracketedPaste] {
        assert!(session.switch_on(switch).unwrap());
    }
    let mut terminal = ratatui::Terminal::new(session.backend(std::io::stdout())).unwrap();
    std::thread::spawn(move || {
        for shade in (0..=255).cycle() {
            let paint = |frame: &mut ratatui::Frame<'_>| {
                for (cell, other) in frame.buffer_mut().content.iter_mut().zip((0..=255).cycle()) {
                    cell.set_symbol("░").set_fg(Color::Rgb(shade, other, 0));
                }
            };
            terminal.draw(paint).unwrap();
            std::thread::sleep(ms(5));
        }
    });
    let (sender, keys) = mpsc::channel();
    let mut events = session.handle();
    std::thread::spawn(move || {
        while let Ok(event) = events.read() {
            if let Some(KeyCode::Char(key)) = event.as_key_event().map(|key| key.code) {
                _ = sender.send(key);
            }
        }
    });
    write!(session, "\x1b]2;pid {}\x07", std::process::id()).unwrap();
    for key in keys.iter().take_while(|&key| key != 'Q') {
        act_on(key, &mut session);
    }
}

#[expect(unsafe_code, clippy::panic)]
fn act_on(key: char, session: &mut Session) {
    fn overflow(depth: u64) -> u64 {
        let next = std::hint::black_box([depth; 64])[0] + 1;
        if next == 0 { 0 } else { overflow(next) + 1 }
    }
    match key {
        'A' => {
            assert!(session.theme(LONG).unwrap().is_some());
            write!(session, "\x1b]2;answered\x07").unwrap();
        }
        'E' => {
            let _pause = session.pause().unwrap();
            let mut editor = Command::new("sh");
            editor.args(["-c", r"printf '\033]2;editing\007' >&2; read line"]).status().unwrap();
        }
        'Z' => session.stop().unwrap(),
        'W' => _ = std::thread::spawn(|| panic!("a worker's message")).join(),
        'M' => panic!("the main thread's message"),
        'X' => _ = std::thread::spawn(|| std::process::exit(3)).join(),
        'O' => _ = std::thread::spawn(|| overflow(0)).join(),
        // SAFETY: the child only exits, and the parent waits for it.
        'F' => unsafe {
            match libc::fork() {
                0 => libc::exit(0),
                child => libc::waitpid(child, std::ptr::null_mut(), 0),
            };
        },
        _ => {}
    }
}

/// `busy_app` as a job of a shell that reads its commands from a pipe, and sets no modes itself.
struct Job {
    emulator: Emulator,
    shell: Child,
    statuses: mpsc::Receiver<i32>,
    pid: Pid,
    shells_tty: String,
    programs_modes: Modes,
}

impl Job {
    fn start(shell: &str, bytes_per_second: u32) -> Self {
        let mut emulator = Emulator::new(100, 30);
        let shells_tty = tty_modes(&emulator);
        let launch = r#"exec 3<&0 0<&2; exec setsid -c "$0" /dev/fd/3"#;
        let mut shell = Command::new("env")
            .args(["--default-signal", "sh", "-c", launch, shell])
            .env_clear()
            .envs(VARIABLES)
            .envs([("PATH", "/usr/bin:/bin"), ("RUST_BACKTRACE", "1"), ("TERMCAP_REMEMBER", "0")])
            .env("TESTS", std::env::current_exe().unwrap())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(emulator.tty.try_clone().unwrap())
            .spawn()
            .unwrap();
        let (sender, statuses) = mpsc::channel();
        let lines = BufReader::new(shell.stdout.take().unwrap()).lines().map_while(Result::ok);
        std::thread::spawn(move || lines.for_each(|line| _ = sender.send(line.parse().unwrap())));
        let app = r#""$TESTS" --ignored --nocapture --exact custody::busy_app"#;
        let start = "ulimit -c 0; set -m; saved=$(stty -g)";
        writeln!(shell.stdin.as_ref().unwrap(), "{start}; {app} >/dev/null; echo $?").unwrap();
        emulator.run_until("the app starts", |it| !it.titles.is_empty());
        let pid = Pid::from_raw(emulator.titles[0].0[4..].parse().unwrap()).unwrap();
        emulator.run_until("the first frame", |it| !it.modes.private.contains(&25));
        emulator.bytes_per_second = bytes_per_second;
        let programs_modes = emulator.modes.clone();
        Self { emulator, shell, statuses, pid, shells_tty, programs_modes }
    }

    fn signal(&self, signal: Signal) {
        kill_process(self.pid, signal).unwrap();
    }

    fn type_at_the_shell(&mut self, command: &str) {
        // The shell has read any reply that was due.
        termios::tcflush(&self.emulator.tty, QueueSelector::IFlush).unwrap();
        writeln!(self.shell.stdin.as_ref().unwrap(), "{{ {command}; }} >/dev/null; echo $?")
            .unwrap();
    }

    /// The status of the shell's command, once it is back at its prompt.
    fn prompt(&mut self) -> i32 {
        let mut status = None;
        self.emulator.run_until("a prompt", |_| {
            status = self.statuses.try_recv().ok();
            status.is_some()
        });
        status.unwrap()
    }

    #[track_caller]
    fn assert_given_back(&mut self, when: &str) {
        assert_eq!(tty_modes(&self.emulator), self.shells_tty, "{when}");
        self.emulator.catch_up();
        assert_eq!(self.emulator.modes, Modes::default(), "{when}");
        assert_eq!(self.emulator.cuts, [""; 0], "{when}");
        assert!(!self.emulator.main_text.contains('░'), "{when}: it drew over the shell");
    }

    /// The program has all its modes, gets keys, and has its queries answered.
    #[track_caller]
    fn assert_taken(&mut self, when: &str) {
        self.emulator.run_until(when, |it| it.is_raw() && it.modes == self.programs_modes);
        self.emulator.titles.clear();
        self.emulator.send("A");
        self.emulator.run_until(when, |it| it.has_title("answered"));
        assert_eq!(self.emulator.modes, self.programs_modes, "{when}");
        assert!(self.emulator.is_raw(), "{when}");
    }

    fn go_through(&mut self, step: Step, when: &str) {
        match step {
            Step::Stop(signal) => {
                self.signal(signal);
                self.prompt();
                self.assert_given_back(when);
                self.type_at_the_shell("fg");
            }
            Step::CtrlZ => {
                self.emulator.send("Z");
                self.prompt();
                self.assert_given_back(when);
                self.type_at_the_shell("fg");
            }
            Step::BgThenFg => {
                self.signal(Signal::TSTP);
                self.prompt();
                self.type_at_the_shell("bg; sleep 0.2");
                self.prompt();
                self.assert_given_back(when);
                self.type_at_the_shell("fg");
            }
            Step::Sigstop => {
                self.signal(Signal::STOP);
                self.prompt();
                self.type_at_the_shell(r"stty $saved; printf '\033[?2004l' >&2");
                self.prompt();
                self.emulator.catch_up();
                // Nothing could end the frame that was on its way.
                self.emulator.cuts.clear();
                self.type_at_the_shell("fg");
            }
            Step::Editor => {
                self.emulator.send("E");
                self.emulator.run_until(when, |it| it.has_title("editing"));
                self.assert_given_back(when);
                self.emulator.send("\n");
            }
            Step::WorkerPanic => {
                self.emulator.main_text.clear();
                self.emulator.send("W");
                // The backtrace ends in this line.
                self.emulator.run_until(when, |it| it.main_text.contains("verbose backtrace"));
                assert!(self.emulator.main_text.contains("a worker's message"), "{when}");
            }
            Step::Fork => self.emulator.send("F"),
        }
        self.assert_taken(when);
    }

    fn end(mut self, ending: Ending, when: &str) -> String {
        let expected = match ending {
            Ending::Signal(signal) => {
                self.signal(signal);
                128 + signal.as_raw()
            }
            Ending::Key(key, status) => {
                self.emulator.send(key);
                status
            }
        };
        assert_eq!(self.prompt(), expected, "{when}");
        self.assert_given_back(when);
        self.emulator.main_text.clone()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if std::thread::panicking() {
            _ = kill_process_group(self.pid, Signal::KILL);
        }
        _ = self.shell.kill();
        _ = self.shell.wait();
    }
}

fn tty_modes(emulator: &Emulator) -> String {
    format!("{:?}", termios::tcgetattr(&emulator.tty).unwrap())
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Stop(Signal),
    CtrlZ,
    BgThenFg,
    Sigstop,
    Editor,
    WorkerPanic,
    Fork,
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    Signal(Signal),
    /// A key of `busy_app`, and the status that it brings.
    Key(&'static str, i32),
}

const STEPS: [Step; 8] = [
    Step::Stop(Signal::TSTP),
    Step::Stop(Signal::TTIN),
    Step::CtrlZ,
    Step::BgThenFg,
    Step::Sigstop,
    Step::Editor,
    Step::WorkerPanic,
    Step::Fork,
];

const ENDINGS: [Ending; 10] = [
    Ending::Signal(Signal::TERM),
    Ending::Signal(Signal::HUP),
    Ending::Signal(Signal::QUIT),
    Ending::Signal(Signal::USR1),
    Ending::Signal(Signal::ALARM),
    Ending::Signal(Signal::SEGV),
    Ending::Signal(Signal::ABORT),
    Ending::Key("Q", 0),
    Ending::Key("M", 101),
    Ending::Key("X", 3),
];

/// A frame has about 70 kB, so the tty's queue is nearly always full.
const SLOW_LINK: u32 = 600_000;

#[test]
fn seeded_steps_and_every_ending_leave_the_terminal_to_whoever_has_it() {
    for (seed, ending) in (0..).zip(ENDINGS) {
        let mut random = Random::seeded(seed);
        let mut job = Job::start("sh", SLOW_LINK);
        let steps =
            [STEPS[usize::from(seed) % STEPS.len()], random.pick(&STEPS), random.pick(&STEPS)];
        for (place, step) in steps.into_iter().enumerate() {
            job.go_through(step, &format!("step {place} of {steps:?}"));
        }
        job.end(ending, &format!("{ending:?} after {steps:?}"));
    }
}

#[test]
fn sigterm_restores_everything_on_a_link_of_30_kb_a_second() {
    let mut job = Job::start("sh", 30_000);
    job.assert_taken("at the start");
    job.end(Ending::Signal(Signal::TERM), "after SIGTERM");
}

#[test]
fn a_link_that_has_stalled_gets_the_restoring_sequences_when_it_moves_again() {
    let mut job = Job::start("sh", SLOW_LINK);
    job.assert_taken("at the start");
    job.signal(Signal::TERM);
    // Nothing reads the pty until the process has ended.
    assert_eq!(job.statuses.recv_timeout(LONG), Ok(128 + libc::SIGTERM));
    job.emulator.catch_up();
    assert_eq!(job.emulator.modes, Modes::default());
}

#[test]
fn bash_sends_no_signal_for_fg_after_bg() {
    let mut job = Job::start("bash", SLOW_LINK);
    job.go_through(Step::BgThenFg, "under bash");
    job.end(Ending::Key("Q", 0), "under bash");
}

#[test]
fn a_stack_overflow_is_reported_on_the_main_screen() {
    let job = Job::start("sh", SLOW_LINK);
    let text = job.end(Ending::Key("O", 128 + libc::SIGABRT), "after the overflow");
    assert!(text.contains("has overflowed its stack"), "{text}");
}

#[test]
fn a_query_whose_replies_the_shell_has_read_is_asked_again() {
    let mut job = Job::start("sh", u32::MAX);
    let earlier = job.emulator.queries;
    job.emulator.is_answering = false;
    job.emulator.send("A");
    job.emulator.run_until("the query", |it| it.queries > earlier);
    job.signal(Signal::TSTP);
    job.prompt();
    job.emulator.is_answering = true;
    job.type_at_the_shell("fg");
    job.emulator.run_until("an answer", |it| it.has_title("answered"));
    job.assert_taken("after fg");
    job.end(Ending::Key("Q", 0), "at the end");
}

#[test]
fn a_fatal_signal_leaves_an_editor_its_terminal() {
    let mut job = Job::start("sh", SLOW_LINK);
    job.emulator.send("E");
    job.emulator.run_until("the editor", |it| it.has_title("editing"));
    let mut editors = termios::tcgetattr(&job.emulator.tty).unwrap();
    editors.make_raw();
    termios::tcsetattr(&job.emulator.tty, termios::OptionalActions::Now, &editors).unwrap();
    write!(job.emulator.tty, "\x1b[?1049h").unwrap();
    job.signal(Signal::TERM);
    job.prompt();
    job.emulator.catch_up();
    assert!(job.emulator.is_raw() && job.emulator.modes.private.contains(&1049));
    job.emulator.send("\n");
}
