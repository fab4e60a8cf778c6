//! The variables that a snapshot keeps, numbered when the crate is built so that a look-up is a
//! test of one bit.

use termcap_db::Row;

/// How much of a variable matters. Where presence is enough the value is not kept, since it is
/// often a path, an address or a host name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Presence,
    Value,
}

/// A place in the list of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variable(u8);

/// A set of variables, one bit for each.
pub(crate) type Mask = u128;

macro_rules! variables {
    ($($name:ident: $keep:ident,)+) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Place { $($name),+ }
        $(pub(crate) const $name: Variable = Variable(Place::$name as u8);)+
        const OWN: &[(&str, Keep)] = &[$((stringify!($name), Keep::$keep)),+];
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

const SLOTS: usize = 256;

/// This crate's own variables and the table's markers, each once.
struct List {
    entries: [(&'static str, Keep); Mask::BITS as usize],
    len: usize,
    /// A hash table of the entries. A name that finds its slot taken has the next free one.
    slots: [Option<Variable>; SLOTS],
    /// For each row, the variables that can mark it.
    markers: [Mask; Row::all().len()],
}

static LIST: List = {
    let mut list = List {
        entries: [("", Keep::Presence); Mask::BITS as usize],
        len: 0,
        slots: [None; SLOTS],
        markers: [0; Row::all().len()],
    };
    while list.len < OWN.len() {
        list.add(OWN[list.len].0, OWN[list.len].1);
    }
    let mut row = 0;
    while row < Row::all().len() {
        let mut markers = Row::all()[row].markers();
        while let [marker, rest @ ..] = markers {
            let keep = if marker.value().is_some() { Keep::Value } else { Keep::Presence };
            list.markers[row] |= list.add(marker.variable(), keep).bit();
            if let Some(name) = marker.version_variable() {
                list.add(name, Keep::Value);
            }
            markers = rest;
        }
        row += 1;
    }
    list
};

impl List {
    const fn add(&mut self, name: &'static str, keep: Keep) -> Variable {
        let slot = self.slot(name.as_bytes());
        let variable = match self.slots[slot] {
            Some(known) => known,
            None => {
                self.len += 1;
                Variable(self.len as u8 - 1)
            }
        };
        self.slots[slot] = Some(variable);
        if !matches!(self.entries[variable.0 as usize].1, Keep::Value) {
            self.entries[variable.0 as usize] = (name, keep);
        }
        variable
    }

    /// The slot that holds `name`, or the empty one where it would go.
    const fn slot(&self, name: &[u8]) -> usize {
        let mut slot = match name {
            [first, .., last] => {
                (*first as usize * 31 + *last as usize * 7 + name.len() * 13) % SLOTS
            }
            _ => 0,
        };
        while let Some(Variable(taken)) = self.slots[slot]
            && !same(self.entries[taken as usize].0.as_bytes(), name)
        {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }
}

const fn same(left: &[u8], right: &[u8]) -> bool {
    let mut at = 0;
    while left.len() == right.len() && at < left.len() && left[at] == right[at] {
        at += 1;
    }
    at == left.len() && at == right.len()
}

impl Variable {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..LIST.len as u8).map(Self)
    }

    #[inline]
    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        LIST.slots[LIST.slot(name)]
    }

    pub(crate) fn name(self) -> &'static str {
        LIST.entries[usize::from(self.0)].0
    }

    pub(crate) fn keep(self) -> Keep {
        LIST.entries[usize::from(self.0)].1
    }

    pub(crate) const fn bit(self) -> Mask {
        1 << self.0
    }
}

/// Each row, with the variables that can mark it.
pub(crate) fn rows() -> impl Iterator<Item = (&'static Row, Mask)> {
    Row::all().iter().zip(LIST.markers.iter().copied())
}
