//! Pictures in kitty's protocol, which are uploaded once and then placed by placeholder characters.
//!
//! ratatui-image puts the upload in a cell for one frame only. If that frame was dropped, or the
//! terminal has lost the picture while the session was away, only this copy can bring it back.
//! <https://sw.kovidgoyal.net/kitty/graphics-protocol/#unicode-placeholders>

use std::collections::VecDeque;

use ratatui_core::buffer::Cell;
use ratatui_core::style::Color;

use super::cell::PLACEHOLDER;

/// How many bytes of uploads are kept. The oldest go first.
const MAX_LEN: usize = 64 * 1024 * 1024;

const COMMAND: &str = "\x1b_G";
const END: &str = "\x1b\\";
const TRUECOLOR: &str = "\x1b[38;2;";

/// The low 24 bits of a picture's id, which its placeholders carry as their colour.
type Id = [u8; 3];

#[derive(Debug, Default)]
pub(super) struct Uploads(VecDeque<Upload>);

#[derive(Debug)]
struct Upload {
    id: Id,
    sequences: String,
    /// Whether the terminal may lack it.
    is_due: bool,
}

impl Uploads {
    /// Keeps the upload that `cell` starts with, if it has one.
    pub(super) fn keep(&mut self, cell: &Cell) {
        let Some((id, sequences)) = upload_in(cell.symbol()) else { return };
        self.0.retain(|upload| upload.id != id);
        self.0.push_back(Upload { id, sequences: sequences.into(), is_due: false });
        while self.0.iter().map(|upload| upload.sequences.len()).sum::<usize>() > MAX_LEN {
            self.0.pop_front();
        }
    }

    pub(super) fn doubt_all(&mut self) {
        self.0.iter_mut().for_each(|upload| upload.is_due = true);
    }

    /// What must be written before the placeholders in `cell`, for their picture to show.
    pub(super) fn take_due(&mut self, cell: &Cell) -> &[u8] {
        let id = placed_by(cell);
        let due = self.0.iter_mut().find(|upload| upload.is_due && Some(upload.id) == id);
        let Some(upload) = due else { return b"" };
        upload.is_due = false;
        let brings_its_own = cell.symbol().starts_with(&upload.sequences);
        if brings_its_own { b"" } else { upload.sequences.as_bytes() }
    }
}

fn upload_in(symbol: &str) -> Option<(Id, &str)> {
    let (before, _) = symbol.split_once(PLACEHOLDER)?;
    let (_, command) = before.split_once(COMMAND)?;
    let (keys, _) = command.split_once(';')?;
    let value_of = |key| keys.split(',').find_map(|pair: &str| pair.strip_prefix(key));
    // The terminal deletes shared memory and temporary files once it has read them.
    if matches!(value_of("t="), Some("s" | "t")) {
        return None;
    }
    let [_, id @ ..] = value_of("i=")?.parse::<u32>().ok()?.to_be_bytes();
    Some((id, &before[..before.rfind(END)? + END.len()]))
}

/// Before version 12, ratatui-image writes the colour into the symbol.
fn placed_by(cell: &Cell) -> Option<Id> {
    let Some((_, color)) = cell.symbol().rsplit_once(TRUECOLOR) else {
        return if let Color::Rgb(r, g, b) = cell.fg { Some([r, g, b]) } else { None };
    };
    let mut channels = color.split([';', 'm']).map(str::parse);
    Some([channels.next()?.ok()?, channels.next()?.ok()?, channels.next()?.ok()?])
}
