//! The terminal around tmux, as tmux itself describes it.

use termcap_db::{Feature, Features, Name, Release, Row};
use termcap_env::Env;
use termcap_parse::TerminalVersion;

use super::identity::rows_called;
use super::name_and_version;

/// tmux's names for features. Left out are `clipboard` and `focus`, which it assumes of every
/// `xterm`, and `extkeys`, which it lists for more than one protocol.
const FEATURES: &[(&str, Feature)] = &[
    ("RGB", Feature::Truecolor),
    ("bpaste", Feature::BracketedPaste),
    ("hyperlinks", Feature::Hyperlinks),
    ("kittygraphics", Feature::KittyGraphics),
    ("margins", Feature::LeftRightMargins),
    ("osc7", Feature::WorkingDirectory),
    ("progressbar", Feature::Progress),
    ("sixel", Feature::Sixel),
    ("sync", Feature::SynchronizedOutput),
    ("usstyle", Feature::StyledUnderlines),
];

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
        let row = match name {
            Some(name) => rows_called(name).next(),
            None => Env::from_iter([("TERM", term)]).hints().first().map(|hint| hint.row()),
        };
        let release = match (row, version) {
            (Some(row), Some(version)) => row.release(&version),
            _ => row.and_then(Row::oldest).map_or(Release::Unknown, Release::AtLeast),
        };
        let is_listed = |name: &str| listed.split(',').any(|word| word == name);
        let used_by_tmux: Features = FEATURES
            .iter()
            .filter(|(name, _)| is_listed(name))
            .map(|&(_, feature)| feature)
            .collect();
        let has = |&feature: &Feature| {
            row.and_then(|row| row.supports(feature, release))
                .unwrap_or(used_by_tmux.contains(feature))
        };
        Some(Self {
            terminal: row.map_or(name, |row| Name::new(row.id())),
            version,
            used_by_tmux,
            features: Features::ALL.iter().filter(has).collect(),
            // Before 3.3 there was no such option, and passthrough was always on.
            passthrough: !matches!(passthrough, "0" | "off"),
        })
    }
}
