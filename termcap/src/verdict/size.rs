//! Sizes in cells and in pixels.

use std::ops::RangeInclusive;

use termcap_db::{Entry, Quirk};
use termcap_parse::Size;
use termcap_query::Window;

use super::Verdict;
use crate::profile::{Fact, Facts, Source};

/// No font is outside these, in pixels. A size that implies one is junk.
const CELL_WIDTHS: RangeInclusive<u16> = 2..=512;
const CELL_HEIGHTS: RangeInclusive<u16> = 4..=1024;

/// What Windows' ssh client sends for any window.
const MADE_UP_AREA: Size = Size { width: 640, height: 480 };

impl Verdict<'_> {
    /// The system's size comes first, since it costs nothing and every other program goes by it.
    pub(crate) fn cells(&self) -> Fact<Size> {
        Fact::maybe(self.setup.window().cells, Source::System)
            .or(self.reported_cells(), Source::Query)
    }

    fn reported_cells(&self) -> Option<Size> {
        let kernel = self.setup.window().cells;
        let transposed = kernel
            .and_then(|size| Size::new(size.height, size.width))
            .filter(|&size| Some(size) != kernel);
        let is_true =
            |&size: &Size| !self.has_quirk(Quirk::SwappedSize) && Some(size) != transposed;
        self.evidence.cells.filter(is_true).or(self.evidence.corner)
    }

    pub(super) fn fill_sizes(&self, facts: &mut Facts) {
        let (cells, window) = (self.cells(), self.setup.window());
        let is_true = |cell: &Size| is_plausible(cell) && !is_made_up(self.identity.entry, *cell);
        let kernel_area = window
            .pixels
            .filter(|&area| area != MADE_UP_AREA && !self.has_quirk(Quirk::JunkKernelPixels));
        let kernel_cell = kernel_area.zip(window.cells).and_then(cell_within).filter(is_true);
        let is_exact = |(area, cells): (Size, Size)| {
            area.width % cells.width == 0 && area.height % cells.height == 0
        };
        let kernel_is_exact =
            kernel_cell.is_some() && kernel_area.zip(window.cells).is_some_and(is_exact);
        // The text area may take in borders, so the cell's own size comes first, and then a size
        // from the system that is a whole number of cells.
        let reported_area =
            self.evidence.area_pixels.filter(|_| !self.has_quirk(Quirk::FramedPixels));
        let reported_cell = reported_area
            .zip(self.reported_cells().or(window.cells))
            .and_then(cell_within)
            .filter(|cell| {
                is_true(cell)
                    && (!kernel_is_exact
                        || Some(*cell) == kernel_cell
                        || self.evidence.cell_pixels.is_some())
            });
        let cell =
            Fact::maybe(self.evidence.cell_pixels.filter(is_true).or(reported_cell), Source::Query)
                .or(kernel_cell, Source::System);
        let product = |(cell, cells): (Size, Size)| {
            Size::new(cell.width.checked_mul(cells.width)?, cell.height.checked_mul(cells.height)?)
        };
        // A pane may be told the size of the whole window, which does not fit its own cells.
        let fits = |&area: &Size| match cells.value() {
            Some(cells) => cell_within((area, cells)).is_some_and(|own| Some(own) == cell.value()),
            None => true,
        };
        let product = cell.value().zip(cells.value()).and_then(product);
        let area = Fact::maybe(reported_area.filter(fits), Source::Query)
            .or(product.filter(|&area| Some(area) == kernel_area), Source::System)
            .or(product, cell.source());
        (facts.columns, facts.rows) = sides(cells);
        (facts.cell_width, facts.cell_height) = sides(cell);
        (facts.pixel_width, facts.pixel_height) = sides(area);
    }
}

fn sides(size: Fact<Size>) -> (Fact<u16>, Fact<u16>) {
    (size.map(|size| size.width), size.map(|size| size.height))
}

/// The size of one cell, given an area in pixels and in cells.
fn cell_within((area, cells): (Size, Size)) -> Option<Size> {
    Size::new(area.width.checked_div(cells.width)?, area.height.checked_div(cells.height)?)
        .filter(is_plausible)
}

fn is_made_up(entry: Option<&Entry>, cell: Size) -> bool {
    entry.is_some_and(|entry| entry.makes_up_cell(cell.width, cell.height))
}

fn is_plausible(cell: &Size) -> bool {
    CELL_WIDTHS.contains(&cell.width) && CELL_HEIGHTS.contains(&cell.height)
}

/// Brings the sizes up to date after a resize.
pub(crate) fn follow_window(facts: &mut Facts, window: Window) {
    let Some(cells) = window.cells else { return };
    (facts.columns, facts.rows) = sides(Fact::new(cells, Source::System));
    let area = window.pixels.filter(|&area| area != MADE_UP_AREA);
    let cell = area.zip(window.cells).and_then(cell_within);
    if let Some(cell) = cell.filter(|&cell| !is_made_up(facts.entry(), cell)) {
        (facts.cell_width, facts.cell_height) = sides(Fact::new(cell, Source::System));
    }
    let times = |cell: Fact<u16>, count| {
        Fact::maybe(cell.value().and_then(|cell| cell.checked_mul(count)), Source::System)
    };
    (facts.pixel_width, facts.pixel_height) =
        (times(facts.cell_width, cells.width), times(facts.cell_height, cells.height));
}
