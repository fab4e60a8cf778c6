//! What one probe learned, in the form in which a later process finds it.
//!
//! A cache entry has one line for each of these: the format; the environment variables that name the
//! terminal; the window; the needs that it answers; what its last probe needed; what was asked; the
//! widths; how long a silent terminal was waited for; the pace of the last probes; and the pid of
//! tmux's client. The replies follow as they came, and then a checksum. Any other file is ignored.

use std::fmt::Write;
use std::time::Duration;

use termcap_db::{Feature, Features, Question, Questions, Sample, Widths};
use termcap_parse::{Event, Parser, Reply, Size};

use super::pace::Pace;
use crate::evidence::{Evidence, queries::Spec};
use crate::machine::Log;
use crate::profile::Need;
use crate::setup::Setup;

/// How long an entry is used. dtach and its like can put another terminal behind the same pty.
const FRESH: Duration = Duration::from_secs(60 * 60);

/// How long silence is believed, since it may have been only a slow link.
const SILENCE_FRESH: Duration = Duration::from_secs(5 * 60);

/// The lines before the replies.
const LINES: usize = 10;

/// Stands for the needs that an entry answers, if its probe could not ask everything.
const PARTIAL: &str = "partial";

const SIZES: Questions = Questions::of(&[Question::Size, Question::PixelSize]);

/// What can change under one terminal, and so is asked whenever asking is possible.
const CHANGING: Questions = SIZES.union(Questions::of(&[
    Question::Cursor,
    Question::Theme,
    Question::Foreground,
    Question::Background,
    Question::CursorColor,
    Question::Palette,
]));

#[derive(Clone, Debug)]
pub(crate) struct CacheEntry {
    /// The needs that it answers in full, apart from what can change. `None` if its probe lacked the
    /// time or the room to ask everything.
    covered: Option<Need>,
    /// What its last probe needed.
    tried: Need,
    asked: Questions,
    widths: Widths,
    /// If the terminal said nothing, how long it is known to stay silent. One silence proves nothing,
    /// since a web terminal may start its shell before the browser connects, so the first is kept as 0.
    silence: Option<Duration>,
    pace: Pace,
    /// The pid of tmux's client, if tmux was asked.
    client: Option<u32>,
    replies: Vec<u8>,
    same_window: bool,
    age: Duration,
}

/// How the probe that makes an entry ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Complete,
    Partial,
    /// Nothing came, and the terminal is known to stay silent for so long.
    Silence(Duration),
}

impl CacheEntry {
    /// `None` unless `bytes` are a whole entry, fresh, and made under the same variables.
    pub(crate) fn read(bytes: &[u8], age: Duration, setup: &Setup) -> Option<Self> {
        let (body, sum) = bytes.split_last_chunk()?;
        let mut lines = body.splitn(LINES + 1, |&byte| byte == b'\n');
        let mut line = || std::str::from_utf8(lines.next()?).ok();
        if (checksum(body) != *sum && !cfg!(fuzzing))
            || line()? != head()
            || line()? != naming(setup)
        {
            return None;
        }
        let same_window = line()? == window(setup);
        let covered = Some(line()?).filter(|&line| line != PARTIAL).map(need);
        let tried = need(line()?);
        let asked = questions(line()?);
        let measured =
            Sample::ALL.iter().zip(line()?.bytes()).filter(|(_, digit)| digit.is_ascii_digit());
        let widths = measured
            .fold(Widths::default(), |all, (&sample, digit)| all.with(&[(sample, digit - b'0')]));
        let silence = line()?.parse().ok().map(Duration::from_millis);
        let pace = Pace::read(line()?)?;
        let client = line()?.parse().ok();
        let replies = lines.next()?.into();
        let entry = Self {
            covered,
            tried,
            asked,
            widths,
            silence,
            pace,
            client,
            replies,
            same_window,
            age,
        };
        (age <= if silence.is_some() { SILENCE_FRESH } else { FRESH }).then_some(entry)
    }

