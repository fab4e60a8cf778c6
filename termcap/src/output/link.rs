//! OSC 8 links.

use std::fmt;

use termcap_db::{Feature, Quirk};
use termcap_parse::output::{percent_encoded, write_label};

use crate::profile::Profile;

/// The longest URL and id that VTE and iTerm2 accept, in bytes as written.
const MAX_URL_LEN: usize = 2083;
const MAX_ID_LEN: usize = 250;

/// The longest URL for a terminal with [`Quirk::ShortUrls`].
const MAX_SHORT_URL_LEN: usize = 1024;

/// A link, made by [`Profile::link`]. Where links do not work it displays as its label.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Link<'a> {
    url: Option<&'a str>,
    id: Option<&'a str>,
    label: &'a str,
    max_url_len: usize,
    /// The bytes that the URL cannot have as they are.
    reserved: &'static [u8],
}

/// # Links
impl Profile {
    /// A link that shows `label`.
    ///
    /// Nothing in the text can end the sequence or start another: the URL is percent-encoded where
    /// it is not printable ASCII, and the label loses its control characters. Only SGR sequences pass,
    /// so the label may be coloured already. A URL longer than 2083 bytes, or than the terminal takes,
    /// gives the label alone.
    ///
    /// ```
    /// let term = termcap::Options::new().variables([("TERMCAP_FORCE", "hyperlinks")]).detect_from_env();
    /// let link = term.link("https://example.com/a b", "here").id("7");
    /// assert_eq!(link.to_string(), "\x1b]8;id=7;https://example.com/a%20b\x1b\\here\x1b]8;;\x1b\\");
    /// ```
    pub fn link<'a>(&self, url: &'a str, label: &'a str) -> Link<'a> {
        let url = self.may_use(Feature::Hyperlinks).then_some(url);
        let max_url_len =
            if self.has_quirk(Quirk::ShortUrls) { MAX_SHORT_URL_LEN } else { MAX_URL_LEN };
        let reserved = if self.has_quirk(Quirk::CutsUrls) { &b";"[..] } else { b"" };
        Link { url, id: None, label, max_url_len, reserved }
    }
}

impl<'a> Link<'a> {
    /// Makes pieces with the same id and URL, such as the lines of a wrapped link, act as one.
    pub fn id(self, id: &'a str) -> Self {
        Self { id: Some(id), ..self }
    }
}

/// A width or an alignment applies to the label.
impl fmt::Display for Link<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let url = self.url.and_then(|url| percent_encoded(url, self.reserved, self.max_url_len));
        let Some(url) = url else { return write_label(self.label, f) };
        match self.id.and_then(|id| percent_encoded(id, b":;=%", MAX_ID_LEN)) {
            Some(id) => write!(f, "\x1b]8;id={id};{url}\x1b\\")?,
            None => write!(f, "\x1b]8;;{url}\x1b\\")?,
        }
        write_label(self.label, f)?;
        f.write_str("\x1b]8;;\x1b\\")
    }
}
