//! Sizes in cells and in pixels.

use std::ops::RangeInclusive;

use termcap_db::Quirk;
use termcap_parse::Size;

use super::Verdict;
use crate::profile::{Fact, Facts, Source};

/// No font is outside these, in pixels. A size that implies one is junk.
const CELL_WIDTHS: RangeInclusive<u16> = 2..=512;
const CELL_HEIGHTS: RangeInclusive<u16> = 4..=1024;

impl Verdict<'_> {
    pub(crate) fn cells(&self) -> Fact<Size> {
        let kernel = self.setup.window().cells;
        let transposed = kernel
            .and_then(|size| Size::new(size.height, size.width))
            .filter(|&size| Some(size) != kernel);
        let reported = self
            .evidence
            .cells
            .filter(|&size| !self.has_quirk(Quirk::SwappedSize) && Some(size) != transposed);
        Fact::maybe(reported.or(self.evidence.corner), Source::Query).or(kernel, Source::System)
    }

    pub(super) fn fill_sizes(&self, facts: &mut Facts) {
        let (cells, window) = (self.cells(), self.setup.window());
        let kernel_area = window.pixels.filter(|_| !self.has_quirk(Quirk::JunkKernelPixels));
        let reported_cell = self.evidence.area_pixels.zip(cells.value()).and_then(cell_within);
        let kernel_cell = kernel_area.zip(window.cells).and_then(cell_within);
        // The text area may take in borders, so the cell's own size comes first.
        let cell = Fact::maybe(
            self.evidence.cell_pixels.filter(is_plausible).or(reported_cell),
            Source::Query,
        )
        .or(kernel_cell, Source::System);
        let product = |(cell, cells): (Size, Size)| {
            Size::new(cell.width.checked_mul(cells.width)?, cell.height.checked_mul(cells.height)?)
        };
        let area = Fact::maybe(
            self.evidence
                .area_pixels
                .filter(|_| reported_cell.is_some() || cells.value().is_none()),
            Source::Query,
        )
        .or(cell.value().zip(cells.value()).and_then(product), cell.source());
        (facts.columns, facts.rows) = sides(cells);
        (facts.cell_width, facts.cell_height) = sides(cell);
        (facts.pixel_width, facts.pixel_height) = sides(area);
    }
}

pub(crate) fn sides(size: Fact<Size>) -> (Fact<u16>, Fact<u16>) {
    (size.map(|size| size.width), size.map(|size| size.height))
}

/// The size of one cell, given an area in pixels and in cells.
pub(crate) fn cell_within((area, cells): (Size, Size)) -> Option<Size> {
    Size::new(area.width.checked_div(cells.width)?, area.height.checked_div(cells.height)?)
        .filter(is_plausible)
}

fn is_plausible(cell: &Size) -> bool {
    CELL_WIDTHS.contains(&cell.width) && CELL_HEIGHTS.contains(&cell.height)
}
