//! The state machine on written-out replies and a made-up clock.

use std::time::Duration;

use termcap_db::{Feature, Sample};
use termcap_parse::Parser;
use termcap_query::Window;

use super::{CacheUpdate, Probe, Step, Trust};
use crate::profile::{Need, Status};
use crate::setup::{Endpoint, Options, Setup};

/// A first round's replies from a terminal that is in no entry, with its cursor at row 3, column 9.
const UNKNOWN_TERMINAL: &str = "^[3;9R^P>|NewTerm 1.0^\\^[>1;1;0c^]10;#fff^\\^[3;9R^[?62c";

/// In what is sent and received, `^` stands for ESC.
struct Driver {
    probe: Probe,
    now: Duration,
}

impl Driver {
    fn new(options: Options) -> Self {
        Self { probe: options.probe(Window::new(80, 24)), now: Duration::ZERO }
    }

    fn needing(need: impl Into<Need>) -> Self {
        Self::new(options(need))
    }

    /// What is sent next, after any waiting. It is empty when the probe is done.
    fn sent(&mut self) -> String {
        loop {
            match self.probe.step(self.now) {
                Step::Send(bytes) => return String::from_utf8_lossy(bytes).replace('\x1b', "^"),
                Step::Wait(limit) => self.now += limit,
                Step::Done => return String::new(),
            }
        }
    }

    fn receive(&mut self, after_millis: u64, replies: &str) -> &mut Self {
        self.now += Duration::from_millis(after_millis);
        self.probe.feed(replies.replace('^', "\x1b").as_bytes());
        self
    }

    /// Runs to the end, and gives the status and the time in milliseconds.
    fn end(&mut self) -> (Status, u128) {
        assert_eq!(self.sent(), "");
        (self.probe.status, self.now.as_millis())
    }
}

fn options(need: impl Into<Need>) -> Options {
    Options::new().variables([("TERM", "xterm-256color"), ("LANG", "C.UTF-8")]).only(need)
}

fn asked_for_theme() -> Driver {
    let mut driver = Driver::needing(Need::THEME);
    assert_eq!(driver.sent(), "^[6n^[>c^[?996n^]10;?^\\^]11;?^\\^[6n^[c");
    driver
}

/// After a first round that took `trip` milliseconds, and before the second is sent.
fn between_rounds(options: Options, trip: u64) -> Driver {
    let mut driver = Driver::new(options);
    driver.sent();
    driver.receive(trip, UNKNOWN_TERMINAL);
    driver
}

#[test]
fn da1_after_both_reports_ends_the_wait_at_once() {
    let replies = "^[3;9R^]11;#fff^\\^[3;9R^[?62c";
    assert_eq!(asked_for_theme().receive(7, replies).end(), (Status::Complete, 7));
}

#[test]
fn a_silent_terminal_takes_the_whole_timeout() {
    assert_eq!(asked_for_theme().end(), (Status::Timeout, 500));
}

#[test]
fn a_leftover_da1_reply_does_not_end_the_round() {
    let mut driver = asked_for_theme();
    assert!(matches!(
        driver.receive(1, "^[?62c").probe.step(Duration::from_millis(1)),
        Step::Wait(_)
    ));
    assert_eq!(driver.receive(9, "^[3;9R^]11;#fff^\\^[3;9R^[?62c").end(), (Status::Complete, 10));
}

#[test]
fn a_round_that_stops_halfway_ends_after_a_quiet_of_two_round_trips_or_150_ms() {
    assert_eq!(asked_for_theme().receive(10, "^[3;9R").end(), (Status::Partial, 160));
    assert_eq!(asked_for_theme().receive(100, "^[3;9R").end(), (Status::Partial, 300));
}

#[test]
fn a_late_reply_stretches_only_a_default_timeout() {
    assert_eq!(asked_for_theme().receive(450, "^[3;9R").end(), (Status::Partial, 750));
    let mut hard = Driver::new(options(Need::THEME).timeout(Duration::from_millis(500)));
    hard.sent();
    assert_eq!(hard.receive(450, "^[3;9R").end(), (Status::Partial, 500));
}

#[test]
fn a_reply_that_comes_in_pieces_shows_a_slow_line() {
    assert_eq!(
        asked_for_theme().receive(5, "^[3;").receive(5, "9R").end(),
        (Status::Partial, 1010)
    );
}

