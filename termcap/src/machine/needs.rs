//! Which queries serve what the caller wants to know.

use termcap_db::{Feature, Question, Questions, Quirk};
use termcap_parse::Query;
use termcap_parse::evidence::{Risk, Spec, TABLE};
use termcap_parse::rounds::{Outgoing, Request};

use super::Plan;
use super::plan::{FREE_ORIGIN, Stage};
use super::rules::{self, Reason, Rule};
use crate::profile::Reach;

impl Plan<'_> {
    /// The round that is called for, or `None` if nothing is left to ask.
    pub(super) fn round(&self) -> Option<Outgoing> {
        let mut round = Outgoing::new(self.sentinel());
        let room = self.room();
        let mut is_risky = false;
        for spec in TABLE.iter() {
            let Ok(requests) = self.requests(spec) else { continue };
            is_risky |= spec.risk != Risk::None;
            let needs_guard =
                self.entry().is_none() && spec.risk != Risk::None && !self.may_print();
            match room {
                Some(room) if spec.question == Question::Widths => round.measure(requests, room),
                Some(room) if needs_guard => round.ask_guarded(spec.question, requests, room),
                _ => round.ask(spec.question, requests),
            }
        }
        if let Some(origin) = self.origin_for_corner() {
            round.find_corner(origin);
        }
        // Where there is no alternate screen, the program's own clear might save stray output in the
        // scrollback.
        if self.may_print() && is_risky {
            round.print_freely(FREE_ORIGIN);
        }
        round.finish(self.evidence.answered)
    }

    /// What to send for a question. If there is nothing, why, and by which rule if one withholds it.
    pub(crate) fn requests(
        &self,
        spec: &Spec,
    ) -> Result<Vec<Request>, (Reason, Option<&'static Rule>)> {
        if self.evidence.asked.has(spec.question) {
            return Err((Reason::AlreadyKnown, None));
        }
        if !self.needs(spec) {
            return Err((Reason::NotNeeded, None));
        }
        if let Some(rule) = rules::against(self, spec) {
            return Err((rule.reason, Some(rule)));
        }
        let open = spec
            .queries
            .iter()
            .filter(|(_, feature)| feature.is_none_or(|it| self.is_open(spec, it)))
            .filter(|(query, _)| *query != Query::SixelGeometry || self.needs_sixel_area());
        let requests: Vec<_> = match spec.question {
            Question::Widths => self.samples().map(Request::Sample).collect(),
            _ => open.map(|(query, _)| Request::Plain(query.clone())).collect(),
        };
        if requests.is_empty() { Err((Reason::AlreadyKnown, None)) } else { Ok(requests) }
    }

    /// Whether the size of a cell is wanted, and only the largest sixel image can tell it.
    fn needs_sixel_area(&self) -> bool {
        self.setup.need.questions.has(Question::PixelSize)
            && self.setup.window().pixels.is_none()
            && self.verdict.has_quirk(Quirk::AreaAsSixelLimit)
    }

    fn doubts_sixel(&self) -> bool {
        self.verdict.has_quirk(Quirk::BlindSixel)
            || self.verdict.identity.is_multiplexer(self.setup, self.evidence)
    }

    /// Whether an answer to `question` would show that the terminal has a feature that is wanted.
    fn shows_feature(&self, question: Question) -> bool {
        let answered = Questions::of(&[question]);
        self.entry().is_some_and(|entry| self.features.iter().any(|it| entry.shows(it, answered)))
    }

    fn needs(&self, spec: &Spec) -> bool {
        // Whatever else is asked, cursor reports bound the round, and DA2 tells whether this is a
        // multiplexer whose replies may be late.
        let needs_any = || TABLE.iter().any(|spec| self.needs_for_itself(spec));
        match spec.question {
            Question::Cursor => self.evidence.is_empty() && needs_any(),
            Question::Model => needs_any(),
            _ => self.needs_for_itself(spec),
        }
    }

    fn needs_for_itself(&self, spec: &Spec) -> bool {
        use Question::*;
        let question = spec.question;
        let wanted = |question| self.setup.need.questions.has(question);
        let theme = || wanted(Theme) && self.setup.env.forced_theme().is_none();
        match question {
            Cursor => false,
            // DA2 tells whether there is colour where `TERM` denies it.
            Model => wanted(Model) && self.setup.env.predates_color(),
            // Features need the entry, and so does telling a false size from a true one.
            Version => {
                [Version, SixelLimits, PixelSize, Widths].into_iter().any(wanted)
                    || self.setup.need.reach == Reach::OuterTerminal
                    || !self.features.is_empty()
                    || self.lacks_size()
            }
            Theme | Foreground if !self.setup.asks_colors => false,
            Theme => theme() || self.shows_feature(Theme),
            // Whether it is answered helps to tell a multiplexer, which must be sent no APC or DCS.
            Foreground if self.stage == Stage::Safe && self.needs_control_string() => true,
            Foreground | Background => {
                wanted(question)
                    || theme()
                    || (self.setup.asks_colors && self.shows_feature(question))
            }
            Size => self.lacks_size() || wanted(PixelSize),
            // A multiplexer may list sixel and then refuse its limits, or the other way round.
            SixelLimits => {
                wanted(question)
                    || self.needs_sixel_area()
                    || (self.features.contains(Feature::Sixel) && self.doubts_sixel())
            }
            _ => {
                let mut settled = spec.queries.iter().filter_map(|&(_, feature)| feature);
                wanted(question) || settled.any(|feature| self.features.contains(feature))
            }
        }
    }

    fn needs_control_string(&self) -> bool {
        TABLE.iter().any(|spec| spec.risk == Risk::ControlString && self.needs_for_itself(spec))
    }

    /// A direct answer outranks the database, so it is always worth asking for.
    fn is_open(&self, spec: &Spec, feature: Feature) -> bool {
        let is_unknown = || {
            self.entry().and_then(|entry| entry.support(feature)).is_none()
                && self.verdict.feature(feature).value().is_none()
        };
        self.features.contains(feature) && (!spec.is_fallback || is_unknown())
    }
}

#[cfg(test)]
mod tests {
    use termcap_parse::evidence::Evidence;
    use termcap_query::Window;

    use super::*;
    use crate::profile::{Key, Need};
    use crate::setup::{Endpoint, Options, Setup};

    #[test]
    fn every_question_is_asked_for_some_need() {
        let everything = Key::ALL.iter().fold(Need::DEFAULT, |need, key| need | key.need());
        let options = Options::new().variables([("TERM", "xterm")]).only(everything);
        let setup = Setup::new(&options, Endpoint::Terminal(Window::default(), None));
        let evidence = Evidence::default();
        let plan = Plan::new(&setup, &evidence);
        for spec in TABLE.iter() {
            let question = spec.question;
            assert!(plan.needs(spec), "{question} settles no feature, and no fact needs it");
        }
    }
}
