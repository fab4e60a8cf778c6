//! The `TERMCAP_` variables, by which a user corrects detection.

use std::time::Duration;

use termcap_db::{ColorDepth, Feature, Features};

use crate::variables::*;
use crate::{Env, Shade};

const OFF: &[&str] = &["0", "false", "no", "off"];

/// A part of a `TERMCAP_` variable that means nothing, and so is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadSetting<'a> {
    /// The variable.
    pub variable: &'static str,
    /// The word in it, untouched: it may hold control characters.
    pub word: &'a str,
    /// The words that would do, where there is a list.
    pub choices: &'static [Feature],
}

impl Env {
    /// Whether `TERMCAP_PROBE` forbids asking the terminal.
    pub fn forbids_probe(&self) -> bool {
        self.is(TERMCAP_PROBE, OFF)
    }

    /// Whether `TERMCAP_TABLE` forbids using the terminal database.
    pub fn forbids_table(&self) -> bool {
        self.is(TERMCAP_TABLE, OFF)
    }

    /// The timeout that `TERMCAP_TIMEOUT` gives in milliseconds.
    pub fn timeout(&self) -> Option<Duration> {
        self.value(TERMCAP_TIMEOUT)?.parse().ok().map(Duration::from_millis)
    }

    /// Whether `TERMCAP_REMEMBER` switches the disk cache on or off.
    pub fn remembers(&self) -> Option<bool> {
        self.switch(TERMCAP_REMEMBER)
    }

    /// Whether `TERMCAP_UNICODE` says to draw with Unicode, or with ASCII.
    pub fn forced_unicode(&self) -> Option<bool> {
        self.switch(TERMCAP_UNICODE)
    }

    /// The features in `TERMCAP_FORCE`, and links if `FORCE_HYPERLINK` is on.
    pub fn forced(&self) -> Features {
        let links = self.has(FORCE_HYPERLINK) && !self.is(FORCE_HYPERLINK, OFF);
        self.features(TERMCAP_FORCE) | Features::from_iter(links.then_some(Feature::Hyperlinks))
    }

    /// The features in `TERMCAP_SUPPRESS`, and links if `FORCE_HYPERLINK` is off.
    pub fn suppressed(&self) -> Features {
        let links = self.is(FORCE_HYPERLINK, OFF);
        self.features(TERMCAP_SUPPRESS) | Features::from_iter(links.then_some(Feature::Hyperlinks))
    }

    /// The theme that `TERMCAP_THEME` lays down.
    pub fn forced_theme(&self) -> Option<Shade> {
        let shades = [("dark", Shade::Dark), ("light", Shade::Light)];
        shades.into_iter().find(|(name, _)| self.is(TERMCAP_THEME, &[name])).map(|(_, shade)| shade)
    }

    /// The depth that `TERMCAP_COLOR_DEPTH` lays down.
    pub fn forced_depth(&self) -> Option<ColorDepth> {
        self.value(TERMCAP_COLOR_DEPTH)?.parse().ok()
    }

    /// What the functions above pass over because they cannot read it.
    pub fn bad_settings(&self) -> impl Iterator<Item = BadSetting<'_>> {
        let features = [TERMCAP_FORCE, TERMCAP_SUPPRESS].into_iter().flat_map(|variable| {
            let unknown = self.words(variable).filter(|word| word.parse::<Feature>().is_err());
            unknown.map(move |word| BadSetting {
                variable: variable.name,
                word,
                choices: Feature::ALL,
            })
        });
        let values = [
            (TERMCAP_TIMEOUT, self.timeout().is_some()),
            (TERMCAP_PROBE, self.switch(TERMCAP_PROBE).is_some()),
            (TERMCAP_TABLE, self.switch(TERMCAP_TABLE).is_some()),
            (TERMCAP_REMEMBER, self.remembers().is_some()),
            (TERMCAP_UNICODE, self.forced_unicode().is_some()),
            (TERMCAP_THEME, self.forced_theme().is_some()),
            (TERMCAP_COLOR_DEPTH, self.forced_depth().is_some()),
        ];
        let unread = values.into_iter().filter(|(_, is_read)| !is_read);
        features.chain(unread.filter_map(|(variable, _)| {
            Some(BadSetting { variable: variable.name, word: self.value(variable)?, choices: &[] })
        }))
    }

    fn switch(&self, variable: Variable) -> Option<bool> {
        let on = self.is(variable, &["1", "true", "yes", "on"]);
        (on || self.is(variable, OFF)).then_some(on)
    }

    fn features(&self, variable: Variable) -> Features {
        self.words(variable).filter_map(|word| word.parse().ok()).collect()
    }

    fn words(&self, variable: Variable) -> impl Iterator<Item = &str> {
        let list = self.value(variable).unwrap_or_default();
        list.split([',', ' ']).map(str::trim).filter(|word| !word.is_empty())
    }
}
