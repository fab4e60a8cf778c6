//! The disk cache as the state machine sees it: the bytes of an entry, and when to believe them.
//!
//! The driver carries the bytes to and from the file, which termcap-query opens.

mod consult;
mod entry;
mod pace;
mod trust;

pub(super) use self::trust::Cached;
pub(crate) use self::trust::Trust;
