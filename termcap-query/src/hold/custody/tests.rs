use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::Absence::*;
use super::Event::*;
use super::Job::*;
use super::*;

fn effects(events: &[Event]) -> Vec<Effect> {
    let mut custody = Custody::default();
    let mut effects = Vec::new();
    for &event in events {
        let (next, effect) = custody.after(event);
        custody = next;
        effects.push(effect);
    }
    effects.retain(|&effect| effect != Effect::Nothing);
    effects
}

#[test]
fn sigcont_returns_once_whichever_thread_runs_first() {
    let early = [Begin(Stop), Continue(Foreground), Finish(Stop), Use(Foreground)];
    let late = [Begin(Stop), Finish(Stop), Use(Foreground), Continue(Foreground)];
    for events in [early, late] {
        assert_eq!(effects(&events), [Effect::Leave, Effect::Take]);
    }
}

#[test]
fn fg_after_bg_needs_no_signal() {
    let events = [Begin(Stop), Finish(Stop), Continue(Background), Use(Background)];
    assert_eq!(effects(&events), [Effect::Leave]);
    assert_eq!(effects(&[&events[..], &[Use(Foreground)]].concat()), [Effect::Leave, Effect::Take]);
}

#[test]
fn a_stop_that_could_not_be_caught_is_made_up_for() {
    assert_eq!(effects(&[Continue(Foreground)]), [Effect::LeaveAndTake]);
    assert_eq!(effects(&[Continue(Background)]), [Effect::Leave]);
}

#[test]
fn an_editor_keeps_the_terminal_through_a_stop_a_panic_and_the_end() {
    let events = [
        Begin(Loan),
        Begin(Stop),
        Finish(Stop),
        Continue(Foreground),
        Begin(Panic),
        Finish(Panic),
        Use(Foreground),
        End,
    ];
    assert_eq!(effects(&events), [Effect::Leave]);
}

/// One step of one of several threads. `Finish` ends one of the absences that have begun.
#[derive(Clone, Debug)]
enum Step {
    Begin(Absence),
    Finish(usize),
    Use,
    Continue,
    MoveTo(Job),
    End,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let step = prop_oneof![
        8 => prop::sample::select(vec![Loan, Panic, Stop, Death]).prop_map(Step::Begin),
        14 => any::<usize>().prop_map(Step::Finish),
        12 => Just(Step::Use),
        4 => Just(Step::Continue),
        5 => prop::sample::select(vec![Foreground, Foreground, Background]).prop_map(Step::MoveTo),
        1 => Just(Step::End),
    ];
    prop::collection::vec(step, 0..60)
}

/// Follows the terminal through the effects alone, and holds it against what has happened.
fn check(steps: Vec<Step>) -> Result<(), TestCaseError> {
    let mut custody = Custody::default();
    let mut absences = Vec::new();
    let mut job = Foreground;
    let mut has_ended = false;
    let mut is_raw = true;
    for step in steps {
        let event = match step {
            Step::Begin(absence) => {
                absences.push(absence);
                Begin(absence)
            }
            Step::Finish(_) if absences.is_empty() => continue,
            Step::Finish(which) => Finish(absences.remove(which % absences.len())),
            Step::Use => Use(job),
            Step::Continue => Continue(job),
            Step::MoveTo(new) => {
                job = new;
                continue;
            }
            Step::End => {
                has_ended = true;
                End
            }
        };
        let (next, effect) = custody.after(event);
        custody = next;
        let is_ours = absences.is_empty() && job == Foreground && !has_ended;
        match effect {
            Effect::Nothing => {}
            Effect::Leave => {
                prop_assert!(is_raw, "it was left twice");
                is_raw = false;
            }
            Effect::Take => {
                prop_assert!(!is_raw && is_ours, "it was taken from someone");
                is_raw = true;
            }
            Effect::LeaveAndTake => prop_assert!(is_raw && is_ours),
        }
        prop_assert_eq!(custody.holder() == Holder::Program, is_raw);
        if has_ended || !absences.is_empty() {
            prop_assert!(!is_raw, "it was not given back");
        }
        if matches!(event, Use(_) | Continue(_)) {
            prop_assert_eq!(is_raw, is_ours);
        }
    }
    Ok(())
}

#[test]
fn in_any_order_the_terminal_is_raw_exactly_while_it_is_ours() {
    let config = Config { cases: 3000, failure_persistence: None, ..Config::default() };
    let seeded = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    TestRunner::new_with_rng(config, seeded).run(&steps(), check).unwrap();
}
