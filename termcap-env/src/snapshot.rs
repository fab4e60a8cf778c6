//! The snapshot itself.

use std::ffi::OsStr;
use std::fmt;

use termcap_db::ColorDepth;

use crate::kept;
use crate::term::{Age, Term};
use crate::variables::{Keep, TERM, Variable};

/// The environment variables that bear on a terminal, and no others.
///
/// An empty variable counts as unset, and so does one longer than [`MAX_VALUE_LEN`](Self::MAX_VALUE_LEN).
/// Bytes that are not UTF-8 become U+FFFD. Where only presence matters, the value is stored as `1`.
#[derive(Clone, Default)]
pub struct Env {
    values: Vec<(&'static str, Box<str>)>,
    pub(crate) term: Option<Term>,
}

impl Env {
    /// The longest value that is read, in bytes.
    pub const MAX_VALUE_LEN: usize = 4096;

    /// The names of all the environment variables that a snapshot keeps.
    pub fn names() -> impl Iterator<Item = &'static str> {
        kept::all().map(|variable| variable.name)
    }

    /// The value of a variable, without space around it.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.iter().find(|(own, _)| *own == name).map(|(_, value)| &**value)
    }

    /// The environment variables that are set.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        Self::names().filter_map(|name| Some((name, self.get(name)?)))
    }

    pub(crate) fn has(&self, variable: Variable) -> bool {
        self.value(variable).is_some()
    }

    pub(crate) fn value(&self, variable: Variable) -> Option<&str> {
        self.get(variable.name)
    }

    /// Whether a variable is set to any of `values`, in any case.
    pub(crate) fn is(&self, variable: Variable, values: &[&str]) -> bool {
        self.value(variable)
            .is_some_and(|own| values.iter().any(|value| value.eq_ignore_ascii_case(own)))
    }

    fn set(&mut self, variable: Variable, value: &OsStr) {
        self.values.retain(|(name, _)| *name != variable.name);
        let kept: Box<str> = match variable.keep {
            _ if value.is_empty() => return,
            Keep::Presence => "1".into(),
            Keep::Value if value.len() > Self::MAX_VALUE_LEN => return,
            Keep::Value => value.to_string_lossy().trim_ascii().into(),
        };
        if !kept.is_empty() {
            self.values.push((variable.name, kept));
        }
    }
}

/// # The name in `TERM`
impl Env {
    /// Whether `TERM` is `dumb`. An unset `TERM` is unknown, not dumb.
    pub fn is_dumb(&self) -> bool {
        self.term.is_some_and(|term| term.age == Age::Dumb)
    }

    /// Whether `TERM` names a terminal that does not know ECMA-48 control sequences.
    pub fn predates_ecma48(&self) -> bool {
        self.term.is_some_and(|term| term.age == Age::BeforeEcma48)
    }

    /// Whether `TERM` says that control sequences mean nothing here.
    pub(crate) fn is_primitive(&self) -> bool {
        self.is_dumb() || self.predates_ecma48()
    }

    /// Whether `TERM` names a DEC terminal without colour. Serial lines get such a name whatever
    /// is at their other end.
    pub fn predates_color(&self) -> bool {
        self.term.is_some_and(|term| term.age == Age::BeforeColor)
    }

    /// The depth that the name in `TERM` promises. `None` if it is unset.
    pub fn term_depth(&self) -> Option<ColorDepth> {
        self.term.map(|term| term.depth)
    }
}

/// Takes names and values, as from `std::env::vars_os` or an ssh client. The last of a name wins.
impl<N: AsRef<OsStr>, V: AsRef<OsStr>> FromIterator<(N, V)> for Env {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(variables: I) -> Self {
        let mut env = Self::default();
        for (name, value) in variables {
            if let Some(variable) = kept::named(name.as_ref()) {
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
