//! The snapshot itself.

use std::borrow::Cow;
use std::ffi::OsStr;

use crate::variables::{self, Keep};

/// The variables that bear on a terminal, and no others.
///
/// An empty variable counts as unset, and so does one longer than [`MAX_VALUE_LEN`](Self::MAX_VALUE_LEN).
/// Bytes that are not UTF-8 become U+FFFD. Where only presence matters, the value is stored as `1`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Env {
    variables: Vec<(&'static str, Cow<'static, str>)>,
}

impl Env {
    /// The longest value that is read, in bytes.
    pub const MAX_VALUE_LEN: usize = 4096;

    /// The names of all the variables that a snapshot keeps.
    pub fn names() -> impl Iterator<Item = &'static str> {
        variables::ALL.iter().map(|&(name, _)| name)
    }

    /// The value of a variable, without space around it.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    /// The variables that are set.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.variables.iter().map(|(name, value)| (*name, &**value))
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// Whether a variable is set to any of `values`, in any case.
    pub(crate) fn is(&self, name: &str, values: &[&str]) -> bool {
        self.get(name).is_some_and(|own| values.iter().any(|value| value.eq_ignore_ascii_case(own)))
    }

    fn set(&mut self, name: &OsStr, value: &OsStr) {
        let Some(&(name, keep)) = variables::ALL.iter().find(|(own, _)| *own == name) else {
            return;
        };
        self.variables.retain(|(own, _)| *own != name);
        match keep {
            _ if value.is_empty() => {}
            Keep::Presence => self.variables.push((name, "1".into())),
            Keep::Value if value.len() > Self::MAX_VALUE_LEN => {}
            Keep::Value => {
                self.variables.push((name, value.to_string_lossy().trim().to_owned().into()))
            }
        }
    }
}

/// Takes names and values, as from `std::env::vars_os` or an ssh client. The last of a name wins.
impl<N: AsRef<OsStr>, V: AsRef<OsStr>> FromIterator<(N, V)> for Env {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(variables: I) -> Self {
        let mut env = Self::default();
        for (name, value) in variables {
            env.set(name.as_ref(), value.as_ref());
        }
        env
    }
}
