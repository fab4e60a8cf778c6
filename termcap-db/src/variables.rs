//! The environment variables that the entries name, listed at compile time. A program that only takes
//! a snapshot of its environment then carries none of the database.

use crate::Entry;

/// A variable that some entry names. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct NamedVariable {
    pub name: &'static str,
    /// Whether its value matters, and not only that it is set.
    pub is_read: bool,
}

/// A name may be listed more than once. For the termcap crates only.
#[doc(hidden)]
pub static NAMED_VARIABLES: [NamedVariable; list::<0>().1] = list().0;

/// The first `N`, and how many there are.
const fn list<const N: usize>() -> ([NamedVariable; N], usize) {
    let mut list = ([NamedVariable { name: "", is_read: false }; N], 0);
    let mut entries = Entry::all();
    while let [entry, later @ ..] = entries {
        let mut markers = entry.markers();
        while let [marker, later @ ..] = markers {
            push(&mut list, marker.variable(), marker.value().is_some());
            if let Some(name) = marker.version_variable() {
                push(&mut list, name, true);
            }
            markers = later;
        }
        entries = later;
    }
    list
}

const fn push<const N: usize>(
    (list, len): &mut ([NamedVariable; N], usize),
    name: &'static str,
    is_read: bool,
) {
    if *len < N {
        list[*len] = NamedVariable { name, is_read };
    }
    *len += 1;
}
