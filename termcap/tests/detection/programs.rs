//! Small programs that other tests run on a pty, as `program NAME`. They report on standard error.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};
use signal_hook::consts::{SIGCHLD, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGWINCH};
use termcap::{ColorChoice, Feature, Options, Session, Stream, Switch};
use termcap_query::{Deadline, Tty, Typeahead};

use crate::harness::ms;

fn options() -> Options {
    Options::new().controlling_terminal()
}

/// Does `act` on another thread.
fn once_this_thread_sleeps(act: impl FnOnce() + Send + 'static) {
    let status = std::fs::canonicalize("/proc/thread-self/status").unwrap();
    std::thread::spawn(move || {
        while !std::fs::read_to_string(&status).unwrap().contains("(sleeping)") {
            std::thread::yield_now();
        }
        act();
    });
}

/// Does `act` while another thread waits for replies. The terminal sends SIGUSR1 once it has the queries.
fn during_a_probe(act: impl FnOnce()) {
    let mut signals = signal_hook::iterator::Signals::new([SIGUSR1]).unwrap();
    let probe = std::thread::spawn(|| options().detect());
    signals.forever().next();
    act();
    std::fs::write("/dev/tty", "<answer>").unwrap();
    assert_eq!(probe.join().unwrap().status(), termcap::Status::Complete);
}

#[test]
#[ignore = "a program for other tests"]
fn get_on_many_threads() {
    [(); 4]
        .map(|()| std::thread::spawn(|| options().cache()))
        .into_iter()
        .for_each(|thread| _ = thread.join());
    eprintln!("{}", termcap::get().status());
}

#[test]
#[ignore = "a program for other tests"]
#[expect(unsafe_code)]
fn with_a_handler() {
    /// Whether the handler has run, and has found the modes restored.
    static HANDLED: AtomicBool = AtomicBool::new(false);
    let tty = std::fs::File::open("/dev/tty").unwrap();
    let handle = move || {
        let is_restored = tcgetattr(&tty).is_ok_and(|it| it.local_modes.contains(LocalModes::ECHO));
        HANDLED.store(is_restored, Ordering::SeqCst);
    };
    // SAFETY: `tcgetattr` is async-signal-safe.
    unsafe { signal_hook::low_level::register(SIGINT, handle) }.unwrap();
    for other in [SIGWINCH, SIGCHLD] {
        signal_hook::flag::register(other, Arc::default()).unwrap();
    }
    eprintln!("{}, handled: {}", options().detect().status(), HANDLED.load(Ordering::SeqCst));
}

#[test]
#[ignore = "a program for other tests"]
fn panic_mid_probe() {
    let mut tty = Tty::controlling().unwrap();
    let deadline = Deadline::after(ms(500));
    let mut turn = tty.turn(deadline, Typeahead::Leave).unwrap();
    turn.write(b"\x1b[>0q\x1b[c", deadline).unwrap();
    panic!("mid-probe");
}

#[test]
#[ignore = "a program for other tests"]
fn compare_state() {
    let state = || {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
        let lines = status.lines().filter(|line| {
            ["Threads", "SigBlk", "SigIgn", "SigCgt"].iter().any(|name| line.starts_with(name))
        });
        (lines.collect::<String>(), std::fs::read_dir("/proc/self/fd").unwrap().count())
    };
    let before = state();
    let status = options().detect().status();
    drop(Session::open().unwrap());
    eprintln!("{status}, same: {}", state() == before);
}

#[test]
#[ignore = "a program for other tests"]
fn choose_color() {
    let after = |choice| {
        termcap::set_color_choice(choice);
        termcap::from_env(Stream::Stdout).use_color()
    };
    eprintln!(
        "{} {} {}",
        after(ColorChoice::Auto),
        after(ColorChoice::Always),
        after(ColorChoice::Auto)
    );
}

#[test]
#[ignore = "a program for other tests"]
fn link_to_stdout() {
    let term = termcap::get();
    eprintln!("{} {}", term.supports(Feature::Hyperlinks), term.link("file:///", "label"));
}

