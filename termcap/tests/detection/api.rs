//! Made-up profiles, the standard traits, and a server's probe.

use std::collections::HashSet;
use std::time::Duration;

use termcap::*;

use crate::harness::*;

#[test]
fn a_made_up_profile_is_one_expression() {
    let term = Profile::made_up("kitty 0.40").with_theme(Theme::Light).without(Feature::Hyperlinks);
    assert_eq!((term.theme().value(), term.use_color().value()), (Some(Theme::Light), Some(true)));
    assert!(
        term.supports(Feature::TextSizing)
            && !Profile::made_up("kitty 0.39").supports(Feature::TextSizing)
    );
    assert_eq!(term.link("https://example.com", "label").to_string(), "label");
}

#[test]
fn values_parse_and_serialise() {
    assert_eq!(("light".parse(), "never".parse()), (Ok(Theme::Light), Ok(ColorChoice::Never)));
    assert_eq!("#102030".parse(), Ok(Rgb::new(16, 32, 48)));
    assert!("3.3a".parse::<Version>().unwrap() < "3.10".parse().unwrap());
    assert!("lite".parse::<Theme>().is_err() && "sixel,nonsense".parse::<Features>().is_err());
    let values = (Theme::Dark, ColorDepth::Ansi256, Feature::Sixel, Rgb::new(0, 0, 255));
    let text = serde_json::to_string(&values).unwrap();
    assert_eq!(text, r##"["dark","ansi256","sixel","#0000ff"]"##);
    assert_eq!(serde_json::from_str(&text).ok(), Some(values));
}

#[test]
fn sets_and_facts_have_the_usual_operations() {
    assert_eq!(Vec::from_iter(Feature::Sixel | Feature::Italic), [Feature::Sixel, Feature::Italic]);
    let mut need = Need::THEME;
    need |= Need::PALETTE;
    assert_eq!(need - Need::PALETTE, Need::THEME);
    let term = Profile::made_up("kitty 0.40");
    assert_eq!(term.theme().unwrap_or(Theme::Dark), Theme::Dark);
    assert_eq!(HashSet::from([term.theme(), term.theme()]).len(), 1);
    assert!(Rgb::new(255, 255, 0).lightness() > Rgb::new(0, 0, 255).lightness());
}

#[test]
fn a_client_cannot_stretch_a_servers_timeout() {
    let mut probe = Options::new()
        .remote([("TERM", "xterm"), ("TERMCAP_TIMEOUT", "60000")])
        .probe(Window::new(80, 24));
    let mut now = Duration::ZERO;
    loop {
        match probe.step(now) {
            Step::Send(_) => {}
            // It trickles what looks like the start of a slow terminal's replies.
            Step::Wait(limit) => {
                now += limit.min(ms(100));
                probe.feed(b"\x1b]11;rgb:00/00/00\x07");
            }
            Step::Done => break,
        }
        assert!(now <= ms(2000));
    }
    let mut silent = Terminal::playing("xterm");
    let options = Options::new().remote([("TERM", "xterm")]);
    assert_eq!(silent.detect_with(options, silent.window(), |_| Vec::new()).elapsed(), ms(2000));
}

#[test]
fn a_listener_drops_late_replies_and_follows_the_theme() {
    let mut ghostty = Terminal::playing("ghostty");
    let mut probe = Options::new().remote(&ghostty.variables).probe(ghostty.window());
    let Step::Send(bytes) = probe.step(ms(0)) else { unreachable!() };
    let late = ghostty.respond(bytes).concat();
    assert_eq!(probe.step(ms(2000)), Step::Done);

    let mut listener = probe.into_listener();
    let now = ms(2100);
    listener.feed(&[b"a", &late[..], b"b\x1b[?997;2n"].concat(), now);
    assert_eq!(
        [listener.next_event(now), listener.next_event(now)],
        [Some(Event::Input(b"ab".into())), None]
    );
    let mut light =
        ghostty.answering("^]10;?^\\", "^]10;#000^\\").answering("^]11;?^\\", "^]11;#fff^\\");
    let replies = light.respond(&listener.take_output()).concat();
    listener.feed(&replies, now);
    assert_eq!(listener.next_event(now), Some(Event::Theme(Theme::Light)));
}

#[test]
fn a_profile_of_format_1_opens_with_the_new_facts_unknown() {
    let stored: Profile = serde_json::from_str(include_str!("../stored/profile-1.json")).unwrap();
    assert_eq!(
        (stored.feature(Feature::Italic).value(), stored.flag_width().value()),
        (None, None)
    );
    assert_eq!(stored.outer_image_protocol().value(), None);
}
