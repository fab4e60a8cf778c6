//! The terminal around tmux, and what gets through to it.

use super::client::Client;
use crate::{Entry, Feature, Features, Kind, Name, Release, Support};

const DRAWN_IN_POPUPS: Features = Features::of(&[
    Feature::Truecolor,
    Feature::Hyperlinks,
    Feature::CursorShapes,
    Feature::StyledUnderlines,
    Feature::UnderlineColor,
    Feature::Italic,
    Feature::Strikethrough,
    Feature::Overline,
]);

#[derive(Clone, Debug)]
pub struct Outer {
    pub terminal: Option<Name>,
    pub version: Option<Name>,
    /// What the outer terminal is known to have, whether or not tmux makes use of it.
    pub features: Features,
    pub passthrough: bool,
    pub takes_utf8: Option<bool>,
    pub client_pid: Option<u32>,
    /// The features that are known to reach the outer terminal and to work there.
    delivered: Features,
    /// Those that are known not to.
    dropped: Features,
}

impl Outer {
    /// Whether `feature` works through tmux, if tmux itself has it.
    pub fn delivers(&self, feature: Feature) -> Option<bool> {
        let is_known = (self.delivered | self.dropped).contains(feature);
        is_known.then_some(self.delivered.contains(feature))
    }

    /// `name` and `version` are what the outer terminal has told tmux, and `entry` is its own.
    pub fn new(
        client: &Client<'_>,
        entry: Option<&Entry>,
        name: Option<Name>,
        version: Option<Name>,
    ) -> Self {
        let release = match (entry, version) {
            (Some(entry), Some(version)) => entry.release(&version),
            _ => entry.and_then(Entry::oldest).map_or(Release::Unknown, Release::AtLeast),
        };
        let listed = client.listed_features();
        let has = |&feature: &Feature| {
            let by_entry = entry.and_then(|entry| entry.supports(feature, release));
            by_entry.unwrap_or(listed.contains(feature))
        };
        let mut outer = Self {
            terminal: entry.map_or(name, |entry| Name::new(entry.id())),
            version,
            features: Features::ALL.iter().filter(has).collect(),
            passthrough: client.allows_passthrough(),
            takes_utf8: None,
            client_pid: client.pid(),
            delivered: Features::NONE,
            dropped: Features::NONE,
        };
        if !client.is_drawn_by_tmux() {
            return outer;
        }
        outer.takes_utf8 = client.takes_utf8();
        for feature in Features::ALL {
            let is_sent = match feature {
                Feature::Sixel => Some(listed.contains(feature)),
                _ => client.sends(feature),
            };
            let is_lost = client.is_in_popup() && !DRAWN_IN_POPUPS.contains(feature);
            let works = if is_lost { None } else { works_if_sent(entry, release, feature) };
            match (is_sent, works) {
                (Some(false), _) | (_, Some(false)) => outer.dropped |= feature,
                (Some(true), Some(true)) => outer.delivered |= feature,
                _ => {}
            }
        }
        outer
    }
}

/// tmux sends a feature because terminfo, a reply or the user says that it works. That is believed
/// unless the entry says otherwise, but tmux assumes a clipboard of every terminal that passes for xterm.
fn works_if_sent(entry: Option<&Entry>, release: Release, feature: Feature) -> Option<bool> {
    let is_assumed = matches!(feature, Feature::ClipboardWrite | Feature::PrimarySelection);
    let Some(entry) = entry else { return (!is_assumed).then_some(true) };
    let is_opt_in = matches!(entry.support(feature), Some(Support::OptIn(_)));
    match entry.supports_as_outer(feature, release) {
        Some(has) => Some(has),
        // The variables that tmux goes by may be those of a terminal beyond the other multiplexer.
        None if is_opt_in && entry.kind() == Kind::Multiplexer => None,
        None if entry.needs_setting(feature) || (is_assumed && is_opt_in) => None,
        None => Some(true),
    }
}
