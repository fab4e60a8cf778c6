#![doc = include_str!("../README.md")]

mod color;
mod context;
mod features;
mod identity;
mod settings;
mod snapshot;
mod term;
mod variables;

pub use color::{ColorRequest, Shade};
pub use identity::{Basis, Hint};
pub use settings::BadSetting;
pub use snapshot::Env;
