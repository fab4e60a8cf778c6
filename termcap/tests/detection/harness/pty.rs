//! A [`Terminal`] behind a real pty, with real processes, process groups and signals.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, Winsize};
use serde_json::Value;

use super::{Terminal, ms};

/// After this long, something has hung.
const PATIENCE: Duration = Duration::from_secs(20);

const POLL_INTERVAL: Duration = Duration::from_micros(200);

/// The functions that [`Pty::run`] gives a script.
const FUNCTIONS: &str = r#"
    program() { exec "$TESTS" --ignored --nocapture --exact "programs::$1" "$1" >/dev/null; }
    hold() { $1 sh -c 'echo $$ >"$TMPDIR/held"; exec sleep 600'; }
    release() {
        until [ -s "$TMPDIR/held" ]; do sleep 0.01; done
        kill -PIPE $(cat "$TMPDIR/held"); rm "$TMPDIR/held"
    }
"#;

/// One thing that the terminal's end does.
#[derive(Clone)]
pub enum Act {
    Send(Vec<u8>),
    /// Makes the link slow. To wait for the program, use [`Await`](Self::Await).
    Pause(Duration),
    /// Waits until the program has written this text.
    Await(&'static str),
    /// Reads nothing more until the program ends.
    Stall,
    /// Signals the foreground process group.
    Signal(Signal),
    Resize(u16, u16),
    /// Sends this again and again until the program ends.
    Flood(&'static [u8]),
    HangUp,
}

impl Act {
    pub fn send(bytes: impl AsRef<[u8]>) -> Self {
        Self::Send(bytes.as_ref().into())
    }
}

/// Turns the number of a round, from 1, and its replies into what really happens.
type Script = Box<dyn FnMut(usize, Vec<Vec<u8>>) -> Vec<Act>>;

pub struct Pty {
    terminal: Terminal,
    master: Option<File>,
    slave: File,
    script: Script,
    echoing: bool,
    expects_panic: bool,
    /// Another terminal that answers from the given round on.
    successor: Option<(usize, Terminal)>,
    leader: Option<Pid>,
}

/// What came of a run.
pub struct Run {
    pub terminal: Terminal,
    pub stdout: String,
    pub stderr: String,
    pub exit: Option<ExitStatus>,
    pub elapsed: Duration,
    /// What the next reader of the tty gets.
    pub left_over: Vec<u8>,
    pub modes_restored: bool,
}

impl Pty {
    pub fn playing(name: &str) -> Self {
        Self::new(Terminal::playing(name))
    }

    /// The timeout is generous unless the terminal's variables set one, so that a busy machine
    /// fails no test. An empty `TERMCAP_TIMEOUT` gives the real default.
    pub fn new(mut terminal: Terminal) -> Self {
        terminal.variables.entry("TERMCAP_TIMEOUT".into()).or_insert("10000".into());
        let (master, slave) = open_pty(terminal.size());
        let script = Box::new(|_, replies: Vec<Vec<u8>>| vec![Act::Send(replies.concat())]);
        Self {
            terminal,
            master: Some(master),
            slave,
            script,
            echoing: false,
            expects_panic: false,
            successor: None,
            leader: None,
        }
    }

    pub fn tty(&self) -> BorrowedFd<'_> {
        self.slave.as_fd()
    }

    pub fn scripted(self, script: impl FnMut(usize, Vec<Vec<u8>>) -> Vec<Act> + 'static) -> Self {
        Self { script: Box::new(script), ..self }
    }

    /// Does `acts` after the first reply of the given round.
    pub fn during_round(self, wanted: usize, acts: impl Into<Vec<Act>>) -> Self {
        let acts = acts.into();
        self.scripted(move |round, replies| match replies.split_first() {
            Some((first, rest)) if round == wanted => {
                [&[Act::send(first)], &acts[..], &[Act::Send(rest.concat())]].concat()
            }
            _ => vec![Act::Send(replies.concat())],
        })
    }

    pub fn delayed(self, round_trip: Duration) -> Self {
        self.scripted(move |_, replies| vec![Act::Pause(round_trip), Act::Send(replies.concat())])
    }

    pub fn becoming(self, round: usize, successor: Terminal) -> Self {
        Self { successor: Some((round, successor)), ..self }
    }

    pub fn silent(self) -> Self {
        self.scripted(|_, _| Vec::new())
    }

    /// Sends back whatever it is sent.
    pub fn echoing(self) -> Self {
        Self { echoing: true, ..self }
    }

    /// Without this, a program that panics fails the test.
    pub fn expecting_a_panic(self) -> Self {
        Self { expects_panic: true, ..self }
    }

    /// Types before the program starts.
    pub fn typed(self, keys: &[u8]) -> Self {
        self.master.as_ref().unwrap().write_all(keys).unwrap();
        // Polling a tty first waits for the kernel to take in what was written to its master.
        poll(&mut [PollFd::new(&self.slave, PollFlags::IN)], Some(&Timespec::default())).unwrap();
        self
    }

    pub fn raw(self) -> Self {
        let mut modes = termios::tcgetattr(&self.slave).unwrap();
        modes.make_raw();
        termios::tcsetattr(&self.slave, OptionalActions::Now, &modes).unwrap();
        self
    }

    pub fn json(self) -> Run {
        self.run("exec termcap --json")
    }

    /// Runs a shell command in a new session, with the pty as its terminal and standard input.
    /// `program NAME` runs one of the functions in `programs.rs`, and `program MODULE::NAME` one in
    /// another module. `hold` sleeps until `release` is run, and `hold exec` does so in place of its
    /// shell. `TMPDIR` is an empty folder.
    pub fn run(mut self, script: &str) -> Run {
        let directory = std::path::Path::new(env!("CARGO_BIN_EXE_termcap")).parent().unwrap();
        let temporary = tempfile::tempdir().unwrap();
        // A test run that was started in the background inherits ignored signals.
        let mut command = Command::new("setsid");
        command
            .args([
                "-c",
                "env",
                "--default-signal",
                "sh",
                "-c",
                &format!("ulimit -c 0; {FUNCTIONS}{script}"),
            ])
            .env_clear()
            .env("TMPDIR", temporary.path())
            .envs(&self.terminal.variables);
        command
            .env("PATH", format!("{}:/usr/bin:/bin", directory.display()))
            .env("TESTS", std::env::current_exe().unwrap());
        let before = self.modes();
        let expects_panic = self.expects_panic;
        let mut child = command
            .stdin(self.slave.try_clone().unwrap())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        self.leader = Some(Pid::from_child(&child));
        let mut run = self.serve(before, || child.try_wait().unwrap().is_some());
        let output = child.wait_with_output().unwrap();
        run.stdout = String::from_utf8(output.stdout).unwrap();
        run.stderr = String::from_utf8(output.stderr).unwrap();
        run.exit = Some(output.status);
        let said = format!("{}{}{}", run.stdout, run.stderr, run.terminal.received);
        assert_eq!(said.contains("panicked at"), expects_panic, "{script}: {said}");
        assert!(!has_crashed(output.status, &said), "{script}: {}: {said}", output.status);
        run
    }

    /// Runs `program` on a thread of this process, with the pty's descriptor and variables.
    pub fn call<T: Send>(
        self,
        program: impl FnOnce(termcap::Options, &File) -> T + Send,
    ) -> (T, Run) {
        let options = self.terminal.options();
        let tty = self.slave.try_clone().unwrap();
        let before = self.modes();
        std::thread::scope(|scope| {
            let thread = scope.spawn(|| program(options, &tty));
            let run = self.serve(before, || thread.is_finished());
            (thread.join().unwrap(), run)
        })
    }

    fn serve(mut self, modes_before: String, mut has_ended: impl FnMut() -> bool) -> Run {
        let start = Instant::now();
        let mut round = 0;
        let mut has_ended = || has_ended() || start.elapsed() > PATIENCE;
        loop {
            let ended = has_ended();
            let bytes = self.master.as_ref().map_or(Vec::new(), |master| drain(master, ms(2)));
            if ended && bytes.is_empty() {
                break;
            }
            if let Some((_, successor)) = self.successor.take_if(|(first, _)| *first == round + 1) {
                self.terminal.fixture = successor.fixture;
            }
            let replies = self.terminal.respond(&bytes);
            if self.echoing && !ended {
                self.act(Act::Send(bytes), &mut has_ended);
            } else if bytes.ends_with(b"\x1b[c") || bytes.ends_with(b"\x1b[6n") {
                round += 1;
                (self.script)(round, replies)
                    .into_iter()
                    .for_each(|act| self.act(act, &mut has_ended));
            }
        }
        let elapsed = start.elapsed();
        if elapsed > PATIENCE {
            if let Some(leader) = self.leader {
                _ = rustix::process::kill_process_group(leader, Signal::KILL);
            }
        }
        assert!(elapsed < PATIENCE, "the program hung");
        let modes_restored = self.modes() == modes_before;
        let (left_over, terminal) = match self.master {
            Some(_) => {
                let raw = self.raw();
                (drain(&raw.slave, ms(10)), raw.terminal)
            }
            None => (Vec::new(), self.terminal),
        };
        Run {
            terminal,
            stdout: String::new(),
            stderr: String::new(),
            exit: None,
            elapsed,
            left_over,
            modes_restored,
        }
    }

    fn act(&mut self, act: Act, has_ended: &mut impl FnMut() -> bool) {
        let Some(mut master) = self.master.as_ref() else { return };
        match act {
            Act::Send(bytes) => {
                let mut rest = &bytes[..];
                while !rest.is_empty() {
                    match master.write(rest) {
                        Ok(count) => rest = &rest[count..],
                        Err(_) if has_ended() => return,
                        Err(_) => std::thread::sleep(POLL_INTERVAL),
                    }
                }
            }
            Act::Flood(bytes) => {
                while !has_ended() {
                    self.act(Act::Send(bytes.repeat(1024)), has_ended);
                }
            }
            Act::Pause(time) => std::thread::sleep(time),
            Act::Await(text) => {
                // A byte at a time, so that what follows the text is left for the next round.
                let mut written = Vec::new();
                let mut byte = [0];
                while !written.ends_with(text.as_bytes()) {
                    match master.read(&mut byte) {
                        Ok(1) => written.extend(byte),
                        _ if has_ended() => break,
                        _ => std::thread::sleep(POLL_INTERVAL),
                    }
                }
                self.terminal.respond(&written);
            }
            Act::Stall => {
                while !has_ended() {
                    std::thread::sleep(POLL_INTERVAL);
                }
            }
            Act::Signal(signal) => {
                rustix::process::kill_process_group(termios::tcgetpgrp(master).unwrap(), signal)
                    .unwrap()
            }
            Act::Resize(ws_col, ws_row) => termios::tcsetwinsize(
                master,
                Winsize { ws_row, ws_col, ws_xpixel: 0, ws_ypixel: 0 },
            )
            .unwrap(),
            Act::HangUp => self.master = None,
        }
    }

    fn modes(&self) -> String {
        let mut modes = termios::tcgetattr(&self.slave);
        // macOS sets this by itself on a return to canonical mode.
        modes.iter_mut().for_each(|modes| modes.local_modes -= termios::LocalModes::PENDIN);
        format!("{modes:?} {:?}", rustix::fs::fcntl_getfl(&self.slave))
    }
}

/// Whether the script died of a fault, or its shell reported that a command did or was missing.
fn has_crashed(status: ExitStatus, said: &str) -> bool {
    let faults = [Signal::ABORT, Signal::BUS, Signal::ILL, Signal::SEGV];
    let reports =
        ["Aborted", "Bus error", "Illegal instruction", "Segmentation fault", ": not found"];
    faults.iter().any(|fault| status.signal() == Some(fault.as_raw()))
        || reports.iter().any(|report| said.contains(report))
}

/// Whether this user may run `unshare --user`. A test that needs it is skipped otherwise.
pub fn has_user_namespaces() -> bool {
    let mut unshare = Command::new("unshare");
    let is_allowed =
        unshare.args(["-rpf", "--mount-proc", "true"]).output().is_ok_and(|it| it.status.success());
    if !is_allowed {
        eprintln!("skipped: user namespaces are not available");
    }
    is_allowed
}

/// The script, with no pipe on its standard output while it runs. What it printed is passed on at the end.
pub fn with_output_in_a_file(script: &str) -> String {
    format!("file=$(mktemp); exec 9>&1 >>$file; {script}; cat $file >&9; rm $file")
}

/// A master that never blocks, and its slave. The size is in columns, rows and pixels.
pub fn open_pty([ws_col, ws_row, ws_xpixel, ws_ypixel]: [u16; 4]) -> (File, File) {
    let master = open_master();
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let slave = rustix::fs::open(pty::ptsname(&master, []).unwrap(), flags, Mode::empty()).unwrap();
    rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK).unwrap();
    termios::tcsetwinsize(&master, Winsize { ws_row, ws_col, ws_xpixel, ws_ypixel }).unwrap();
    (master, slave.into())
}

