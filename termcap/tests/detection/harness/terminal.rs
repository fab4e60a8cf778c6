//! Answers as a fixture does, and keeps count of what that does to the screen.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde_json::{Value, json};
use termcap::{Options, Profile, Step, Window};

pub const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");

pub fn fixture_names() -> Vec<String> {
    let files = std::fs::read_dir(FIXTURES).unwrap().map(|entry| entry.unwrap().path());
    let mut names: Vec<String> =
        files.map(|path| path.file_stem().unwrap().to_str().unwrap().into()).collect();
    names.sort();
    names
}

#[derive(Clone)]
pub struct Terminal {
    pub fixture: Value,
    pub variables: BTreeMap<String, String>,
    /// Everything that was written to it.
    pub received: String,
    home: (u16, u16),
    cursor: (u16, u16),
    saved_cursor: (u16, u16),
    /// The cells with stray text in them.
    printed: BTreeSet<(u16, u16)>,
    /// The blank cells that have been inserted at the cursor, and not deleted again.
    inserted: u16,
    lasting_marks: Vec<String>,
}

impl Terminal {
    pub fn playing(name: &str) -> Self {
        let text = std::fs::read_to_string(format!("{FIXTURES}/{name}.json")).unwrap();
        let fixture: Value = serde_json::from_str(&text)
            .unwrap_or_else(|error| unreachable!("the fixture {name} is not JSON: {error}"));
        let variables = serde_json::from_value(fixture["variables"].clone()).unwrap();
        Self {
            fixture,
            variables,
            received: Default::default(),
            home: (3, 9),
            cursor: (3, 9),
            saved_cursor: (1, 1),
            printed: Default::default(),
            inserted: 0,
            lasting_marks: Default::default(),
        }
    }

    /// Adds variables, written `NAME=value` with spaces between.
    pub fn with(mut self, variables: &str) -> Self {
        let pairs = variables.split(' ').filter_map(|pair| pair.split_once('='));
        self.variables.extend(pairs.map(|(name, value)| (name.into(), value.into())));
        self
    }

    /// Drops every variable but `TERM`, as ssh does.
    pub fn over_ssh(mut self) -> Self {
        self.variables.retain(|name, _| name == "TERM");
        self
    }

    pub fn with_generic_term(self) -> Self {
        self.over_ssh().with("TERM=xterm-256color")
    }

    /// Changes the reply to `query`. In both, `^` stands for ESC.
    pub fn answering(mut self, query: &str, reply: &str) -> Self {
        let [query, reply] = [query, reply].map(|text| text.replace('^', "\x1b"));
        let exchanges = self.fixture["exchanges"].as_array_mut().unwrap();
        exchanges.retain(|exchange| exchange["query"] != query);
        exchanges.push(json!({"query": query, "reply": reply}));
        self
    }

    /// Gives it a name and a DA2 that are in no entry.
    pub fn renamed(self) -> Self {
        self.with_generic_term()
            .answering("^[>0q", "^P>|NewTerm 1.0^\\")
            .answering("^[>c", "^[>1;1;0c")
    }

    /// Has `text` move the cursor by so many cells.
    pub fn advancing(mut self, text: &str, cells: u16) -> Self {
        self.fixture["advances"][text] = cells.into();
        self
    }

    pub fn sized(mut self, columns: u16, rows: u16) -> Self {
        self.fixture["terminal"]["columns"] = columns.into();
        self.fixture["terminal"]["rows"] = rows.into();
        self
    }

    pub fn at(self, row: u16, column: u16) -> Self {
        Self { home: (row, column), cursor: (row, column), ..self }
    }

    pub fn size(&self) -> [u16; 4] {
        ["columns", "rows", "pixel_width", "pixel_height"]
            .map(|key| self.fixture["terminal"][key].as_u64().unwrap() as u16)
    }

    pub fn window(&self) -> Window {
        let [columns, rows, width, height] = self.size();
        Window::new(columns, rows).with_pixels(width, height)
    }

    pub fn options(&self) -> Options {
        Options::new().variables(&self.variables)
    }

    pub fn detect(&mut self) -> Profile {
        self.detect_with(self.options(), self.window(), |replies| replies)
    }

    /// `edit` may change each round's replies on their way.
    pub fn detect_with(
        &mut self,
        options: Options,
        window: Window,
        mut edit: impl FnMut(Vec<Vec<u8>>) -> Vec<Vec<u8>>,
    ) -> Profile {
        let mut probe = options.probe(window);
        let mut now = Duration::ZERO;
        let mut replies = Vec::new();
        loop {
            match probe.step(now) {
                Step::Send(bytes) => {
                    replies.splice(..0, edit(self.respond(bytes)).into_iter().rev()).for_each(drop)
                }
                Step::Wait(limit) => match replies.pop() {
                    Some(reply) => probe.feed(&reply),
                    None => now += limit,
                },
                Step::Done if replies.iter().all(Vec::is_empty) => return probe.finish(),
                Step::Done => {
                    unreachable!("left for the shell: {}", replies.concat().escape_ascii())
                }
            }
        }
    }

