//! The terminal around tmux.

use termcap_db::tmux::{Client, Outer};
use termcap_db::{Feature, Features};
use termcap_env::Env;
use termcap_parse::TerminalVersion;
use termcap_parse::evidence::name_and_version;

use super::identity::entries_called;
use crate::profile::{Fact, Facts, ImageProtocol, Source};

/// Reads what tmux says of its client. `None` if no client is attached.
pub(crate) fn outer_terminal(text: &str) -> Option<Outer> {
    let client = Client::parse(text)?;
    let (name, version) = name_and_version(&TerminalVersion::new(client.version));
    let entry = match name {
        Some(name) => entries_called(name).next(),
        None => Env::from_iter([("TERM", client.term)]).hints().first().map(|hint| hint.row()),
    };
    Some(Outer::new(&client, entry, name, version))
}

pub(super) fn fill_outer(facts: &mut Facts, outer: &Outer) {
    facts.outer_terminal = Fact::maybe(outer.terminal, Source::Query);
    facts.outer_version = Fact::maybe(outer.version, Source::Query);
    facts.outer_features = Fact::new(outer.features, Source::Query);
    facts.outer_image_protocol = facts.outer_features.map(image_protocol);
    facts.passthrough = Fact::new(outer.passthrough, Source::Query);
}

/// Only an image that is placed by placeholders moves and vanishes with tmux's panes.
fn image_protocol(features: Features) -> ImageProtocol {
    let protocols = [
        (Feature::KittyPlaceholders, ImageProtocol::Kitty),
        (Feature::Iterm2Images, ImageProtocol::Iterm2),
        (Feature::Sixel, ImageProtocol::Sixel),
        (Feature::KittyGraphics, ImageProtocol::Kitty),
    ];
    let best = protocols.into_iter().find(|&(feature, _)| features.contains(feature));
    best.map_or(ImageProtocol::None, |(_, protocol)| protocol)
}
