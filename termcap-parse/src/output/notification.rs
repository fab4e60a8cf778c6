//! Desktop notifications: kitty's OSC 99, urxvt's OSC 777 and iTerm2's OSC 9.
//!
//! <https://sw.kovidgoyal.net/kitty/desktop-notifications/> specifies the first. The other two have
//! no way to quote anything.

use alloc::format;
use alloc::string::String;

use super::base64::base64;
use super::styling::{Piece, pieces};
use crate::Text;

/// In bytes. Together they stay under the 1024 at which older versions of kitty cut a text.
const MAX_TITLE_LEN: usize = 200;
const MAX_BODY_LEN: usize = 800;

#[derive(Clone, Copy, Debug)]
pub enum NotificationForm {
    Osc99,
    Osc777,
    Osc9,
}

/// How the terminal reads bytes above 127.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Utf8,
    /// Some bytes of UTF-8 are controls here, and would end the sequence.
    EightBit,
}

/// A title that is not empty, and a body. Each is one line without control characters.
#[derive(Debug)]
pub struct Notification {
    title: String,
    body: String,
}

impl Notification {
    /// `None` if there is no text.
    pub fn new(title: &str, body: &str, charset: Charset) -> Option<Self> {
        let title = one_line(title, MAX_TITLE_LEN, charset);
        let body = one_line(body, MAX_BODY_LEN, charset);
        // Some terminals show nothing without a title.
        match (title.is_empty(), body.is_empty()) {
            (true, true) => None,
            (true, false) => Some(Self { title: body, body: title }),
            (false, _) => Some(Self { title, body }),
        }
    }

    pub fn sequences(&self, form: NotificationForm) -> String {
        use NotificationForm::*;
        let Self { title, body } = self;
        match form {
            Osc99 if body.is_empty() => chunk("p=title", title),
            Osc99 => {
                let id = self.id();
                chunk(&format!("i={id:x}:d=0:p=title"), title)
                    + &chunk(&format!("i={id:x}:p=body"), body)
            }
            Osc777 => format!("\x1b]777;notify;{};{}\x1b\\", unquoted(title), unquoted(body)),
            Osc9 if body.is_empty() => format!("\x1b]9;{}\x1b\\", unquoted(title)),
            Osc9 => format!("\x1b]9;{}\x1b\\", unquoted(&format!("{title}: {body}"))),
        }
    }

    /// The id joins the chunks. A later notification with the same id replaces this one, so it is a
    /// hash of the texts.
    fn id(&self) -> u64 {
        let bytes = self.title.bytes().chain([0]).chain(self.body.bytes());
        bytes.fold(0, |hash: u64, byte| hash.wrapping_mul(257).wrapping_add(byte.into()))
    }
}

fn one_line(text: &str, max_len: usize, charset: Charset) -> String {
    let mut line = String::new();
    for piece in pieces(text) {
        let Piece::Char(c) = piece else { continue };
        let kept = match c {
            '\t' | '\n' => ' ',
            _ if !Text::allows(c) => continue,
            _ if charset == Charset::EightBit && !c.is_ascii() => '?',
            _ => c,
        };
        if line.len() + kept.len_utf8() > max_len {
            break;
        }
        line.push(kept);
    }
    line.trim().into()
}

/// A text for a form that has no quoting.
fn unquoted(text: &str) -> String {
    // ConEmu's commands share OSC 9, and Ghostty takes any text that starts with 5 for one. Old
    // versions of foot hand the texts to `notify-send`, for which a hyphen starts an option.
    let guard = if text.starts_with(|c: char| c.is_ascii_digit() || c == '-') { " " } else { "" };
    format!("{guard}{}", text.replace(';', ","))
}

/// A semicolon is allowed as it is, but many parsers split every OSC there.
fn chunk(keys: &str, text: &str) -> String {
    if text.contains(';') {
        format!("\x1b]99;{keys}:e=1;{}\x1b\\", base64(text.as_bytes()))
    } else {
        format!("\x1b]99;{keys};{text}\x1b\\")
    }
}
