//! `termcap env`: the findings as overrides for child processes.

use termcap::{Feature, Features, Profile, Source};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum Shell {
    /// Any POSIX shell
    #[value(alias = "bash", alias = "zsh")]
    Sh,
    /// fish
    Fish,
}

impl Shell {
    /// What is unknown, or only a default, is left for the child to judge.
    pub(crate) fn assignments(self, profile: &Profile) -> String {
        let mut lacking: Features =
            Features::ALL.iter().filter(|&feature| profile.feature(feature).is_no()).collect();
        // A multiplexer that has no notifications may still pass them to the outer terminal.
        if profile.multiplexer().value().is_some() {
            lacking -= Feature::Notifications;
        }
        let list = |features: Features| (!features.is_empty()).then(|| features.to_string());
        let depth = profile.color_depth();
        let depth = if depth.source() == Source::Default { None } else { depth.value() };
        let variables = [
            ("TERMCAP_THEME", profile.theme().value().map(|theme| theme.to_string())),
            ("TERMCAP_COLOR_DEPTH", depth.map(|depth| depth.to_string())),
            ("TERMCAP_FORCE", list(profile.features())),
            ("TERMCAP_SUPPRESS", list(lacking)),
        ];
        // The values are made of our own names alone, so none holds a quote or a backslash.
        let assign = |(name, value): (&str, Option<String>)| match self {
            Self::Sh => Some(format!("export {name}='{}';\n", value?)),
            Self::Fish => Some(format!("set -gx {name} '{}';\n", value?)),
        };
        variables.into_iter().filter_map(assign).collect()
    }
}
