//! How many colours there are, and whether to use them.

use termcap_db::{ColorDepth, Entry, Feature};

use super::{Finding, Ground, Verdict};
use crate::{ColorRequest, Env, Output};

impl Verdict<'_> {
    /// Where it is unknown whether 24-bit colours get through a multiplexer, `truecolor` is the
    /// multiplexer's own answer, since nothing is gained by reducing the colours before it does.
    /// `count` is the number of colours that the terminal has reported.
    pub fn color_depth(
        &self,
        truecolor: Option<Finding<bool>>,
        count: Option<u32>,
    ) -> Finding<ColorDepth> {
        if let Some(depth) = self.env.forced_depth() {
            return Ground::Override.gives(depth);
        }
        let found = self.detected_depth(truecolor, count);
        match self.env.color_request() {
            Some(ColorRequest::On(floor)) if found.value < floor => {
                Ground::Environment.gives(floor)
            }
            _ => found,
        }
    }

    pub(crate) fn unasked_depth(&self) -> ColorDepth {
        let own = self.own_feature(Feature::Truecolor, None);
        self.color_depth(self.forwarded(Feature::Truecolor, own).or(own), None).value
    }

    fn detected_depth(
        &self,
        truecolor: Option<Finding<bool>>,
        count: Option<u32>,
    ) -> Finding<ColorDepth> {
        let is_understated = self.env.predates_color() && self.terminal.is_emulated;
        let named = if is_understated { None } else { self.env.term_depth() };
        if named == Some(ColorDepth::None) {
            return Ground::Environment.gives(ColorDepth::None);
        }
        if let Some(Finding { value: true, ground }) = truecolor {
            return ground.gives(ColorDepth::Truecolor);
        }
        // Each source gives a floor, so the highest counts; of equals, the last listed.
        let floors = [
            Ground::Environment.may_give(named.max(self.env.ci_depth())),
            Ground::Database.may_give(self.terminal.entry.and_then(Entry::depth)),
            Ground::Reply.may_give(count.map(ColorDepth::from_count)),
        ];
        let mut highest = Ground::Default.gives(ColorDepth::Basic);
        for floor in floors.into_iter().flatten() {
            if floor.value >= highest.value {
                highest = floor.ground.gives(floor.value.min(ColorDepth::Ansi256));
            }
        }
        match self.terminal.entry.and_then(Entry::most_depth) {
            Some(most) if most < highest.value => Ground::Database.gives(most),
            _ => highest,
        }
    }
}

impl Env {
    /// Whether to write colour to `output`, where the terminal has `depth`. For the termcap crates only.
    #[doc(hidden)]
    pub fn use_color(&self, output: Output, depth: ColorDepth) -> Finding<bool> {
        match self.color_request() {
            Some(request) => Ground::Environment.gives(!request.is_off()),
            None if output == Output::Redirected => Ground::System.gives(false),
            None if depth == ColorDepth::None => Ground::Environment.gives(false),
            None => Ground::Default.gives(true),
        }
    }
}