#[test]
#[ignore = "a program for other tests"]
fn hold_a_session() {
    let mut session = Session::open().unwrap();
    session.switch_on(Switch::BracketedPaste).unwrap();
    _ = session.cursor_position(ms(10_000));
}

#[test]
#[ignore = "a program for other tests"]
fn hold_a_whole_screen() {
    let mut session = Session::open().unwrap();
    for switch in
        [Switch::AlternateScreen, Switch::HiddenCursor, Switch::Mouse, Switch::KittyKeyboard]
    {
        assert!(session.switch_on(switch).unwrap());
    }
    match &*std::env::var("ENDING").unwrap() {
        "panic" => panic!("on the alternate screen"),
        "exit" => std::process::exit(0),
        "TERM" => signal_hook::low_level::raise(SIGTERM).unwrap(),
        "QUIT" => signal_hook::low_level::raise(SIGQUIT).unwrap(),
        _ => signal_hook::low_level::raise(SIGTSTP).unwrap(),
    }
    let event = session.poll_event(ms(5000)).unwrap();
    let is_raw = !tcgetattr(&session).unwrap().local_modes.contains(LocalModes::ICANON);
    eprintln!("{event:?}, raw: {is_raw}");
}

#[test]
#[ignore = "a program for other tests"]
fn keep_crossterms_reader() {
    use ratatui::crossterm::terminal::{disable_raw_mode, enable_raw_mode};

    enable_raw_mode().unwrap();
    let (term, typed) = Options::new().detect_for_crossterm().unwrap();
    disable_raw_mode().unwrap();
    let keys: Vec<_> =
        typed.iter().map(|event| event.as_key_event().unwrap().code.to_string()).collect();
    eprintln!("{} {}", term.terminal(), keys.join(" "));
}

#[test]
#[ignore = "a program for other tests"]
fn look_and_refresh() {
    let before = termcap::peek(Stream::Stderr).theme();
    options().cache();
    let after = termcap::peek(Stream::Stderr).theme();
    let is_terminal = termcap::get().tty();
    termcap::get_for(Stream::Stderr);
    termcap::refresh();
    eprintln!("{before}, {after}, {}; stdout is a terminal: {is_terminal}", termcap::get().theme());
}

#[test]
#[ignore = "a program for other tests"]
#[expect(unsafe_code)]
fn register_during_a_probe() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let count = || _ = CALLS.fetch_add(1, Ordering::SeqCst);
    // SAFETY: the action only counts.
    during_a_probe(|| _ = unsafe { signal_hook::low_level::register(SIGTERM, count) }.unwrap());
    options().detect();
    signal_hook::low_level::raise(SIGTERM).unwrap();
    eprintln!("{}", CALLS.load(Ordering::SeqCst));
}

#[test]
#[ignore = "a program for other tests"]
#[expect(unsafe_code)]
fn fork_during_a_probe() {
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    let mut child = std::process::Command::new("true");
    // SAFETY: between fork and exec it only raises a signal.
    unsafe { child.pre_exec(|| signal_hook::low_level::raise(SIGTERM)) };
    during_a_probe(|| eprintln!("{:?}", child.status().unwrap().signal()));
}

#[test]
#[ignore = "a program for other tests"]
fn insist_on_color() {
    let term = Options::new().color(ColorChoice::Always).detect();
    let link = term.link("file:///", "label").to_string();
    eprintln!(
        "{} {} {}",
        term.theme(),
        term.columns().value().is_some(),
        link.contains("file:///")
    );
}

#[test]
#[ignore = "a program for other tests"]
#[expect(unsafe_code)]
fn set_variables_meanwhile() {
    // SAFETY: the other thread reads the variables only through std, which is what is tested.
    let set = |number| unsafe { std::env::set_var(format!("NEW_{number}"), "1") };
    let setter = std::thread::spawn(move || (0..3000).for_each(set));
    while !setter.is_finished() {
        assert_eq!(Options::new().detect_from_env().terminal().to_string(), "kitty");
    }
    eprintln!("done");
}

