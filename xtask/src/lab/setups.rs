//! The terminals in the lab, and how each is started.

use super::{vscode, zellij};
use crate::Result;

#[derive(Clone, Copy)]
pub struct Setup {
    pub name: &'static str,
    /// Its id in the database.
    pub terminal: &'static str,
    /// A shell command that runs the script `$RUN`. `$HOME` is a new, empty directory.
    pub start: &'static str,
    /// The first is the terminal's own.
    pub packages: &'static [&'static str],
    pub display: Display,
    pub home: Home,
    /// The set-up around a multiplexer. A feature counts only where that one has it.
    pub within: Option<&'static str>,
    /// What tmux should say is around it.
    pub outer: Option<&'static str>,
    pub variables: Variables,
    /// A letter that, with Ctrl, is no shortcut of the terminal's.
    pub free_letter: char,
    /// How many times longer than a native terminal it may take to paint.
    pub slowness: u32,
}

/// Which of the terminal's environment variables reach the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variables {
    All,
    /// Those that ssh forwards by default on Debian.
    OverSsh,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Display {
    X11,
    /// sway, in a window on the X server.
    Wayland,
    /// None: an engine, whose cells are read from its memory.
    Cells,
}

/// Where a terminal is to be had.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// In both generations of Debian.
    Debian,
    Sid,
    VsCode(vscode::Release),
    Zellij,
    Engine,
}

const fn x11(
    name: &'static str,
    terminal: &'static str,
    packages: &'static [&'static str],
    start: &'static str,
) -> Setup {
    Setup {
        name,
        terminal,
        start,
        packages,
        display: Display::X11,
        home: Home::Debian,
        within: None,
        outer: None,
        variables: Variables::All,
        free_letter: 'e',
        slowness: 1,
    }
}

const fn engine(name: &'static str, terminal: &'static str) -> Setup {
    Setup {
        display: Display::Cells,
        home: Home::Engine,
        ..x11(name, terminal, &[], "$XTASK inside bridge $LAB_SETUP $RUN")
    }
}

const fn vscode(name: &'static str, release: vscode::Release) -> Setup {
    let start =
        "unshare --net --pid --fork --mount-proc --kill-child sh $LAB/vscode/start.sh $INSTALLED";
    Setup {
        free_letter: 'a',
        slowness: 3,
        ..x11(name, "vscode", vscode::PACKAGES, start).at(Home::VsCode(release))
    }
}

impl Setup {
    /// The same, where the program takes it for `terminal`.
    const fn over_ssh(self, name: &'static str, terminal: &'static str) -> Self {
        Self { name, terminal, variables: Variables::OverSsh, ..self }
    }

    const fn within(self, outer: &'static str) -> Self {
        Self { within: Some(outer), ..self }
    }

    const fn slow(self) -> Self {
        Self { slowness: 2, ..self }
    }

    const fn seeing(self, outer: &'static str) -> Self {
        Self { outer: Some(outer), ..self }
    }

    const fn at(self, home: Home) -> Self {
        Self { home, ..self }
    }
}

/// With `-T`, tmux is told of features that the outer terminal has and does not announce.
macro_rules! tmux {
    ($outer:literal, $command:literal) => {
        concat!($outer, " tmux -S $HOME/tmux -f /dev/null ", $command)
    };
}

macro_rules! emacs {
    ($form:literal) => {
        concat!(
            "xterm -geometry 100x30 -xrm '*cursorBlink: never' -e env COLORTERM=truecolor emacs -nw -q --eval \"(progn (package-initialize) (line-number-mode 0) ",
            $form,
            ")\""
        )
    };
}

macro_rules! zellij {
    ($outer:literal) => {
        concat!($outer, " env SHELL=$RUN ZELLIJ_SOCKET_DIR=$HOME/zellij $INSTALLED/bin/zellij --config $LAB/zellij.kdl")
    };
}

const ZELLIJ_IN_XTERM: Setup = x11("zellij-in-xterm", "zellij", &["xterm"], zellij!("xterm -e"))
    .within("xterm")
    .at(Home::Zellij);
const ZELLIJ_IN_KITTY: Setup =
    x11("zellij-in-kitty", "zellij", &["kitty"], zellij!("kitty --config NONE"))
        .within("kitty")
        .at(Home::Zellij);
const VSCODE: Setup = vscode("vscode", vscode::CURRENT);
const OLD_VSCODE: Setup = vscode("vscode-1.100", vscode::BEFORE_XTVERSION);

