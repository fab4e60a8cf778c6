//! What the environment and the terminal database say together. For the termcap crates only.
//!
//! The facade passes in what the terminal has replied. Without replies, the same rules give
//! [`Env::color_level`] and its like.

mod color;
mod features;
mod finding;
mod identified;
mod unicode;

use termcap_db::{Corrections, Entry, Features, Host, Quirk};

pub use self::finding::{Finding, Ground};
pub use self::identified::Identified;
use crate::variables::{MACOS_APP, OS, VSCODE_PROXY_URI, WSL_DISTRO_NAME};
use crate::{Env, Hint};

#[derive(Debug)]
pub struct Verdict<'a> {
    env: &'a Env,
    hints: &'a [Hint],
    terminal: Identified,
    /// What the database says that the terminal has.
    has: Features,
    /// What the database says that the terminal lacks.
    lacks: Features,
    /// What the environment claims, where it can be believed.
    claimed: Features,
    corrections: Corrections,
}

impl<'a> Verdict<'a> {
    /// `hints` are those of `env`.
    pub fn new(env: &'a Env, hints: &'a [Hint], terminal: Identified) -> Self {
        let mut verdict = Self {
            env,
            hints,
            terminal,
            has: Features::NONE,
            lacks: Features::NONE,
            claimed: features::claimed(env, hints, &terminal),
            corrections: terminal.corrections,
        };
        if let Some(entry) = terminal.entry {
            verdict.read_entry(entry);
        }
        if let Some((proxy, release)) = terminal.proxy {
            // What a proxy lacks does not get through it.
            let (_, blocked) = proxy.features_of(release);
            verdict.has -= blocked;
            verdict.lacks |= blocked;
            let by_proxy = proxy.corrections(release, |host| verdict.runs_on(host));
            verdict.corrections = verdict.corrections.union(by_proxy);
        }
        verdict
    }

    fn read_entry(&mut self, entry: &Entry) {
        let (has, lacks) = entry.features_of(self.terminal.release_in_use());
        self.has = has;
        self.lacks = lacks;
        let by_entry = entry.corrections(self.terminal.release, |host| self.runs_on(host));
        self.corrections = self.corrections.union(by_entry);
        for marker in entry.markers().iter().filter(|marker| self.env.shows(marker)) {
            self.corrections = self.corrections.union(marker.corrections());
        }
    }

    fn runs_on(&self, host: Host) -> bool {
        match host {
            Host::Windows => self.is_on_windows() || self.terminal.proxy.is_some(),
            Host::MacOs => self.env.has(MACOS_APP) && !self.env.is_ssh(),
            Host::Remote => self.env.is_ssh(),
            Host::Browser => self.env.has(VSCODE_PROXY_URI),
        }
    }

    /// Whether Windows' own ConPTY may stand before a terminal that has not been asked.
    fn may_be_behind_conpty(&self) -> bool {
        !self.terminal.has_replied && (self.is_on_windows() || self.env.has(WSL_DISTRO_NAME))
    }

    fn is_on_windows(&self) -> bool {
        self.env.is(OS, &["Windows_NT"])
    }

    fn has_quirk(&self, quirk: Quirk) -> bool {
        self.terminal.entry.is_some_and(|entry| entry.has_quirk(quirk, self.terminal.release))
    }
}