/// Prints how much more of the alternate stack a stop and a resume take than an empty handler does.
#[test]
#[ignore = "a program for other tests"]
#[expect(unsafe_code)]
fn measure_the_signal_stack() {
    const UNTOUCHED: u8 = 0xa5;
    const LEN: usize = 256 * 1024;
    extern "C" fn empty(_: libc::c_int) {}

    let used_by = |signal| {
        let memory = vec![UNTOUCHED; LEN].leak().as_mut_ptr();
        let stack = libc::stack_t { ss_sp: memory.cast(), ss_flags: 0, ss_size: LEN };
        // SAFETY: the stack is never freed, and is read only after the handlers have returned.
        unsafe {
            assert_eq!(libc::sigaltstack(&raw const stack, std::ptr::null_mut()), 0);
            libc::raise(signal);
            std::slice::from_raw_parts(memory, LEN)
                .iter()
                .skip_while(|&&byte| byte == UNTOUCHED)
                .count()
        }
    };
    // SAFETY: zero is a valid `sigaction`, and the handler does nothing.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = empty as *const () as usize;
        action.sa_flags = libc::SA_ONSTACK;
        libc::sigaction(libc::SIGUSR1, &raw const action, std::ptr::null_mut());
    }
    let mut session = Session::open().unwrap();
    session.switch_on(Switch::AlternateScreen).unwrap();
    eprintln!("<{}>", used_by(SIGTSTP) - used_by(libc::SIGUSR1));
}

/// Runs the binary with its output captured, while this program reads keys as `READING` says.
#[test]
#[ignore = "a program for other tests"]
fn run_a_hook() {
    use std::io::Read;
    use std::process::{Command, Stdio};

    use ratatui::crossterm::{event, terminal};

    terminal::enable_raw_mode().unwrap();
    match &*std::env::var("READING").unwrap() {
        "read" => _ = std::thread::spawn(|| std::io::stdin().read(&mut [0])),
        "epoll" => _ = std::thread::spawn(event::read),
        _ => {}
    }
    let mut hook = Command::new("termcap");
    // Like Node's `exec`, it holds the hook's input open and never writes to it.
    let mut hook =
        hook.arg("explain").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut text = String::new();
    hook.stdout.take().unwrap().read_to_string(&mut text).unwrap();
    hook.wait().unwrap();
    terminal::disable_raw_mode().unwrap();
    eprintln!("{}", text.split_whitespace().collect::<Vec<_>>().join(" "));
}

#[test]
#[ignore = "a program for other tests"]
fn list_early_events() {
    let (_, typed) = Options::new().detect_for_crossterm().unwrap();
    eprintln!("{}: {typed:?}", typed.len());
}

#[test]
#[ignore = "a program for other tests"]
fn count_idle_wakeups() {
    let sleeps = || {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
        let count = status.lines().find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"));
        count.unwrap().trim().parse::<u32>().unwrap()
    };
    let mut session = Session::open().unwrap();
    session.poll_event(ms(1)).unwrap();
    let mut sleeps_in_one_poll = || {
        let before = sleeps();
        session.poll_event(ms(300)).unwrap();
        sleeps() - before
    };
    // A page that has to be read from the disk counts as a sleep too.
    eprintln!("{}", sleeps_in_one_poll().min(sleeps_in_one_poll()));
}

#[tokio::test]
#[ignore = "a program for other tests"]
#[allow(
    deprecated,
    reason = "its unsafe successor asks that the descriptor stay open, as a session's does"
)]
async fn wait_under_tokio() {
    let mut session = tokio::io::unix::AsyncFd::new(Session::open().unwrap()).unwrap();
    let mut next = async || loop {
        if let Some(event) = session.get_mut().poll_event(ms(0)).unwrap() {
            return event;
        }
        session.readable().await.unwrap().clear_ready();
    };
    once_this_thread_sleeps(|| {
        let size = Winsize { ws_row: 30, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };
        tcsetwinsize(std::fs::File::open("/dev/tty").unwrap(), size).unwrap();
    });
    let termcap::Event::Resize(window) = next().await else { return };
    once_this_thread_sleeps(|| signal_hook::low_level::raise(SIGTSTP).unwrap());
    let resume = next().await;
    eprintln!("<{} columns, {resume:?}>", window.cells.unwrap().width);
}

