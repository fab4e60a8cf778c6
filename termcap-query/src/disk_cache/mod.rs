//! The disk cache: the file, the entry in it, and the entry's format. For the termcap crates only.
//!
//! The facade decides when an entry is believed.

mod entry;
mod file;
mod format;
mod pace;

pub use self::entry::{CacheEntry, Ending, Scope};
pub use self::file::CacheFile;
pub use self::pace::Pace;
