//! Features that reach beyond the terminal's text: notifications, and a real change of theme.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use termcap::{Event, Feature, Options, Switch, Theme};

use super::TIMEOUT;
use super::hands::xdotool;
use crate::Result;
use crate::lab::stage::Group;
use crate::pty::RawTty;
use crate::tools::wait_for;

/// The notifications that are sent on the session bus that the lab started.
pub struct Bus {
    log: tempfile::NamedTempFile,
    _monitor: Group,
}

impl Bus {
    pub fn watch() -> Result<Self> {
        let log = tempfile::NamedTempFile::new()?;
        let mut monitor = Command::new("dbus-monitor");
        monitor.args(["--session", "member=Notify"]).process_group(0).stdin(Stdio::null());
        let bus = Self { _monitor: Group(monitor.stdout(log.reopen()?).spawn()?), log };
        wait_for(TIMEOUT, || bus.has("NameAcquired"));
        Ok(bus)
    }

    pub fn has(&self, text: &str) -> bool {
        fs::read_to_string(&self.log).is_ok_and(|calls| calls.contains(text))
    }
}

/// Which forms of notification reach the desktop's server.
pub fn notifications(tty: &RawTty) -> Result<Vec<(Feature, bool)>> {
    let bus = Bus::watch()?;
    let forms = [
        (Feature::NotifyOsc9, "9;"),
        (Feature::NotifyOsc99, "99;;"),
        (Feature::NotifyOsc777, "777;notify;lab;"),
    ];
    let arrives = |(feature, head): (Feature, &str)| {
        tty.send(&format!("\x1b]{head}by {feature}.\x1b\\"))?;
        Ok((feature, wait_for(TIMEOUT, || bus.has(&format!("by {feature}.")))))
    };
    forms.into_iter().map(arrives).collect()
}

/// Whether a session is told when the user changes VS Code's theme from its command palette.
pub fn follows_vscodes_theme(tty: &File) -> Result<bool> {
    let mut session = Options::new().timeout(TIMEOUT).session_on(tty)?;
    let is_dark = session.profile().theme().value() == Some(Theme::Dark);
    let expected = if is_dark { Theme::Light } else { Theme::Dark };
    if !session.switch_on(Switch::ThemeNotifications)? {
        return Ok(false);
    }
    xdotool("key ctrl+shift+p sleep 2 type --delay 60 'Toggle between Light'")?;
    xdotool("sleep 2 key Return")?;
    let start = Instant::now();
    while start.elapsed() < Duration::from_secs(30) {
        if session.poll_event(TIMEOUT)? == Some(Event::Theme(expected)) {
            return Ok(true);
        }
    }
    Ok(false)
}
