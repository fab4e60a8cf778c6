//! Depth, whether to use colour, and the theme.

use termcap_db::{ColorDepth, Feature, Quirk};
use termcap_env::Shade;
use termcap_parse::Theme;
use termcap_parse::evidence::Colors;

use super::Verdict;
use super::finding::fact;
use crate::profile::{Fact, Facts, Palette, Profile, Source};

impl Verdict<'_> {
    pub(super) fn fill_colors(&self, facts: &mut Facts) {
        let env = &self.setup.env;
        let truecolor = self.finding(Feature::Truecolor).or(self.own_feature(Feature::Truecolor));
        let depth = self.by_env.color_depth(truecolor, self.evidence.color_count);
        facts.color_depth = fact(Some(depth));
        let is_truecolor = facts.color_depth.map(|depth| depth == ColorDepth::Truecolor);
        if is_truecolor.is_yes() != fact(truecolor).is_yes() {
            facts.features[Feature::Truecolor] = is_truecolor;
        }
        facts.use_color = Fact::maybe(self.setup.color.decision(), Source::Override)
            .or_fact(fact(Some(env.use_color(self.setup.is_direct().into(), depth.value))));

        let theme = |shade| if shade == Shade::Dark { Theme::Dark } else { Theme::Light };
        facts.theme = Fact::maybe(env.forced_theme().map(theme), Source::Override)
            .or(env.background().map(theme), Source::Env);
        let mut colors = self.evidence.colors;
        if self.has_quirk(Quirk::BlindTheme) {
            colors.report = None;
        }
        follow_colors(facts, &colors);
    }
}

/// The theme that `colors` show in the terminal of `profile`.
pub(crate) fn theme_of(colors: &Colors, profile: &Profile) -> Option<Theme> {
    colors.without_placeholders(profile.facts.entry()).theme()
}

/// Replaces the facts that `colors` tell, except a theme that the user has set.
pub(crate) fn follow_colors(facts: &mut Facts, colors: &Colors) {
    let believed = colors.without_placeholders(facts.entry());
    facts.theme.take_reply(believed.theme());
    facts.foreground.take_reply(believed.foreground);
    facts.background.take_reply(believed.background);
    facts.cursor_color.take_reply(colors.cursor);
    facts.palette.take_reply(colors.palette.map(Palette));
}
