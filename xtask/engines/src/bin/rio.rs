//! Rio's engine as a filter. The colours and the sizes are supplied here.

use rio_vt::ansi::CursorShape;
use rio_vt::config::colors::ColorRgb;
use rio_vt::crosswords::pos::Column;
use rio_vt::crosswords::{Crosswords, CrosswordsSize};
use rio_vt::event::{EventListener, RioEvent, WindowId, WindowSize};
use rio_vt::performer::handler::Processor;

const WINDOW: WindowSize = WindowSize { rows: 24, cols: 80, width: 800, height: 480 };

/// Where Rio keeps the background among its colours.
const BACKGROUND: usize = 257;

#[derive(Clone)]
struct Host;

impl EventListener for Host {
    fn send_event(&self, event: RioEvent, _: WindowId) {
        let reply = match event {
            RioEvent::PtyWrite(_, reply) => reply,
            RioEvent::ColorRequest(_, BACKGROUND, spell) => {
                spell(ColorRgb { r: 0x10, g: 0x10, b: 0x10 })
            }
            RioEvent::ColorRequest(_, _, spell) => spell(ColorRgb { r: 0xee, g: 0xee, b: 0xee }),
            RioEvent::TextAreaSizeRequest(_, spell) => spell(WINDOW),
            _ => return,
        };
        _ = engines::reply(reply.as_bytes());
    }
}

struct Rio(Processor, Crosswords<Host>);

impl engines::Engine for Rio {
    fn feed(&mut self, output: &[u8]) {
        self.0.advance(&mut self.1, output);
    }

    fn cells(&mut self) -> String {
        let mut text = format!("{:?} {}\n", self.1.cursor().pos, self.1.title);
        for row in self.1.visible_rows() {
            text.extend((0..WINDOW.cols.into()).map(|at| row[Column(at)].c().max(' ')));
        }
        text
    }
}

fn main() -> std::io::Result<()> {
    let size = CrosswordsSize::new_with_dimensions(80, 24, 800, 480, 10, 20);
    let grid = Crosswords::new(size, CursorShape::Block, Host, WindowId::from(0), 0, 100);
    engines::serve(Rio(Processor::default(), grid))
}
