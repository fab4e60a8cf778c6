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
    pub(crate) passthrough: bool,
}

impl Outer {
    /// `None` if no client is attached.
    pub(crate) fn parse(line: &str) -> Option<Self> {
        let mut fields = line.splitn(4, '|');
        let (passthrough, listed, term) =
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
        Some(Self {
            terminal: entry.map_or(name, |entry| Name::new(entry.id())),
            version,
            used_by_tmux,
            features: Features::ALL.iter().filter(has).collect(),
            // Before 3.3 there was no such option, and passthrough was always on.
            passthrough: !matches!(passthrough, "0" | "off"),
        })
    }
}
