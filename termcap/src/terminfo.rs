//! The terminfo database.

use std::collections::HashMap;
use std::io::{self, Write};
use std::panic;

use termcap_parse::Text;
use terminfo_lean::{expand, parse};

/// A terminal's terminfo entry. It needs the cargo feature `terminfo`.
///
/// Detection does not consult it, so turning the feature on changes no profile.
///
/// ```no_run
/// let entry = termcap::Terminfo::for_term()?;
/// if entry.colors() >= Some(256) {
///     entry.write(std::io::stdout(), "setaf", &[208.into()])?;
/// }
/// # std::io::Result::Ok(())
/// ```
#[derive(Clone, Debug)]
pub struct Terminfo {
    colors: Option<u32>,
    strings: HashMap<String, Vec<u8>>,
}

/// A parameter of a terminfo capability. It needs the cargo feature `terminfo`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter<'a> {
    /// A number.
    Number(i32),
    /// Text. Its control characters are left out.
    Text(&'a str),
}

impl From<i32> for Parameter<'_> {
    fn from(number: i32) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a str> for Parameter<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl Terminfo {
    /// The entry that `TERM` names.
    pub fn for_term() -> io::Result<Self> {
        Self::named(&std::env::var("TERM").unwrap_or_default())
    }

    /// The entry called `name`, from the directories that ncurses searches.
    pub fn named(name: &str) -> io::Result<Self> {
        Self::from_compiled(&termcap_query::read_terminfo(name)?)
    }

    /// Reads an entry as `tic` compiles it.
    pub fn from_compiled(bytes: &[u8]) -> io::Result<Self> {
        let entry = guarded(|| parse::parse(bytes))?;
        let colors = entry.numbers.get("colors").and_then(|&count| count.try_into().ok());
        let strings = entry.strings.iter().map(|(&name, &value)| (name.into(), value.into()));
        Ok(Self { colors, strings: strings.collect() })
    }

    /// The number of colours. See also [`ColorDepth::from_count`](crate::ColorDepth::from_count).
    pub fn colors(&self) -> Option<u32> {
        self.colors
    }

    /// Writes the capability with the short name `name`, and says whether the entry has it.
    ///
    /// Padding delays are left out.
    pub fn write(
        &self,
        mut writer: impl Write,
        name: &str,
        parameters: &[Parameter<'_>],
    ) -> io::Result<bool> {
        let Some(template) = self.strings.get(name) else { return Ok(false) };
        let parameters = parameters.iter().map(|parameter| match *parameter {
            Parameter::Number(number) => expand::Parameter::Number(number),
            Parameter::Text(text) => expand::Parameter::String(Text::new(text).as_bytes().into()),
        });
        let parameters: Vec<_> = parameters.collect();
        let template = without_delays(template);
        let expanded = guarded(|| expand::ExpandContext::new().expand(&template, &parameters))?;
        writer.write_all(&expanded)?;
        Ok(true)
    }
}

/// The crate underneath panics if a capability divides by zero.
fn guarded<T, E: ToString>(
    call: impl FnOnce() -> Result<T, E> + panic::UnwindSafe,
) -> io::Result<T> {
    let reason = match panic::catch_unwind(call) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "arithmetic failed".into(),
    };
    Err(io::Error::new(io::ErrorKind::InvalidData, format!("terminfo: {reason}")))
}

fn without_delays(mut template: &[u8]) -> Vec<u8> {
    let mut kept = Vec::new();
    while let [first, rest @ ..] = template {
        if let Some(after) = after_delay(template) {
            template = after;
        } else {
            kept.push(*first);
            template = rest;
        }
    }
    kept
}

/// If `template` starts with a delay such as `$<5*>`, what follows the delay.
fn after_delay(template: &[u8]) -> Option<&[u8]> {
    let inside = template.strip_prefix(b"$<")?;
    let len =
        inside.iter().take_while(|byte| byte.is_ascii_digit() || b".*/".contains(byte)).count();
    inside[len..].strip_prefix(b">")
}
