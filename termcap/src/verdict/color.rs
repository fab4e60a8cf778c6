//! Depth, whether to use colour, and the theme.

use termcap_db::{ColorDepth, Feature, Quirk, Row};
use termcap_env::{ColorRequest, Shade};
use termcap_parse::{Rgb, Theme};

use super::Verdict;
use crate::profile::{Fact, Facts, Source};

/// Colours that differ in lightness by less than this are too close to call.
const CLEAR_DIFFERENCE: f32 = 0.1;

const MID_GREY: f32 = 0.5;

impl Verdict<'_> {
    pub(super) fn fill_colors(&self, facts: &mut Facts) {
        let (env, evidence) = (&self.setup.env, self.evidence);
        let request = env.color_request();
        let truecolor = &mut facts.features[Feature::Truecolor];
        let mut depth = self.depth(*truecolor);
        if let Some(ColorRequest::On(floor)) = request
            && depth.value() < Some(floor)
        {
            depth = Fact::new(floor, Source::Env);
        }
        facts.color_depth = Fact::maybe(env.forced_depth(), Source::Override).or_fact(depth);
        let is_truecolor = facts.color_depth.map(|depth| depth == ColorDepth::Truecolor);
        if is_truecolor.is_yes() != truecolor.is_yes() {
            *truecolor = is_truecolor;
        }

        facts.use_color = Fact::maybe(self.setup.color.decision(), Source::Override)
            .or(request.map(|request| !request.is_off()), Source::Env)
            .or(facts.tty.is_no().then_some(false), Source::System)
            .or((facts.color_depth.value() == Some(ColorDepth::None)).then_some(false), Source::Env)
            .or(Some(true), Source::Default);

        facts.foreground = Fact::maybe(evidence.foreground, Source::Query);
        facts.background = Fact::maybe(evidence.background, Source::Query);
        facts.cursor_color = Fact::maybe(evidence.cursor_color, Source::Query);
        facts.palette = Fact::maybe(evidence.palette, Source::Query);
        let report = evidence.theme.filter(|_| !self.has_quirk(Quirk::BlindTheme));
        let theme = |shade| if shade == Shade::Dark { Theme::Dark } else { Theme::Light };
        facts.theme = Fact::maybe(env.forced_theme().map(theme), Source::Override)
            .or(theme_of(report, evidence.foreground, evidence.background), Source::Query)
            .or(env.background().map(theme), Source::Env);
    }

    fn depth(&self, truecolor: Fact<bool>) -> Fact<ColorDepth> {
        let env = &self.setup.env;
        let named =
            env.term_depth().filter(|_| !(env.predates_color() && self.identity.is_emulated));
        if named == Some(ColorDepth::None) {
            return Fact::new(ColorDepth::None, Source::Env);
        }
        if truecolor.is_yes() {
            return truecolor.map(|_| ColorDepth::Truecolor);
        }
        // Each source gives a floor, so the highest counts; of equals, the last listed.
        let floors = [
            (Some(ColorDepth::Basic), Source::Default),
            (named.max(env.ci_depth()), Source::Env),
            (self.identity.row.and_then(|row| row.depth()), Source::Table),
            (self.evidence.color_count.map(ColorDepth::from_count), Source::Query),
        ];
        let facts = floors.map(|(depth, source)| {
            Fact::maybe(depth.map(|depth| depth.min(ColorDepth::Ansi256)), source)
        });
        let floor = facts.into_iter().max_by_key(|fact| fact.value()).unwrap_or_default();
        let ceiling =
            self.identity.row.and_then(Row::most_depth).filter(|&most| Some(most) < floor.value());
        Fact::maybe(ceiling, Source::Table).or_fact(floor)
    }
}

/// Dark if the background is darker than the text or, failing a difference, than mid grey. The
/// terminal's `report` may be of the desktop's theme, so it serves only where the colours do not.
pub(crate) fn theme_of(
    report: Option<Theme>,
    foreground: Option<Rgb>,
    background: Option<Rgb>,
) -> Option<Theme> {
    let Some(background) = background else { return report };
    let against = foreground.filter(|&text| text != background).map_or(MID_GREY, Rgb::lightness);
    let difference = background.lightness() - against;
    let by_colors = if difference < 0.0 { Theme::Dark } else { Theme::Light };
    report.filter(|_| difference.abs() < CLEAR_DIFFERENCE).or(Some(by_colors))
}
