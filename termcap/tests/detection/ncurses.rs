//! Every name in the installed terminfo database gets at least the colours that it gives.

use termcap::{ColorDepth, Terminfo};

use crate::harness::*;

/// fbterm selects its 256 colours with a sequence of its own, and not with SGR 38.
const EXCEPTIONS: [&str; 1] = ["fbterm"];

#[test]
fn no_name_gets_fewer_colours_than_terminfo_gives_it() {
    let roots = ["/usr/share/terminfo", "/lib/terminfo"].map(std::fs::read_dir);
    let folders = roots.into_iter().flatten().flatten().flatten();
    let files = folders.flat_map(|folder| std::fs::read_dir(folder.path())).flatten().flatten();
    let mut checked = 0;
    let mut short = Vec::new();
    for file in files {
        let name = file.file_name().into_string().unwrap();
        let entry = std::fs::read(file.path()).and_then(|bytes| Terminfo::from_compiled(&bytes));
        let Some(count) = entry.ok().and_then(|entry| entry.colors()) else { continue };
        let depth = unasked(&format!("TERM={name}")).color_depth().value();
        if depth < Some(ColorDepth::from_count(count)) && !EXCEPTIONS.contains(&&*name) {
            short.push(name);
        }
        checked += 1;
    }
    assert_eq!(short, [""; 0]);
    // Debian's ncurses-term has hundreds of entries with colours, and its ncurses-base about thirty.
    assert!(checked >= 20, "only {checked} entries have colours");
}
