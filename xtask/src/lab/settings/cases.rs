//! Each multiplexer with each setting that changes an answer, in two outer terminals.

use std::path::PathBuf;

use crate::Result;
use crate::lab::{sid, zellij};
use crate::tools::{self, command, root};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Multiplexer {
    /// The system's: 3.3a in Debian 12, and the newest in the sid tree.
    Tmux,
    /// From conda-forge.
    Tmux3_6a,
    Screen,
    Zellij,
}

pub struct Setting {
    name: &'static str,
    /// The lines of its configuration file.
    pub config: &'static str,
    /// `LANG` for the client. The pane always has UTF-8.
    locale: &'static str,
}

pub struct Case {
    pub multiplexer: Multiplexer,
    pub setting: &'static Setting,
    /// The name of a set-up.
    pub outer: &'static str,
    /// How that terminal is told to run a command.
    outer_start: &'static str,
}

const UTF8: &str = "C.UTF-8";

const fn setting(name: &'static str, config: &'static str) -> Setting {
    Setting { name, config, locale: UTF8 }
}

const TMUX: &[Setting] = &[
    setting("default", ""),
    setting(
        "terminal-features",
        "set -as terminal-features '*:RGB:usstyle:overline:hyperlinks:progressbar'",
    ),
    setting("terminal-overrides", "set -as terminal-overrides '*:Smulx@:smxx@:Ss@'"),
    setting("default-terminal", "set -s default-terminal screen-256color"),
    setting("extended-keys", "set -s extended-keys on\nset -as terminal-features '*:extkeys'"),
    setting("set-clipboard", "set -s set-clipboard on"),
    setting("allow-passthrough", "set -g allow-passthrough on"),
    setting("focus-events", "set -s focus-events on"),
    Setting { locale: "C", ..setting("no-utf8", "") },
];

const SCREEN: &[Setting] = &[
    setting("default", ""),
    setting("truecolor", "truecolor on"),
    Setting { locale: "C", ..setting("no-utf8", "defutf8 on") },
];

const ZELLIJ: &[Setting] = &[
    setting("default", ""),
    setting("styled-underlines", "styled_underlines false"),
    setting("osc8-hyperlinks", "osc8_hyperlinks false"),
    setting("kitty-keyboard", "support_kitty_keyboard_protocol false"),
    setting("kitty-graphics", "support_kitty_graphics_protocol false"),
];

const OUTERS: [(&str, &str); 2] = [("xterm", "xterm -e"), ("kitty", "kitty --config NONE")];

pub fn all() -> Vec<Case> {
    use Multiplexer::*;
    let multiplexers: &[_] =
        if sid::is_entered() { &[Tmux, Screen] } else { &[Tmux, Tmux3_6a, Screen, Zellij] };
    let mut cases = Vec::new();
    for &multiplexer in multiplexers {
        let settings = match multiplexer {
            Tmux | Tmux3_6a => TMUX,
            Screen => SCREEN,
            Zellij => ZELLIJ,
        };
        // Before version 5, screen has no such command.
        let exists = |it: &&Setting| it.name != "truecolor" || sid::is_entered();
        for setting in settings.iter().filter(exists) {
            for (outer, outer_start) in OUTERS {
                cases.push(Case { multiplexer, setting, outer, outer_start });
            }
        }
    }
    cases
}

impl Case {
    /// Such as `tmux/set-clipboard/kitty`.
    pub fn name(&self) -> String {
        let multiplexer = match self.multiplexer {
            Multiplexer::Tmux => "tmux",
            Multiplexer::Tmux3_6a => "tmux-3.6a",
            Multiplexer::Screen => "screen",
            Multiplexer::Zellij => "zellij",
        };
        format!("{}/{}/{}", sid::title(multiplexer), self.setting.name, self.outer)
    }

    /// A shell command that runs `$RUN` in the multiplexer. `script` copies what the outer terminal
    /// gets to `$HOME/tap`.
    pub fn start(&self, config: &str) -> String {
        let tmux = format!("tmux -S $HOME/tmux -f {config} new $RUN");
        let multiplexer = match self.multiplexer {
            Multiplexer::Tmux => tmux,
            Multiplexer::Tmux3_6a => {
                format!("PATH={}/bin:$PATH {tmux}", tmux_3_6a_folder().display())
            }
            Multiplexer::Screen => format!("screen -c {config} $RUN"),
            Multiplexer::Zellij => format!(
                "SHELL=$RUN ZELLIJ_SOCKET_DIR=$HOME/zellij {}/bin/zellij --config {config}",
                zellij::folder().display()
            ),
        };
        let locale = self.setting.locale;
        format!("{} script -qfc \"LANG={locale} {multiplexer}\" $HOME/tap", self.outer_start)
    }

    pub fn config(&self) -> String {
        let base = match self.multiplexer {
            Multiplexer::Tmux | Multiplexer::Tmux3_6a => "set -g status off\n",
            Multiplexer::Screen => "",
            Multiplexer::Zellij => include_str!("../zellij.kdl"),
        };
        format!("{base}{}\n", self.setting.config)
    }

    pub fn install(&self) -> Result {
        match self.multiplexer {
            Multiplexer::Zellij => zellij::install(),
            Multiplexer::Tmux3_6a => install_tmux_3_6a(),
            Multiplexer::Tmux | Multiplexer::Screen => Ok(()),
        }
    }
}

fn tmux_3_6a_folder() -> PathBuf {
    root().join("target/lab/tmux-3.6a")
}

fn install_tmux_3_6a() -> Result {
    let folder = tmux_3_6a_folder();
    if !folder.join("bin/tmux").exists() {
        let options = ["create", "--quiet", "--yes", "--channel", "conda-forge", "--prefix"];
        tools::run(command("micromamba").args(options).arg(&folder).arg("tmux=3.6a"))?;
    }
    // Its ncurses names the folders of terminfo by a letter's code, and so misses kitty's entry.
    std::fs::copy(
        "/usr/share/terminfo/x/xterm-kitty",
        folder.join("share/terminfo/78/xterm-kitty"),
    )?;
    Ok(())
}