pub const SETUPS: &[Setup] = &[
    x11("xterm", "xterm", &["xterm"], "xterm -e $RUN"),
    x11("xterm-vt340", "xterm", &["xterm"], "xterm -ti vt340 -xrm 'XTerm*allowWindowOps: true' -e $RUN"),
    x11("kitty", "kitty", &["kitty", "dunst"], "dbus-run-session kitty --config NONE $RUN"),
    x11("alacritty", "alacritty", &["alacritty"], "alacritty -e $RUN"),
    Setup { display: Display::Wayland, ..x11("foot", "foot", &["foot"], "foot $RUN") },
    x11("konsole", "konsole", &["konsole"], "dbus-run-session konsole --nofork -e $RUN"),
    x11("vte", "vte", &["libvte-2.91-0", "xfce4-terminal"], "dbus-run-session xfce4-terminal --disable-server -x $RUN"),
    x11("urxvt", "urxvt", &["rxvt-unicode"], "urxvt -e $RUN"),
    x11("st", "st", &["stterm"], "$(command -v stterm || echo st) -e $RUN"),
    x11("putty", "putty", &["pterm"], "pterm -e $RUN"),
    x11("qterminal", "qterminal", &["qterminal"], "dbus-run-session qterminal -e $RUN"),
    x11("mlterm", "mlterm", &["mlterm"], "mlterm -e $RUN").slow(),
    x11("zutty", "zutty", &["zutty"], "zutty -font DejaVuSansMono -e $RUN"),
    x11("tmux-in-xterm", "tmux", &["tmux", "xterm"], tmux!("xterm -e", "new $RUN")).within("xterm").seeing("xterm"),
    x11("tmux-in-kitty", "tmux", &["tmux", "kitty"], tmux!("kitty --config NONE", "-T usstyle,hyperlinks new $RUN")).within("kitty").seeing("kitty"),
    x11("tmux-in-vte", "tmux", &["tmux", "xfce4-terminal"], tmux!("dbus-run-session xfce4-terminal --disable-server -x", "-T usstyle,overline,hyperlinks new $RUN"))
        .within("vte")
        .seeing("vte")
        .at(Home::Sid),
    x11("screen-in-xterm", "screen", &["screen", "xterm"], "xterm -e screen -c /dev/null $RUN").within("xterm"),
    x11("nvim-in-xterm", "libvterm", &["neovim", "xterm"], "xterm -e nvim -u NONE -c 'set termguicolors mouse=a laststatus=0 noruler' -c \"terminal $RUN\" -c startinsert").within("xterm"),
    x11("nvim-in-kitty", "libvterm", &["neovim", "kitty"], "kitty --config NONE nvim -u NONE -c 'set termguicolors mouse=a laststatus=0 noruler' -c \"terminal $RUN\" -c startinsert").within("kitty"),
    x11("mosh-in-xterm", "mosh", &["mosh", "xterm"], "xterm -e mosh --local --predict=never 127.0.0.1 -- $RUN").within("xterm"),
    x11("tmux-in-screen", "tmux", &["tmux", "xterm", "screen"], tmux!("xterm -e screen -c /dev/null", "-T cstyle new $RUN")).within("screen-in-xterm").seeing("screen"),
    x11("screen-in-tmux", "screen", &["screen", "xterm", "tmux"], tmux!("xterm -e", "new screen -c /dev/null $RUN")).within("tmux-in-xterm"),
    x11("dvtm", "dvtm", &["dvtm", "xterm"], "xterm -e dvtm $RUN").within("xterm"),
    x11("emacs-term", "emacs-term", &["emacs-nox", "xterm"], emacs!("(ansi-term \\\"$RUN\\\")")).within("xterm").slow(),
    x11("emacs-vterm", "libvterm", &["libvterm0", "elpa-vterm", "emacs-nox", "xterm"], emacs!("(setq vterm-shell \\\"$RUN\\\") (vterm)")).within("xterm"),
    x11("emacs-eat", "eat", &["elpa-eat", "emacs-nox", "xterm"], emacs!("(eat \\\"$RUN\\\")")).within("xterm").at(Home::Sid),
    ZELLIJ_IN_XTERM,
    ZELLIJ_IN_XTERM.over_ssh("zellij-in-xterm-ssh", "zellij"),
    ZELLIJ_IN_KITTY,
    ZELLIJ_IN_KITTY.over_ssh("zellij-in-kitty-ssh", "zellij"),
    VSCODE,
    VSCODE.over_ssh("vscode-ssh", "xterm.js"),
    OLD_VSCODE,
    OLD_VSCODE.over_ssh("vscode-1.100-ssh", "xterm.js"),
    engine("xterm-js", "xterm.js"),
    engine("ghostty", "ghostty"),
    engine("wezterm", "wezterm"),
    engine("rio", "rio"),
];

const X11: &[&str] = &[
    "xvfb",
    "xauth",
    "xdotool",
    "xclip",
    "xfonts-base",
    "dbus-x11",
    "libgl1-mesa-dri",
    "libglx-mesa0",
    "libegl1",
    "libgles2",
    "fonts-dejavu-core",
    // It has the italic face.
    "fonts-dejavu-extra",
    "ncurses-term",
];

/// Where the words come from whose widths are measured.
pub const WORDS: [&str; 2] = ["iso-codes", "unicode-data"];

pub fn named(name: &str) -> Result<&'static Setup> {
    let names = || SETUPS.iter().map(|setup| setup.name).collect::<Vec<_>>().join(" ");
    let found = SETUPS.iter().find(|setup| setup.name == name);
    Ok(found.ok_or_else(|| format!("no set-up is called {name}; there are: {}", names()))?)
}

pub fn packages(setups: &[&Setup]) -> Vec<&'static str> {
    let of = |setup: &&Setup| match setup.display {
        Display::X11 if setup.home == Home::Zellij => {
            [setup.packages, X11, zellij::PACKAGES].concat()
        }
        Display::X11 => [setup.packages, X11].concat(),
        Display::Wayland => [setup.packages, X11, &["sway", "wl-clipboard"]].concat(),
        Display::Cells => Vec::new(),
    };
    let mut packages: Vec<_> = setups.iter().flat_map(of).chain(WORDS).collect();
    packages.sort_unstable();
    packages.dedup();
    packages
}
