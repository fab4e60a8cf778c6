//! The facts that follow from the features, and so change with overrides.

use termcap_db::{ColorDepth, Feature, Features};

use super::{Backend, Clipboard, Fact, Facts, ImageProtocol, Need, Source};

/// Yes if any is; no if all are; else unknown.
pub(crate) fn any<const N: usize>(facts: [Fact<bool>; N]) -> Fact<bool> {
    let yes =
        facts.into_iter().filter(|fact| fact.is_yes()).min_by_key(|fact| fact.source().rank());
    // A no is only as firm as its weakest part, and unknown is weakest of all.
    yes.or(facts.into_iter().max_by_key(|fact| fact.source().rank())).unwrap_or_default()
}

/// `explored` is what a complete probe looked into. Where that found nothing, `none` is the default.
pub(crate) fn summarize(facts: &mut Facts, explored: Option<Need>) {
    let default = |need| explored.is_some_and(|explored| explored.covers(need));
    let features = &facts.features;

    let images = [
        (features[Feature::KittyGraphics], ImageProtocol::Kitty),
        (features[Feature::Iterm2Images], ImageProtocol::Iterm2),
        (features[Feature::Sixel], ImageProtocol::Sixel),
    ];
    facts.image_protocol = match images.into_iter().find(|(fact, _)| fact.is_yes()) {
        Some((fact, protocol)) => fact.map(|_| protocol),
        None => any(images.map(|(fact, _)| fact))
            .map(|_| ImageProtocol::None)
            .or(default(Need::IMAGE_PROTOCOL).then_some(ImageProtocol::None), Source::Default),
    };

    facts.clipboard = match (features[Feature::ClipboardWrite], features[Feature::PrimarySelection])
    {
        (write, primary) if write.is_yes() && primary.is_yes() => {
            primary.map(|_| Clipboard::Primary)
        }
        (write, _) => write
            .map(|allowed| if allowed { Clipboard::Clipboard } else { Clipboard::None })
            .or(default(Need::CLIPBOARD).then_some(Clipboard::None), Source::Default),
    };

    // A multiplexer takes 24-bit colours even where it is unknown what it makes of them.
    let takes_truecolor = facts.color_depth.map(|depth| depth == ColorDepth::Truecolor);
    let signs = Need::BACKEND.features.iter().map(|it| features[it]).chain([takes_truecolor]);
    facts.backend = match signs.filter(|fact| fact.is_yes()).min_by_key(|fact| fact.source().rank())
    {
        _ if !facts.interactive.is_yes() => facts.interactive.map(|_| Backend::Simple),
        Some(sign) => sign.map(|_| Backend::Modern),
        None => Fact::new(Backend::Simple, Source::Default),
    };
}

/// `(detected | force) & !suppress`. What an earlier call suppressed cannot be forced.
pub(crate) fn apply_overrides(facts: &mut Facts, force: Features, suppress: Features) {
    let suppressed = Fact::new(false, Source::Override);
    for feature in (force | suppress).iter() {
        let fact = &mut facts.features[feature];
        *fact = Fact::new(!suppress.contains(feature) && *fact != suppressed, Source::Override);
    }
    if (force | suppress).contains(Feature::Truecolor) {
        let detected = facts.color_depth.unwrap_or(ColorDepth::None);
        let depth = detected.with_truecolor(facts.features[Feature::Truecolor].is_yes());
        if depth != detected {
            facts.color_depth = Fact::new(depth, Source::Override);
        }
    }
    let known = |known: bool, need| if known { need } else { Need::asking(&[]) };
    let explored = known(facts.image_protocol.value().is_some(), Need::IMAGE_PROTOCOL)
        | known(facts.clipboard.value().is_some(), Need::CLIPBOARD);
    summarize(facts, Some(explored));
}
