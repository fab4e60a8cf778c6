//! The snapshot itself.

use std::ffi::OsStr;
use std::fmt;
use std::ops::Range;

use crate::term::Term;
use crate::variables::{Keep, Mask, TERM, Variable};

/// The variables that bear on a terminal, and no others.
///
/// An empty variable counts as unset, and so does one longer than [`MAX_VALUE_LEN`](Self::MAX_VALUE_LEN).
/// Bytes that are not UTF-8 become U+FFFD. Where only presence matters, the value is stored as `1`.
#[derive(Clone, Default)]
pub struct Env {
    pub(crate) present: Mask,
    /// Where in `text` each value is.
    values: Vec<(Variable, Range<usize>)>,
    text: String,
    pub(crate) term: Option<Term>,
}

impl Env {
    /// The longest value that is read, in bytes.
    pub const MAX_VALUE_LEN: usize = 4096;

    /// The names of all the variables that a snapshot keeps.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Variable::all().map(Variable::name)
    }

    /// The value of a variable, without space around it.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.value(Variable::named(name.as_bytes())?)
    }

    /// The variables that are set.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        Variable::all().filter_map(|variable| Some((variable.name(), self.value(variable)?)))
    }

    #[inline]
    pub(crate) fn has(&self, variable: Variable) -> bool {
        self.present & variable.bit() != 0
    }

    #[inline]
    pub(crate) fn value(&self, variable: Variable) -> Option<&str> {
        let stored = || {
            self.values
                .iter()
                .rfind(|(own, _)| *own == variable)
                .map_or("1", |(_, place)| &self.text[place.clone()])
        };
        self.has(variable).then(stored)
    }

    /// Whether a variable is set to any of `values`, in any case.
    #[inline]
    pub(crate) fn is(&self, variable: Variable, values: &[&str]) -> bool {
        self.value(variable)
            .is_some_and(|own| values.iter().any(|value| value.eq_ignore_ascii_case(own)))
    }

    fn set(&mut self, variable: Variable, value: &OsStr) {
        self.present &= !variable.bit();
        match variable.keep() {
            _ if value.is_empty() => return,
            Keep::Presence => {}
            Keep::Value if value.len() > Self::MAX_VALUE_LEN => return,
            Keep::Value => {
                let start = self.text.len();
                match value.to_str() {
                    Some(text) => self.text.push_str(text.trim_ascii()),
                    None => self.text.push_str(value.to_string_lossy().trim_ascii()),
                }
                if self.text.len() == start {
                    return;
                }
                self.values.push((variable, start..self.text.len()));
            }
        }
        self.present |= variable.bit();
    }
}

/// Takes names and values, as from `std::env::vars_os` or an ssh client. The last of a name wins.
impl<N: AsRef<OsStr>, V: AsRef<OsStr>> FromIterator<(N, V)> for Env {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(variables: I) -> Self {
        let mut env = Self { text: String::with_capacity(64), ..Self::default() };
        for (name, value) in variables {
            if let Some(variable) = Variable::named(name.as_ref().as_encoded_bytes()) {
                env.set(variable, value.as_ref());
            }
        }
        env.term = env.value(TERM).map(Term::read);
        env
    }
}

impl fmt::Debug for Env {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
