//! The words that name facts: reading them, listing them, and guessing at mistyped ones.

use std::collections::BTreeMap;
use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use termcap_env::BadSetting;

use crate::page::{BOLD, PLAIN, Page};
use termcap::Key;
use termcap::{Fact, Feature, Features, Need, Profile, UnknownName};

/// How alike two names must be for one to be offered for the other, from 0 to 1.
const LIKENESS: f64 = 0.8;

/// Something that `termcap get` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Key(Key),
    Feature(Feature),
    Features,
    Status,
}

impl Subject {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let keys = Key::ALL.iter().copied().map(Self::Key);
        keys.chain([Self::Features, Self::Status]).chain(Features::ALL.iter().map(Self::Feature))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Key(key) => key.name(),
            Self::Feature(feature) => feature.name(),
            Self::Features => "features",
            Self::Status => "probe.status",
        }
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Key(key) => key.summary(),
            Self::Feature(feature) => feature.summary(),
            Self::Features => "The features that the terminal is known to have.",
            Self::Status => "How the probe ended, or why there was none.",
        }
    }

    pub(crate) fn need(self) -> Need {
        match self {
            Self::Key(key) => key.need(),
            Self::Feature(feature) => feature.into(),
            Self::Features => Features::ALL.into(),
            Self::Status => Need::DEFAULT,
        }
    }

    pub(crate) fn text(self, profile: &Profile) -> Fact<String> {
        match self {
            Self::Key(key) => key.text(profile),
            Self::Feature(feature) => profile.feature(feature).map(|value| value.to_string()),
            // These two are always known, as `tty` is.
            Self::Features => profile.tty().map(|_| profile.features().to_string()),
            Self::Status => profile.tty().map(|_| profile.status().to_string()),
        }
    }

    pub(crate) fn feature(self) -> Result<Feature, UnknownName> {
        self.name().parse()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameParser {
    Any,
    Feature,
}

impl NameParser {
    fn choices(self) -> impl Iterator<Item = Subject> {
        Subject::all().filter(move |subject| self == Self::Any || subject.feature().is_ok())
    }
}

impl TypedValueParser for NameParser {
    type Value = Subject;

    fn parse_ref(
        &self,
        command: &clap::Command,
        _: Option<&clap::Arg>,
        word: &OsStr,
    ) -> Result<Subject, clap::Error> {
        let word = word.to_string_lossy();
        let folded = word.to_ascii_lowercase().replace('-', "_");
        let name = folded.strip_prefix("features.").unwrap_or(&folded);
        self.choices().find(|subject| subject.name() == name).ok_or_else(|| {
            let kind = if *self == Self::Any { "key" } else { "feature" };
            let tip = match Subject::all().find(|subject| subject.name() == name) {
                Some(_) => format!("; it is a key, so try `termcap get {name}`"),
                None => suggestion(name, self.choices().map(Subject::name)),
            };
            let message =
                format!("unknown {kind} {word:?}{tip}\n\n`termcap list` names them all.\n");
            clap::Error::raw(ErrorKind::InvalidValue, message).with_cmd(command)
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.choices().map(|subject| PossibleValue::new(subject.name()))))
    }
}

fn suggestion(word: &str, names: impl Iterator<Item = &'static str>) -> String {
    let likeness = |name: &str| {
        let score = strsim::jaro_winkler(word, name);
        let is_part = word.len() > 3 && name.contains(word);
        if is_part { score.max(LIKENESS) } else { score }
    };
    let best = names.map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    match best {
        Some((score, name)) if score >= LIKENESS => format!("; did you mean {name}?"),
        _ => String::new(),
    }
}

/// Tells whoever runs `termcap theme` the command that they meant.
pub(crate) fn with_tip(mut error: clap::Error) -> clap::Error {
    let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand) else {
        return error;
    };
    if let Some(subject) = Subject::all().find(|subject| subject.name() == word.replace('-', "_")) {
        let tip = format!("to print it, run `termcap get {}`", subject.name());
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// Completions of the names, in fish.
pub(crate) fn for_fish() -> String {
    let line = |subject: Subject| {
        let commands = if subject.feature().is_ok() { "get has explain" } else { "get explain" };
        let name = subject.name();
        let summary = subject.summary().replace('\'', "\\'");
        format!(
            "complete -c termcap -n '__fish_seen_subcommand_from {commands}' -f -a {name} -d '{summary}'\n"
        )
    };
    Subject::all().map(line).collect()
}

pub(crate) fn describe(BadSetting { variable, word, choices, .. }: BadSetting<'_>) -> String {
    match choices {
        [] => format!("ignoring {variable}={word:?}: it takes {}", values_of(variable)),
        _ => format!(
            "ignoring unknown feature {word:?} in {variable}{}",
            suggestion(word, choices.iter().map(|feature| feature.name()))
        ),
    }
}

fn values_of(variable: &str) -> &'static str {
    match variable {
        "TERMCAP_THEME" => "dark or light",
        "TERMCAP_COLOR_DEPTH" => "none, basic, ansi256 or truecolor",
        "TERMCAP_TIMEOUT" => "a number of milliseconds",
        _ => "1 or 0",
    }
}

/// The names and their meanings, under `keys` and `features`.
pub(crate) fn catalog() -> BTreeMap<&'static str, BTreeMap<&'static str, &'static str>> {
    let mut catalog = BTreeMap::<_, BTreeMap<_, _>>::new();
    for subject in Subject::all() {
        let group = if subject.feature().is_ok() { "features" } else { "keys" };
        catalog.entry(group).or_default().insert(subject.name(), subject.summary());
    }
    catalog
}

pub(crate) fn list(mut page: Page) -> String {
    page.indent(Subject::all().map(|subject| subject.name().len()).max().unwrap_or(0) + 4);
    let (features, keys): (Vec<_>, _) = Subject::all().partition(|it| it.feature().is_ok());
    for (title, subjects) in [
        ("Keys, for `termcap get`", keys),
        ("Features, for `termcap has` and `termcap get`", features),
    ] {
        page.heading(title);
        for subject in subjects {
            page.paragraph(
                page.span(format!("  {}", subject.name()), BOLD),
                subject.summary(),
                PLAIN,
            );
        }
    }
    page.finish()
}
