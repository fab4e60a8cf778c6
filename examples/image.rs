//! Shows a picture with ratatui-image, which makes no query of its own: `image [FILE.png]`.
//!
//! Any key quits.

use std::error::Error;
use std::io;

use image::{DynamicImage, Rgb, RgbImage};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Size;
use ratatui_image::protocol::{
    Protocol, halfblocks::Halfblocks, iterm2::Iterm2, kitty::Kitty, sixel::Sixel,
};
use ratatui_image::{FontSize, Image, Resize};
use termcap::{Event, Feature, ImageProtocol, Need, Options, Profile, Switch};

fn main() -> Result<(), Box<dyn Error>> {
    let picture = match std::env::args_os().nth(1) {
        Some(path) => image::open(path)?,
        None => RgbImage::from_fn(256, 192, |x, y| Rgb([x as u8, y as u8, 160])).into(),
    };
    let mut session = Options::new().controlling_terminal().also(Need::OUTER_TERMINAL).session()?;
    session.switch_on(Switch::AlternateScreen)?;
    session.switch_on(Switch::HiddenCursor)?;
    loop {
        let mut screen = Terminal::new(CrosstermBackend::new(io::stdout()))?;
        let image = encode(session.profile(), &picture, screen.size()?)?;
        screen.draw(|frame| frame.render_widget(Image::new(&image), frame.area()))?;
        if !matches!(session.next_event()?, Event::Resize(_) | Event::Resume) {
            return Ok(());
        }
    }
}

/// The best protocol that ratatui-image can use here, and whether it must pass through tmux.
fn choose(term: &Profile) -> (ImageProtocol, bool) {
    let outer = term.outer_image_protocol().value().filter(|&outer| outer != ImageProtocol::None);
    if let Some(outer) = outer.filter(|_| term.passthrough().is_yes()) {
        return (outer, true);
    }
    // It places kitty's images by placeholders, which Konsole, WezTerm and Warp lack.
    let own = [
        (Feature::KittyPlaceholders, ImageProtocol::Kitty),
        (Feature::Iterm2Images, ImageProtocol::Iterm2),
        (Feature::Sixel, ImageProtocol::Sixel),
    ];
    let best = own.into_iter().find(|&(feature, _)| term.may_use(feature));
    (best.map_or(ImageProtocol::None, |(_, protocol)| protocol), false)
}

fn encode(term: &Profile, picture: &DynamicImage, room: Size) -> Result<Protocol, Box<dyn Error>> {
    let cell = term.cell_width().value().zip(term.cell_height().value());
    let font = cell.map_or(FontSize::new(8, 16), |(width, height)| FontSize::new(width, height));
    let size = Resize::Fit(None).size_for(picture, font, room);
    let picture = Resize::Fit(None).resize(picture, font, size, None);
    Ok(match choose(term) {
        // Half blocks are the only way that needs no cell size.
        _ if cell.is_none() => Protocol::Halfblocks(Halfblocks::new(picture, size)?),
        (ImageProtocol::Kitty, tmux) => {
            Protocol::Kitty(Kitty::new(picture, size, std::process::id(), tmux, false, false)?)
        }
        (ImageProtocol::Iterm2, tmux) => Protocol::ITerm2(Iterm2::new(picture, size, tmux)?),
        (ImageProtocol::Sixel, tmux) => Protocol::Sixel(Sixel::new(picture, size, tmux)?),
        _ => Protocol::Halfblocks(Halfblocks::new(picture, size)?),
    })
}
