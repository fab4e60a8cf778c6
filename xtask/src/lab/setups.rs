//! The terminals in the lab, and how each is started.

use crate::Result;
use crate::tools::{self, command};

pub struct Setup {
    pub name: &'static str,
    /// A shell command that runs the script `$RUN`. `$HOME` is a new, empty directory.
    pub start: &'static str,
    packages: &'static [&'static str],
    pub display: Display,
    /// The fixture that holds the right facts.
    pub fixture: &'static str,
    /// What tmux should say is around it.
    pub outer: Option<&'static str>,
    /// The program, if Debian has no package for it. The set-up runs only where that is installed.
    unpackaged: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Display {
    X11,
    Wayland,
    /// xterm.js, whose screen is read from its buffer.
    Node,
}

const fn x11(name: &'static str, packages: &'static [&'static str], start: &'static str) -> Setup {
    Setup {
        name,
        start,
        packages,
        display: Display::X11,
        fixture: name,
        outer: None,
        unpackaged: None,
    }
}

pub const SETUPS: &[Setup] = &[
    x11("xterm", &["xterm"], "xterm -e $RUN"),
    x11("xterm-vt340", &["xterm"], "xterm -ti vt340 -xrm 'XTerm*allowWindowOps: true' -e $RUN"),
    x11("kitty", &["kitty"], "kitty --config NONE $RUN"),
    x11("alacritty", &["alacritty"], "alacritty -e $RUN"),
    Setup { display: Display::Wayland, ..x11("foot", &["foot"], "foot $RUN") },
    x11("konsole", &["konsole"], "dbus-run-session konsole --nofork -e $RUN"),
    x11("vte", &["xfce4-terminal"], "dbus-run-session xfce4-terminal --disable-server -x $RUN"),
    x11("urxvt", &["rxvt-unicode"], "urxvt -e $RUN"),
    x11("st", &["stterm"], "stterm -e $RUN"),
    x11("putty", &["pterm"], "pterm -e $RUN"),
    x11("qterminal", &["qterminal"], "dbus-run-session qterminal -e $RUN"),
    Setup {
        outer: Some("xterm"),
        ..x11(
            "tmux-in-xterm",
            &["xterm", "tmux"],
            "xterm -e tmux -S $HOME/tmux -f /dev/null new $RUN",
        )
    },
    Setup {
        outer: Some("kitty"),
        ..x11(
            "tmux-in-kitty",
            &["kitty", "tmux"],
            "kitty --config NONE tmux -S $HOME/tmux -f /dev/null new $RUN",
        )
    },
    x11("screen-in-xterm", &["xterm", "screen"], "xterm -e screen -c /dev/null $RUN"),
    x11("nvim-in-xterm", &["xterm", "neovim"], "xterm -e nvim -u NONE -c \"terminal $RUN\""),
    x11("mlterm", &["mlterm"], "mlterm -e $RUN"),
    x11("zutty", &["zutty"], "zutty -font DejaVuSansMono -e $RUN"),
    x11(
        "mosh-in-xterm",
        &["xterm", "mosh"],
        "xterm -e mosh --local --predict=never 127.0.0.1 -- $RUN",
    ),
    Setup {
        fixture: "tmux-in-xterm",
        outer: Some("screen"),
        ..x11(
            "tmux-in-screen",
            &["xterm", "screen", "tmux"],
            "xterm -e screen -c /dev/null tmux -S $HOME/tmux -f /dev/null new $RUN",
        )
    },
    Setup {
        fixture: "screen-in-xterm",
        ..x11(
            "screen-in-tmux",
            &["xterm", "screen", "tmux"],
            "xterm -e tmux -S $HOME/tmux -f /dev/null new screen -c /dev/null $RUN",
        )
    },
    Setup {
        display: Display::Node,
        ..x11("xterm-js", &[], "node \"$LAB/xterm_js.js\" $RUN $HOME/dump")
    },
    Setup {
        unpackaged: Some("zellij"),
        ..x11(
            "zellij-in-xterm",
            &["xterm"],
            "xterm -e env SHELL=$RUN zellij --config \"$LAB/zellij.kdl\"",
        )
    },
];

impl Setup {
    pub fn is_available(&self) -> bool {
        self.unpackaged
            .is_none_or(|program| tools::output(command(program).arg("--version")).is_some())
    }
}

impl Display {
    fn packages(self) -> &'static [&'static str] {
        match self {
            Self::X11 => &[
                "xvfb",
                "xauth",
                "x11-apps",
                "xfonts-base",
                "dbus-x11",
                "libgl1-mesa-dri",
                "libglx-mesa0",
                "libegl1",
                "libgles2",
                "fonts-dejavu-core",
                "ncurses-term",
            ],
            Self::Wayland => &["sway", "grim", "fonts-dejavu-core"],
            Self::Node if tools::output(command("npm").arg("--version")).is_some() => &["bsdutils"],
            Self::Node => &["bsdutils", "nodejs", "npm"],
        }
    }
}

pub fn named(name: &str) -> Result<&'static Setup> {
    let names = || SETUPS.iter().map(|setup| setup.name).collect::<Vec<_>>().join(" ");
    Ok(SETUPS
        .iter()
        .find(|setup| setup.name == name)
        .ok_or_else(|| format!("no set-up is called {name}; there are: {}", names()))?)
}

pub fn packages(setups: &[&Setup]) -> Vec<&'static str> {
    let mut packages: Vec<_> = setups
        .iter()
        .flat_map(|setup| setup.packages.iter().chain(setup.display.packages()))
        .copied()
        .collect();
    packages.sort_unstable();
    packages.dedup();
    packages
}

/// Names the Debian packages that are missing.
pub fn require(setups: &[&Setup]) -> Result {
    let is_missing = |package: &&str| {
        tools::output(command("dpkg-query").args([
            "--show",
            "--showformat=${db:Status-Status}",
            package,
        ]))
        .is_none_or(|status| status != b"installed")
    };
    match packages(setups).into_iter().filter(is_missing).collect::<Vec<_>>().join(" ") {
        missing if missing.is_empty() => Ok(()),
        missing => {
            Err(format!("packages are missing: apt-get install --no-install-recommends {missing}")
                .into())
        }
    }
}
