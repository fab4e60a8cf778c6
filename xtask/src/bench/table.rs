//! The rows of the result.

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    /// Reported, not judged.
    None,
}

/// "Level with" allows this much for noise.
pub const LEVEL: Target = Target::AtMost(1.1);

pub fn row(work: &str, ours: &str, beside: &str, (result, unit): (f64, &str), target: Target) {
    let (goal, met) = match target {
        Target::AtMost(limit) => {
            (format!("≤ {limit}"), if result <= limit { "met" } else { "**missed**" })
        }
        Target::AtLeast(limit) => {
            (format!("≥ {limit}"), if result >= limit { "met" } else { "**missed**" })
        }
        Target::None => (String::new(), ""),
    };
    let decimals = match result {
        _ if result.fract() == 0.0 => 0,
        ..0.1 => 3,
        _ => 2,
    };
    println!("| {work} | {ours} | {beside} | {result:.decimals$}{unit} | {goal} | {met} |");
}

/// A row whose result is our time over the peer's.
pub fn time_row(work: &str, ours: f64, (peer, theirs): (&str, f64), target: Target) {
    row(
        work,
        &time(ours),
        &format!("{peer}, {}", time(theirs)),
        (ours / theirs, "× the time"),
        target,
    );
}

pub fn time(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|(scale, _)| seconds >= *scale)
        .unwrap_or((1e-9, "ns"));
    format!("{:.*} {unit}", if seconds / scale < 10.0 { 2 } else { 1 }, seconds / scale)
}
