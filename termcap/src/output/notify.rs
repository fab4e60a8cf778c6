//! Desktop notifications: kitty's OSC 99, urxvt's OSC 777 and iTerm2's OSC 9.
//!
//! <https://sw.kovidgoyal.net/kitty/desktop-notifications/> specifies the first. The other two have
//! no way to quote anything.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use termcap_db::Feature;
use termcap_parse::{Text, base64};

use crate::profile::{Fact, Profile, Source};

/// In bytes. Together they stay under the 1024 at which older versions of kitty cut a text.
const MAX_TITLE_LEN: usize = 200;
const MAX_BODY_LEN: usize = 800;

#[derive(Clone, Copy)]
enum Form {
    Osc99,
    Osc777,
    Osc9,
}

/// The best comes first.
const FORMS: [(Feature, Form); 3] = [
    (Feature::NotifyOsc99, Form::Osc99),
    (Feature::NotifyOsc777, Form::Osc777),
    (Feature::NotifyOsc9, Form::Osc9),
];

/// # Notifications
impl Profile {
    /// A desktop notification, in the best form that the terminal has.
    ///
    /// It displays as nothing if the terminal has no form, or the stream is not a terminal. In tmux it
    /// goes to the outer terminal, if [`passthrough`](Self::passthrough) is known to be on.
    ///
    /// Nothing in the texts can become a command. Line breaks and tabs become spaces, and other
    /// control characters are left out. The two older forms cannot quote a semicolon, and get a comma
    /// in its place. The title is cut to 200 bytes and the body to 800, between two characters.
    ///
    /// ```
    /// let term = termcap::Profile::made_up("wezterm 20240203");
    /// assert_eq!(term.notify("Build", "done").to_string(), "\x1b]777;notify;Build;done\x1b\\");
    /// ```
    #[doc(alias("osc9", "osc99", "osc777", "toast"))]
    #[must_use = "it does nothing until it is printed"]
    pub fn notify(&self, title: &str, body: &str) -> impl fmt::Display + use<> {
        self.notification(title, body).unwrap_or_default()
    }

    fn notification(&self, title: &str, body: &str) -> Option<String> {
        if self.feature(Feature::Notifications) == Fact::new(false, Source::Override) {
            return None;
        }
        let title = self.one_line(title, MAX_TITLE_LEN);
        let body = self.one_line(body, MAX_BODY_LEN);
        // Some terminals show nothing without a title.
        let (title, body) = match (title.as_str(), body.as_str()) {
            ("", "") => return None,
            ("", body) => (body, ""),
            both => both,
        };
        if let Some((_, form)) = FORMS.into_iter().find(|&(feature, _)| self.may_use(feature)) {
            return Some(form.sequences(title, body));
        }
        if !self.interactive().is_yes() || !self.passthrough().is_yes() {
            return None;
        }
        let outer = self.outer_features().value()?;
        let (_, form) = FORMS.into_iter().find(|&(feature, _)| outer.contains(feature))?;
        String::from_utf8(self.wrap_for_outer(form.sequences(title, body).as_bytes())?).ok()
    }

    fn one_line(&self, text: &str, max_len: usize) -> String {
        // In an 8-bit charset, some bytes of UTF-8 are controls that end the sequence.
        let is_8_bit =
            self.charset().value().is_some_and(|name| name != "UTF-8" && name != "ASCII");
        let mut line = String::new();
        for c in text.chars().map(|c| if matches!(c, '\t' | '\n') { ' ' } else { c }) {
            if line.len() + c.len_utf8() > max_len {
                break;
            }
            if Text::allows(c) {
                line.push(if is_8_bit && !c.is_ascii() { '?' } else { c });
            }
        }
        line.trim().into()
    }
}

impl Form {
    fn sequences(self, title: &str, body: &str) -> String {
        match self {
            Self::Osc99 if body.is_empty() => chunk("p=title", title),
            Self::Osc99 => {
                // The id joins the chunks. A later notification with the same id replaces this one.
                let mut id = DefaultHasher::new();
                (title, body).hash(&mut id);
                let id = id.finish();
                chunk(&format!("i={id:x}:d=0:p=title"), title)
                    + &chunk(&format!("i={id:x}:p=body"), body)
            }
            Self::Osc777 => format!("\x1b]777;notify;{};{}\x1b\\", unquoted(title), unquoted(body)),
            Self::Osc9 if body.is_empty() => format!("\x1b]9;{}\x1b\\", unquoted(title)),
            Self::Osc9 => format!("\x1b]9;{}\x1b\\", unquoted(&format!("{title}: {body}"))),
        }
    }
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
