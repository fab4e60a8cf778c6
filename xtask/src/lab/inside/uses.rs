//! Each helper that puts an answer to use, judged by its effect on the terminal or the desktop.

use std::fs::File;
use std::io::Write;
use std::time::Duration;

use ratatui_crossterm::crossterm::event::{KeyCode, KeyModifiers};
use termcap::{Feature, Features, Mark, Need, Options, Profile, Progress, Switch};

use super::TIMEOUT;
use super::desktop::Bus;
use super::hands::{self, xdotool};
use super::screen::{FRAME, Place, Screen};
use crate::Result;
use crate::tools::wait_for;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Use {
    /// Shift-Enter and its like come as the right events
    Keys,
    /// Each form reaches the session bus, with a hostile text intact
    Notifications,
    /// It shows where the terminal has it, and a session takes it away
    Progress,
    /// kitty tells a command's output from its prompt
    Marks,
    /// The terminal learns the working directory
    Directory,
    /// A sequence reaches the outer terminal
    Wrapping,
    /// No helper changes the screen
    NoMark,
}

pub fn run(uses: &[Use]) -> Result<Vec<String>> {
    hands::take_hold()?;
    let screen = Screen::open(FRAME)?;
    let profile = options().detect();
    let mut problems = Vec::new();
    for what in uses {
        let outcome = match what {
            Use::Keys => keys(),
            Use::Notifications => notifications(&screen.tty, &profile),
            Use::Progress => progress(&screen, &profile),
            Use::Marks => marks(&screen.tty, &profile),
            Use::Directory => directory(&screen.tty, &profile),
            Use::Wrapping => wrapping(&screen.tty, &profile),
            Use::NoMark => no_mark(&screen, &profile),
        };
        problems.extend(outcome.err().map(|problem| format!("{what:?}: {problem}")));
    }
    Ok(problems)
}

fn options() -> Options {
    Options::new().controlling_terminal().also(Need::OUTER_TERMINAL).timeout(TIMEOUT)
}

fn ensure(holds: bool, problem: impl Into<String>) -> Result {
    if holds { Ok(()) } else { Err(problem.into().into()) }
}

fn keys() -> Result {
    let presses = [
        ("Return", KeyModifiers::NONE, KeyCode::Enter),
        ("shift+Return", KeyModifiers::SHIFT, KeyCode::Enter),
        ("ctrl+Return", KeyModifiers::CONTROL, KeyCode::Enter),
        ("Tab", KeyModifiers::NONE, KeyCode::Tab),
        ("ctrl+i", KeyModifiers::CONTROL, KeyCode::Char('i')),
        ("ctrl+c", KeyModifiers::CONTROL, KeyCode::Char('c')),
        ("ctrl+z", KeyModifiers::CONTROL, KeyCode::Char('z')),
        ("shift+a", KeyModifiers::SHIFT, KeyCode::Char('A')),
        ("at", KeyModifiers::NONE, KeyCode::Char('@')),
        ("shift+space", KeyModifiers::NONE, KeyCode::Char(' ')),
        ("Escape", KeyModifiers::NONE, KeyCode::Esc),
    ];
    let mut session = options().decode_input().session()?;
    ensure(session.switch_on(Switch::DistinctKeys)?, "it was not switched on")?;
    let mut wrong = Vec::new();
    let mut press = |session: &mut termcap::Session, (chord, modifiers, code)| -> Result {
        // A multiplexer takes a moment to pass a switch on.
        std::thread::sleep(Duration::from_millis(300));
        xdotool(&format!("key {chord}"))?;
        let key = if session.poll(TIMEOUT)? { session.read()?.as_key_event() } else { None };
        let got = key.map(|key| (key.modifiers, key.code));
        wrong.extend((got != Some((modifiers, code))).then(|| format!("{chord} gave {got:?}")));
        Ok(())
    };
    presses.into_iter().try_for_each(|one| press(&mut session, one))?;
    session.switch_off(Switch::DistinctKeys)?;
    press(&mut session, ("ctrl+i", KeyModifiers::NONE, KeyCode::Tab))?;
    ensure(wrong.is_empty(), wrong.join(", "))
}