/// It must not leak into another test's child, or closing it would hang nothing up.
fn open_master() -> File {
    #[cfg(target_os = "linux")]
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    #[cfg(not(target_os = "linux"))]
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY;
    pty::openpt(flags).unwrap().into()
}

/// Reads until nothing comes for `quiet`, or a round is whole.
fn drain(mut file: &File, quiet: Duration) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut buffer = [0; 4096];
    let quiet = Timespec::try_from(quiet).unwrap();
    while !bytes.ends_with(b"\x1b[c")
        && poll(&mut [PollFd::new(&file, PollFlags::IN)], Some(&quiet)) == Ok(1)
    {
        let Ok(count @ 1..) = file.read(&mut buffer) else { break };
        bytes.extend(&buffer[..count]);
    }
    bytes
}

impl Run {
    #[track_caller]
    pub fn profile(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| unreachable!("{}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub fn status(&self) -> String {
        self.profile()["probe"]["status"].as_str().unwrap().into()
    }

    /// Checks the screen, the input queue and the modes.
    #[track_caller]
    pub fn left_no_trace(self) -> Self {
        assert_eq!(self.terminal.marks(), [""; 0]);
        assert_eq!(self.left_over.escape_ascii().to_string(), "", "left for the shell");
        assert!(self.modes_restored, "the modes were not restored");
        self
    }
}