    /// The replies to `bytes`, one for each query, in the order in which they leave.
    pub fn respond(&mut self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let text = String::from_utf8_lossy(bytes);
        self.received += &text;
        let mut rest = &*text;
        let mut replies = Vec::new();
        while let Some(first) = rest.chars().next() {
            let exchanges = self.fixture["exchanges"].as_array().unwrap();
            let query = |exchange: &&Value| exchange["query"].as_str().unwrap().to_owned();
            let found = exchanges.iter().filter(|exchange| {
                rest.starts_with(&query(exchange)) && !query(exchange).starts_with("\x1b[9999")
            });
            let len = match found.min_by_key(|exchange| usize::MAX - query(exchange).len()).cloned()
            {
                Some(exchange) => {
                    replies.push((exchange["late"] == true, self.answer(&exchange)));
                    query(&&exchange).len()
                }
                None => {
                    let len = self.unlisted(rest).or_else(|| self.command(rest));
                    len.or_else(|| self.print(rest)).unwrap_or(first.len_utf8())
                }
            };
            rest = &rest[len..];
        }
        replies.sort_by_key(|(late, _)| *late);
        replies.into_iter().map(|(_, reply)| reply).filter(|reply| !reply.is_empty()).collect()
    }

    /// Everything that is not as it was before.
    pub fn marks(&self) -> Vec<String> {
        let printed = self
            .printed
            .first()
            .map(|cell| format!("{} cells printed from {cell:?}", self.printed.len()));
        let shifted = (self.inserted > 0).then(|| "the line was left shifted".into());
        let moved = (self.cursor != self.home).then(|| format!("cursor left at {:?}", self.cursor));
        self.lasting_marks.iter().cloned().chain(printed).chain(moved).chain(shifted).collect()
    }

    pub fn answers_da1(&self) -> bool {
        !self.clone().respond(b"\x1b[c").is_empty()
    }

    pub fn got(&self, text: &str) -> bool {
        self.received.contains(&text.replace('^', "\x1b"))
    }

    fn answer(&mut self, exchange: &Value) -> Vec<u8> {
        for _ in 0..exchange["prints"].as_u64().unwrap_or(0) {
            self.printed.insert(self.cursor);
            self.cursor.1 += 1;
        }
        if exchange["moves_cursor"] == true {
            self.lasting_marks.extend(
                (self.saved_cursor != self.cursor && exchange["resets_attributes"] == true)
                    .then(|| "the attributes were reset".into()),
            );
            self.cursor = self.saved_cursor;
        }
        if exchange["leaves_mark"] == true || (self.size()[0] > 0 && self.cursor.1 > self.size()[0])
        {
            self.lasting_marks.push(format!("{} left a mark", exchange["query"]));
        }
        match exchange["reply"].as_str().unwrap() {
            reply if exchange["query"] == "\x1b[6n" && !reply.is_empty() => {
                format!("\x1b[{};{}R", self.cursor.0, self.cursor.1).into()
            }
            reply => reply.chars().map(|c| c as u8).collect(),
        }
    }

    /// A query that the fixture does not list gets no reply, and does the harm that its kind does.
    fn unlisted(&mut self, text: &str) -> Option<usize> {
        let (len, like) = match text.as_bytes() {
            [0x1b, b'P', ..] => (text.find("\x1b\\")? + 2, "\x1bP+q524742\x1b\\"),
            [0x1b, b'[', b'?', _, _, _, _, b'$', b'p', ..] => (9, "\x1b[?2048$p"),
            _ => return None,
        };
        let exchanges = self.fixture["exchanges"].as_array().unwrap();
        let mut exchange = exchanges.iter().find(|exchange| exchange["query"] == like)?.clone();
        if exchange["prints"].as_u64() > Some(1) {
            exchange["prints"] = (len - 4).into();
        }
        self.answer(&exchange);
        Some(len)
    }

    /// Prints a text of the fixture's `advances`, which map texts to the cells that they take.
    fn print(&mut self, text: &str) -> Option<usize> {
        let advances = self.fixture["advances"].as_object()?;
        let (own, cells) = advances
            .iter()
            .filter(|(own, _)| text.starts_with(*own))
            .max_by_key(|(own, _)| own.len())?;
        for _ in 0..cells.as_u64().unwrap() {
            self.printed.insert(self.cursor);
            self.cursor.1 += 1;
        }
        Some(own.len())
    }

    /// Carries out a cursor movement or an erasure, and returns its length.
    fn command(&mut self, text: &str) -> Option<usize> {
        match text.as_bytes() {
            [0x1b, b'7', ..] => self.saved_cursor = self.cursor,
            [0x1b, b'8', ..] => self.cursor = self.saved_cursor,
            [0x1b, b'[', rest @ ..] => {
                let len = rest.iter().position(|byte| matches!(byte, b'@'..=b'~'))?;
                let numbers: Vec<u16> = text[2..2 + len]
                    .split(';')
                    .map(|number| number.parse().ok())
                    .collect::<Option<_>>()?;
                match (rest[len], &numbers[..]) {
                    (b'H', &[row, column]) => {
                        self.cursor = (row.min(self.size()[1]), column.min(self.size()[0]))
                    }
                    (b'@', &[cells]) => self.inserted = cells,
                    (b'P', &[cells]) => self.inserted -= cells,
                    (b'X', &[cells]) => {
                        let (row, first) = self.cursor;
                        let is_spare = |column| column < first + self.inserted;
                        if !(first..first + cells)
                            .all(|column| self.printed.remove(&(row, column)) || is_spare(column))
                        {
                            self.lasting_marks
                                .push("cells were erased that nothing had printed on".into());
                        }
                    }
                    _ => {}
                }
                return Some(len + 3);
            }
            _ => return None,
        }
        Some(2)
    }
}

/// Asserts the values of some keys and features. A misspelt one is a failure, and not unknown.
#[track_caller]
pub fn expect(profile: impl Borrow<Profile>, expected: Value) {
    let found = serde_json::to_value(profile.borrow()).unwrap();
    for (key, expected) in expected.as_object().unwrap() {
        let fact = found.get(key).or(found["features"].get(key));
        assert_eq!(fact.map(|fact| &fact["value"]), Some(expected), "{key}");
    }
}
