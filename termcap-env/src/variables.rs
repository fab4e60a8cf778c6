//! The variables that a snapshot keeps.

use termcap_db::Row;

/// How much of a variable matters. Where presence is enough the value is not kept, since it is
/// often a path, an address or a host name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Presence,
    Value,
}

macro_rules! variables {
    ($($name:ident: $keep:ident,)+) => {
        $(pub(crate) const $name: &str = stringify!($name);)+
        const OWN: &[(&str, Keep)] = &[$(($name, Keep::$keep)),+];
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

const CAPACITY: usize = 128;

type List = ([(&'static str, Keep); CAPACITY], usize);

/// This crate's own variables and the table's markers, each once.
pub(crate) static ALL: &[(&str, Keep)] = LIST.0.split_at(LIST.1).0;

static LIST: List = {
    let mut list = ([("", Keep::Presence); CAPACITY], 0);
    let mut own = OWN;
    while let [(name, keep), rest @ ..] = own {
        add(&mut list, name, *keep);
        own = rest;
    }
    let mut rows = Row::all();
    while let [row, rest @ ..] = rows {
        let mut markers = row.markers();
        while let [marker, rest @ ..] = markers {
            add(
                &mut list,
                marker.variable(),
                if marker.value().is_some() { Keep::Value } else { Keep::Presence },
            );
            if let Some(name) = marker.version_variable() {
                add(&mut list, name, Keep::Value);
            }
            markers = rest;
        }
        rows = rest;
    }
    list
};

const fn add((entries, len): &mut List, name: &'static str, keep: Keep) {
    let mut at = 0;
    while at < *len && !same(entries[at].0.as_bytes(), name.as_bytes()) {
        at += 1;
    }
    if at == *len {
        *len += 1;
    }
    if !matches!(entries[at].1, Keep::Value) {
        entries[at] = (name, keep);
    }
}

const fn same(left: &[u8], right: &[u8]) -> bool {
    match (left, right) {
        ([a, left @ ..], [b, right @ ..]) => *a == *b && same(left, right),
        _ => left.len() == right.len(),
    }
}
