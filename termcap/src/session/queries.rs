//! Live queries. Each is one batch ending in DA1, so a question that is ignored costs no timeout.

use std::io;
use std::time::Duration;

use termcap_db::Quirk;
use termcap_parse::evidence::{Colors, PALETTE_LEN};
use termcap_parse::{
    ColorSlot, Mode, ModeState, Position, PrimaryAttributes, Query, Reply, Rgb,
    SecondaryAttributes, Theme,
};
use termcap_query::{Deadline, Error};

use super::Session;
use crate::verdict::{follow_colors, theme_of};

impl Session {
    /// Sends `queries` in one batch, and returns the reply to each, or `None` where there was none.
    ///
    /// A query that this terminal is known to print or misread is not sent. Input that arrives
    /// meanwhile is kept for the events. If the terminal does not finish answering in time, the
    /// error is [`TimedOut`](io::ErrorKind::TimedOut); this holds for every query method.
    ///
    /// ```no_run
    /// use std::time::Duration;
    /// use termcap::parse::{Osc, Query};
    ///
    /// let mut session = termcap::Session::open()?;
    /// let replies = session.query(&[Query::Version, Query::Osc(Osc::new(17, "?"))], Duration::from_millis(200))?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn query(
        &mut self,
        queries: &[Query],
        timeout: Duration,
    ) -> io::Result<Vec<Option<Reply>>> {
        self.profile.free_older();
        let state = self.shared.lock();
        let harmless: Vec<_> = queries.iter().filter(|it| !state.inbox.is_harmful(it)).collect();
        drop(state);
        let mut answers = vec![None; queries.len()];
        if harmless.is_empty() {
            return Ok(answers);
        }
        // DA1 is sent anyway, last.
        let sent = harmless.into_iter().filter(|&query| *query != Query::PrimaryAttributes);
        let request: String = sent.map(Query::to_string).collect();
        for (reply, _) in self.shared.exchange(&request, Deadline::after(timeout))? {
            let mut open = queries.iter().zip(&mut answers).filter(|(_, answer)| answer.is_none());
            if let Some((_, answer)) = open.find(|(query, _)| query.is_answered_by(&reply)) {
                *answer = Some(reply);
            }
        }
        Ok(answers)
    }

    /// Sends a request of your own, as it is, and returns the first thing that `matcher` makes of
    /// a reply's bytes. It is shown each whole sequence that no key sends.
    ///
    /// ```no_run
    /// # let mut session = termcap::Session::open()?;
    /// let timeout = std::time::Duration::from_millis(200);
    /// let healthy = session.query_with("\x1b[5n", timeout, |reply| reply.ends_with(b"n").then(|| reply == b"\x1b[0n"))?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn query_with<T>(
        &mut self,
        request: &str,
        timeout: Duration,
        mut matcher: impl FnMut(&[u8]) -> Option<T>,
    ) -> io::Result<Option<T>> {
        let replies = self.shared.exchange(request, Deadline::after(timeout))?;
        Ok(replies.iter().find_map(|(_, raw)| matcher(raw)))
    }

    /// Asks for any colours in one batch. The result has one entry for each slot.
    pub fn colors(
        &mut self,
        slots: &[ColorSlot],
        timeout: Duration,
    ) -> io::Result<Vec<Option<Rgb>>> {
        let queries: Vec<_> = slots.iter().copied().map(Query::Color).collect();
        let color =
            |reply| if let Some(Reply::Color(_, color)) = reply { Some(color) } else { None };
        Ok(self.query(&queries, timeout)?.into_iter().map(color).collect())
    }

    /// Asks whether the theme is dark or light, directly and by the colours.
    pub fn theme(&mut self, timeout: Duration) -> io::Result<Option<Theme>> {
        let colors = self.theme_and_colors([], timeout)?;
        Ok(theme_of(&colors, self.profile()))
    }

    /// Brings the profile's theme and colours up to date, and its palette if it has one.
    pub fn refresh_colors(&mut self, timeout: Duration) -> io::Result<()> {
        let count = if self.profile().palette().value().is_some() { PALETTE_LEN } else { 0 };
        let slots = (0..count).map(ColorSlot::Palette);
        let colors =
            self.theme_and_colors([ColorSlot::Cursor].into_iter().chain(slots), timeout)?;
        let mut state = self.shared.lock();
        state.profile.update(|facts| follow_colors(facts, &colors));
        self.shared.publish(&state);
        Ok(())
    }

    fn theme_and_colors(
        &mut self,
        more: impl IntoIterator<Item = ColorSlot>,
        timeout: Duration,
    ) -> io::Result<Colors> {
        let slots = [ColorSlot::Foreground, ColorSlot::Background].into_iter().chain(more);
        let queries: Vec<_> = [Query::Theme].into_iter().chain(slots.map(Query::Color)).collect();
        let mut colors = Colors::default();
        for reply in self.query(&queries, timeout)?.iter().flatten() {
            colors.on_reply(reply);
        }
        Ok(colors)
    }

    /// Asks where the cursor is.
    pub fn cursor_position(&mut self, timeout: Duration) -> io::Result<Option<Position>> {
        Ok(match self.query(&[Query::CursorPosition], timeout)?[..] {
            [Some(Reply::CursorPosition(Position { row, column }))] => {
                let shift = self.profile().has_quirk(Quirk::CountsFromZero).into();
                Some(Position {
                    row: row.saturating_add(shift),
                    column: column.saturating_add(shift),
                })
            }
            _ => None,
        })
    }

    /// Asks about any private mode.
    pub fn mode(&mut self, mode: Mode, timeout: Duration) -> io::Result<Option<ModeState>> {
        Ok(match self.query(&[Query::Mode(mode)], timeout)?[..] {
            [Some(Reply::Mode(_, state))] => Some(state),
            _ => None,
        })
    }

    /// Asks for DA1 and DA2.
    pub fn device_attributes(
        &mut self,
        timeout: Duration,
    ) -> io::Result<(PrimaryAttributes, Option<SecondaryAttributes>)> {
        match self.query(&[Query::PrimaryAttributes, Query::SecondaryAttributes], timeout)?[..] {
            [
                Some(Reply::PrimaryAttributes(primary)),
                Some(Reply::SecondaryAttributes(secondary)),
            ] => Ok((primary, Some(secondary))),
            [Some(Reply::PrimaryAttributes(primary)), _] => Ok((primary, None)),
            _ => Err(Error::TimedOut.into()),
        }
    }
}
