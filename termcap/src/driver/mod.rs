//! The drivers, which put the machine to work on a real terminal.

mod blocking;
mod cache;
mod disk_cache;
mod learned;

pub(crate) use self::blocking::{converse, endpoint};
pub(crate) use self::cache::share;
pub use self::cache::{from_env, get, get_for, peek, refresh};
pub(crate) use self::disk_cache::DiskCache;
pub(crate) use self::learned::share_colors;
