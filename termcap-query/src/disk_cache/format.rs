//! The bytes of a cache entry.
//!
//! There is one line for each of these: the format; the environment variables; the window; how the
//! probe ended; what it was told to find out; what was asked; the widths; the pace of the last probes;
//! and the pid of tmux's client. The replies follow as they came, and then a checksum.

use std::time::Duration;

use termcap_db::{Feature, Question, Questions, Sample, Widths};
use termcap_parse::Size;

use super::{CacheEntry, Ending, Pace, Scope};
use crate::Window;

/// The lines before the replies.
const LINES: usize = 9;

impl CacheEntry {
    pub fn to_bytes(&self) -> Vec<u8> {
        let lines: [String; LINES] = [
            head(),
            self.variables.clone(),
            write_window(self.window),
            write_ending(self.ending),
            write_scope(self.tried),
            write_questions(self.asked),
            write_widths(self.widths),
            self.pace.to_string(),
            self.client.map(|pid| pid.to_string()).unwrap_or_default(),
        ];
        let mut bytes = Vec::new();
        for line in lines {
            bytes.extend(line.as_bytes());
            bytes.push(b'\n');
        }
        bytes.extend(&self.replies);
        bytes.extend(checksum(&bytes));
        bytes
    }

    /// `None` unless `bytes` are a whole entry in this release's format.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (body, sum) = bytes.split_last_chunk()?;
        if checksum(body) != *sum && !cfg!(fuzzing) {
            return None;
        }
        let mut lines = body.splitn(LINES + 1, |&byte| byte == b'\n');
        let mut line = || std::str::from_utf8(lines.next()?).ok();
        if line()? != head() {
            return None;
        }
        Some(Self {
            variables: line()?.into(),
            window: read_window(line()?)?,
            ending: read_ending(line()?)?,
            tried: read_scope(line()?),
            asked: read_questions(line()?),
            widths: read_widths(line()?),
            pace: Pace::read(line()?)?,
            client: line()?.parse().ok(),
            replies: lines.next()?.into(),
        })
    }
}

/// An entry that was written before a question, a feature or a sample was added has not asked about it.
fn head() -> String {
    format!("termcap cache 3 {} {} {}", Question::ALL.len(), Feature::ALL.len(), Sample::ALL.len())
}

fn write_window(window: Window) -> String {
    let sides = |size: Option<Size>| match size {
        Some(Size { width, height }) => format!("{width} {height}"),
        None => "0 0".into(),
    };
    format!("{} {}", sides(window.cells), sides(window.pixels))
}

fn read_window(line: &str) -> Option<Window> {
    let mut words = line.split(' ');
    let mut side = || words.next()?.parse().ok();
    Some(Window::new(side()?, side()?).with_pixels(side()?, side()?))
}

fn write_ending(ending: Ending) -> String {
    match ending {
        Ending::Complete(scope) => format!("complete {}", write_scope(scope)),
        Ending::Partial => "partial ".into(),
        Ending::Silence(length) => {
            format!("silence {}", u64::try_from(length.as_millis()).unwrap_or(u64::MAX))
        }
    }
}

fn read_ending(line: &str) -> Option<Ending> {
    match line.split_once(' ')? {
        ("complete", scope) => Some(Ending::Complete(read_scope(scope))),
        ("partial", _) => Some(Ending::Partial),
        ("silence", millis) => Some(Ending::Silence(Duration::from_millis(millis.parse().ok()?))),
        _ => None,
    }
}

fn write_scope(scope: Scope) -> String {
    let features = if scope.has_features { "features " } else { "" };
    format!("{features}{}", write_questions(scope.questions))
}

fn read_scope(line: &str) -> Scope {
    Scope { questions: read_questions(line), has_features: line.starts_with("features ") }
}

fn write_questions(questions: Questions) -> String {
    let mut line = String::new();
    for question in Question::ALL.iter().filter(|&&question| questions.has(question)) {
        line += question.name();
        line += " ";
    }
    line
}

fn read_questions(line: &str) -> Questions {
    Questions::those(|question| line.split(' ').any(|word| word == question.name()))
}

/// A digit for each sample, or a dash if it was not measured.
fn write_widths(widths: Widths) -> String {
    let digit = |&sample| widths.get(sample).map_or('-', |cells| char::from(b'0' + cells));
    Sample::ALL.iter().map(digit).collect()
}

fn read_widths(line: &str) -> Widths {
    let mut widths = Widths::default();
    for (&sample, digit) in Sample::ALL.iter().zip(line.bytes()) {
        if digit.is_ascii_digit() {
            widths = widths.with(&[(sample, digit - b'0')]);
        }
    }
    widths
}

/// FNV-1a.
fn checksum(bytes: &[u8]) -> [u8; 8] {
    let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_entry_in_another_format_is_ignored() {
        let bytes = CacheEntry::default().to_bytes();
        let rest = &bytes[head().len()..bytes.len() - 8];
        let with_head = |head: &str| {
            let body = [head.as_bytes(), rest].concat();
            CacheEntry::from_bytes(&[&body[..], &checksum(&body)].concat())
        };
        assert!(with_head(&head()).is_some());
        assert_eq!(with_head(&head().replacen('3', "4", 1)), None);
        // A later release may know more samples.
        assert_eq!(with_head(&(head() + "0")), None);
    }

    #[test]
    fn an_entry_reads_back_as_it_was_written() {
        let questions = Questions::of(&[Question::Version, Question::Widths]);
        let scope = Scope { questions, has_features: true };
        let silence = Ending::Silence(Duration::from_millis(500));
        for ending in [Ending::Complete(scope), Ending::Partial, silence] {
            let entry = CacheEntry {
                variables: "\"xterm\" xterm 379".into(),
                window: Window::new(80, 24).with_pixels(640, 384),
                ending,
                tried: Scope { has_features: false, ..scope },
                pace: Pace::default().after(Duration::ZERO, Some(Duration::from_millis(30))),
                asked: Questions::of(&[Question::Model]),
                widths: Widths::default().with(&[(Sample::Flag, 2)]),
                client: Some(77),
                replies: b"\x1bP>|a\nb\x1b\\".into(),
            };
            assert_eq!(CacheEntry::from_bytes(&entry.to_bytes()), Some(entry));
        }
    }
}