#[test]
fn an_unknown_terminal_gets_50_ms_more_for_a_missing_background() {
    assert_eq!(asked_for_theme().receive(7, "^[3;9R^[3;9R^[?62c").end(), (Status::Complete, 57));
}

#[test]
fn a_second_round_starts_only_if_its_replies_can_come_in_time() {
    assert_eq!(
        between_rounds(options(Feature::SgrMouse), 220).sent(),
        "^[?1006$p^[6n^[3;9H^[6n^[c"
    );
    assert_eq!(between_rounds(options(Feature::SgrMouse), 225).end(), (Status::Partial, 225));
}

#[test]
fn an_unanswered_second_round_is_given_twice_the_quiet() {
    let mut driver = between_rounds(options(Feature::SgrMouse), 10);
    driver.sent();
    assert_eq!(driver.end(), (Status::Partial, 310));
}

#[test]
fn exactly_the_cells_that_a_query_printed_are_erased() {
    let mut driver = between_rounds(options(Feature::SgrMouse), 1);
    driver.sent();
    assert_eq!(driver.receive(1, "^[3;11R^[3;9R^[?62c").sent(), "^[3;9H^[2X");
}

#[test]
fn risky_queries_are_grouped_so_that_none_can_reach_the_last_column() {
    let modes_at = |column: u16| {
        let mut driver = Driver::needing(Need::from(Feature::SgrMouse) | Feature::FocusEvents);
        driver.sent();
        driver.receive(1, &UNKNOWN_TERMINAL.replace("3;9R", &format!("3;{column}R"))).sent()
    };
    assert_eq!(modes_at(64), "^[?1004$p^[?1006$p^[6n^[3;64H^[6n^[c");
    assert_eq!(modes_at(65), "^[?1004$p^[6n^[3;65H^[?1006$p^[6n^[3;65H^[6n^[c");
    assert_eq!(modes_at(72), "^[?1004$p^[6n^[3;72H^[?1006$p^[6n^[3;72H^[6n^[c");
    assert_eq!(modes_at(73), "");
}

#[test]
fn each_sample_is_as_wide_as_it_moved_the_cursor() {
    let mut driver = between_rounds(options(Need::WIDTHS - Feature::GraphemeClusters), 1);
    assert!(driver.sent().starts_with("^[3;9H^[6@"));
    // The first sample wraps to another row, which leaves that one unknown.
    let cells = |at: usize| at as u16 % 7;
    let reports: String =
        (1..Sample::ALL.len()).map(|at| format!("^[3;{}R", 9 + cells(at))).collect();
    assert_eq!(
        driver.receive(1, &format!("^[4;9R{reports}^[3;9R^[?62c")).end().0,
        Status::Complete
    );
    let profile = driver.probe.finish();
    for (at, &sample) in Sample::ALL.iter().enumerate() {
        assert_eq!(profile.facts.width(sample).value(), (at > 0).then_some(cells(at)), "{sample}");
    }
}

#[test]
fn shift_f3_between_two_reports_is_input() {
    let mut driver = asked_for_theme();
    assert_eq!(
        driver.receive(1, "^[3;9Ra^[1;2Rb^]11;#fff^\\^[3;9R^[?62c").end(),
        (Status::Complete, 1)
    );
    assert_eq!(driver.probe.finish().input(), b"a\x1b[1;2Rb");
}

#[test]
fn an_interrupt_leaves_100_ms_for_the_replies() {
    let mut driver = asked_for_theme();
    driver.probe.interrupt(Duration::from_millis(20));
    assert_eq!(driver.end(), (Status::Interrupted, 120));
}

#[test]
fn replies_that_keep_coming_do_not_stretch_the_time_after_an_interrupt() {
    let mut driver = asked_for_theme();
    driver.probe.interrupt(Duration::from_millis(20));
    assert_eq!(driver.receive(110, "^[3;9R").end(), (Status::Interrupted, 120));
}

