//! What a session's ratatui backend puts on the screen, against what crossterm's backend does.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ratatui::backend::CrosstermBackend;
use ratatui::buffer::{Buffer, CellDiffOption};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier, Style};
use ratatui::widgets::{Block, Widget};
use ratatui::{Frame, Terminal, TerminalOptions, Viewport};
use termcap::{Session, Switch};

use crate::harness::*;

const LONG: Duration = Duration::from_secs(30);

const ONE_COLUMN: CellDiffOption = CellDiffOption::ForcedWidth(std::num::NonZeroU16::MIN);

struct Scene {
    cells: Buffer,
    cursor: Option<Position>,
}

impl Scene {
    fn random(random: &mut Random, area: Rect) -> Self {
        let mut cells = Buffer::empty(area);
        let inner = Block::bordered().inner(area);
        Block::bordered().render(area, &mut cells);
        for _ in 0..random.below(area.area() as u16 / 3) {
            // Each has an even width, since terminals differ on what half a wide character leaves.
            let text = random.pick(&["word", "ab", "  ", "─┼", "日本語", "e\u{301}e", "😀", "ｶｶ"]);
            let color = Color::Rgb(random.below(256) as u8, 7, 200);
            let style = Style::new()
                .fg(random.pick(&[Color::Reset, Color::Red, Color::Indexed(200), color]))
                .bg(random.pick(&[Color::Reset, Color::Reset, Color::Blue]))
                .add_modifier(random.pick(&[Modifier::empty(), Modifier::BOLD, Modifier::ITALIC]));
            // Text fills a slot of six columns, so that none lands on half of a wide character.
            let x = inner.x + random.below(inner.width / 6) * 6;
            let y = inner.y + random.below(inner.height);
            cells.set_string(x, y, "      ", Style::reset());
            cells.set_string(x, y, text, style);
        }
        if random.below(3) == 0 {
            let corner = Position::new(1, 1 + random.below(inner.height - 1));
            put_picture(&mut cells, corner);
        }
        let cursor = Position::new(random.below(area.width), random.below(area.height));
        Self { cells, cursor: random.pick(&[None, Some(cursor)]) }
    }

    fn render(&self, frame: &mut Frame<'_>) {
        frame.buffer_mut().clone_from(&self.cells);
        if let Some(cursor) = self.cursor {
            frame.set_cursor_position(cursor);
        }
    }
}

/// As ratatui-image draws sixel and iTerm2 pictures: one cell covers the others, which are skipped.
/// This one covers them with letters, which the emulator can show.
fn put_picture(cells: &mut Buffer, corner: Position) {
    for at in Rect::new(corner.x, corner.y, 6, 2).positions() {
        cells[at].reset();
        cells[at].set_diff_option(CellDiffOption::Skip);
    }
    let picture = format!("\x1bPq{}\x1b\\PPPPPP\x1b[B\x1b[6DPPPPPP", "~".repeat(5000));
    cells[corner].set_symbol(&picture).set_diff_option(ONE_COLUMN);
}

/// How the cell looks. Only the background shows of a blank one.
fn look(screen: &vt100::Screen, at: Position) -> String {
    let cell = screen.cell(at.y, at.x).unwrap();
    let style = (cell.fgcolor(), cell.bgcolor(), cell.bold(), cell.italic());
    match cell.contents().trim() {
        _ if cell.is_wide_continuation() => String::new(),
        "" => format!("{:?}", cell.bgcolor()),
        text => format!("{text} {style:?}"),
    }
}

fn cursor(screen: &vt100::Screen) -> Option<(u16, u16)> {
    (!screen.hide_cursor()).then(|| screen.cursor_position())
}

fn through_crossterm(scenes: &[Scene], area: Rect) -> Vec<vt100::Screen> {
    let mut bytes = Vec::new();
    let options = TerminalOptions { viewport: Viewport::Fixed(area) };
    let mut terminal = Terminal::with_options(CrosstermBackend::new(&mut bytes), options).unwrap();
    for scene in scenes {
        terminal.draw(|frame| scene.render(frame)).unwrap();
        terminal.backend_mut().write_all(b"\0").unwrap();
    }
    drop(terminal);
    let mut parser = blank_screen(area.width, area.height);
    let show = |frame| {
        parser.process(frame);
        parser.screen().clone()
    };
    bytes.split(|&byte| byte == 0).take(scenes.len()).map(show).collect()
}

/// Asks, switches and writes until it is told to stop.
fn disturb(mut session: Session, seed: u8, is_over: &AtomicBool) {
    let mut random = Random::seeded(seed);
    while !is_over.load(Ordering::SeqCst) {
        let switch = random.pick(&[Switch::Mouse, Switch::KittyKeyboard, Switch::FocusEvents]);
        match random.below(4) {
            0 => assert!(session.switch_on(switch).unwrap()),
            1 => session.switch_off(switch).unwrap(),
            2 => write!(session, "\x1b]1;{seed}{switch:?}\x07").unwrap(),
            _ => match session.theme(LONG) {
                Ok(theme) => assert!(theme.is_some()),
                // The session is paused.
                Err(error) => assert_eq!(error.kind(), std::io::ErrorKind::ResourceBusy),
            },
        }
    }
}

