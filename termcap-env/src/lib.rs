#![doc = include_str!("../README.md")]

mod answers;
mod color;
mod context;
mod features;
mod identity;
mod kept;
mod output;
mod settings;
mod snapshot;
mod term;
mod variables;
#[doc(hidden)]
pub mod verdict;

pub use color::{ColorRequest, Shade};
pub use identity::{Basis, Hint};
pub use output::Output;
pub use settings::BadSetting;
pub use snapshot::Env;
pub use termcap_db::ColorDepth;
