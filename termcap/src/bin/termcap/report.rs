//! The report: one screen, grouped for reading.

use std::fmt::Display;

use anstyle::{Ansi256Color, Color, RgbColor, Style};

use crate::page::{BOLD, DIM, PLAIN, Page, Span, Tone};
use termcap::{
    Clipboard, ColorDepth, Fact, Features, ImageProtocol, Profile, Release, Rgb, Source, Status,
};

const LABEL_WIDTH: usize = 11;
const SPACING: usize = 3;

pub(crate) fn render(profile: &Profile, mut page: Page) -> String {
    page.indent(LABEL_WIDTH);
    identity(profile, &mut page);
    colors(profile, &mut page);
    sizes(profile, &mut page);
    page.gap();
    // Columns read better, but take more lines.
    let column = Features::ALL.iter().map(|feature| feature.name().len()).max().unwrap_or(0) + 2;
    let [in_columns, flowing] = [column, 1].map(|pitch| {
        let mut page = page.clone();
        features(profile, &mut page, pitch);
        page.gap();
        probe(profile, &mut page);
        page
    });
    if in_columns.fits_on_screen() { in_columns } else { flowing }.finish()
}

fn row(page: &mut Page, label: &str, items: impl IntoIterator<Item = Span>) {
    page.row(page.span(label, page.tone(Tone::Heading)), items, SPACING);
}

/// The value between `before` and `after`, then its source. Nothing if it is unknown.
fn known(page: &Page, before: &str, fact: Fact<impl Display>, after: &str) -> Option<Span> {
    let source = page.span(format!(" ({})", fact.source()), DIM);
    Some(
        page.span(before, PLAIN)
            + page.span(fact.value()?, BOLD)
            + page.span(after, PLAIN)
            + source,
    )
}

/// As [`known`], but says so if it is unknown.
fn fact(page: &Page, before: &str, fact: Fact<impl Display>, after: &str) -> Span {
    known(page, before, fact, after)
        .unwrap_or_else(|| page.span(format!("{before}unknown{after}"), DIM))
}

fn identity(profile: &Profile, page: &mut Page) {
    // `7006` means more to a reader as 0.70.6.
    let version = profile.version().value().map(|version| match profile.release() {
        Release::Exactly(read) if version.bytes().all(|byte| byte.is_ascii_digit()) => {
            read.to_string()
        }
        _ => version.to_string(),
    });
    let titled = |name, version: Option<String>| {
        version.map_or_else(|| format!("{name}"), |version| format!("{name} {version}"))
    };
    let outer_version = profile.outer_version().value().map(|version| version.to_string());
    let notes = [
        (profile.multiplexer().value().is_some(), "multiplexer"),
        (profile.ssh().is_yes(), "over ssh"),
        (profile.ci().is_yes(), "in CI"),
    ];
    let items = [
        Some(fact(page, "", profile.terminal().map(|name| titled(name, version)), "")),
        known(
            page,
            "inside ",
            profile.outer_terminal().map(|name| titled(name, outer_version)),
            "",
        ),
        profile.backend().value().map(|backend| page.span(format!("{backend} backend"), PLAIN)),
        profile.charset().value().map(|charset| page.span(charset, PLAIN)),
    ];
    let notes: Vec<_> = notes
        .into_iter()
        .filter(|(applies, _)| *applies)
        .map(|(_, note)| page.span(note, PLAIN))
        .collect();
    row(page, "Terminal", items.into_iter().flatten().chain(notes));
}

fn colors(profile: &Profile, page: &mut Page) {
    let use_color = profile.use_color();
    let items = [
        Some(fact(page, "depth ", profile.color_depth(), "")),
        Some(fact(page, "theme ", profile.theme(), "")),
        if use_color.is_no() { known(page, "colour ", use_color.map(|_| "off"), "") } else { None },
    ];
    row(page, "Colour", items.into_iter().flatten());

    let named = [
        ("text", profile.foreground()),
        ("background", profile.background()),
        ("cursor", profile.cursor_color()),
    ];
    let swatches: Vec<_> = named
        .into_iter()
        .filter_map(|(name, color)| Some(swatch(page, name, color.value()?)))
        .collect();
    page.row(Span::default(), swatches, 2);
    if let Some(palette) = profile.palette().value() {
        let entries: Vec<_> =
            palette.iter().flatten().map(|color| page.span(color, PLAIN)).collect();
        page.row(Span::default(), entries, 1);
    }
    if page.depth() > ColorDepth::None && profile.color_depth().value() > Some(ColorDepth::None) {
        page.row(Span::default(), samples(profile, page), 1);
    }
}

fn patch(page: &Page, cells: usize, color: impl Into<Color>) -> Span {
    page.span(" ".repeat(cells), Style::new().bg_color(Some(color.into())))
}

/// It is framed, since the background's would otherwise be invisible.
fn swatch(page: &Page, name: &str, color: Rgb) -> Span {
    let label = page.span(format!("{name} "), PLAIN) + page.span(color, BOLD);
    if page.depth() < ColorDepth::Ansi256 {
        return label;
    }
    label
        + page.span(page.glyph("▕", "["), DIM)
        + patch(page, 2, color)
        + page.span(page.glyph("▏", "]"), DIM)
}

