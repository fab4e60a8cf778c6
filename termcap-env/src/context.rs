//! The surroundings: ssh, CI and the locale.

use termcap_db::Name;

use crate::Env;
use crate::variables::*;

impl Env {
    /// Whether the process runs under sshd.
    pub fn is_ssh(&self) -> bool {
        [SSH_CONNECTION, SSH_CLIENT, SSH_TTY].into_iter().any(|name| self.has(name))
    }

    /// Whether the process runs in continuous integration.
    pub fn is_ci(&self) -> bool {
        (self.has(CI) && !self.is(CI, &["0", "false"]))
            || [GITHUB_ACTIONS, GITLAB_CI, BUILDKITE, TF_BUILD, TEAMCITY_VERSION]
                .into_iter()
                .any(|name| self.has(name))
    }

    /// The charset of `LC_ALL`, `LC_CTYPE` or `LANG`, in upper case: `UTF-8`, `ASCII`, `ISO-8859-1`.
    ///
    /// `None` if the locale is unset or does not spell its charset out.
    pub fn charset(&self) -> Option<Name> {
        let locale = [LC_ALL, LC_CTYPE, LANG].into_iter().find_map(|name| self.value(name))?;
        let (language, rest) =
            locale.split_at(locale.bytes().position(|byte| byte == b'.').unwrap_or(locale.len()));
        // macOS sets `LC_CTYPE` to a bare `UTF-8`.
        let charset = rest.get(1..).unwrap_or(language);
        let charset =
            &charset[..charset.bytes().position(|byte| byte == b'@').unwrap_or(charset.len())];
        let is = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(charset));
        if is(&["UTF-8", "UTF8"]) {
            Name::new("UTF-8")
        } else if is(&["C", "POSIX", "US-ASCII"]) {
            Name::new("ASCII")
        } else {
            Name::new(&charset.to_ascii_uppercase())
                .filter(|_| !rest.is_empty() && !locale.contains('/'))
        }
    }
}
