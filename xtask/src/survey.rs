//! `cargo xtask survey`: sends each query by itself to this terminal, and finds those that do harm.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;
use termcap::parse::evidence::TABLE;
use termcap::parse::{Event, Parser, Query, Reply};
use termcap::{Position, Question};
use termcap_query::{Deadline, Tty, Turn, Typeahead};

use crate::Result;

const TIMEOUT: Duration = Duration::from_secs(3);

/// How long another report is waited for. Emacs answers the theme query with one too.
const QUIET: Duration = Duration::from_millis(100);

/// Saves the cursor in the corner, so that restoring it shows, and starts on the third row.
const PREPARE: &str = "\x1b[H\x1b[2J\x1b7\x1b[3;1H";

#[derive(clap::Args)]
pub struct Args {
    /// A recording of this terminal, to which the harmful queries are added
    fixture: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Harm {
    Prints(u16),
    MovesCursor,
    /// The cursor query after it got no reply.
    Swallows,
}

struct Finding {
    question: Question,
    query: Query,
    harm: Harm,
}

pub fn run(Args { fixture }: &Args) -> Result {
    let findings = survey()?;
    let mut questions = Vec::new();
    for Finding { question, query, harm } in &findings {
        let text = match harm {
            Harm::Prints(cells) => format!("prints on {cells} cells"),
            Harm::MovesCursor => "moves the cursor".into(),
            Harm::Swallows => "swallows what follows it".into(),
        };
        println!("{} {text}", query.to_string().escape_debug());
        questions.push(format!("Q::{question:?}"));
    }
    questions.dedup();
    if questions.is_empty() {
        println!("No query moved the cursor.");
    } else {
        println!("The entry needs: mishandles(&[{}])", questions.join(", "));
    }
    fixture.as_deref().map_or(Ok(()), |path| add_to_fixture(path, &findings))
}

fn survey() -> Result<Vec<Finding>> {
    let mut tty = Tty::controlling()?;
    let mut turn = tty.turn(Deadline::after(TIMEOUT), Typeahead::Take)?;
    let start = position_after(&mut turn, "")?.ok_or("this terminal does not report its cursor")?;
    let mut findings = Vec::new();
    for spec in TABLE.iter().filter(|spec| spec.question != Question::Cursor) {
        for (query, _) in &spec.queries {
            let harm = match position_after(&mut turn, &query.to_string())? {
                Some(end) if end == start => continue,
                Some(end) if end.row == start.row && end.column > start.column => {
                    Harm::Prints(end.column - start.column)
                }
                Some(_) => Harm::MovesCursor,
                None => Harm::Swallows,
            };
            findings.push(Finding { question: spec.question, query: query.clone(), harm });
        }
    }
    turn.write(b"\x1b[m\x1b[H\x1b[2J", Deadline::after(TIMEOUT))?;
    Ok(findings)
}

/// The last cursor report. It does not wait for DA1, since some terminals answer other queries as DA1.
fn position_after(turn: &mut Turn<'_>, query: &str) -> Result<Option<Position>> {
    let mut deadline = Deadline::after(TIMEOUT);
    turn.write(format!("{PREPARE}{query}{}", Query::CursorPosition).as_bytes(), deadline)?;
    let mut parser = Parser::new();
    parser.expect_cursor_reports(usize::MAX);
    let mut found = None;
    let mut buffer = [0; 4096];
    while !deadline.has_passed() && !turn.is_interrupted() {
        let count = turn.read(&mut buffer, deadline.remaining())?;
        parser.feed(&buffer[..count], |event| {
            if let Event::Reply(Reply::CursorPosition(position), _) = event {
                found = Some(position);
                deadline = Deadline::after(QUIET);
            }
        });
    }
    Ok(found)
}

/// The file is edited as text, so that it keeps its layout of one exchange on each line.
fn add_to_fixture(path: &Path, findings: &[Finding]) -> Result {
    const LIST: &str = "  \"exchanges\": [\n";
    const MARK: &str = "  \"surveyed\": true,\n";
    let mut text = std::fs::read_to_string(path)?.replace(MARK, "");
    let fixture: Value = serde_json::from_str(&text)?;
    let (Some(exchanges), true) = (fixture["exchanges"].as_array(), text.contains(LIST)) else {
        return Err(format!("{} is not as `termcap record` writes it", path.display()).into());
    };
    let mut added = String::new();
    for Finding { query, harm, .. } in findings {
        let query = Value::from(query.to_string());
        let earlier = exchanges.iter().find(|exchange| exchange["query"] == query);
        let harms = ["prints", "moves_cursor", "leaves_mark"];
        if earlier.is_some_and(|it| harms.iter().any(|&key| !it[key].is_null())) {
            continue;
        }
        let harm = match harm {
            Harm::Prints(cells) => format!("\"prints\": {cells}"),
            Harm::MovesCursor => "\"moves_cursor\": true".into(),
            Harm::Swallows => "\"leaves_mark\": true".into(),
        };
        let start = format!("{{\"query\": {query}, ");
        match earlier {
            Some(_) => text = text.replace(&start, &format!("{start}{harm}, ")),
            None => added += &format!("    {start}\"reply\": \"\", {harm}}},\n"),
        }
    }
    Ok(std::fs::write(path, text.replace(LIST, &format!("{MARK}{LIST}{added}")))?)
}