/// The ANSI colours, and a rainbow that shows by its smoothness how deep the colour is.
fn samples(profile: &Profile, page: &Page) -> Vec<Span> {
    let cells = if page.body_width() >= 56 { 2 } else { 1 };
    let ansi = (0..=u8::MAX).map_while(|index| Ansi256Color(index).into_ansi());
    let mut samples =
        vec![ansi.fold(Span::default(), |strip, color| strip + patch(page, cells, color))];
    let depth = page.depth().min(profile.color_depth().unwrap_or(ColorDepth::None));
    if depth >= ColorDepth::Ansi256 {
        let steps = (cells * 12).min(page.body_width());
        let channel = |step: usize, third: f32| {
            let turn = step as f32 / steps as f32 - third / 3.0;
            (140.0 + 100.0 * (turn * std::f32::consts::TAU).cos()) as u8
        };
        let hues = (0..steps)
            .map(|step| RgbColor(channel(step, 0.0), channel(step, 1.0), channel(step, 2.0)));
        samples.push(hues.fold(Span::default(), |strip, color| strip + patch(page, 1, color)));
    }
    samples
}

fn sizes(profile: &Profile, page: &mut Page) {
    let times = page.glyph("×", "x");
    let pair =
        |width: Fact<u16>, height: Fact<u16>| width.map(|width| format!("{width}{times}{height}"));
    let size = [
        fact(page, "window ", pair(profile.columns(), profile.rows()), ""),
        fact(
            page,
            "cell ",
            pair(profile.cell_width(), profile.cell_height()).map(|size| size + " px"),
            "",
        ),
    ];
    row(page, "Size", size);
    let registers = match (profile.image_protocol().value(), profile.sixel_registers().value()) {
        (Some(ImageProtocol::Sixel), Some(count)) => format!(", {count} colours"),
        _ => String::new(),
    };
    let clipboard = profile.clipboard().map(|tier| match tier {
        Clipboard::None => "none",
        Clipboard::Primary => "and primary",
        _ => "yes",
    });
    let media = [
        Some(fact(page, "images ", profile.image_protocol(), &registers)),
        known(page, "outer images ", profile.outer_image_protocol(), ""),
        Some(fact(page, "clipboard ", clipboard, "")),
    ];
    row(page, "Media", media.into_iter().flatten());

    // `termcap explain` has the other samples.
    let widths = [
        known(page, "joined emoji ", profile.joined_emoji_width(), ""),
        known(page, "ambiguous ", profile.ambiguous_width(), ""),
    ];
    row(page, "Widths", widths.into_iter().flatten());
}

fn features(profile: &Profile, page: &mut Page, pitch: usize) {
    let verdicts = [
        (Some(true), "yes", page.tone(Tone::Good), PLAIN),
        (Some(false), "no", page.tone(Tone::Bad), PLAIN),
        (None, "unknown", DIM, DIM),
    ];
    for (value, word, label_style, style) in verdicts {
        for &source in Source::ALL {
            let here = |&feature: &_| {
                let fact = profile.feature(feature);
                fact.value() == value && fact.source() == source
            };
            let names: Vec<_> = Features::ALL
                .iter()
                .filter(here)
                .map(|feature| page.span(feature, style))
                .collect();
            let label = match source {
                Source::None => page.span(word, label_style),
                _ => page.span(format!("{word:<4}"), label_style) + page.span(source, DIM),
            };
            page.grid(label, names, 2, pitch);
        }
    }
}

fn probe(profile: &Profile, page: &mut Page) {
    let status = profile.status();
    let style = page.tone(if status == Status::Complete { Tone::Good } else { Tone::Warning });
    let count = |number: usize, noun: &str| {
        format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
    };
    let mut items = vec![page.span(status, style)];
    if profile.rounds() > 0 {
        items.push(page.span(count(profile.rounds().into(), "round trip"), PLAIN));
        items.push(page.span(format!("{:.1} ms", profile.elapsed().as_secs_f64() * 1e3), PLAIN));
    }
    if profile.input_len() > 0 {
        items.push(page.span(count(profile.input_len(), "typed byte") + " read", PLAIN));
    }
    row(page, "Probe", items);
    page.paragraph(Span::default(), advice(status), PLAIN);
}

/// What happened, and what to do about it.
pub(crate) fn advice(status: Status) -> &'static str {
    match status {
        Status::Complete => "",
        Status::Partial => {
            "The terminal stopped answering before the end. If the link is slow, try --timeout 2000."
        }
        Status::Timeout => "Nothing answered in time. On a slow link, try --timeout 2000.",
        Status::NotATerminal => {
            "There is no terminal to ask. Run this in a terminal, without --stream; with ssh or docker, pass -t."
        }
        Status::Background => "Another job has the terminal. Run this in the foreground.",
        Status::InputPending => {
            "Typed input was waiting, and was left alone. Run this again without typing ahead."
        }
        Status::Unsupported => "This terminal cannot be asked. If TERM is wrong, correct it.",
        Status::Disabled => "Probing is off. Drop --no-probe, or unset TERMCAP_PROBE.",
        Status::Interrupted => "A signal cut the probe short. Run this again.",
        Status::Error => {
            "The terminal hung up or could not be opened. Check that it is still there."
        }
        Status::Shared => {
            "Another program is using the terminal, or may be about to; `termcap explain` names it. Behind a slow writer, pass --wait-for-input. Otherwise run this by itself first, and pass its findings on with `termcap env` or --remember."
        }
        _ => status.summary(),
    }
}
