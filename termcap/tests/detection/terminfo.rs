use termcap::{Parameter, Terminfo};

/// Compiled by `tic` from the file beside it.
const ENTRY: &[u8] = include_bytes!("../stored/example.terminfo");

fn written(name: &str, parameters: &[Parameter<'_>]) -> Option<String> {
    let mut bytes = Vec::new();
    Terminfo::from_compiled(ENTRY)
        .unwrap()
        .write(&mut bytes, name, parameters)
        .unwrap()
        .then(|| String::from_utf8(bytes).unwrap())
}

#[test]
fn the_colour_count_is_read() {
    assert_eq!(Terminfo::from_compiled(ENTRY).unwrap().colors(), Some(88));
}

#[test]
fn a_capability_is_written_with_its_parameters_and_without_padding() {
    assert_eq!(written("cup", &[4.into(), 9.into()]).unwrap(), "\x1b[5;10H");
    assert_eq!(written("Cs", &["red\x07\x1b[2J".into()]).unwrap(), "\x1b]12;red[2J\x07");
    assert_eq!(written("smcup", &[]), None);
}

#[test]
fn a_bad_entry_or_name_is_an_error() {
    assert!((0..20).all(|len| Terminfo::from_compiled(&ENTRY[..len]).is_err()));
    assert!(
        ["", "no-such-terminal", "../x/xterm"].iter().all(|name| Terminfo::named(name).is_err())
    );
}