#[test]
fn random_frames_look_as_they_do_through_crossterms_backend() {
    for seed in 0..12 {
        let mut random = Random::seeded(seed);
        let area = Rect::new(0, 0, 8 + random.below(150), 4 + random.below(45));
        let scenes: Vec<_> = (0..8).map(|_| Scene::random(&mut random, area)).collect();
        let mut emulator = Emulator::new(area.width, area.height);
        emulator.call(|options, tty| {
            let mut session = options.session_on(tty).unwrap();
            let mut terminal = Terminal::new(session.backend(tty)).unwrap();
            let is_over = AtomicBool::new(false);
            std::thread::scope(|scope| {
                for other in [seed + 100, seed + 200] {
                    let handle = session.handle();
                    let is_over = &is_over;
                    scope.spawn(move || disturb(handle, other, is_over));
                }
                for (number, scene) in scenes.iter().enumerate() {
                    let mut draw = || _ = terminal.draw(|frame| scene.render(frame)).unwrap();
                    match random.below(5) {
                        0 => session.suspend(&mut draw).unwrap(),
                        1 => session.suspend(|| ()).unwrap(),
                        _ => {}
                    }
                    draw();
                    write!(session, "\x1b]2;{number}\x07").unwrap();
                }
                is_over.store(true, Ordering::SeqCst);
            });
        });
        assert_eq!(emulator.cuts, [""; 0], "seed {seed}");
        for (number, expected) in through_crossterm(&scenes, area).iter().enumerate() {
            let got = &emulator.titles[number].1;
            for at in area.positions() {
                assert_eq!(look(got, at), look(expected, at), "seed {seed}, frame {number}, {at}");
            }
            assert_eq!(cursor(got), cursor(expected), "seed {seed}, frame {number}");
        }
        assert_eq!(emulator.modes, Modes::default(), "seed {seed}");
        assert_eq!(emulator.main_text, "", "seed {seed}");
    }
}

const UPLOAD: &str = "\x1b_Gq=2,i=16909060,a=T,U=1,f=32,t=d,s=1,v=1,m=0;AAAAAA==\x1b\\";

/// As ratatui-image 12 draws a kitty picture: the upload comes with the first frame only.
fn draw_kitty_picture(frame: &mut Frame<'_>, upload: &str) {
    let cell = &mut frame.buffer_mut()[(2, 1)];
    cell.set_symbol(&format!("{upload}\u{10eeee}\u{305}\u{305}\u{30d}"));
    cell.set_fg(Color::Rgb(2, 3, 4)).set_diff_option(ONE_COLUMN);
}

fn uploads_of(program: impl FnOnce(&mut Session, &mut dyn FnMut(Option<&str>)) + Send) -> usize {
    let mut emulator = Emulator::new(20, 5);
    emulator.call(|options, tty| {
        let mut session = options.session_on(tty).unwrap();
        let mut terminal = Terminal::new(session.backend(tty)).unwrap();
        program(&mut session, &mut |picture| {
            let render = |frame: &mut Frame<'_>| {
                picture.into_iter().for_each(|upload| draw_kitty_picture(frame, upload));
            };
            terminal.draw(render).unwrap();
        });
    });
    emulator.commands.iter().filter(|&command| command == UPLOAD).count()
}

#[test]
fn a_kitty_picture_is_uploaded_again_after_a_pause() {
    let uploads = uploads_of(|session, draw| {
        draw(Some(UPLOAD));
        draw(Some(""));
        drop(session.pause().unwrap());
        draw(Some(""));
        draw(Some(""));
    });
    assert_eq!(uploads, 2);
}

#[test]
fn a_kitty_picture_whose_first_frame_was_dropped_is_uploaded_when_it_shows() {
    for (shows_again, expected) in [(false, 0), (true, 1)] {
        let uploads = uploads_of(|session, draw| {
            session.suspend(|| draw(Some(UPLOAD))).unwrap();
            draw(None);
            draw(shows_again.then_some(""));
        });
        assert_eq!(uploads, expected);
    }
}

#[test]
fn what_the_program_printed_comes_before_the_next_frame() {
    let mut emulator = Emulator::new(20, 5);
    emulator.call(|options, tty| {
        let session = options.session_on(tty).unwrap();
        let mut buffered = std::io::BufWriter::new(tty);
        write!(buffered, "\x1b]2;printed\x07").unwrap();
        let mut terminal = Terminal::new(session.backend(buffered)).unwrap();
        terminal.draw(|frame| frame.render_widget("frame", frame.area())).unwrap();
    });
    let (title, screen) = &emulator.titles[0];
    assert_eq!((title.as_str(), screen.contents().as_str()), ("printed", ""));
}

#[test]
fn a_program_that_fills_the_main_screen_is_painted_again_over_what_a_child_left() {
    let mut emulator = Emulator::new(20, 5);
    emulator.call(|_, mut tty| {
        let mut session = termcap::Options::new().variables(VARIABLES).session_on(tty).unwrap();
        let mut terminal = Terminal::new(session.backend(tty)).unwrap();
        terminal.clear().unwrap();
        let mut draw =
            || _ = terminal.draw(|frame| frame.render_widget("frame", frame.area())).unwrap();
        draw();
        session
            .suspend(|| write!(tty, "\x1b[2;3r\x1b[44m\x1b[Hthe shell's text"))
            .unwrap()
            .unwrap();
        draw();
    });
    let screen = &emulator.titles[0].1;
    assert_eq!(
        (screen.contents(), look(screen, Position::new(9, 3))),
        ("frame".into(), "Default".into())
    );
}
