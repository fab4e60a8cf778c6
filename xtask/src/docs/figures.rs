//! The README repeats some figures of performance.md and of the database, and must repeat them exactly.

use termcap_db::Entry;

use crate::{Result, fixtures};

/// A figure: what stands before it on its line in each page, and the unit that follows it.
struct Figure {
    in_readme: &'static str,
    in_performance: &'static str,
    unit: &'static str,
}

const FIGURES: &[Figure] = &[
    size("| termcap-env alone", "Size that termcap-env alone"),
    size("| `from_env`", "Size that `from_env`"),
    size("| `for_command()`", "Size that `for_command()`"),
    size("| `get()`", "Size that `get()`"),
    size("| For comparison", "KB | the stack,"),
    Figure {
        in_readme: "By default it brings",
        in_performance: "Dependencies of `termcap`",
        unit: " crates",
    },
];

const fn size(in_readme: &'static str, in_performance: &'static str) -> Figure {
    Figure { in_readme, in_performance, unit: " KB" }
}

pub fn faults(readme: &str, performance: &str) -> Vec<String> {
    let mut faults = Vec::new();
    for Figure { in_readme, in_performance, unit } in FIGURES {
        let repeated = number(readme, in_readme, unit);
        let measured = number(performance, in_performance, unit);
        if repeated.is_none() || repeated != measured {
            faults.push(format!(
                "after {in_readme:?} the README has {repeated:?}{unit}, but performance.md has {measured:?}"
            ));
        }
    }
    let checked = FIGURES.iter().filter(|figure| figure.unit == " KB").count();
    if readme.matches(" KB").count() != checked {
        faults.push("the README has a size that is not compared with performance.md".into());
    }
    faults
}

pub fn miscounted_entries(readme: &str) -> Result<Option<String>> {
    let fixtures = fixtures::all()?;
    let run = Entry::all().iter().filter(|entry| fixtures::is_recorded(&fixtures, entry)).count();
    let sentence = format!("{} entries, {run} have been run", Entry::all().len());
    Ok((!readme.contains(&sentence)).then(|| format!("the README should say {sentence:?}")))
}

/// The first number with `unit` that follows `lead` on its line.
fn number(page: &str, lead: &str, unit: &str) -> Option<u32> {
    page.lines().find_map(|line| {
        let (_, rest) = line.split_once(lead)?;
        let (before, _) = rest.split_once(unit)?;
        before.rsplit(' ').next()?.parse().ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const README: &str = include_str!("../../../README.md");
    const PERFORMANCE: &str = include_str!("../../../docs/performance.md");

    #[test]
    fn a_changed_figure_is_noticed() {
        assert_eq!(faults(README, PERFORMANCE), [""; 0]);
        assert_eq!(faults(README, &PERFORMANCE.replace(" KB", "0 KB")).len(), 5);
    }
}
