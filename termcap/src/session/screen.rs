//! A copy of what ratatui has put on the alternate screen, which the terminal loses on a suspend.

use std::collections::BTreeMap;
use std::mem;
use std::ops::Range;

use ratatui_core::backend::ClearType;
use ratatui_core::buffer::{Cell, CellWidth};
use ratatui_core::layout::Position;

#[derive(Clone, Debug, Default)]
pub(super) struct ScreenCopy {
    /// By row and column. Those that are missing are blank.
    cells: BTreeMap<(u16, u16), Cell>,
    /// Where ratatui last put or found the cursor. It does one or the other before it erases or scrolls.
    pub(super) cursor: Position,
}

impl ScreenCopy {
    pub(super) fn cells(&self) -> impl Iterator<Item = (u16, u16, &Cell)> {
        self.cells.iter().map(|(&(y, x), cell)| (x, y, cell))
    }

    pub(super) fn put(&mut self, x: u16, y: u16, cell: &Cell) {
        for covered in x.saturating_add(1)..x.saturating_add(cell.cell_width()) {
            self.cells.remove(&(y, covered));
        }
        self.cells.insert((y, x), cell.clone());
    }

    pub(super) fn clear(&mut self, part: ClearType) {
        let cursor = (self.cursor.y, self.cursor.x);
        self.cells.retain(|&place, _| match part {
            ClearType::All => false,
            ClearType::AfterCursor => place < cursor,
            ClearType::BeforeCursor => place > cursor,
            ClearType::CurrentLine => place.0 != cursor.0,
            ClearType::UntilNewLine => place.0 != cursor.0 || place < cursor,
        });
    }

    /// Line feeds scroll once the cursor is on the last of `height` rows.
    pub(super) fn append_lines(&mut self, count: u16, height: u16) {
        let room = height.saturating_sub(1).saturating_sub(self.cursor.y);
        self.scroll(0..height, |row| row.checked_sub(count.saturating_sub(room)));
        self.cursor.y += count.min(room);
    }

    /// Moves each row of `region` to the row that `moved` gives, or drops it if that is outside.
    pub(super) fn scroll(&mut self, region: Range<u16>, moved: impl Fn(u16) -> Option<u16>) {
        let new_row = |row| match region.contains(&row) {
            true => moved(row).filter(|row| region.contains(row)),
            false => Some(row),
        };
        let cells = mem::take(&mut self.cells).into_iter();
        self.cells = cells.filter_map(|((y, x), cell)| Some(((new_row(y)?, x), cell))).collect();
    }
}

#[cfg(test)]
mod tests {
    use ratatui_core::backend::{Backend, TestBackend};
    use ratatui_core::buffer::Buffer;

    use super::*;

    /// Does the same to a copy and to ratatui's model of a terminal, from the middle of three full rows.
    fn agrees(on_copy: impl Fn(&mut ScreenCopy), on_model: impl Fn(&mut TestBackend)) {
        let (mut copy, mut model) =
            (ScreenCopy::default(), TestBackend::with_lines(["abc", "def", "ghi"]));
        let area = model.buffer().area;
        area.positions().for_each(|at| copy.put(at.x, at.y, &model.buffer()[at]));
        copy.cursor = Position::new(1, 1);
        model.set_cursor_position(copy.cursor).unwrap();
        on_copy(&mut copy);
        on_model(&mut model);
        let mut repainted = Buffer::empty(area);
        copy.cells().for_each(|(x, y, cell)| repainted[(x, y)] = cell.clone());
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
                |copy| copy.scroll(region.clone(), |row| row.checked_sub(count)),
                |model| model.scroll_region_up(region.clone(), count).unwrap(),
            );
            agrees(
                |copy| copy.scroll(region.clone(), |row| row.checked_add(count)),
                |model| model.scroll_region_down(region.clone(), count).unwrap(),
            );
        }
    }
}
