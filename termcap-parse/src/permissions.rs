//! Whether a program may write the selections, as OSC 60 and OSC 61 tell.

use crate::Reply;

/// The replies to both queries. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Permissions {
    /// Whether all window operations are allowed, of which writing a selection is one.
    allows_all: Option<bool>,
    /// The operations that are denied otherwise.
    denied: Option<DenyList>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DenyList {
    WithSelection,
    WithoutSelection,
    /// Nothing is denied, or else the terminal did not understand the query.
    Empty,
}

impl Permissions {
    pub fn on_reply(&mut self, reply: &Reply) {
        match reply {
            Reply::AllowedOperations(groups) => {
                self.allows_all =
                    Some(groups.contains("allowWindowOps") || groups.contains("allowWinOps"))
            }
            Reply::DeniedOperations(names) if names.contains("SetSelection") => {
                self.denied = Some(DenyList::WithSelection)
            }
            Reply::DeniedOperations(names) => {
                self.denied = Some(
                    names.iter().next().map_or(DenyList::Empty, |_| DenyList::WithoutSelection),
                )
            }
            _ => {}
        }
    }

    /// Only a terminal that `is_known` to understand the query can be believed when it denies nothing.
    pub fn allow_selections(&self, is_known: bool) -> Option<bool> {
        match (self.allows_all?, self.denied) {
            (true, _) | (_, Some(DenyList::WithoutSelection)) => Some(true),
            (_, Some(DenyList::WithSelection)) => Some(false),
            (_, Some(DenyList::Empty)) => is_known.then_some(true),
            (_, None) => None,
        }
    }
}
