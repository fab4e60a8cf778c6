//! The failures that are known, each with its cause. The lab fails if one of them goes away.

use super::setups::{Home, Setup};

pub struct Failure {
    setups: &'static [&'static str],
    pub problem: &'static str,
    pub cause: &'static str,
}

const TERM_EL: &[&str] = &["emacs-term", "sid-emacs-term"];
const UNNAMED: &str = "Only TERM and its entry say that it prints an OSC and cannot erase";
const NEOVIM_BACKGROUND: &str = "Neovim reports plain black or white, by its own theme";

const RENDERER: &str =
    "Over ssh nothing tells VS Code from a host of xterm.js that draws no glyphs itself";

const OUTER: &str = "The multiplexer only forwards it, and no variable names one outer terminal";

const WORDS: &str = "under 99% of words are predicted";

const KNOWN: &[Failure] = &[
    Failure {
        setups: &["zellij-in-xterm-ssh"],
        problem: "truecolor works, but is reported unknown",
        cause: OUTER,
    },
    Failure {
        setups: &["zellij-in-xterm-ssh", "sid-screen-in-tmux"],
        problem: "italic works, but is reported unknown",
        cause: OUTER,
    },
    Failure {
        setups: &["zellij-in-xterm-ssh"],
        problem: "strikethrough works, but is reported unknown",
        cause: OUTER,
    },
    Failure {
        setups: &["zellij-in-xterm-ssh", "screen-in-tmux", "sid-screen-in-tmux"],
        problem: "cursor_shapes works, but is reported unknown",
        cause: OUTER,
    },
    Failure {
        setups: &["nvim-in-xterm", "nvim-in-kitty"],
        problem: WORDS,
        cause: "Its tables are older than Unicode 11, the oldest that the samples tell apart",
    },
    Failure {
        setups: &["emacs-vterm", "sid-emacs-vterm"],
        problem: WORDS,
        cause: "Only the first nine samples fit in its buffer for replies, so its Unicode version is unknown",
    },
    Failure {
        setups: &["emacs-vterm", "sid-emacs-vterm"],
        problem: "with will_clear_screen, sgr_mouse is true",
        cause: "libvterm has the mode, and only a variable tells that Emacs sends it no clicks",
    },
    Failure {
        setups: &["vscode-ssh"],
        problem: "braille works, but is reported unknown",
        cause: RENDERER,
    },
    Failure {
        setups: &["vscode-ssh"],
        problem: "sextants works, but is reported unknown",
        cause: RENDERER,
    },
    Failure {
        setups: &["vscode-ssh", "vscode-1.100-ssh"],
        problem: "powerline works, but is reported unknown",
        cause: RENDERER,
    },
    Failure {
        setups: &["vte"],
        problem: "hyperlinks is reported, but does not work",
        cause: "xfce4-terminal 1.0 does not switch on VTE's links, and nothing shows which program hosts VTE",
    },
    Failure {
        setups: &["mosh-in-xterm", "sid-mosh-in-xterm"],
        problem: "--widths left stray output FromEdge(0)",
        cause: "In mosh any query cancels a pending wrap",
    },
    Failure {
        setups: &["zutty"],
        problem: "primary_selection works, but is reported unknown",
        cause: "In 0.16 it does not, and an entry cannot say that a feature was lost",
    },
    Failure {
        setups: &["emacs-vterm"],
        problem: "strikethrough is reported, but does not work",
        cause: "Emacs 28 draws none in a terminal, and vterm does not tell which Emacs hosts it",
    },
    Failure {
        setups: &["sid-foot"],
        problem: "under 99% of widths are predicted with mode 2027 switched",
        cause: "foot keeps the widths of clusters that it drew before the switch, the samples among them",
    },
    Failure { setups: TERM_EL, problem: "GenericTerm: left stray output", cause: UNNAMED },
    Failure { setups: TERM_EL, problem: "NoDatabase: left stray output", cause: UNNAMED },
    Failure {
        setups: TERM_EL,
        problem: "NoDatabaseAndGenericTerm: left stray output",
        cause: UNNAMED,
    },
    Failure {
        setups: &["sid-nvim-in-xterm"],
        problem: "the background is #e0e2ea, not #ffffff",
        cause: NEOVIM_BACKGROUND,
    },
    Failure {
        setups: &["sid-nvim-in-kitty"],
        problem: "the background is #14161b, not #000000",
        cause: NEOVIM_BACKGROUND,
    },
];

pub fn of(setup: &str) -> impl Iterator<Item = &'static Failure> {
    KNOWN.iter().filter(move |failure| failure.setups.contains(&setup))
}

/// Why too few features are decided in this group, if that is known.
pub fn undecided(setups: &[&Setup]) -> Option<&'static str> {
    let cause =
        "The browser build's clipboard does not work, and a variable only casts doubt on it";
    setups.iter().all(|setup| matches!(setup.home, Home::VsCode(_))).then_some(cause)
}
