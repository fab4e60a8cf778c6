//! The two ways to detect with one call: everything, cached; or only what you need.
#![expect(clippy::print_stdout)]

use std::time::Duration;

use termcap::{Feature, Need, Options};

fn main() {
    let term = termcap::get();
    println!("terminal: {} ({})", term.terminal(), term.terminal().source());
    println!("depth:    {}", term.color_depth());
    println!("sixel:    {}", term.feature(Feature::Sixel));

    let found = Options::new().timeout(Duration::from_millis(200)).only(Need::THEME).detect();
    println!("theme:    {} ({})", found.theme(), found.status());
}