    /// The entry for a probe that has ended. `older` is one that its replies agreed with.
    pub(super) fn write(
        setup: &Setup,
        evidence: &Evidence,
        log: &Log,
        older: Option<&Self>,
        ending: Ending,
        round_trip: Option<Duration>,
    ) -> Vec<u8> {
        let mut covered = lasting(setup.need);
        let mut kept = Questions::default();
        let mut known = evidence.clone();
        if let Some(older) = older {
            covered |= older.covered.unwrap_or(covered);
            kept = older.lasting();
            // A run without colour leaves the theme for the programs that cannot ask.
            if !setup.asks_colors {
                kept = older.asked.without(CHANGING.without(Need::ANY_COLOR.questions));
            }
            kept = kept.without(evidence.asked);
            older.merge_into(&mut known, kept);
        }
        if !known.answered.has(Question::Widths) {
            covered -= Need::asking(&[Question::Widths]);
        }
        let mut text = format!("{}\n{}\n{}\n", head(), naming(setup), window(setup));
        match ending {
            Ending::Partial => _ = writeln!(text, "{PARTIAL}"),
            Ending::Complete | Ending::Silence(_) => write_need(&mut text, covered),
        }
        write_need(&mut text, setup.need);
        write_questions(&mut text, known.settled);
        let digit =
            |&sample| known.widths.get(sample).map_or('-', |cells| char::from(b'0' + cells));
        text.extend(Sample::ALL.iter().map(digit));
        text.push('\n');
        if let Ending::Silence(silence) = ending {
            _ = write!(text, "{}", u64::try_from(silence.as_millis()).unwrap_or(u64::MAX));
        }
        text.push('\n');
        let pace = match older {
            Some(older) => older.pace.after(older.age, round_trip),
            None => Pace::default().after(Duration::MAX, round_trip),
        };
        _ = writeln!(text, "{pace}");
        if let Some(pid) = evidence.outer.as_ref().and_then(|outer| outer.client_pid) {
            _ = write!(text, "{pid}");
        }
        text.push('\n');
        let mut bytes = text.into_bytes();
        let replies = log.exchanges().filter(|exchange| !exchange.request.is_cursor_query());
        replies
            .filter_map(|exchange| exchange.reply.as_deref())
            .for_each(|reply| bytes.extend(reply));
        older.iter().for_each(|older| older.each_reply(kept, &mut |_, raw| bytes.extend(raw)));
        bytes.extend(checksum(&bytes));
        bytes
    }

    /// The colours and the sizes were those of tmux's client, so they do not hold for another one.
    pub(super) fn on_client(&mut self, pid: u32) {
        if self.client.is_some_and(|own| own != pid) {
            self.asked = self.lasting();
        }
    }

    pub(super) fn is_silence(&self) -> bool {
        self.silence.is_some()
    }

    /// Whether the terminal has been silent for as long as it would be given now.
    pub(super) fn is_silent(&self, setup: &Setup) -> bool {
        let wait = setup.timeout.of_silence();
        self.silence.is_some_and(|silence| !silence.is_zero() && silence >= wait)
    }

    /// Whether nothing is left to ask. A window of another size may be another terminal's.
    pub(super) fn answers(&self, setup: &Setup) -> bool {
        let free = setup.window().cells.map_or(&[][..], |_| &[Question::Size]);
        let wanted = setup.need.questions.without(Questions::of(free));
        self.same_window
            && self.silence.is_none()
            && wanted.without(CHANGING) == wanted
            && self.covered.is_some_and(|covered| covered.covers(lasting(setup.need)))
    }

    /// Whether all that is needed was asked for so recently that a command does not ask again.
    pub(super) fn is_recent(&self, setup: &Setup) -> bool {
        let known = self.covered.map_or(self.tried, |covered| covered | self.tried);
        let need = Need { reach: known.reach, ..setup.need };
        self.age < self.pace.rest() && known.covers(need)
    }

    pub(super) fn is_partial(&self) -> bool {
        self.covered.is_none()
    }

    /// Whether `evidence` comes from the same terminal, and can be completed from this entry.
    pub(super) fn agrees(&self, evidence: &Evidence) -> bool {
        let mut own = Evidence::default();
        self.merge_into(&mut own, self.lasting());
        let identity = |it: &Evidence| (it.primary, it.secondary, it.name, it.version);
        self.silence.is_none() && !self.is_partial() && identity(&own) == identity(evidence)
    }

    /// The questions whose answers cannot change.
    pub(super) fn lasting(&self) -> Questions {
        self.asked.without(CHANGING)
    }

    /// All the questions whose answers may still hold.
    pub(super) fn all(&self) -> Questions {
        self.asked.without(if self.same_window { Questions::default() } else { SIZES })
    }