#[test]
#[ignore = "a program for other tests"]
fn look_as_a_library() {
    let window = termcap::window(Stream::Stderr);
    let profile = termcap::peek(Stream::Stderr);
    let piped = termcap::window(Stream::Stdout);
    eprintln!(
        "<{:?} {} {piped:?}>",
        window.and_then(|it| it.cells).map(|it| it.width),
        profile.columns()
    );
}

#[test]
#[ignore = "a program for other tests"]
fn get_after_a_narrow_probe() {
    Options::new().stream(Stream::Stderr).only(termcap::Need::THEME).cache();
    let term = termcap::get_for(Stream::Stderr);
    eprintln!("<{} {}>", term.was_asked(termcap::Need::THEME), term.was_asked(Feature::Sixel));
}

#[path = "../../examples/event_thread.rs"]
mod event_thread;

#[test]
#[ignore = "a program for other tests"]
fn example_with_an_event_thread() {
    event_thread::main().unwrap();
}

#[test]
#[ignore = "a program for other tests"]
fn peek_beside_a_session() {
    let theme = || termcap::peek(Stream::Stderr).theme();
    let before = theme();
    let narrow = options().only(termcap::Need::THEME).suppress(Feature::Hyperlinks);
    let mut session = narrow.session().unwrap();
    let opened = theme();
    session.refresh_colors(ms(10_000)).unwrap();
    let links = termcap::peek(Stream::Stderr).supports(Feature::Hyperlinks);
    eprintln!("{before} {opened} {}, links: {links}", theme());
}

/// One thread polls, and another waits on behalf of an event loop.
#[test]
#[ignore = "a program for other tests"]
fn count_every_threads_wakeups() {
    // How often the other threads have run, once all of them are asleep.
    let runs = || loop {
        let own = std::fs::read_link("/proc/thread-self").unwrap();
        let tasks = std::fs::read_dir("/proc/self/task").unwrap().map(|task| task.unwrap().path());
        let others = tasks.filter(|task| task.file_name() != own.file_name());
        let statuses: String =
            others.map(|task| std::fs::read_to_string(task.join("status")).unwrap()).collect();
        if !statuses.contains("(running)") {
            let counts = statuses.lines().filter_map(|line| line.split_once("ctxt_switches:"));
            break counts.map(|(_, count)| count.trim().parse::<u32>().unwrap()).sum::<u32>();
        }
    };
    let wakeups = || {
        while runs() != runs() {}
        let before = runs();
        std::thread::sleep(ms(300));
        runs() - before
    };
    let session = Session::open().unwrap();
    session.event_fd();
    let mut handle = session.handle();
    std::thread::spawn(move || handle.next_event());
    let idle = wakeups();
    let _pause = session.pause().unwrap();
    // The reply is input for the borrower.
    let mut tty = Tty::controlling().unwrap();
    tty.set_tenure(termcap_query::Tenure::Owner);
    let mut borrower = tty.turn(Deadline::after(ms(10_000)), Typeahead::Take).unwrap();
    borrower.write(b"\x1b[c", Deadline::after(ms(10_000))).unwrap();
    while rustix::io::ioctl_fionread(&session).unwrap() == 0 {}
    eprintln!("idle: {idle}, paused with input waiting: {}", wakeups());
}

#[test]
#[ignore = "a program for other tests"]
fn die_with_progress() {
    use std::io::Write;

    let mut session = Session::open().unwrap();
    write!(session, "<open>").unwrap();
    if std::env::var("SHOWS").is_ok_and(|shows| !shows.is_empty()) {
        let progress = session.profile().progress(termcap::Progress::Indeterminate);
        write!(session, "{progress}").unwrap();
    }
    signal_hook::low_level::raise(SIGTERM).unwrap();
}
