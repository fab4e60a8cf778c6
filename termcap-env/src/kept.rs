//! The list of all the variables that a snapshot keeps, packed at compile time.

use std::ffi::OsStr;

use termcap_db::NAMED_VARIABLES;

use crate::variables::{CI_SERVICES, Keep, OWN, Variable};

/// Every variable, each once.
pub(crate) fn all() -> impl Iterator<Item = Variable> {
    let mut names = NAMES;
    SLOTS.iter().filter_map(move |&(len, keep)| {
        let (name, rest) = names.split_at_checked(len.into())?;
        names = rest;
        Some(Variable { name, keep })
    })
}

pub(crate) fn named(name: &OsStr) -> Option<Variable> {
    all().find(|variable| name == variable.name)
}

/// The names, end to end. A pointer to each would take several times the room of the names themselves,
/// in every program that takes a snapshot.
const NAMES: &str = match std::str::from_utf8(&LIST.names) {
    Ok(names) => names,
    Err(_) => "",
};

/// The length of each name in [`NAMES`], and what is kept of its variable.
const SLOTS: &[(u8, Keep)] = &LIST.slots;

const LIST: &List<{ ROOMY.count }, { ROOMY.names_len }> = &List::of_all();

/// The list is made twice: first to learn its size, and then to fit.
const ROOMY: List<512, 8192> = List::of_all();

struct List<const COUNT: usize, const NAMES_LEN: usize> {
    slots: [(u8, Keep); COUNT],
    count: usize,
    names: [u8; NAMES_LEN],
    names_len: usize,
}

impl<const COUNT: usize, const NAMES_LEN: usize> List<COUNT, NAMES_LEN> {
    const fn of_all() -> Self {
        let slots = [(0, Keep::Presence); COUNT];
        let mut list = Self { slots, count: 0, names: [0; NAMES_LEN], names_len: 0 };
        let mut own = OWN;
        while let [variable, rest @ ..] = own {
            list.add(variable.name, variable.keep);
            own = rest;
        }
        let mut services = CI_SERVICES;
        while let [(name, _), rest @ ..] = services {
            list.add(name, Keep::Presence);
            services = rest;
        }
        let mut named = NAMED_VARIABLES.as_slice();
        while let [variable, rest @ ..] = named {
            list.add(variable.name, if variable.is_read { Keep::Value } else { Keep::Presence });
            named = rest;
        }
        list
    }

    const fn add(&mut self, name: &str, keep: Keep) {
        if let Some(at) = self.position(name.as_bytes()) {
            if matches!(keep, Keep::Value) {
                self.slots[at].1 = keep;
            }
            return;
        }
        self.slots[self.count] = (name.len() as u8, keep);
        self.count += 1;
        let mut bytes = name.as_bytes();
        while let [byte, rest @ ..] = bytes {
            self.names[self.names_len] = *byte;
            self.names_len += 1;
            bytes = rest;
        }
    }

    const fn position(&self, name: &[u8]) -> Option<usize> {
        let mut start = 0;
        let mut at = 0;
        while at < self.count {
            let len = self.slots[at].0 as usize;
            let mut same = 0;
            while len == name.len() && same < len && self.names[start + same] == name[same] {
                same += 1;
            }
            if same == name.len() {
                return Some(at);
            }
            start += len;
            at += 1;
        }
        None
    }
}
