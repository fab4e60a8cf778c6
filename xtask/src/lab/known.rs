//! The failures that are known, each with its cause. The lab fails if one of them goes away.

pub struct Failure {
    setups: &'static [&'static str],
    pub problem: &'static str,
    pub cause: &'static str,
}

const TERM_EL: &[&str] = &["emacs-term", "sid-emacs-term"];
const UNNAMED: &str = "Only TERM and its row say that it prints an OSC and cannot erase";
const NEOVIM_BACKGROUND: &str = "Neovim reports plain black or white, by its own theme";

const KNOWN: &[Failure] = &[
    Failure {
        setups: &["vte"],
        problem: "hyperlinks is reported, but does not work",
        cause: "xfce4-terminal 1.0 does not switch on VTE's links, and nothing shows which program hosts VTE",
    },
    Failure {
        setups: &["mosh-in-xterm", "sid-mosh-in-xterm"],
        problem: "--widths left a mark FromEdge(0)",
        cause: "In mosh any query cancels a pending wrap",
    },
    Failure {
        setups: &["zutty"],
        problem: "primary_selection works, but is reported unknown",
        cause: "In 0.16 it does not, and a row cannot say that a feature was lost",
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
    Failure { setups: TERM_EL, problem: "AnonymousTerm: left a mark", cause: UNNAMED },
    Failure { setups: TERM_EL, problem: "NoTable: left a mark", cause: UNNAMED },
    Failure { setups: TERM_EL, problem: "NoTableAndAnonymousTerm: left a mark", cause: UNNAMED },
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
