//! Features that reach beyond the terminal's text: notifications, and a real change of theme.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use termcap::{Event, Feature, Options, Switch, Theme};

use super::TIMEOUT;
use crate::Result;
use crate::lab::stage::Group;
use crate::pty::RawTty;
use crate::tools::wait_for;

/// Which forms of notification reach the desktop's server, on the session bus that the lab started.
pub fn notifications(tty: &RawTty) -> Result<Vec<(Feature, bool)>> {
    let log = tempfile::NamedTempFile::new()?;
    let mut monitor = Command::new("dbus-monitor");
    monitor.args(["--session", "member=Notify"]).process_group(0).stdin(Stdio::null());
    let _monitor = Group(monitor.stdout(log.reopen()?).spawn()?);
    let has = |text: &str| fs::read_to_string(&log).is_ok_and(|calls| calls.contains(text));
    wait_for(TIMEOUT, || has("NameAcquired"));
    let forms = [
        (Feature::NotifyOsc9, "9;"),
        (Feature::NotifyOsc99, "99;;"),
        (Feature::NotifyOsc777, "777;notify;lab;"),
    ];
    let arrives = |(feature, head): (Feature, &str)| {
        tty.send(&format!("\x1b]{head}by {feature}.\x1b\\"))?;
        Ok((feature, wait_for(TIMEOUT, || has(&format!("by {feature}.")))))
    };
    forms.into_iter().map(arrives).collect()
}

/// Whether a session is told when the user's settings change VS Code's theme.
pub fn follows_vscodes_theme(tty: &File) -> Result<bool> {
    let mut session = Options::new().timeout(TIMEOUT).session_on(tty)?;
    let (name, expected) = match session.profile().theme().value() {
        Some(Theme::Dark) => ("Solarized Light", Theme::Light),
        _ => ("Solarized Dark", Theme::Dark),
    };
    if !session.switch_on(Switch::ThemeNotifications)? {
        return Ok(false);
    }
    let settings = Path::new(&std::env::var("HOME")?).join("server/User/settings.json");
    let changed = fs::read_to_string(&settings)?.replacen(
        '{',
        &format!("{{\"workbench.colorTheme\": \"{name}\","),
        1,
    );
    fs::write(settings, changed)?;
    let start = Instant::now();
    while start.elapsed() < Duration::from_secs(30) {
        if session.poll_event(TIMEOUT)? == Some(Event::Theme(expected)) {
            return Ok(true);
        }
    }
    Ok(false)
}
