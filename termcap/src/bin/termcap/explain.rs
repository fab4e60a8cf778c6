//! `termcap explain`: the evidence behind the facts.

use std::mem::discriminant;

use termcap::parse::{Event, Parser, Position, Query, Reply};
use termcap::{Clue, Features, Profile, Question, Reason, Release, Source, Trace};
use termcap_db::Entry;

use crate::names::Subject;
use crate::page::{BOLD, DIM, PLAIN, Page, Span};
use crate::report::advice;

const LABEL_WIDTH: usize = 23;

const TMUX_NOT_ASKED: &str = "tmux has not described its client, so what it forwards is unknown. \
    That takes --outer, the variable TMUX, and a tmux on the PATH that can talk to the server.";

pub(crate) fn render(trace: &Trace, subject: Option<Subject>, mut page: Page) -> String {
    let clues = trace.clues();
    page.indent(LABEL_WIDTH);

    findings(trace.profile(), &clues, subject, &mut page);

    let features = subject.map_or(Features::ALL, |one| one.feature().into_iter().collect());
    let rule = |wanted| {
        clues.iter().find_map(|clue| match *clue {
            Clue::Rule { question, name, explanation, .. } if question == wanted => {
                Some(format!("{explanation} (rule {name})"))
            }
            _ => None,
        })
    };
    let mut rounds = 0;
    for (at, &clue) in clues.iter().enumerate() {
        let is_first = at == 0 || discriminant(&clues[at - 1]) != discriminant(&clue);
        match clue {
            Clue::Sent(bytes) if matches!(clues.get(at + 1), Some(Clue::Exchange { .. })) => {
                rounds += 1;
                sent(&format!("Round {rounds}"), bytes, &mut page);
            }
            Clue::Sent(bytes) => sent("Erasing what was printed", bytes, &mut page),
            Clue::Exchange { query, question, reply, late, .. } => {
                let mut items = exchange(query, reply, &page);
                if late {
                    items.push(page.span("(late)", DIM));
                }
                page.row(label(&page, topic(query, question)), items, 1);
            }
            Clue::Strays(count) => {
                let text = format!("{count} broken, repeated or unasked for, and dropped");
                page.paragraph(label(&page, "stray replies"), &text, PLAIN);
            }
            Clue::Tmux(line) => quote("tmux says", line, &mut page),
            Clue::Withheld(question, reason) => {
                if is_first {
                    page.heading("Not asked");
                }
                let style = if reason == Reason::NotNeeded { DIM } else { PLAIN };
                let text =
                    format!("{} {}", reason.summary(), rule(Some(question)).unwrap_or_default());
                page.paragraph(label(&page, question), &text, style);
            }
            Clue::Disbelieved { question, name, explanation, .. } => {
                if is_first {
                    page.heading("Not believed");
                }
                page.paragraph(
                    label(&page, question),
                    &format!("{explanation} (rule {name})"),
                    PLAIN,
                );
            }
            Clue::Variable(name, value) => {
                if is_first {
                    page.heading("Environment variables (1 where only presence counts)");
                }
                quote(name, value, &mut page);
            }
            _ => {}
        }
    }
    page.heading("Terminal database");
    if let Some(text) = rule(None) {
        page.paragraph(label(&page, "identified"), &text, PLAIN);
    }
    let entry = clues.iter().find_map(|clue| match *clue {
        Clue::Row(id, release) => Entry::by_id(id).zip(Some(release)),
        _ => None,
    });
    match entry {
        Some((entry, release)) => describe_entry(entry, release, features, &mut page),
        None => page.paragraph(label(&page, "entry"), "None applies.", PLAIN),
    }
    page.finish()
}

