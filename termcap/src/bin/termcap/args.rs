//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::TypedValueParser;
use clap::{Parser, Subcommand, ValueEnum};

use crate::names::{NameParser, Subject};
use crate::send::State;
use crate::shell::Shell;
use termcap::{Feature, Need, Options, Rgb, Stream};

const EPILOGUE: &str = "\
Exit status: 0 for an answer, 1 for unknown or unsupported, 2 for bad usage or a bad file.

Variables:
  TERMCAP_FORCE, TERMCAP_SUPPRESS     Feature names, separated by commas
  TERMCAP_THEME                       dark or light, in place of what is detected
  TERMCAP_COLOR_DEPTH                 none, basic, ansi256 or truecolor
  TERMCAP_UNICODE=1, =0               Draw with Unicode (1) or with ASCII (0)
  TERMCAP_TIMEOUT                     The timeout in milliseconds
  TERMCAP_REMEMBER=1, =0              Always use the disk cache (1), or never (0)
  TERMCAP_PROBE=0                     Send nothing to the terminal
  TERMCAP_TABLE=0                     Ignore the terminal database";

/// Reports what the terminal can do, and how that is known.
#[derive(Debug, Parser)]
#[command(name = "termcap", version, after_help = EPILOGUE)]
pub(crate) struct Args {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,

    /// Print JSON: for the report, get, width, readable, list, and replay without --explain
    #[arg(long, global = true)]
    pub(crate) json: bool,

    /// Describe this stream, not the controlling terminal
    #[arg(long, global = true)]
    stream: Option<StreamName>,

    /// Send nothing to the terminal
    #[arg(long, global = true)]
    no_probe: bool,

    /// Wait at most this long for all the replies together
    #[arg(long, global = true, value_name = "MS")]
    timeout: Option<u64>,

    /// Wait for a first byte on standard input, or its end, before asking
    #[arg(long, global = true)]
    wait_for_input: bool,

    /// Do not wait for standard input: the script has already read from it
    #[arg(long, global = true)]
    has_read_input: bool,

    /// Also ask for the 16 ANSI colours
    #[arg(long, global = true)]
    palette: bool,

    /// Also measure how many cells emoji and other text take
    #[arg(long, global = true)]
    widths: bool,

    /// Use the disk cache, which keeps this terminal's replies for later runs
    #[arg(long, global = true)]
    remember: bool,

    /// Ask tmux about the outer terminal
    #[arg(long, global = true)]
    outer: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum StreamName {
    Stdout,
    Stderr,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print one value on each line, and ask only for those values
    Get {
        /// Keys or features; see `termcap list`
        #[arg(value_name = "KEY", required = true, value_parser = NameParser::Any, hide_possible_values = true)]
        keys: Vec<Subject>,
        /// Print this for a value that is unknown, and succeed. With --json the value stays null
        #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
        default: Option<String>,
    },
    /// Print how many cells a text will take
    Width {
        /// The text. It is never written to the terminal
        #[arg(allow_hyphen_values = true)]
        text: OsString,
    },
    /// Succeed if the terminal has a feature
    Has {
        /// A feature; see `termcap list`
        #[arg(value_parser = NameParser::Feature.try_map(Subject::feature), hide_possible_values = true)]
        feature: Feature,
    },
    /// Show a desktop notification, or fail if the terminal has none
    Notify {
        /// The first line
        title: OsString,
        /// The text below it
        #[arg(allow_hyphen_values = true)]
        body: Option<OsString>,
    },
    /// Set the terminal's progress indicator, or fail if it has none
    Progress {
        /// 0 to 100, error[:N], paused[:N], indeterminate or clear
        state: State,
    },
    /// Print the nearest colour of the same hue that can be read on this background
    Readable {
        /// A colour, as #rrggbb
        color: Rgb,
    },
    /// Show the evidence: bytes, variables, the database's entry, and what was not asked
    Explain {
        /// Show only the evidence for this key or feature
        #[arg(value_parser = NameParser::Any, hide_possible_values = true)]
        key: Option<Subject>,
    },
    /// Print assignments that hand the findings to programs that cannot probe
    Env {
        /// The syntax to print
        #[arg(long, default_value = "sh")]
        shell: Shell,
    },
    /// Write a recording for a bug report
    Record {
        /// Where to write it [default: standard output]
        file: Option<PathBuf>,
        /// Replace the file without a word, even if it is not a recording
        #[arg(long)]
        force: bool,
    },
    /// Report on the terminal in a recording
    Replay {
        /// The recording, or - for standard input
        file: PathBuf,
        /// Show the evidence instead
        #[arg(long)]
        explain: bool,
    },
    /// List the keys and the features, with their meanings
    List,
    /// Print a completion script
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

impl Command {
    /// What the command asks, if not the default.
    fn need(&self) -> Option<Need> {
        match self {
            Self::Get { keys, .. } => {
                keys.iter().map(|key| key.need()).reduce(|all, need| all | need)
            }
            Self::Has { feature } => Some((*feature).into()),
            Self::Explain { key } => key.map(Subject::need),
            Self::Width { .. } => Some(Need::WIDTHS),
            Self::Notify { .. } => Some(Need::OUTER_TERMINAL | Feature::Notifications),
            Self::Progress { .. } => Some(Need::OUTER_TERMINAL | Feature::Progress),
            Self::Readable { .. } => Some(Need::COLORS),
            _ => None,
        }
    }

    /// Whether it puts an answer to use, as any other command might, and does not report on detection.
    fn is_helper(&self) -> bool {
        matches!(self, Self::Notify { .. } | Self::Progress { .. } | Self::Readable { .. })
    }
}

impl Args {
    /// The stream that is described, if not the controlling terminal.
    pub(crate) fn stream(&self) -> Option<Stream> {
        self.stream.map(|name| match name {
            StreamName::Stdout => Stream::Stdout,
            StreamName::Stderr => Stream::Stderr,
        })
    }

    pub(crate) fn options(&self) -> Options {
        let is_helper = self.command.as_ref().is_some_and(Command::is_helper);
        let mut options = if is_helper { Options::for_command() } else { Options::new() };
        options = options.only(self.command.as_ref().and_then(Command::need).unwrap_or_default());
        options = match self.stream() {
            Some(stream) => options.stream(stream),
            None => options.controlling_terminal(),
        };
        if let Some(millis) = self.timeout {
            options = options.timeout(Duration::from_millis(millis));
        }
        if self.palette {
            options = options.also(Need::PALETTE);
        }
        if self.widths {
            options = options.also(Need::WIDTHS);
        }
        // A script that names its fact wants an answer, and in tmux many take this.
        let names_fact = self.command.as_ref().and_then(Command::need).is_some();
        if self.outer || (names_fact && std::env::var_os("TMUX").is_some()) {
            options = options.also(Need::OUTER_TERMINAL);
        }
        if self.wait_for_input {
            options = options.wait_for_input();
        }
        if self.has_read_input {
            options = options.has_read_input();
        }
        if self.remember {
            options = options.remember();
        }
        if self.no_probe {
            options = options.without_probe();
        }
        options
    }
}
