//! The drivers, which put the machine to work on a real terminal.

mod blocking;
mod disk_cache;
mod endpoint;
mod global;
mod learned;

pub(crate) use self::blocking::converse;
pub(crate) use self::disk_cache::DiskCache;
pub(crate) use self::endpoint::endpoint;
pub(crate) use self::global::share;
pub use self::global::{from_env, get, get_for, peek, refresh};
pub(crate) use self::learned::share_colors;
