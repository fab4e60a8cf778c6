//! Timing contestants fairly.

use std::hint::black_box;
use std::time::Instant;

/// The median seconds of each contestant. They take turns, starting with another each time, so
/// that a busy moment or a warm cache favours none.
pub fn race<const N: usize>(laps: usize, contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for lap in 0..laps {
        for index in (0..N).map(|place| (place + lap) % N) {
            let start = Instant::now();
            contestants[index]();
            times[index].push(start.elapsed().as_secs_f64());
        }
    }
    times.map(median)
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn repeat<T>(times: usize, mut work: impl FnMut() -> T) -> impl FnMut() {
    move || (0..times).for_each(|_| _ = black_box(work()))
}
