//! The environment variables that this crate reads by name. The terminal-specific ones are in the database.

use termcap_db::ColorDepth;

/// How much of a variable matters. Where presence is enough the value is not kept, since it is
/// often a path, an address or a host name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    Presence,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub(crate) name: &'static str,
    pub(crate) keep: Keep,
}

macro_rules! variables {
    ($($name:ident: $keep:ident,)+) => {
        $(pub(crate) const $name: Variable = Variable { name: stringify!($name), keep: Keep::$keep };)+
        pub(crate) const OWN: &[Variable] = &[$($name,)+ MACOS_APP];
    };
}

/// macOS sets it for an application, whose children inherit it.
pub(crate) const MACOS_APP: Variable =
    Variable { name: "__CFBundleIdentifier", keep: Keep::Presence };

variables! {
    TERM: Value,
    TERM_FEATURES: Value,
    COLORTERM: Value,
    COLORFGBG: Value,
    NO_COLOR: Presence,
    FORCE_COLOR: Value,
    FORCE_HYPERLINK: Value,
    CLICOLOR: Value,
    CLICOLOR_FORCE: Value,
    LC_ALL: Value,
    LC_CTYPE: Value,
    LANG: Value,
    SSH_CONNECTION: Presence,
    SSH_CLIENT: Presence,
    SSH_TTY: Presence,
    CI: Value,
    GEMINI_CLI: Presence,
    QWEN_CODE: Presence,
    CODEX_CI: Presence,
    CLAUDE_CODE_CHILD_SESSION: Presence,
    OS: Value,
    WSL_DISTRO_NAME: Presence,
    VSCODE_PROXY_URI: Presence,
    XDG_CURRENT_DESKTOP: Value,
    GOOGLE_CLOUD_SHELL: Presence,
    TERMCAP_PROBE: Value,
    TERMCAP_TABLE: Value,
    TERMCAP_REMEMBER: Value,
    TERMCAP_TIMEOUT: Value,
    TERMCAP_FORCE: Value,
    TERMCAP_SUPPRESS: Value,
    TERMCAP_THEME: Value,
    TERMCAP_COLOR_DEPTH: Value,
    TERMCAP_UNICODE: Value,
}

/// The variable of each service for continuous integration, and the depth that its log shows.
pub(crate) const CI_SERVICES: &[(&str, Option<ColorDepth>)] = &[
    ("GITHUB_ACTIONS", Some(ColorDepth::Truecolor)),
    ("GITEA_ACTIONS", Some(ColorDepth::Truecolor)),
    ("CIRCLECI", Some(ColorDepth::Truecolor)),
    ("GITLAB_CI", Some(ColorDepth::Ansi256)),
    ("BUILDKITE", Some(ColorDepth::Ansi256)),
    ("APPVEYOR", None),
    ("bamboo_planKey", None),
    ("BITBUCKET_COMMIT", None),
    ("BITRISE_IO", None),
    ("BUDDY_WORKSPACE_ID", None),
    ("BUILDER_OUTPUT", None),
    ("CF_BUILD_ID", None),
    ("CI_NAME", None),
    ("CI_XCODE_PROJECT", None),
    ("CIRRUS_CI", None),
    ("CM_BUILD_ID", None),
    ("CODEBUILD_BUILD_ARN", None),
    ("CODEBUILD_BUILD_ID", None),
    ("CONTINUOUS_INTEGRATION", None),
    ("DRONE", None),
    ("GO_PIPELINE_LABEL", None),
    ("HARNESS_BUILD_ID", None),
    ("HUDSON_URL", None),
    ("JENKINS_URL", None),
    ("NETLIFY", None),
    ("NOW_BUILDER", None),
    ("SEMAPHORE", None),
    ("TEAMCITY_VERSION", None),
    ("TF_BUILD", None),
    ("TRAVIS", None),
];
