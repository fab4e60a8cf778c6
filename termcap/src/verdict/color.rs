//! Depth, whether to use colour, and the theme.

use termcap_db::{ColorDepth, Feature, Quirk};
use termcap_env::{ColorRequest, Shade};
use termcap_parse::{Rgb, Theme};

use super::Verdict;
use crate::profile::{Fact, Facts, Source};

/// The luminance that looks halfway between black and white (CIE L* of 50).
const MID_GREY: f32 = 0.184;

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
        let theme = |shade| if shade == Shade::Dark { Theme::Dark } else { Theme::Light };
        facts.theme = Fact::maybe(env.forced_theme().map(theme), Source::Override)
            .or(evidence.theme.filter(|_| !self.has_quirk(Quirk::BlindTheme)), Source::Query)
            .or(theme_of(evidence.foreground, evidence.background), Source::Query)
            .or(env.background().map(theme), Source::Env);
    }

    fn depth(&self, truecolor: Fact<bool>) -> Fact<ColorDepth> {
        let env = &self.setup.env;
        let named = env.term_depth();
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
        facts.into_iter().max_by_key(|fact| fact.value()).unwrap_or_default()
    }
}

/// Dark if the background is darker than the text or, failing a difference, than mid grey.
pub(crate) fn theme_of(foreground: Option<Rgb>, background: Option<Rgb>) -> Option<Theme> {
    let against = foreground.filter(|&text| Some(text) != background).map_or(MID_GREY, luminance);
    Some(if luminance(background?) < against { Theme::Dark } else { Theme::Light })
}

/// Relative luminance, as sRGB defines it.
fn luminance(color: Rgb) -> f32 {
    let linear = |channel: u8| match f32::from(channel) / 255.0 {
        low @ ..=0.04045 => low / 12.92,
        high => ((high + 0.055) / 1.055).powf(2.4),
    };
    0.2126 * linear(color.red) + 0.7152 * linear(color.green) + 0.0722 * linear(color.blue)
}
