//! Shows a picture with ratatui-image, which makes no query of its own: `image [FILE.png]`.
//!
//! Ctrl-Z stops the job, and any other key quits.

use std::error::Error;
use std::io;

use image::{Rgb, RgbImage};
use ratatui::Terminal;
use ratatui::crossterm::event::{KeyCode, KeyModifiers};
use ratatui_image::picker::{Picker, ProtocolType};
use ratatui_image::{FontSize, StatefulImage};
use termcap::{Feature, Options, Profile};

fn main() -> Result<(), Box<dyn Error>> {
    let picture = match std::env::args_os().nth(1) {
        Some(path) => image::open(path)?,
        None => RgbImage::from_fn(256, 192, |x, y| Rgb([x as u8, y as u8, 160])).into(),
    };
    let mut session = Options::for_tui().session()?;
    let mut screen = Terminal::new(session.backend(io::stdout()))?;
    let mut image = picker(session.profile()).new_resize_protocol(picture);
    loop {
        screen.draw(|frame| {
            frame.render_stateful_widget(StatefulImage::default(), frame.area(), &mut image)
        })?;
        let Some(key) = session.read()?.as_key_press_event() else { continue };
        if (key.modifiers, key.code) != (KeyModifiers::CONTROL, KeyCode::Char('z')) {
            return Ok(());
        }
        session.stop()?;
    }
}

fn picker(term: &Profile) -> Picker {
    let (Some(width), Some(height)) = (term.cell_width().value(), term.cell_height().value())
    else {
        return Picker::halfblocks();
    };
    #[allow(deprecated, reason = "the only constructor that takes a size and asks nothing")]
    let mut picker = Picker::from_fontsize(FontSize::new(width, height));
    // In tmux, ratatui-image writes to the outer terminal.
    let features = term.outer_features().unwrap_or(term.features());
    let protocols = [
        (Feature::KittyPlaceholders, ProtocolType::Kitty),
        (Feature::Iterm2Images, ProtocolType::Iterm2),
        (Feature::Sixel, ProtocolType::Sixel),
    ];
    let best = protocols.into_iter().find(|&(feature, _)| features.contains(feature));
    picker.set_protocol_type(best.map_or(ProtocolType::Halfblocks, |(_, protocol)| protocol));
    picker
}
