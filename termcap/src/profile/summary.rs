//! The facts that follow from the features, and so change with overrides.

use termcap_db::{ColorDepth, Feature, Features};

use super::{Backend, Clipboard, Fact, Facts, ImageProtocol, Need, Source};

/// `notifications` says whether the terminal has any of these.
const NOTIFICATION_FORMS: [Feature; 3] =
    [Feature::NotifyOsc99, Feature::NotifyOsc777, Feature::NotifyOsc9];

/// Yes if any is; no if all are; else unknown.
fn any(facts: &[Fact<bool>]) -> Fact<bool> {
    // A no is only as firm as its weakest part, and unknown is weakest of all.
    let weakest = facts.iter().copied().max_by_key(|fact| fact.source().rank());
    firmest_yes(facts.iter().copied()).or(weakest).unwrap_or_default()
}

fn firmest_yes(facts: impl Iterator<Item = Fact<bool>>) -> Option<Fact<bool>> {
    facts.filter(|fact| fact.is_yes()).min_by_key(|fact| fact.source().rank())
}

pub(crate) fn notifications(facts: &Facts) -> Fact<bool> {
    any(&NOTIFICATION_FORMS.map(|form| facts.features[form]))
}

/// `explored` is what a complete probe looked into. Where that found nothing, `none` is the default.
pub(crate) fn summarize(facts: &mut Facts, explored: Need) {
    facts.image_protocol = image_protocol(facts);
    if explored.covers(Need::IMAGE_PROTOCOL) {
        facts.image_protocol = facts.image_protocol.or(Some(ImageProtocol::None), Source::Default);
    }
    facts.clipboard = clipboard(facts);
    if explored.covers(Need::CLIPBOARD) {
        facts.clipboard = facts.clipboard.or(Some(Clipboard::None), Source::Default);
    }
    facts.backend = backend(facts);
}

fn image_protocol(facts: &Facts) -> Fact<ImageProtocol> {
    let images = [
        (facts.features[Feature::KittyGraphics], ImageProtocol::Kitty),
        (facts.features[Feature::Iterm2Images], ImageProtocol::Iterm2),
        (facts.features[Feature::Sixel], ImageProtocol::Sixel),
    ];
    match images.into_iter().find(|(fact, _)| fact.is_yes()) {
        Some((fact, protocol)) => fact.map(|_| protocol),
        None => any(&images.map(|(fact, _)| fact)).map(|_| ImageProtocol::None),
    }
}

fn clipboard(facts: &Facts) -> Fact<Clipboard> {
    let write = facts.features[Feature::ClipboardWrite];
    let primary = facts.features[Feature::PrimarySelection];
    if write.is_yes() && primary.is_yes() {
        return primary.map(|_| Clipboard::Primary);
    }
    write.map(|allowed| if allowed { Clipboard::Clipboard } else { Clipboard::None })
}

fn backend(facts: &Facts) -> Fact<Backend> {
    if !facts.interactive.is_yes() {
        return facts.interactive.map(|_| Backend::Simple);
    }
    let signs = Need::BACKEND.features.iter().map(|it| facts.features[it]);
    // A multiplexer takes 24-bit colours even where it is unknown what it makes of them.
    let takes_truecolor = facts.color_depth.map(|depth| depth == ColorDepth::Truecolor);
    match firmest_yes(signs.chain([takes_truecolor])) {
        Some(sign) => sign.map(|_| Backend::Modern),
        None => Fact::new(Backend::Simple, Source::Default),
    }
}

/// `(detected | force) & !suppress`. What an earlier call suppressed cannot be forced.
pub(crate) fn apply_overrides(facts: &mut Facts, force: Features, suppress: Features) {
    let overridden = force | suppress;
    let suppressed = Fact::new(false, Source::Override);
    for feature in overridden.iter() {
        let fact = &mut facts.features[feature];
        *fact = Fact::new(!suppress.contains(feature) && *fact != suppressed, Source::Override);
    }
    if overridden.contains(Feature::Truecolor) {
        let detected = facts.color_depth.unwrap_or(ColorDepth::None);
        let depth = detected.with_truecolor(facts.features[Feature::Truecolor].is_yes());
        if depth != detected {
            facts.color_depth = Fact::new(depth, Source::Override);
        }
    }
    // A fact that was known stays known.
    let mut explored = Need::NOTHING;
    if facts.image_protocol.value().is_some() {
        explored |= Need::IMAGE_PROTOCOL;
    }
    if facts.clipboard.value().is_some() {
        explored |= Need::CLIPBOARD;
    }
    summarize(facts, explored);
}
