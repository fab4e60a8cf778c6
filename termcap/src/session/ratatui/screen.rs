//! A copy of what ratatui has put on the screen, which is lost when the session leaves the terminal.
//!
//! A picture is one cell whose escape sequences cover others, and ratatui does not say which. So each
//! cell is kept with the number of its frame. Painted in that order again, a picture covers what it
//! covered the first time.

use std::ops::Range;

use ratatui_core::backend::ClearType;
use ratatui_core::buffer::Cell;
use ratatui_core::layout::Position;

use super::cell;

#[derive(Debug, Default)]
pub(super) struct ScreenCopy {
    /// By row and column. Cells that are missing are blank.
    rows: Vec<Vec<Option<Drawn>>>,
    frame: u64,
    /// Where ratatui last put or found the cursor. It does one or the other before it erases or scrolls.
    pub(super) cursor: Position,
}

#[derive(Clone, Debug)]
struct Drawn {
    cell: Cell,
    frame: u64,
}

/// A cell, after its column and its row.
pub(super) type Placed<'a> = (u16, u16, &'a Cell);

impl ScreenCopy {
    pub(super) fn start_frame(&mut self) {
        self.frame += 1;
    }

    pub(super) fn put(&mut self, x: u16, y: u16, new: &Cell) {
        let column = usize::from(x);
        let frame = self.frame;
        let row = self.row(y);
        if row.len() <= column {
            row.resize(column + 1, None);
        }
        match &mut row[column] {
            Some(drawn) => {
                drawn.cell.clone_from(new);
                drawn.frame = frame;
            }
            blank => *blank = Some(Drawn { cell: new.clone(), frame }),
        }
        if let Some(columns @ 2..) = cell::text_width(new) {
            row.iter_mut().skip(column + 1).take(columns - 1).for_each(|drawn| *drawn = None);
        }
    }

    /// The cells that are left of each frame, the oldest frame first.
    pub(super) fn frames(&self) -> Vec<Vec<Placed<'_>>> {
        let mut cells = Vec::new();
        for (y, row) in (0..).zip(&self.rows) {
            for (x, drawn) in (0..).zip(row) {
                cells.extend(drawn.as_ref().map(|drawn| (drawn.frame, (x, y, &drawn.cell))));
            }
        }
        cells.sort_by_key(|&(frame, _)| frame);
        let frames = cells.chunk_by(|(one, _), (other, _)| one == other);
        frames.map(|frame| frame.iter().map(|&(_, placed)| placed).collect()).collect()
    }

    pub(super) fn clear(&mut self, part: ClearType) {
        let column = usize::from(self.cursor.x);
        let line = usize::from(self.cursor.y);
        match part {
            ClearType::All => self.rows.clear(),
            ClearType::AfterCursor => {
                self.row(self.cursor.y).truncate(column);
                self.rows.truncate(line + 1);
            }
            ClearType::BeforeCursor => {
                self.row(self.cursor.y).iter_mut().take(column + 1).for_each(|drawn| *drawn = None);
                self.rows[..line].iter_mut().for_each(Vec::clear);
            }
            ClearType::CurrentLine => self.row(self.cursor.y).clear(),
            ClearType::UntilNewLine => self.row(self.cursor.y).truncate(column),
        }
    }

    /// Line feeds scroll once the cursor is on the last of `height` rows.
    pub(super) fn append_lines(&mut self, count: u16, height: u16) {
        let room = height.saturating_sub(1).saturating_sub(self.cursor.y);
        self.scroll_up(0..height, count.saturating_sub(room));
        self.cursor.y += count.min(room);
    }

    pub(super) fn scroll_up(&mut self, region: Range<u16>, count: u16) {
        let rows = self.region(region);
        let count = usize::from(count).min(rows.len());
        rows[..count].iter_mut().for_each(Vec::clear);
        rows.rotate_left(count);
    }

    #[cfg(feature = "ratatui-scrolling-regions")]
    pub(super) fn scroll_down(&mut self, region: Range<u16>, count: u16) {
        let rows = self.region(region);
        let count = usize::from(count).min(rows.len());
        rows.rotate_right(count);
        rows[..count].iter_mut().for_each(Vec::clear);
    }

    fn row(&mut self, y: u16) -> &mut Vec<Option<Drawn>> {
        let line = usize::from(y);
        if self.rows.len() <= line {
            self.rows.resize_with(line + 1, Vec::new);
        }
        &mut self.rows[line]
    }

    fn region(&mut self, region: Range<u16>) -> &mut [Vec<Option<Drawn>>] {
        self.row(region.end);
        self.rows.get_mut(region.start.into()..region.end.into()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use ratatui_core::backend::{Backend, TestBackend};
    use ratatui_core::buffer::Buffer;

    use super::*;

    /// Does the same to a copy and to ratatui's model of a terminal, from the middle of three full rows.
    fn agrees(on_copy: impl Fn(&mut ScreenCopy), on_model: impl Fn(&mut TestBackend)) {
        let mut copy = ScreenCopy::default();
        let mut model = TestBackend::with_lines(["abc", "def", "ghi"]);
        let area = model.buffer().area;
        area.positions().for_each(|at| copy.put(at.x, at.y, &model.buffer()[at]));
        copy.cursor = Position::new(1, 1);
        model.set_cursor_position(copy.cursor).unwrap();
        on_copy(&mut copy);
        on_model(&mut model);
        let mut repainted = Buffer::empty(area);
        copy.frames()
            .concat()
            .into_iter()
            .for_each(|(x, y, cell)| repainted[(x, y)] = cell.clone());
        assert_eq!(&repainted, model.buffer());
    }

    #[test]
    fn what_was_erased_is_not_painted_again() {
        use ClearType::*;
        for part in [All, AfterCursor, BeforeCursor, CurrentLine, UntilNewLine] {
            agrees(|copy| copy.clear(part), |model| model.clear_region(part).unwrap());
        }
    }

    #[test]
    fn line_feeds_on_the_last_row_move_everything_up() {
        for count in 0..6 {
            agrees(|copy| copy.append_lines(count, 3), |model| model.append_lines(count).unwrap());
        }
    }

    #[cfg(feature = "ratatui-scrolling-regions")]
    #[test]
    fn only_the_rows_of_a_region_scroll() {
        for (region, count) in [(0..2, 1), (1..3, 1), (0..3, 2), (1..2, 5)] {
            agrees(
                |copy| copy.scroll_up(region.clone(), count),
                |model| model.scroll_region_up(region.clone(), count).unwrap(),
            );
            agrees(
                |copy| copy.scroll_down(region.clone(), count),
                |model| model.scroll_region_down(region.clone(), count).unwrap(),
            );
        }
    }
}
