//! What to write, as far as the environment tells.

use termcap_db::{ColorDepth, Feature};

use crate::verdict::{Finding, Identified, Verdict};
use crate::{Env, Output};

/// # Start here
///
/// These give the answers of `termcap::from_env`, by the same code.
impl Env {
    /// How many colours to write to `output`.
    ///
    /// It is none if `output` is no terminal or `NO_COLOR` is set, and at least basic if
    /// `FORCE_COLOR` or `CLICOLOR_FORCE` asks for colour.
    ///
    /// ```
    /// use termcap_env::{ColorDepth, Env, Output};
    ///
    /// let env = Env::from_iter([("TERM", "xterm-kitty")]);
    /// assert_eq!(env.color_level(Output::Terminal), ColorDepth::Truecolor);
    /// assert_eq!(env.color_level(Output::Redirected), ColorDepth::None);
    /// ```
    #[doc(alias("NO_COLOR", "supports_color", "colors_enabled"))]
    pub fn color_level(&self, output: impl Into<Output>) -> ColorDepth {
        let depth = self.judge(|verdict| verdict.unasked_depth());
        match self.use_color(output.into(), depth).value {
            true => self.overridden(depth).max(ColorDepth::Basic),
            false => ColorDepth::None,
        }
    }

    /// How many colours the terminal can show, whether or not colour is wanted.
    ///
    /// This is the depth to use once a program's own `--color=always` has switched colour on.
    pub fn color_depth(&self) -> ColorDepth {
        self.overridden(self.judge(|verdict| verdict.unasked_depth()))
    }

    /// Whether to write links (OSC 8) to `output`.
    ///
    /// The terminal must be known to have them, and `output` must be that terminal.
    /// `FORCE_HYPERLINK` overrides both conditions.
    #[doc(alias("supports_hyperlinks", "links"))]
    pub fn hyperlinks(&self, output: impl Into<Output>) -> bool {
        let is_known = || self.judge(|verdict| verdict.unasked_feature(Feature::Hyperlinks));
        self.feature_override(Feature::Hyperlinks)
            .unwrap_or_else(|| output.into() == Output::Terminal && Finding::is_yes(is_known()))
    }

    /// Whether to draw on `output` with Unicode, such as box-drawing characters, and not with ASCII.
    ///
    /// It follows the locale. Without one, a pipe or a file gets Unicode, and so does a terminal
    /// that is known to read UTF-8. The Linux console and an old Windows console do not get it,
    /// because their fonts lack too much. `TERMCAP_UNICODE` overrides all of this.
    #[doc(alias("supports_unicode", "utf8"))]
    pub fn unicode(&self, output: impl Into<Output>) -> bool {
        self.judge(|verdict| verdict.unicode(output.into()).value)
    }

    fn judge<T>(&self, question: impl FnOnce(&Verdict<'_>) -> T) -> T {
        let hints = self.hints();
        let terminal = self.likeliest(&hints).map(Identified::from).unwrap_or_default();
        question(&Verdict::new(self, &hints, terminal))
    }

    fn feature_override(&self, feature: Feature) -> Option<bool> {
        if self.suppressed().contains(feature) {
            return Some(false);
        }
        self.forced().contains(feature).then_some(true)
    }

    fn overridden(&self, depth: ColorDepth) -> ColorDepth {
        let truecolor = self.feature_override(Feature::Truecolor);
        truecolor.map_or(depth, |has| depth.with_truecolor(has))
    }
}
