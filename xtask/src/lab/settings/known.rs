//! The failures that are known, each with its cause. The lab fails if one of them goes away.

pub struct Failure {
    cases: &'static [&'static str],
    /// How the problem's text starts.
    pub problem: &'static str,
    pub cause: &'static str,
}

const ZELLIJ: &str = "Nothing in a pane shows this setting, so the answer is that for the default";

const KNOWN: &[Failure] = &[
    Failure {
        cases: &["sid-screen/truecolor/xterm", "sid-screen/truecolor/kitty"],
        problem: "truecolor works, but is unknown",
        cause: "Nothing in a window shows this setting",
    },
    Failure {
        cases: &[
            "screen/no-utf8/xterm",
            "screen/no-utf8/kitty",
            "sid-screen/no-utf8/xterm",
            "sid-screen/no-utf8/kitty",
        ],
        problem: "unicode is true",
        cause: "Nothing in a window shows the encoding of screen's display",
    },
    Failure {
        cases: &["zellij/styled-underlines/kitty"],
        problem: "styled_underlines is true",
        cause: ZELLIJ,
    },
    Failure {
        cases: &["zellij/styled-underlines/kitty"],
        problem: "underline_color is true",
        cause: ZELLIJ,
    },
    Failure {
        cases: &["zellij/osc8-hyperlinks/kitty"],
        problem: "hyperlinks is true",
        cause: ZELLIJ,
    },
    Failure {
        cases: &["zellij/kitty-keyboard/kitty"],
        problem: "kitty_keyboard is true",
        cause: ZELLIJ,
    },
];

pub fn of(case: &str) -> impl Iterator<Item = &'static Failure> {
    KNOWN.iter().filter(move |failure| failure.cases.contains(&case))
}