    /// Adds the answers to `questions` to `evidence`, where it has not asked them itself.
    pub(super) fn merge_into(&self, evidence: &mut Evidence, questions: Questions) {
        let new = questions.without(evidence.asked);
        let switched_on = evidence.switched_on;
        let sixel_area = evidence.sixel_area;
        evidence.asked = evidence.asked.union(new);
        evidence.settled = evidence.settled.union(new);
        self.each_reply(new, &mut |reply, _| evidence.on_reply(reply));
        if new.has(Question::Widths) {
            evidence.on_widths(self.widths);
        }
        // It changes with the window.
        evidence.sixel_area = sixel_area;
        // Programs switch the other modes all the time.
        evidence.switched_on = switched_on | (evidence.switched_on & Feature::GraphemeClusters);
    }

    /// DA1, and the replies to `questions`.
    fn each_reply(&self, questions: Questions, found: &mut dyn FnMut(&Reply, &[u8])) {
        Parser::new().feed(&self.replies, |event| {
            let Event::Reply(reply, raw) = event else { return };
            if Spec::of_reply(&reply).is_none_or(|(spec, _)| questions.has(spec.question)) {
                found(&reply, raw);
            }
        });
    }
}

/// `need`, with all that the same rounds can learn besides, since another process may want it.
pub(super) fn widened(setup: &Setup) -> Need {
    let features = if setup.need.features.is_empty() { Features::NONE } else { Features::ALL };
    let pixels = if setup.window().cells.is_some() { Need::PIXEL_SIZE } else { Need::IDENTITY };
    let need = setup.need | features | pixels | Need::IDENTITY;
    if setup.asks_colors { need | Need::THEME | Need::COLORS } else { need }
}

fn lasting(need: Need) -> Need {
    let questions = need.questions.without(CHANGING).without(Questions::of(&[Question::Model]));
    Need { questions, ..need.features.into() }
}

/// An entry that was written before a feature or a sample was added has not asked about it.
fn head() -> String {
    format!("termcap memory 2.2 {} {}", Feature::ALL.len(), Sample::ALL.len())
}

/// The environment variables that name the terminal, or change what it is asked.
fn naming(setup: &Setup) -> String {
    let env = &setup.env;
    let mut text = format!("{:?}", env.get("TERM").unwrap_or_default());
    for hint in &setup.hints {
        _ = write!(text, " {} {}", hint.row().id(), hint.version().as_deref().unwrap_or_default());
    }
    let depth = env.forced_depth().map_or("", |depth| depth.name());
    _ = write!(text, " {} {depth} {}", env.forbids_table(), env.forced() | env.suppressed());
    text
}

fn window(setup: &Setup) -> String {
    let sides = |size: Option<Size>| {
        size.map_or(String::new(), |size| format!("{}x{}", size.width, size.height))
    };
    format!("{} {}", sides(setup.window().cells), sides(setup.window().pixels))
}

fn need(line: &str) -> Need {
    let has_features = line.split(' ').any(|word| word == "features");
    let features = if has_features { Features::ALL } else { Features::NONE };
    Need { questions: questions(line), ..features.into() }
}

fn write_need(text: &mut String, need: Need) {
    if need.features == Features::ALL {
        text.push_str("features ");
    }
    write_questions(text, need.questions);
}

fn write_questions(text: &mut String, questions: Questions) {
    for question in Question::ALL.iter().filter(|&&one| questions.has(one)) {
        _ = write!(text, "{question} ");
    }
    text.push('\n');
}

fn questions(line: &str) -> Questions {
    Questions::those(|question| line.split(' ').any(|word| word == question.name()))
}

/// FNV-1a.
fn checksum(bytes: &[u8]) -> [u8; 8] {
    let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A new question would otherwise be cached for an hour, whether or not its answer lasts.
    #[test]
    fn every_question_is_known_to_change_or_to_last() {
        use Question::*;
        let lasting = [
            Version,
            Model,
            Modes,
            KittyKeyboard,
            KittyGraphics,
            Terminfo,
            Settings,
            SixelLimits,
            ModifyOtherKeys,
            Permissions,
            Notifications,
            Widths,
        ];
        for question in Question::ALL {
            assert_ne!(CHANGING.has(*question), lasting.contains(question), "{question}");
        }
    }
}
