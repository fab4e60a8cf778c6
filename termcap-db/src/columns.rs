//! The entries' lists, laid out at compile time with one array for each kind of list.
//!
//! A program then links only the kinds that it reads, and no list needs a pointer of its own. That saves
//! about 28 KB.

use crate::behavior::Behavior;
use crate::claim::Claim;
use crate::entries::DEFINITIONS;
use crate::measured::Measured;
use crate::recognition::{Marker, Shape};

const COUNT: usize = DEFINITIONS.len();

/// One list for each entry, end to end.
pub(crate) struct Column<T: 'static> {
    items: &'static [T],
    /// Where each entry's list starts, and then where the last one ends.
    starts: [u16; COUNT + 1],
}

impl<T> Column<T> {
    pub(crate) const fn of(&self, index: usize) -> &'static [T] {
        let start = self.starts[index];
        let end = self.starts[index + 1];
        self.items.split_at(end as usize).0.split_at(start as usize).1
    }
}

const fn starts<T>(lists: &[&[T]; COUNT]) -> [u16; COUNT + 1] {
    let mut starts = [0; COUNT + 1];
    let mut at = 0;
    while at < COUNT {
        starts[at + 1] = starts[at] + lists[at].len() as u16;
        at += 1;
    }
    starts
}

/// `LEN` is the sum of the lists' lengths.
const fn concat<T: Copy, const LEN: usize>(mut lists: &[&[T]]) -> [T; LEN] {
    while let [[], rest @ ..] = lists {
        lists = rest;
    }
    let mut items = [lists[0][0]; LEN];
    let mut filled = 0;
    while let [list, later @ ..] = lists {
        let mut at = 0;
        while at < list.len() {
            items[filled + at] = list[at];
            at += 1;
        }
        filled += at;
        lists = later;
    }
    items
}

macro_rules! columns {
    ($($name:ident: $type:ty = $field:ident;)+) => {$(
        pub(crate) static $name: Column<$type> = {
            const LISTS: [&[$type]; COUNT] = {
                let mut lists = [&[] as &[$type]; COUNT];
                let mut at = 0;
                while at < COUNT {
                    lists[at] = DEFINITIONS[at].$field;
                    at += 1;
                }
                lists
            };
            const LEN: usize = starts(&LISTS)[COUNT] as usize;
            Column { items: &concat::<$type, LEN>(&LISTS), starts: starts(&LISTS) }
        };
    )+};
}

columns! {
    TERMS: &str = terms;
    BORROWED_TERMS: &str = borrowed_terms;
    MARKERS: Marker = markers;
    SHAPES: Shape = shapes;
    CLAIMS: Claim = claims;
    WIDTHS: Measured = widths;
    BEHAVIORS: Behavior = behaviors;
    SOURCES: &str = sources;
}
