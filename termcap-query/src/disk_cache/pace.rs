//! How long a command goes without asking, by the speed of the link and by how often it is run.
//!
//! Keys that are typed during a probe are lost to the shell. That is likely where one probe takes long,
//! and where a loop starts one probe after another.

use std::fmt;
use std::time::Duration;

/// From this round trip on, the link is slow.
const SLOW_LINK: Duration = Duration::from_millis(25);

/// A local terminal is slow to reply while it is busy with output, so one fast round trip among this
/// many shows a fast link.
const TRIPS_KEPT: usize = 8;

const REST_ON_SLOW_LINK: Duration = Duration::from_secs(5 * 60);

/// Nobody starts commands by hand this soon after one another.
const LOOP_GAP: Duration = Duration::from_millis(100);

/// So many probes in a row that came that soon show a loop.
const LOOP_STREAK: u8 = 4;

const REST_IN_LOOP: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pace {
    /// How many probes in a row began as soon as they could.
    streak: u8,
    /// The newest first.
    round_trips: Vec<Duration>,
}

impl Pace {
    /// Reads what `Display` writes.
    pub(super) fn read(line: &str) -> Option<Self> {
        let mut words = line.split(' ');
        let streak = words.next()?.parse().ok()?;
        let micros = words.filter_map(|word| word.parse().ok());
        Some(Self { streak, round_trips: micros.map(Duration::from_micros).collect() })
    }

    /// The pace after one more probe, which began `gap` after the last one.
    pub fn after(&self, gap: Duration, round_trip: Option<Duration>) -> Self {
        let is_prompt = gap < self.rest_in_loop() + LOOP_GAP;
        let streak = if is_prompt { self.streak.saturating_add(1) } else { 0 };
        let trips = round_trip.into_iter().chain(self.round_trips.iter().copied());
        Self { streak, round_trips: trips.take(TRIPS_KEPT).collect() }
    }

    /// For how long after the last probe a command does not ask.
    pub fn rest(&self) -> Duration {
        match self.round_trips.iter().min() {
            Some(&fastest) if fastest >= SLOW_LINK => REST_ON_SLOW_LINK,
            _ => self.rest_in_loop(),
        }
    }

    fn rest_in_loop(&self) -> Duration {
        if self.streak >= LOOP_STREAK { REST_IN_LOOP } else { Duration::ZERO }
    }
}

impl fmt::Display for Pace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.streak)?;
        for trip in &self.round_trips {
            write!(f, " {}", trip.as_micros())?;
        }
        Ok(())
    }
}
