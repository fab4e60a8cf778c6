//! Putting a caller's text into a sequence, so that it stays text. For the termcap crates only.

mod base64;
mod copy;
mod label;
mod notification;
mod passthrough;
mod styling;
mod url;

pub use self::copy::{copy, copy_len};
pub use self::label::write_label;
pub use self::notification::{Charset, Notification, NotificationForm};
pub use self::passthrough::{through_screen, through_tmux};
pub use self::url::percent_encoded;
