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

/// The most padding that a terminal is known to count as part of its text area: Apple Terminal's.
const MAX_PADDING: u16 = 20;

/// With [`Quirk::AreaAsSixelLimit`], the limit covers at most so many cells each way.
const MAX_SIXEL_CELLS: u16 = 255;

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
        let cell = self.cell();
        set_sizes(facts, self.cells(), cell, self.area(cell));
    }

    /// Whether the terminal has reported a text area, and another has been found.
    pub(super) fn doubts_area(&self) -> bool {
        let reported = self.evidence.area_pixels;
        reported.is_some() && reported != self.area(self.cell()).value()
    }

    /// The text area may take in padding, so the cell's own size comes first, and then a size from
    /// the system that is a whole number of cells.
    fn cell(&self) -> Fact<Size> {
        let believed =
            |cell: Option<Size>| cell.filter(|&it| is_true_cell(self.identity.entry, it));
        let kernel = self.kernel_area().zip(self.setup.window().cells);
        let by_kernel = believed(kernel.and_then(cell_within));
        let by_area = believed(self.cell_by_reported_area());
        let is_outranked =
            by_kernel.is_some() && kernel.is_some_and(is_exact) && by_area != by_kernel;
        Fact::maybe(believed(self.evidence.cell_pixels), Source::Query)
            .or(if is_outranked { None } else { by_area }, Source::Query)
            .or(by_kernel, Source::System)
            .or(believed(self.cell_by_sixel_limit()), Source::Query)
    }

    fn cell_by_reported_area(&self) -> Option<Size> {
        let area = self.reported_area()?;
        let cells = self.reported_cells().or(self.setup.window().cells)?;
        // Spread over so few cells, padding could add a whole pixel to each.
        let is_small = cells.width.min(cells.height) <= MAX_PADDING;
        if is_small && !is_exact((area, cells)) { None } else { cell_within((area, cells)) }
    }

    fn cell_by_sixel_limit(&self) -> Option<Size> {
        let area = self.evidence.sixel_area?;
        let Size { width, height } = self.cells().value()?;
        let cells = Size::new(width.min(MAX_SIXEL_CELLS), height.min(MAX_SIXEL_CELLS))?;
        if self.has_quirk(Quirk::AreaAsSixelLimit) { cell_within((area, cells)) } else { None }
    }

    /// The number of cells times the size of one, with the source that says the same, if any does.
    fn area(&self, cell: Fact<Size>) -> Fact<Size> {
        let reported = self.reported_area();
        let Some(cells) = self.cells().value() else {
            let fits = |&area: &Size| cell.value().is_none_or(|cell| is_exact((area, cell)));
            return Fact::maybe(reported.filter(fits), Source::Query);
        };
        let area = cell.value().and_then(|cell| product(cell, cells));
        if area == reported {
            Fact::maybe(area, Source::Query)
        } else if area == self.kernel_area() {
            Fact::maybe(area, Source::System)
        } else {
            Fact::maybe(area, cell.source())
        }
    }

    fn reported_area(&self) -> Option<Size> {
        if self.has_quirk(Quirk::FramedPixels) { None } else { self.evidence.area_pixels }
    }

    fn kernel_area(&self) -> Option<Size> {
        if self.has_quirk(Quirk::JunkKernelPixels) { None } else { pixels_of(self.setup.window()) }
    }
}

fn set_sizes(facts: &mut Facts, cells: Fact<Size>, cell: Fact<Size>, area: Fact<Size>) {
    facts.columns = cells.map(|size| size.width);
    facts.rows = cells.map(|size| size.height);
    facts.cell_width = cell.map(|size| size.width);
    facts.cell_height = cell.map(|size| size.height);
    facts.pixel_width = area.map(|size| size.width);
    facts.pixel_height = area.map(|size| size.height);
}

fn pixels_of(window: Window) -> Option<Size> {
    window.pixels.filter(|&area| area != MADE_UP_AREA)
}

fn product(cell: Size, cells: Size) -> Option<Size> {
    Size::new(cell.width.checked_mul(cells.width)?, cell.height.checked_mul(cells.height)?)
}

/// Whether both sides of the area are multiples of those of the other size.
fn is_exact((area, other): (Size, Size)) -> bool {
    area.width.checked_rem(other.width) == Some(0)
        && area.height.checked_rem(other.height) == Some(0)
}

/// The size of one cell, given an area in pixels and in cells.
fn cell_within((area, cells): (Size, Size)) -> Option<Size> {
    Size::new(area.width.checked_div(cells.width)?, area.height.checked_div(cells.height)?)
}

fn is_true_cell(entry: Option<&Entry>, cell: Size) -> bool {
    let is_made_up = entry.is_some_and(|entry| entry.makes_up_cell(cell.width, cell.height));
    CELL_WIDTHS.contains(&cell.width) && CELL_HEIGHTS.contains(&cell.height) && !is_made_up
}

/// Brings the sizes up to date after a resize.
pub(crate) fn follow_window(facts: &mut Facts, window: Window) {
    let Some(cells) = window.cells else { return };
    let by_kernel = pixels_of(window).and_then(|area| cell_within((area, cells)));
    let known = facts.cell_width.value().zip(facts.cell_height.value());
    let cell = Fact::maybe(by_kernel.filter(|&it| is_true_cell(facts.entry(), it)), Source::System)
        .or(known.and_then(|(width, height)| Size::new(width, height)), facts.cell_width.source());
    let area = Fact::maybe(cell.value().and_then(|cell| product(cell, cells)), Source::System);
    set_sizes(facts, Fact::new(cells, Source::System), cell, area);
}
