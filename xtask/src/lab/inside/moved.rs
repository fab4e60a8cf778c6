//! Features that show in where the cursor goes.

use std::time::Duration;

use termcap::Feature;
use termcap::parse::{Event, Parser, Reply};
use termcap_db::Sample;

use crate::Result;
use crate::pty::RawTty;

/// The column after each of `texts`, each written on a blank line, counted from 0.
pub fn advances(tty: &RawTty, texts: &[&str]) -> Result<Vec<u16>> {
    // The first shows whether the terminal counts from 0 or from 1.
    let texts = [&[""], texts].concat();
    tty.send(
        &texts.iter().map(|text| format!("\x1b[2;1H\x1b[2K{text}\x1b[6n")).collect::<String>(),
    )?;
    let columns = |bytes: &[u8]| {
        let mut parser = Parser::new();
        let mut columns = Vec::new();
        parser.expect_cursor_reports(usize::MAX);
        parser.feed(bytes, |event| {
            if let Event::Reply(Reply::CursorPosition(at), _) = event {
                columns.push(at.column);
            }
        });
        columns
    };
    match &columns(
        &tty.read_until(Duration::from_secs(5), |heard| columns(heard).len() >= texts.len())?,
    )[..]
    {
        [origin, rest @ ..] if rest.len() + 1 == texts.len() => {
            Ok(rest.iter().map(|column| column.saturating_sub(*origin)).collect())
        }
        _ => Err("the cursor's position was not reported".into()),
    }
}

pub fn run(tty: &RawTty) -> Result<Vec<(Feature, bool)>> {
    let advance = |text: &str| advances(tty, &[text]).map(|columns| columns[0]);
    // A move to the right stops at the margin. Some terminals hold to that only in origin mode.
    let mut stops = Vec::new();
    for movement in ["\x1b[20C", "\x1b[?6h\x1b[1;20H"] {
        stops.push(advance(&format!("\x1b[?69h\x1b[1;5s\x1b[H{movement}"))?);
        tty.send("\x1b[?6l\x1b[?69l")?;
    }
    let mut found = vec![
        (Feature::LeftRightMargins, stops.contains(&4)),
        (Feature::TextSizing, advance("\x1b]66;w=2; \x07")? == 2),
    ];
    let farmer = Sample::JoinedEmoji.text();
    let before = advance(farmer)?;
    let [on, off] = ["h", "l"].map(|state| advance(&format!("\x1b[?2027{state}{farmer}")));
    let on = on?;
    let off = off?;
    tty.send(if before == off { "" } else { "\x1b[?2027h" })?;
    // Where emoji are joined either way, the mode shows nothing.
    found.extend((off != 2).then_some((Feature::GraphemeClusters, on == 2)));
    Ok(found)
}
