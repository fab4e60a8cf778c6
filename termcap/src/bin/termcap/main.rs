//! The `termcap` command.

mod args;
mod encoding;
mod explain;
mod file;
mod json;
mod manual;
mod names;
mod page;
mod report;
mod send;
mod shell;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use termcap::parse::Text;
use termcap::{Options, Profile, Source, Trace};
use termcap_env::Env;
use termcap_query::{Stream, Tty};

use self::args::{Args, Command};
use self::names::Subject;
use self::page::Page;

/// The fact is unknown, or the feature is missing.
const NO: u8 = 1;
/// Bad usage, or a file that cannot be read or written.
const TROUBLE: u8 = 2;

/// What to print, and the exit code.
type Answer = (String, u8);

fn main() -> ExitCode {
    let args = Args::try_parse().unwrap_or_else(|error| names::with_tip(error).exit());
    match run(&args).and_then(deliver) {
        Ok(code) => ExitCode::from(code),
        Err(message) => {
            complain(&message);
            ExitCode::from(TROUBLE)
        }
    }
}

/// A reader that has gone, as `head` does, is no trouble.
fn deliver((text, code): Answer) -> Result<u8, String> {
    match print(&text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(code),
    }
}

fn print(text: &str) -> io::Result<()> {
    // A Windows console shows sequences only while it is told to.
    let mut console = if text.contains('\x1b') { Tty::behind(Stream::Stdout).ok() } else { None };
    let text = match console.as_mut().map(Tty::heed_sequences) {
        Some(Err(_)) => &anstream::adapter::strip_str(text).to_string(),
        _ => text,
    };
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

/// Messages quote files and variables, so they are stripped of control characters.
fn complain(message: &str) {
    _ = writeln!(io::stderr(), "termcap: {}", Text::new(message));
}

fn run(args: &Args) -> Result<Answer, String> {
    let options = args.options();
    let text = match &args.command {
        None => {
            let profile = detect(&options);
            show(args, &profile, Some(&profile))?
        }
        Some(Command::Get { keys, default }) => {
            return get(args, &detect(&options), keys, default.as_deref());
        }
        Some(Command::Width { text }) => width(args, &detect(&options), &text.to_string_lossy())?,
        Some(Command::Has { feature }) => {
            return Ok((String::new(), if detect(&options).supports(*feature) { 0 } else { NO }));
        }
        Some(Command::Notify { title, body }) => {
            let body = body.as_deref().unwrap_or_default().to_string_lossy();
            return send(args, detect(&options).notify(&title.to_string_lossy(), &body));
        }
        Some(Command::Progress { state }) => return send(args, detect(&options).progress(state.0)),
        Some(Command::Readable { color }) if args.json => {
            format!("\"{}\"\n", detect(&options).readable(*color))
        }
        Some(Command::Readable { color }) => format!("{}\n", detect(&options).readable(*color)),
        Some(Command::Explain { key }) => explain(&trace(&options), *key),
        Some(Command::Env { shell }) => shell.assignments(&detect(&options)),
        Some(Command::Record { file, force }) => {
            let file = file.as_deref().filter(|&file| file != Path::new("-"));
            return record(options, file, *force);
        }
        Some(Command::Replay { file, explain: verbose }) => {
            let trace =
                file::read(file).map_err(|cause| format!("{}: {cause}", file.display()))?.replay();
            if *verbose { explain(&trace, None) } else { show(args, trace.profile(), None)? }
        }
        Some(Command::List) if args.json => json::pretty(&names::catalog())?,
        Some(Command::List) => names::list(Page::for_stdout(None)),
        Some(Command::Completions { shell }) => generated(|out| {
            clap_complete::generate(*shell, &mut Args::command(), "termcap", out);
            // For fish it completes no argument that is not an option's.
            if *shell == clap_complete::Shell::Fish {
                out.extend(names::for_fish().bytes());
            }
            Ok(())
        })?,
        Some(Command::Man) => generated(manual::render)?,
    };
    Ok((text, 0))
}

fn get(
    args: &Args,
    profile: &Profile,
    keys: &[Subject],
    default: Option<&str>,
) -> Result<Answer, String> {
    let values: Vec<_> =
        keys.iter().map(|key| key.text(profile).value().or(default.map(Into::into))).collect();
    let text = match &values[..] {
        _ if args.json => {
            keys.iter().map(|&key| json::subject(profile, key)).collect::<Result<_, _>>()?
        }
        [None] => String::new(),
        // An empty line keeps the place of an unknown value among several.
        _ => values
            .iter()
            .map(|value| format!("{}\n", value.as_deref().unwrap_or_default()))
            .collect(),
    };
    Ok((text, if values.contains(&None) { NO } else { 0 }))
}

fn send(args: &Args, sequence: impl ToString) -> Result<Answer, String> {
    let sequence = sequence.to_string();
    if sequence.is_empty() {
        return Ok((String::new(), NO));
    }
    send::to_terminal(&sequence, args.stream())
        .map_err(|error| format!("cannot write to the terminal: {error}"))?;
    Ok((String::new(), 0))
}

fn width(args: &Args, profile: &Profile, text: &str) -> Result<String, String> {
    let cells = profile.width(text);
    let source = profile.width_source();
    if args.json {
        return json::pretty(&serde_json::json!({"value": cells, "source": source}));
    }
    if source == Source::Default {
        complain(
            "this terminal's widths are unknown, so this is the width that Unicode gives the text",
        );
    }
    Ok(format!("{cells}\n"))
}

fn detect(options: &Options) -> Profile {
    check_settings();
    let profile = options.detect();
    report_lost_input(&profile);
    profile
}

fn trace(options: &Options) -> Trace {
    check_settings();
    let trace = options.trace();
    report_lost_input(trace.profile());
    trace
}

/// Keys that arrive among the replies cannot be put back for the shell. They may be a password, so
/// they are only counted.
fn report_lost_input(profile: &Profile) {
    match profile.input_len() {
        0 => {}
        1 => complain("1 typed byte arrived during the probe and was lost"),
        count => complain(&format!("{count} typed bytes arrived during the probe and were lost")),
    }
}

fn check_settings() {
    for setting in Env::from_iter(std::env::vars_os()).bad_settings() {
        complain(&names::describe(setting));
    }
}

/// `probed` is as for [`Page::for_stdout`].
fn show(args: &Args, profile: &Profile, probed: Option<&Profile>) -> Result<String, String> {
    if args.json {
        json::pretty(profile)
    } else {
        Ok(report::render(profile, Page::for_stdout(probed)))
    }
}

fn explain(trace: &Trace, subject: Option<Subject>) -> String {
    explain::render(trace, subject, Page::for_stdout(None))
}

fn record(options: Options, file: Option<&Path>, may_replace: bool) -> Result<Answer, String> {
    if let (Some(file), false) = (file, may_replace) {
        file::make_way(file)?;
    }
    let trace = trace(&options.without_disk_cache());
    if let Some(warning) = explain::stray_output(&trace.clues()) {
        complain(&warning);
    }
    let text = file::text_of(&trace)?;
    let Some(file) = file else { return Ok((text, 0)) };
    std::fs::write(file, text).map_err(|error| format!("{}: {error}", file.display()))?;
    Ok((String::new(), 0))
}

fn generated(generate: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<String, String> {
    let mut bytes = Vec::new();
    generate(&mut bytes).map_err(|error| error.to_string())?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