fn findings(profile: &Profile, clues: &[Clue<'_>], subject: Option<Subject>, page: &mut Page) {
    page.heading("Findings");
    let is_shown = |one: &Subject| match (subject, one) {
        (Some(asked), _) => asked == *one,
        (None, Subject::Features | Subject::Status) => false,
        (None, _) => one.text(profile).value().is_some(),
    };
    for one in Subject::all().filter(is_shown) {
        let fact = one.text(profile);
        let why = match (one, fact.source()) {
            (Subject::Features | Subject::Status, _) => one.summary(),
            (_, Source::None) => {
                "No reply, database entry or environment variable gives this fact."
            }
            (_, source) => source.summary(),
        };
        finding(one.name(), &fact.to_string(), why, page);
    }
    let status = profile.status();
    finding("probe", status.name(), advice(status), page);
    for clue in clues {
        if let Clue::Conflict(conflict) = clue {
            page.paragraph(label(page, "cause"), &format!("{conflict}."), BOLD);
        }
    }
    if let Some(warning) = stray_output(clues) {
        page.paragraph(label(page, "stray output"), &warning, BOLD);
    }
    let is_in_tmux = profile.multiplexer().value().is_some_and(|id| id == "tmux");
    if is_in_tmux && !clues.iter().any(|clue| matches!(clue, Clue::Tmux(_))) {
        page.paragraph(label(page, "tmux"), TMUX_NOT_ASKED, PLAIN);
    }
}

/// The value, and then after a wider space the reason for it.
fn finding(name: &str, value: &str, why: &str, page: &mut Page) {
    let mut words = page.words(value, BOLD);
    if !why.is_empty() {
        words.push(Span::default());
        words.extend(page.words(why, DIM));
    }
    page.row(label(page, name), words, 1);
}

/// A warning, if the cursor was elsewhere at the end of a round than at the start of the probe. Only
/// a query that was sent without a guard can leave it so.
pub(crate) fn stray_output(clues: &[Clue<'_>]) -> Option<String> {
    let mut start = None;
    let rounds = clues.split(|clue| matches!(clue, Clue::Sent(_)));
    for round in rounds {
        let positions: Vec<_> = round.iter().filter_map(reported_position).collect();
        let (Some(&first), Some(&last)) = (positions.first(), positions.last()) else { continue };
        let start = *start.get_or_insert(first);
        if last != start {
            return Some(format!(
                "The cursor moved from row {}, column {} to row {}, column {}, so the terminal has \
                 printed a query or taken it for another command. Please report this, with the output of \
                 `termcap record`.",
                start.row, start.column, last.row, last.column
            ));
        }
    }
    None
}

fn reported_position(clue: &Clue<'_>) -> Option<Position> {
    let Clue::Exchange { query: Query::CursorPosition, reply, .. } = clue else { return None };
    match decode(reply).pop()? {
        (Reply::CursorPosition(position), _) => Some(position),
        _ => None,
    }
}

/// The replies in `bytes`, each with its own bytes.
fn decode(bytes: &[u8]) -> Vec<(Reply, Vec<u8>)> {
    let mut replies = Vec::new();
    let mut keep = |event: Event<'_>| {
        if let Event::Reply(reply, raw) = event {
            replies.push((reply, raw.into()));
        }
    };
    let mut parser = Parser::new();
    parser.expect_cursor_reports(1);
    parser.feed(bytes, &mut keep);
    parser.flush(&mut keep);
    replies
}

fn label(page: &Page, text: impl std::fmt::Display) -> Span {
    page.span(format!("  {text}"), PLAIN)
}

fn quote(name: &str, text: &str, page: &mut Page) {
    page.row(label(page, name), [page.span(visible(text.as_bytes()), PLAIN)], 1);
}

fn sent(title: &str, bytes: &[u8], page: &mut Page) {
    page.heading(&format!("{title}: {} bytes", bytes.len()));
    let sequences = bytes.chunk_by(|_, &next| next != 0x1b);
    let sequences: Vec<_> = sequences.map(|bytes| page.span(visible(bytes), DIM)).collect();
    page.row(label(page, "sent"), sequences, 0);
}

fn exchange(query: &Query, reply: &[u8], page: &Page) -> Vec<Span> {
    let asked = visible(query.to_string().as_bytes());
    let mut items = vec![page.span(asked, DIM), page.span(page.glyph("→", "->"), DIM)];
    if reply.is_empty() {
        items.push(page.span("no reply", DIM));
    }
    for (reply, raw) in decode(reply) {
        items.push(page.span(visible(&raw), PLAIN));
        items.push(page.span(meaning(&reply), BOLD));
    }
    items
}

fn topic(query: &Query, question: Option<Question>) -> String {
    match query {
        Query::Mode(mode) => format!("mode {}", mode.0),
        Query::Capability(name) => format!("terminfo {name}"),
        _ => question.map_or("attributes (DA1)", Question::name).into(),
    }
}

fn meaning(reply: &Reply) -> String {
    let text = match reply {
        Reply::PrimaryAttributes(da1) => {
            format!(
                "class {}, attributes {:?}",
                da1.class().unwrap_or(0),
                da1.attributes().map(|one| one.0).collect::<Vec<_>>()
            )
        }
        Reply::SecondaryAttributes(da2) => format!("model {}, version {}", da2.model, da2.version),
        Reply::Version(text) => format!("{} {}", text.name(), text.version().unwrap_or_default()),
        Reply::CursorPosition(at) => format!("row {}, column {}", at.row, at.column),
        Reply::Mode(_, state) if state.is_supported() => "supported".into(),
        Reply::Mode(..) => "not supported".into(),
        Reply::Theme(theme) => theme.to_string(),
        Reply::Color(_, color) => color.to_string(),
        Reply::CellSize(size) | Reply::TextAreaPixels(size) | Reply::TextAreaCells(size) => {
            format!("{} by {}", size.width, size.height)
        }
        Reply::KittyKeyboard(_) | Reply::ModifyOtherKeys(_) | Reply::KittyGraphics(_, Ok(())) => {
            "supported".into()
        }
        Reply::SixelRegisters(Some(count)) => format!("{count} registers"),
        Reply::Capabilities(found) => found
            .iter()
            .map(|one| format!("{}={} ", one.name, one.value.as_deref().unwrap_or("yes")))
            .collect(),
        Reply::KittyGraphics(_, Err(_))
        | Reply::SixelRegisters(None)
        | Reply::UnknownCapability(_)
        | Reply::Setting(None) => "refused".into(),
        // The rest are text already.
        _ => String::new(),
    };
    visible(text.trim_end().as_bytes())
}

fn describe_entry(entry: &Entry, release: Release, features: Features, page: &mut Page) {
    let version = match release {
        Release::Exactly(version) => format!("version {version}"),
        Release::AtLeast(version) => format!("version {version} or later"),
        _ => "version unknown".into(),
    };
    page.paragraph(label(page, "entry"), &format!("{}, {version}", entry.id()), PLAIN);
    for feature in features.iter() {
        if let Some(support) = entry.support(feature) {
            page.paragraph(label(page, feature), &support.to_string(), PLAIN);
        }
    }
    page.paragraph(label(page, "sources"), &entry.sources().join("; "), DIM);
}

/// Printable ASCII, with `\e` for ESC and hex for the rest.
fn visible(bytes: &[u8]) -> String {
    let spell = |&byte: &u8| match byte {
        0x1b => "\\e".into(),
        0x07 => "\\a".into(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    };
    bytes.iter().map(spell).collect()
}
