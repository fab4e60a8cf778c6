//! Depth, whether to use colour, and the theme.

use termcap_db::{ColorDepth, Entry, Feature, Quirk};
use termcap_env::{ColorRequest, Shade};
use termcap_parse::Theme;

use super::Verdict;
use crate::profile::{Fact, Facts, Source};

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

        let theme = |shade| if shade == Shade::Dark { Theme::Dark } else { Theme::Light };
        facts.theme = Fact::maybe(env.forced_theme().map(theme), Source::Override)
            .or(env.background().map(theme), Source::Env);
        let mut colors = evidence.colors;
        colors.report.take_if(|_| self.has_quirk(Quirk::BlindTheme));
        colors.merge_into(facts);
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
            (self.identity.entry.and_then(|entry| entry.depth()), Source::Table),
            (self.evidence.color_count.map(ColorDepth::from_count), Source::Query),
        ];
        let facts = floors.map(|(depth, source)| {
            Fact::maybe(depth.map(|depth| depth.min(ColorDepth::Ansi256)), source)
        });
        let floor = facts.into_iter().max_by_key(|fact| fact.value()).unwrap_or_default();
        let ceiling = self
            .identity
            .entry
            .and_then(Entry::most_depth)
            .filter(|&most| Some(most) < floor.value());
        Fact::maybe(ceiling, Source::Table).or_fact(floor)
    }
}
