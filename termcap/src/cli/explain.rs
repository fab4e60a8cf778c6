//! `termcap explain`: the evidence behind the facts.

use termcap_db::{Row, Support};
use termcap_parse::{Query, Reply};

use super::names::Subject;
use super::page::{BOLD, DIM, PLAIN, Page, Span};
use super::report::advice;
use super::transcript::Transcript;
use crate::evidence::Identity;
use crate::evidence::topic;
use crate::machine::{Ask, Reason};
use crate::{Feature, Features, Probe, Question, Release, Source};

const LABEL_WIDTH: usize = 23;

pub(super) fn render(
    probe: Probe,
    transcript: Transcript,
    subject: Option<Subject>,
    mut page: Page,
) -> String {
    let identity = Identity::of(&probe.setup, &probe.evidence);
    let (env, need) = (probe.setup.env.clone(), probe.setup.need);
    let unasked =
        Question::ALL.iter().copied().filter(|&question| !probe.evidence.asked.has(question));
    let withheld: Vec<_> =
        unasked.map(|question| (question, probe.reason_against(question))).collect();
    let profile = probe.finish();
    page.indent(LABEL_WIDTH);

    page.heading("Findings");
    let shown = |one: &Subject| {
        subject.map_or(
            one.text(&profile).value().is_some()
                && !matches!(one, Subject::Features | Subject::Status),
            |asked| asked == *one,
        )
    };
    for one in Subject::all().filter(shown) {
        let fact = one.text(&profile);
        let why = if fact.source() == Source::None {
            "No reply, table entry or variable tells."
        } else {
            fact.source().summary()
        };
        page.row(label(&page, one.name()), [page.span(&fact, BOLD), page.span(why, DIM)], 2);
    }
    page.paragraph(
        label(&page, "probe"),
        &format!("{} {}", profile.status(), advice(profile.status())),
        PLAIN,
    );

    traffic(&transcript, &mut page);
    if profile.rounds() > 0 {
        withholdings(&withheld, &mut page);
    }

    page.heading("Variables");
    for (name, value) in env.iter() {
        page.row(label(&page, name), [page.span(visible(value.as_bytes()), PLAIN)], 1);
    }
    page.paragraph(Span::default(), "Where only presence counts, the value shows as 1.", DIM);

    page.heading("Table");
    match identity.row {
        Some(row) => table(row, identity.release, need.features, &mut page),
        None => page.paragraph(label(&page, "row"), "None applies.", PLAIN),
    }
    page.finish()
}

fn label(page: &Page, text: impl std::fmt::Display) -> Span {
    page.span(format!("  {text}"), PLAIN)
}

fn traffic(transcript: &Transcript, page: &mut Page) {
    for (index, write) in transcript.writes.iter().enumerate() {
        let title = if write.exchanges.is_empty() {
            "Erasing what was printed".into()
        } else {
            format!("Round {}", index + 1)
        };
        page.heading(&format!("{title}: {} bytes", write.bytes.len()));
        let sequences: Vec<_> = write
            .bytes
            .chunk_by(|_, &next| next != 0x1b)
            .map(|bytes| page.span(visible(bytes), DIM))
            .collect();
        page.row(label(page, "sent"), sequences, 0);
        for exchange in &write.exchanges {
            let mut items = vec![
                page.span(visible(exchange.ask.to_string().as_bytes()), DIM),
                page.span(page.glyph("→", "->"), DIM),
            ];
            for (reply, raw) in &exchange.replies {
                items.extend([page.span(visible(raw), PLAIN), page.span(decoded(reply), BOLD)]);
            }
            items.extend(exchange.replies.is_empty().then(|| page.span("no reply", DIM)));
            items.extend(exchange.late.then(|| page.span("(late)", DIM)));
            page.row(label(page, topic(&exchange.ask)), items, 1);
        }
    }
    if transcript.strays > 0 {
        page.paragraph(
            label(page, "stray replies"),
            &format!("{} broken or unasked for, and dropped", transcript.strays),
            PLAIN,
        );
    }
    if let Some(line) = &transcript.tmux {
        page.row(label(page, "tmux says"), [page.span(visible(line.as_bytes()), PLAIN)], 1);
    }
}

fn topic(ask: &Ask) -> String {
    match ask.query() {
        Query::Mode(mode) => format!("mode {}", mode.0),
        Query::Capability(name) => format!("terminfo {name}"),
        query => topic::of_query(query).map_or("attributes (DA1)", Question::name).into(),
    }
}

fn decoded(reply: &Reply) -> String {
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

fn withholdings(withheld: &[(Question, Option<Reason>)], page: &mut Page) {
    page.heading("Not asked");
    for &(question, reason) in withheld {
        let why = match reason {
            Some(Reason::NotNeeded) => "Nothing that was requested needs it.",
            Some(Reason::AlreadyKnown) => "The answer is known without it.",
            Some(Reason::Mishandled) => "The table says that this terminal mishandles it.",
            Some(Reason::Stranger) => "It is risky, and the terminal never said who it is.",
            Some(Reason::NoEvidence) => "Nothing shows that the terminal would understand it.",
            Some(Reason::Multiplexer) => "A multiplexer could print it or make it a title.",
            Some(Reason::NoGuard) => "Without cursor reports, stray text could not be erased.",
            None => "There was no time left, or no room on the line to guard it.",
        };
        page.paragraph(
            label(page, question),
            why,
            if reason == Some(Reason::NotNeeded) { DIM } else { PLAIN },
        );
    }
}

fn table(row: &Row, release: Release, features: Features, page: &mut Page) {
    let version = match release {
        Release::Exactly(version) => format!("version {version}"),
        Release::AtLeast(version) => format!("version {version} or later"),
        _ => "version unknown".into(),
    };
    page.paragraph(label(page, "row"), &format!("{}, {version}", row.id()), PLAIN);
    for (feature, support) in
        features.iter().filter_map(|feature: Feature| Some((feature, row.support(feature)?)))
    {
        let history = match support {
            Support::Always => "always".into(),
            Support::Never => "never".into(),
            Support::Since(version) => format!("since {version}"),
            Support::By(version) => format!("in {version} and perhaps before"),
            Support::NotBefore(version) => format!("not before {version}"),
            _ => "off by default".to_string(),
        };
        page.paragraph(label(page, feature), &history, PLAIN);
    }
    page.paragraph(label(page, "sources"), &row.sources().join("; "), DIM);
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
