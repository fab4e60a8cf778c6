//! The terminal around tmux, as tmux itself describes it.

use termcap_db::{Entry, Feature, Features, Name, Release};
use termcap_env::Env;
use termcap_parse::TerminalVersion;

use super::identity::entries_called;
use super::name_and_version;

#[derive(Clone, Debug)]
pub(crate) struct Outer {
    pub(crate) terminal: Option<Name>,
    pub(crate) version: Option<Name>,
    /// What tmux itself will use.
    pub(crate) used_by_tmux: Features,
    pub(crate) features: Features,
    /// What it is known to lack.
    pub(crate) lacking: Features,
    pub(crate) passthrough: bool,
    /// tmux's options `set-clipboard` and `focus-events`. Older recordings do not have them.
    forwards_clipboard: Option<bool>,
    forwards_focus: Option<bool>,
}

impl Outer {
    /// Whether `feature` gets through tmux, where one of its options decides that.
    pub(crate) fn by_option(&self, feature: Feature) -> Option<bool> {
        let is_forwarded = match feature {
            Feature::ClipboardWrite => self.forwards_clipboard?,
            Feature::FocusEvents => self.forwards_focus?,
            _ => return None,
        };
        Some(is_forwarded && !self.lacking.contains(feature))
    }

    /// `None` if no client is attached.
    pub(crate) fn parse(line: &str) -> Option<Self> {
        let mut fields = line.splitn(4, '|');
        let (options, listed, term) =
            (fields.next()?, fields.next()?, fields.next().filter(|term| !term.is_empty())?);
        let (name, version) = name_and_version(&TerminalVersion::new(fields.next()?));
        let entry = match name {
            Some(name) => entries_called(name).next(),
            None => Env::from_iter([("TERM", term)]).hints().first().map(|hint| hint.row()),
        };
        let release = match (entry, version) {
            (Some(entry), Some(version)) => entry.release(&version),
            _ => entry.and_then(Entry::oldest).map_or(Release::Unknown, Release::AtLeast),
        };
        let is_listed = |name: &str| listed.split(',').any(|word| word == name);
        let used_by_tmux: Features = termcap_db::TMUX_FEATURE_NAMES
            .iter()
            .filter(|(name, _)| is_listed(name))
            .map(|&(_, feature)| feature)
            .collect();
        let has = |&feature: &Feature| {
            entry
                .and_then(|entry| entry.supports(feature, release))
                .unwrap_or(used_by_tmux.contains(feature))
        };
        let mut options = options.split(',');
        let (passthrough, clipboard, focus) = (options.next()?, options.next(), options.next());
        Some(Self {
            lacking: entry.map_or(Features::NONE, |entry| entry.features_of(release).1),
            forwards_clipboard: clipboard.map(|value| value == "on" && is_listed("clipboard")),
            forwards_focus: focus.map(|value| matches!(value, "1" | "on") && is_listed("focus")),
            terminal: entry.map_or(name, |entry| Name::new(entry.id())),
            version,
            used_by_tmux,
            features: Features::ALL.iter().filter(has).collect(),
            // Before 3.3 there was no such option, and passthrough was always on.
            passthrough: !matches!(passthrough, "0" | "off"),
        })
    }
}