#[test]
fn tmux_is_run_only_on_request_inside_tmux_and_with_probing_on() {
    let wants = |need: Need, variables: &[(&str, &str)]| {
        Driver::new(Options::new().variables(variables.iter().copied()).only(need))
            .probe
            .wants_tmux_query()
    };
    let term = ("TERM", "tmux-256color");
    let tmux = ("TMUX", "1");
    assert!(wants(Need::OUTER_TERMINAL, &[term, tmux]));
    assert!(!wants(Need::DEFAULT, &[term, tmux]));
    assert!(!wants(Need::OUTER_TERMINAL, &[term]));
    assert!(!wants(Need::OUTER_TERMINAL, &[term, tmux, ("TERMCAP_PROBE", "0")]));
}

#[test]
fn a_terminal_that_sent_anything_was_not_silent() {
    let was_silent = |received: &str| {
        let mut driver = asked_for_theme();
        driver.receive(1, received).end();
        driver.probe.was_silent()
    };
    assert_eq!(["", "x", "^[?", "^[0n"].map(was_silent), [true, false, false, false]);
}

#[test]
fn only_a_terminal_that_should_answer_is_waited_for_after_da1() {
    let lingers = |term, model| {
        let mut driver = Driver::new(Options::new().variables([("TERM", term)]).only(Need::THEME));
        driver.sent();
        driver.receive(0, &format!("^[3;9R^[>{model}c^[3;9R^[?6c")).end().1
    };
    assert_eq!([lingers("putty", "0;136;0"), lingers("alacritty", "0;2600;1")], [0, 50]);
}

#[test]
fn with_probing_off_the_probe_is_done_from_the_start() {
    assert!(Driver::new(options(Need::THEME).without_probe()).probe.is_done());
    assert!(!Driver::needing(Need::THEME).probe.is_done());
}

/// Runs a command for the theme, with `entry` in the disk cache for `age` milliseconds and every reply
/// `trip` milliseconds away. Returns whether it asked, and replaces the entry as the driver would.
fn command_asks(entry: &mut Vec<u8>, age: u64, trip: u64) -> bool {
    let variables = [("TERM", "xterm-256color")];
    let mut driver = Driver::new(Options::for_command().variables(variables).only(Need::THEME));
    driver.probe.use_cache(Some((entry, Duration::from_millis(age))), Trust::IfUnasked);
    while !driver.sent().is_empty() {
        driver
            .receive(trip, "^[3;9R^P>|NewTerm 1.0^\\^[>1;1;0c^]10;#fff^\\^]11;#000^\\^[3;9R^[?62c");
    }
    assert_eq!(driver.probe.status, Status::Complete);
    if let CacheUpdate::Replace(new) = driver.probe.cache_update() {
        *entry = new;
    }
    driver.probe.rounds > 0
}

fn runs_that_ask<const N: usize>(trips: [u64; N]) -> [bool; N] {
    let mut entry = Vec::new();
    trips.map(|trip| command_asks(&mut entry, 500, trip))
}

#[test]
fn a_command_asks_on_each_run_only_where_the_link_is_fast() {
    assert_eq!(runs_that_ask([24, 24, 24]), [true, true, true]);
    assert_eq!(runs_that_ask([25, 25, 25]), [true, false, false]);
}

#[test]
fn a_local_terminal_that_is_busy_for_a_few_runs_is_not_a_slow_link() {
    assert_eq!(runs_that_ask([1, 200, 200, 200, 200, 1, 1]), [true; 7]);
}

#[test]
fn a_loop_asks_once_a_second_until_it_ends() {
    let mut entry = Vec::new();
    let mut asks = |age| command_asks(&mut entry, age, 1);
    assert_eq!([10; 5].map(&mut asks), [true; 5]);
    assert_eq!([10, 990, 1010, 10, 990].map(&mut asks), [false, false, true, false, false]);
    assert_eq!([3000, 500, 10].map(&mut asks), [true; 3]);
}

#[test]
fn a_command_waits_a_second_for_the_first_reply_and_then_has_time_for_both_rounds() {
    // As the blocking call makes it. `Options::probe` limits the time, since it may serve a client.
    let asking = || {
        let options = Options::for_command().variables([("TERM", "xterm-256color")]);
        let setup = Setup::new(&options, Endpoint::Terminal(Window::new(80, 24), None));
        let mut driver = Driver { probe: Probe::new(setup, Parser::new()), now: Duration::ZERO };
        driver.sent();
        driver
    };
    assert_eq!(asking().end(), (Status::Timeout, 1000));
    assert_ne!(asking().receive(999, UNKNOWN_TERMINAL).sent(), "");
}
