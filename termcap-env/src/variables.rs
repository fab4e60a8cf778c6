//! The variables that a snapshot keeps: this crate's own, and the table's markers.

use std::sync::LazyLock;

use termcap_db::Row;

/// How much of a variable matters. Where presence is enough the value is not kept, since it is
/// often a path, an address or a host name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Presence,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub(crate) name: &'static str,
    pub(crate) keep: Keep,
}

macro_rules! variables {
    ($($name:ident: $keep:ident,)+) => {
        $(pub(crate) const $name: Variable = Variable { name: stringify!($name), keep: Keep::$keep };)+
        const OWN: &[Variable] = &[$($name),+];
    };
}

variables! {
    TERM: Value,
    TERM_FEATURES: Value,
    COLORTERM: Value,
    COLORFGBG: Value,
    NO_COLOR: Presence,
    FORCE_COLOR: Value,
    CLICOLOR: Value,
    CLICOLOR_FORCE: Value,
    LC_ALL: Value,
    LC_CTYPE: Value,
    LANG: Value,
    SSH_CONNECTION: Presence,
    SSH_CLIENT: Presence,
    SSH_TTY: Presence,
    CI: Value,
    GITHUB_ACTIONS: Presence,
    GITLAB_CI: Presence,
    BUILDKITE: Presence,
    TF_BUILD: Presence,
    TEAMCITY_VERSION: Presence,
    TERMCAP_PROBE: Value,
    TERMCAP_TABLE: Value,
    TERMCAP_TIMEOUT: Value,
    TERMCAP_FORCE: Value,
    TERMCAP_SUPPRESS: Value,
    TERMCAP_THEME: Value,
    TERMCAP_COLOR_DEPTH: Value,
}

/// Every variable, each once.
pub(crate) static ALL: LazyLock<Vec<Variable>> = LazyLock::new(|| {
    let mut all = OWN.to_vec();
    let mut add = |name, keep| match all.iter_mut().find(|known| known.name == name) {
        Some(known) if keep == Keep::Value => known.keep = keep,
        Some(_) => {}
        None => all.push(Variable { name, keep }),
    };
    for marker in Row::all().iter().flat_map(Row::markers) {
        add(marker.variable(), if marker.value().is_some() { Keep::Value } else { Keep::Presence });
        if let Some(name) = marker.version_variable() {
            add(name, Keep::Value);
        }
    }
    all
});