fn notifications(mut tty: &File, profile: &Profile) -> Result {
    const FORMS: [Feature; 3] = [Feature::NotifyOsc99, Feature::NotifyOsc777, Feature::NotifyOsc9];
    let bus = Bus::watch()?;
    let mut tries: Vec<_> = FORMS
        .into_iter()
        .filter(|&form| profile.supports(form))
        .map(|form| (form.name(), profile.clone().without(Features::of(&FORMS) - form)))
        .collect();
    tries.push(("the best form", profile.clone()));
    hands::look_away()?;
    write!(tty, "{}", profile.progress(Progress::Percent(77)))?;
    for (name, profile) in tries {
        let body = format!("--\x07\x1b\\ caf\u{e9};{name}\u{9c} ends");
        write!(tty, "{}", profile.notify("4;1;50", &body))?;
        let arrives = |semicolon| {
            bus.has(&format!("4{semicolon}1{semicolon}50"))
                && bus.has(&format!("caf\u{e9}{semicolon}{name} ends"))
        };
        ensure(wait_for(TIMEOUT, || arrives(';') || arrives(',')), format!("{name} was lost"))?;
    }
    write!(tty, "{}", profile.progress(Progress::Clear))?;
    hands::look_back()?;
    ensure(!bus.has("4;1;77"), "progress was shown as a notification")
}

fn progress(screen: &Screen, profile: &Profile) -> Result {
    let mut tty = &screen.tty;
    write!(tty, "\x1b[?25l")?;
    let before = screen.settled()?;
    let mut session = options().session()?;
    write!(session, "{}", profile.progress(Progress::Percent(50)))?;
    let is_shown = screen.settled()? != before;
    ensure(is_shown == profile.supports(Feature::Progress), format!("it is shown: {is_shown}"))?;
    drop(session);
    ensure(wait_for(TIMEOUT, || screen.shot().is_ok_and(|shot| shot == before)), "it stayed")
}

fn marks(mut tty: &File, profile: &Profile) -> Result {
    let [prompt, typing, output, end] =
        [Mark::PromptStart, Mark::PromptEnd, Mark::CommandStart, Mark::CommandEnd(Some(0))]
            .map(|mark| profile.mark(mark));
    write!(tty, "\n{prompt}$ {typing}command\n{output}its output\n{end}{prompt}$ {typing}")?;
    let last_output = || hands::ask("kitty @ get-text --extent last_cmd_output");
    ensure(wait_for(TIMEOUT, || last_output() == "its output"), last_output())
}

/// There is no helper for this. It shows that the feature is rightly reported.
fn directory(mut tty: &File, profile: &Profile) -> Result {
    ensure(profile.may_use(Feature::WorkingDirectory), "it is not reported")?;
    write!(tty, "\x1b]7;file://{}/usr/share\x1b\\", hands::ask("uname -n"))?;
    let question = match profile.multiplexer().value() {
        Some(_) => "tmux display -p '#{pane_path}'",
        None => {
            "kitty @ launch --type background --cwd last_reported sh -c 'pwd > $HOME/pwd' >/dev/null
            cat $HOME/pwd"
        }
    };
    ensure(wait_for(TIMEOUT, || hands::ask(question).ends_with("/usr/share")), "it did not arrive")
}

fn wrapping(mut tty: &File, profile: &Profile) -> Result {
    let wrapped = profile.wrap_for_outer(b"\x1b]2;by passthrough\x1b\\");
    tty.write_all(&wrapped.ok_or("there is no way through")?)?;
    ensure(wait_for(TIMEOUT, || hands::titles().contains("by passthrough")), "no new title")
}

fn no_mark(screen: &Screen, profile: &Profile) -> Result {
    let (on, off) = profile.sequences(Switch::DistinctKeys);
    let notification = profile.notify("title", "body");
    let [half, none] = [Progress::Percent(50), Progress::Clear].map(|it| profile.progress(it));
    let write = |mut tty: &File| Ok(write!(tty, "{on}{off}{notification}{half}{none}")?);
    ensure(!screen.is_changed_by(Place::AfterPrompt, write)?, "the screen has changed")
}
