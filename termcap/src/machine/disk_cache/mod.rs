//! The disk cache as the state machine sees it: what an entry answers, and when to believe it.
//!
//! termcap-query has the file, and the format of an entry. The driver carries the bytes to and fro.

mod consult;
mod coverage;
#[cfg(test)]
mod tests;
mod trust;

pub(crate) use self::consult::CacheUpdate;
pub(super) use self::trust::Cached;
pub(crate) use self::trust::Trust;
