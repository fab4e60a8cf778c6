//! Profiles for a program's own tests.

use termcap_db::{ColorDepth, Feature, Features, Question};
use termcap_parse::evidence::Evidence;
use termcap_parse::{Reply, TerminalVersion, Theme};
use termcap_query::Window;

use super::{follow_window, profile};
use crate::profile::{Fact, Outcome, Profile, Source, Status, apply_overrides};
use crate::setup::{Endpoint, Options, Setup};

/// # Profiles for tests
impl Profile {
    /// The profile of a terminal that calls itself so, as the database has it. Neither the environment
    /// nor the streams of the process bear on it.
    ///
    /// It has 80 by 24 cells and speaks UTF-8. A name with no entry has nothing but basic colour.
    ///
    /// ```
    /// use termcap::{Feature, Profile, Theme};
    ///
    /// let term = Profile::made_up("kitty 0.40").with_theme(Theme::Light);
    /// assert!(term.supports(Feature::TextSizing) && term.use_color().is_yes());
    /// ```
    pub fn made_up(name_and_version: &str) -> Self {
        let options = Options::new().variables([("LANG", "C.UTF-8")]);
        let setup = Setup::new(&options, Endpoint::Terminal(Window::new(80, 24), None));
        let mut evidence = Evidence::default();
        evidence.asked.add(Question::Version);
        evidence.on_reply(&Reply::Version(TerminalVersion::new(name_and_version)));
        profile(&setup, &evidence, None, Outcome::without_probe(Status::Complete))
    }

    /// The same with this theme.
    #[must_use]
    pub fn with_theme(mut self, theme: Theme) -> Self {
        self.update(|facts| facts.theme = Fact::new(theme, Source::Override));
        self
    }

    /// The same with this size.
    #[must_use]
    pub fn with_window(mut self, window: Window) -> Self {
        self.update(|facts| follow_window(facts, window));
        self
    }

    /// The same with this many colours.
    #[must_use]
    pub fn with_color_depth(self, depth: ColorDepth) -> Self {
        let mut changed = if depth == ColorDepth::Truecolor {
            self.with(Feature::Truecolor)
        } else {
            self.without(Feature::Truecolor)
        };
        changed.update(|facts| {
            facts.color_depth = Fact::new(depth, Source::Override);
            facts.use_color = Fact::new(depth != ColorDepth::None, Source::Override);
        });
        changed
    }

    /// The same with these features.
    #[must_use]
    pub fn with(mut self, features: impl Into<Features>) -> Self {
        let features = features.into();
        self.update(|facts| {
            // A feature that was suppressed could not be forced.
            for feature in features {
                facts.features[feature] = Fact::UNKNOWN;
            }
            apply_overrides(facts, features, Features::NONE);
        });
        self
    }

    /// The same without these features.
    #[must_use]
    pub fn without(mut self, features: impl Into<Features>) -> Self {
        let features = features.into();
        self.update(|facts| apply_overrides(facts, Features::NONE, features));
        self
    }
}
