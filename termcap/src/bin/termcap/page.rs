//! Labelled rows that wrap to the window, in whatever colours and characters it has.

use anstyle::{Ansi256Color, AnsiColor, Color, RgbColor, Style};

use termcap::{ColorDepth, Options, Profile, Rgb, Theme};

pub(crate) const PLAIN: Style = Style::new();
pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();

const DEFAULT_WIDTH: usize = 80;
const DEFAULT_HEIGHT: usize = 24;
const MAX_WIDTH: usize = 100;

/// With less room than this beside the labels, they get lines of their own.
const MIN_BODY_WIDTH: usize = 22;

/// A colour by its purpose.
#[derive(Clone, Copy)]
pub(crate) enum Tone {
    Heading,
    Good,
    Bad,
    Warning,
}

/// Text that stays on one line if it can.
#[derive(Clone, Default)]
pub(crate) struct Span(Vec<(String, Style)>);

impl Span {
    fn width(&self) -> usize {
        self.0.iter().map(|(text, _)| text.chars().count()).sum()
    }
}

impl std::ops::Add for Span {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

#[derive(Clone)]
pub(crate) struct Page {
    /// The terminal, or pipe, that the page goes to.
    target: Profile,
    width: usize,
    indent: usize,
    text: String,
    column: usize,
}

impl Page {
    /// `probed` is a profile of this very terminal, which knows its depth better than the environment.
    pub(crate) fn for_stdout(probed: Option<&Profile>) -> Self {
        let stdout = Options::new().without_probe().detect();
        let target = match probed {
            Some(probed) if probed.tty().is_yes() && stdout.tty().is_yes() => probed.clone(),
            _ => stdout,
        };
        // Filling the last column would make some terminals wrap.
        let width =
            target.columns().value().map_or(DEFAULT_WIDTH, usize::from).clamp(2, MAX_WIDTH) - 1;
        Self { target, width, indent: 0, text: String::new(), column: 0 }
    }

    pub(crate) fn depth(&self) -> ColorDepth {
        self.target.color_level()
    }

    /// The room beside the labels.
    pub(crate) fn body_width(&self) -> usize {
        self.width - self.margin()
    }

    /// The first, or in a locale that is not UTF-8 the second.
    pub(crate) fn glyph(&self, unicode: &'static str, ascii: &'static str) -> &'static str {
        let is_utf8 = self.target.charset().value().is_some_and(|charset| charset == "UTF-8");
        if is_utf8 && !self.target.unicode().is_no() { unicode } else { ascii }
    }

    pub(crate) fn span(&self, text: impl ToString, style: Style) -> Span {
        // Not every terminal dims.
        let grey = if style == DIM { self.shade(245, 242) } else { None };
        Span(vec![(text.to_string(), self.target.fit_style(grey.unwrap_or(style)))])
    }

    /// The basic colours are not made bold, which many terminals show too bright for a white page.
    pub(crate) fn tone(&self, tone: Tone) -> Style {
        let (on_dark, on_light, basic) = match tone {
            Tone::Heading => (75, 25, AnsiColor::Cyan),
            Tone::Good => (78, 28, AnsiColor::Green),
            Tone::Bad => (210, 124, AnsiColor::Red),
            Tone::Warning => (215, 130, AnsiColor::Magenta),
        };
        self.shade(on_dark, on_light).map_or(basic.on_default(), Style::bold)
    }

    /// One of two palette entries, if the terminal has them and its theme is known. Where that cannot
    /// be read on this very background, it is the nearest colour that can.
    fn shade(&self, on_dark: u8, on_light: u8) -> Option<Style> {
        if self.depth() < ColorDepth::Ansi256 {
            return None;
        }
        let is_dark = self.target.theme().value()? == Theme::Dark;
        let entry = Ansi256Color(if is_dark { on_dark } else { on_light });
        let RgbColor(red, green, blue) = anstyle_lossy::xterm_to_rgb(entry, Default::default());
        let usual = Rgb::new(red, green, blue);
        let readable = self.target.readable(usual);
        Some(if readable == usual {
            entry.on_default()
        } else {
            Color::from(readable).on_default()
        })
    }

    /// Whether the page, the command above it and a prompt below it can be seen at once.
    pub(crate) fn fits_on_screen(&self) -> bool {
        self.text.lines().count() + 2
            <= self.target.rows().value().map_or(DEFAULT_HEIGHT, usize::from)
    }

    /// Sets the column at which the rows' items begin.
    pub(crate) fn indent(&mut self, indent: usize) {
        self.indent = indent;
    }

    pub(crate) fn gap(&mut self) {
        if !self.text.is_empty() {
            self.end_line();
        }
    }

    pub(crate) fn heading(&mut self, title: &str) {
        self.gap();
        let indent = std::mem::take(&mut self.indent);
        self.paragraph(Span::default(), title, self.tone(Tone::Heading));
        self.indent = indent;
    }

    /// A line may break between any two of them.
    pub(crate) fn words(&self, text: &str, style: Style) -> Vec<Span> {
        text.split_whitespace().map(|word| self.span(word, style)).collect()
    }

    pub(crate) fn paragraph(&mut self, label: Span, text: &str, style: Style) {
        self.row(label, self.words(text, style), 1);
    }

    /// A label, then `items` with `spacing` cells between them. Without items there is no row.
    pub(crate) fn row(
        &mut self,
        label: Span,
        items: impl IntoIterator<Item = Span>,
        spacing: usize,
    ) {
        self.grid(label, items, spacing, 1);
    }

    /// As [`row`](Self::row), but each item starts at a multiple of `pitch` from the margin.
    pub(crate) fn grid(
        &mut self,
        label: Span,
        items: impl IntoIterator<Item = Span>,
        spacing: usize,
        pitch: usize,
    ) {
        let margin = self.margin();
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return };
        let least_width = pitch.saturating_sub(spacing);
        self.put(label);
        let is_label_too_long = self.column >= margin && self.column > 0;
        if is_label_too_long {
            self.end_line();
        }
        self.pad_to(margin);
        self.put(first);
        for item in items {
            let from_margin = (self.column + spacing).saturating_sub(margin);
            let mut start = margin + from_margin.next_multiple_of(pitch);
            if start > margin && start + item.width().max(least_width) > self.width {
                self.end_line();
                start = margin;
            }
            self.pad_to(start);
            self.put(item);
        }
        self.end_line();
    }

    pub(crate) fn finish(self) -> String {
        self.text
    }

    fn margin(&self) -> usize {
        if self.indent + MIN_BODY_WIDTH <= self.width {
            self.indent
        } else {
            self.indent.min(2).min(self.width - 1)
        }
    }

    /// Breaks a span that is wider than the page wherever it must.
    fn put(&mut self, span: Span) {
        for (text, style) in span.0 {
            let mut rest = &text.chars().collect::<Vec<_>>()[..];
            while !rest.is_empty() {
                if self.column >= self.width {
                    self.end_line();
                    self.pad_to(self.margin());
                }
                let (piece, later) = rest.split_at(rest.len().min(self.width - self.column));
                self.text += &format!("{style}{}{style:#}", String::from_iter(piece));
                self.column += piece.len();
                rest = later;
            }
        }
    }

    fn pad_to(&mut self, column: usize) {
        self.text.extend(std::iter::repeat_n(' ', column.saturating_sub(self.column)));
        self.column = self.column.max(column);
    }

    fn end_line(&mut self) {
        self.text.push('\n');
        self.column = 0;
    }
}
