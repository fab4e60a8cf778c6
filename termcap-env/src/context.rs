//! The surroundings: the age of the terminal, ssh, CI and the locale.

use termcap_db::Name;

use crate::Env;
use crate::variables::*;

/// Terminals whose cursor addressing is not ECMA-48's, or that have none.
const BEFORE_ECMA48: &[&str] = &[
    "adm3", "adm3a", "adm3a+", "adm5", "glasstty", "h19", "hp2621", "hp2645", "hz1500", "tek4014",
    "tty33", "tvi910", "tvi925", "tvi950", "vt50", "vt52", "vt61", "wy50", "wy60",
];

impl Env {
    /// The value of `TERM`.
    pub fn term(&self) -> Option<&str> {
        self.get(TERM)
    }

    /// Whether `TERM` is `dumb`. An unset `TERM` is unknown, not dumb.
    pub fn is_dumb(&self) -> bool {
        self.term_is_one_of(&["dumb"])
    }

    /// Whether `TERM` names a terminal that does not know ECMA-48 control sequences.
    pub fn predates_ecma48(&self) -> bool {
        self.term_is_one_of(BEFORE_ECMA48)
    }

    /// Whether the process runs under sshd.
    pub fn is_ssh(&self) -> bool {
        [SSH_CONNECTION, SSH_CLIENT, SSH_TTY].iter().any(|name| self.has(name))
    }

    /// Whether the process runs in continuous integration.
    pub fn is_ci(&self) -> bool {
        (self.has(CI) && !self.is(CI, &["0", "false"]))
            || [GITHUB_ACTIONS, GITLAB_CI, BUILDKITE, TF_BUILD, TEAMCITY_VERSION]
                .iter()
                .any(|name| self.has(name))
    }

    /// The charset of `LC_ALL`, `LC_CTYPE` or `LANG`, in upper case: `UTF-8`, `ASCII`, `ISO-8859-1`.
    ///
    /// `None` if the locale is unset or does not spell its charset out.
    pub fn charset(&self) -> Option<Name> {
        let locale = [LC_ALL, LC_CTYPE, LANG].iter().find_map(|name| self.get(name))?;
        let locale = locale.split('@').next()?.to_ascii_uppercase();
        // macOS sets `LC_CTYPE` to a bare `UTF-8`.
        match locale.split_once('.').map_or(&*locale, |(_, charset)| charset) {
            "UTF-8" | "UTF8" => Name::new("UTF-8"),
            "C" | "POSIX" | "US-ASCII" => Name::new("ASCII"),
            charset if locale.contains('.') && !locale.contains('/') => Name::new(charset),
            _ => None,
        }
    }

    pub(crate) fn term_is_one_of(&self, names: &[&str]) -> bool {
        let base = self.term().and_then(|term| term.split('-').next());
        base.is_some_and(|base| names.iter().any(|name| name.eq_ignore_ascii_case(base)))
    }
}
