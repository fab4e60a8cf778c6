//! Mouse reports, in the SGR, urxvt and X10 encodings.
//!
//! See "Mouse Tracking" in <https://invisible-island.net/xterm/ctlseqs/ctlseqs.html>.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::parameters::Parameters;

/// The two older encodings add this to keep their numbers printable.
const OFFSET: u32 = 32;

const MODIFIERS: [(u32, KeyModifiers); 3] =
    [(4, KeyModifiers::SHIFT), (8, KeyModifiers::ALT), (16, KeyModifiers::CONTROL)];
const MOTION: u32 = 32;
const WHEEL: u32 = 64;

/// `report` follows the CSI.
pub(super) fn decode(report: &[u8]) -> Option<MouseEvent> {
    let numbers = |text| {
        let parameters = Parameters::new(text)?;
        Some([parameters.get(0, 0)?, parameters.get(1, 0)?, parameters.get(2, 0)?])
    };
    let [code, column, row] = match *report {
        [b'M', code, column, row] => [
            u32::from(code).checked_sub(OFFSET)?,
            u32::from(column).saturating_sub(OFFSET),
            u32::from(row).saturating_sub(OFFSET),
        ],
        [b'<', ref text @ .., _] => numbers(text)?,
        [ref text @ .., b'M'] => {
            numbers(text).and_then(|[code, x, y]| Some([code.checked_sub(OFFSET)?, x, y]))?
        }
        _ => return None,
    };
    let is_release = matches!(report, [b'<', .., b'm']);
    let button = [MouseButton::Left, MouseButton::Middle, MouseButton::Right]
        .get(code as usize & 3)
        .copied();
    let kind = match (code & !(MOTION - 1), button) {
        (0, Some(button)) if is_release => MouseEventKind::Up(button),
        (0, Some(button)) => MouseEventKind::Down(button),
        // The older encodings do not say which button was released.
        (0, None) => MouseEventKind::Up(MouseButton::Left),
        (MOTION, Some(button)) => MouseEventKind::Drag(button),
        (WHEEL, Some(MouseButton::Left)) => MouseEventKind::ScrollUp,
        (WHEEL, Some(MouseButton::Middle)) => MouseEventKind::ScrollDown,
        (WHEEL, Some(MouseButton::Right)) => MouseEventKind::ScrollLeft,
        (WHEEL, None) => MouseEventKind::ScrollRight,
        (rest, _) if rest & !WHEEL == MOTION => MouseEventKind::Moved,
        _ => return None,
    };
    let modifiers =
        MODIFIERS.into_iter().filter(|(bit, _)| code & bit != 0).map(|(_, it)| it).collect();
    // Reports count from 1. A 0 is outside the screen.
    let from_zero = |number: u32| u16::try_from(number.checked_sub(1)?).ok();
    Some(MouseEvent { kind, column: from_zero(column)?, row: from_zero(row)?, modifiers })
}
