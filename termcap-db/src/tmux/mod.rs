//! What gets through tmux, by what it says of its client. For the termcap crates only.

mod client;
mod names;
mod outer;

pub use self::client::Client;
pub use self::names::TMUX_FEATURE_NAMES;
pub use self::outer::Outer;
