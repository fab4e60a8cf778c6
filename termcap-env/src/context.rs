//! The surroundings: ssh, CI, coding agents and the locale.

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
            || CI_SERVICES.iter().any(|(name, _)| self.get(name).is_some())
    }

    /// Whether a coding agent runs this command, so that no terminal will answer a query.
    ///
    /// | Variable | Agent | Source |
    /// |---|---|---|
    /// | `GEMINI_CLI` | Gemini CLI | `shellExecutionService.ts` |
    /// | `QWEN_CODE` | Qwen Code | `shellExecutionService.ts` |
    /// | `CODEX_CI` | Codex | `unified_exec/process_manager.rs` |
    /// | `CLAUDE_CODE_CHILD_SESSION` | Claude Code | Its reference of environment variables |
    ///
    /// Variables that are also set in an editor's terminal, such as `CLAUDECODE`, do not count. Nor
    /// does any variable in a pane of tmux or screen: the pane answers, even if an agent opened it.
    pub fn is_agent(&self) -> bool {
        let term = self.value(TERM).unwrap_or_default();
        let is_in_pane = term.starts_with("tmux") || term.starts_with("screen");
        let variables = [GEMINI_CLI, QWEN_CODE, CODEX_CI, CLAUDE_CODE_CHILD_SESSION];
        !is_in_pane && variables.into_iter().any(|name| self.has(name))
    }

    /// The charset of `LC_ALL`, `LC_CTYPE` or `LANG`, by its IANA name: `UTF-8`, `ISO-8859-2`, `EUC-JP`.
    /// US-ASCII is `ASCII`, and one that is not known here is as written, in upper case.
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
        let spelled_out = !rest.is_empty() && !locale.contains('/');
        match registered_name(charset) {
            Some(name) if spelled_out || matches!(&*name, "UTF-8" | "ASCII") => Name::new(&name),
            None if spelled_out => Name::new(&charset.to_ascii_uppercase()),
            _ => None,
        }
    }
}

/// Systems spell a charset in any case, and with or without its punctuation.
fn registered_name(charset: &str) -> Option<String> {
    const NAMES: &[(&str, &str)] = &[
        ("UTF8", "UTF-8"),
        ("C", "ASCII"),
        ("POSIX", "ASCII"),
        ("USASCII", "ASCII"),
        ("ANSIX341968", "ASCII"),
        ("EUCJP", "EUC-JP"),
        ("UJIS", "EUC-JP"),
        ("EUCKR", "EUC-KR"),
        ("EUCCN", "GB2312"),
        ("SJIS", "Shift_JIS"),
        ("SHIFTJIS", "Shift_JIS"),
        ("BIG5", "Big5"),
        ("BIG5HKSCS", "Big5-HKSCS"),
        ("KOI8R", "KOI8-R"),
        ("KOI8U", "KOI8-U"),
        ("TIS620", "TIS-620"),
        ("CP866", "IBM866"),
    ];
    const FAMILIES: &[(&str, &str)] =
        &[("ISO8859", "ISO-8859-"), ("CP125", "windows-125"), ("WINDOWS125", "windows-125")];
    let letters = charset.bytes().filter(u8::is_ascii_alphanumeric);
    let bare: String = letters.map(|letter| char::from(letter.to_ascii_uppercase())).collect();
    let named = NAMES.iter().find(|(own, _)| *own == bare).map(|&(_, name)| name.into());
    named.or_else(|| {
        FAMILIES.iter().find_map(|(own, name)| Some(format!("{name}{}", bare.strip_prefix(own)?)))
    })
}
