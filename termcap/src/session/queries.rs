//! Live queries. Each is one batch ending in DA1, so a question that is ignored costs no timeout.

use std::io;
use std::time::Duration;

use termcap_db::{Question, Quirk};
use termcap_parse::{
    ColorSlot, Mode, ModeState, Position, PrimaryAttributes, Query, Reply, Rgb,
    SecondaryAttributes, Theme,
};
use termcap_query::{Deadline, Error};

use super::Session;
use crate::evidence::topic;
use crate::listener::{Outstanding, set_theme};
use crate::profile::{Fact, Palette, Source, Status};
use crate::verdict;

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
        let is_safe = |query: &&Query| match topic::of_query(query) {
            Some(question) => !self.listener.harmful.has(question),
            // DA1 is sent anyway, last. Those that print a mode request print DA3 or take it for DA1.
            None => {
                **query != Query::PrimaryAttributes
                    && !(**query == Query::UnitId && self.listener.harmful.has(Question::Modes))
            }
        };
        let sent: Vec<_> = queries.iter().filter(is_safe).collect();
        let reports = sent.iter().filter(|query| ***query == Query::CursorPosition).count();
        let batch = Outstanding::new(reports, sent.contains(&&Query::Theme), self.clock.elapsed());
        let mut replies = vec![None; queries.len()];
        if !sent.is_empty() || queries.contains(&Query::PrimaryAttributes) {
            self.exchange(
                sent.iter().map(ToString::to_string).collect(),
                batch,
                0,
                timeout,
                |reply, _| {
                    let mut places = queries.iter().zip(&mut replies);
                    if let Some((_, place)) = places
                        .find(|(query, place)| place.is_none() && query.is_answered_by(&reply))
                    {
                        *place = Some(reply);
                    }
                },
            )?;
        }
        Ok(replies)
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
        let count = |query: Query| request.matches(&query.to_string()).count();
        let batch = Outstanding::new(
            count(Query::CursorPosition),
            count(Query::Theme) > 0,
            self.clock.elapsed(),
        );
        let mut found = None;
        // A request that itself asks for DA1 would seem to end at that reply.
        let own_ends = count(Query::PrimaryAttributes) + request.matches("\x1b[0c").count();
        self.exchange(request.into(), batch, own_ends, timeout, |_, raw| {
            found = found.take().or_else(|| matcher(raw))
        })?;
        Ok(found)
    }

    /// Asks for any colours in one batch. The result has one entry for each slot.
    pub fn colors(
        &mut self,
        slots: &[ColorSlot],
        timeout: Duration,
    ) -> io::Result<Vec<Option<Rgb>>> {
        let queries: Vec<_> = slots.iter().copied().map(Query::Color).collect();
        Ok(self.query(&queries, timeout)?.iter().map(color).collect())
    }

    /// Asks whether the theme is dark or light, directly and by the colours.
    pub fn theme(&mut self, timeout: Duration) -> io::Result<Option<Theme>> {
        Ok(theme(&self.query(&THEME, timeout)?))
    }

    /// Brings the profile's theme and colours up to date, and its palette if it has one.
    pub fn refresh_colors(&mut self, timeout: Duration) -> io::Result<()> {
        let entries =
            if self.listener.profile.palette().value().is_some() { Palette::LEN } else { 0 };
        let more = [ColorSlot::Cursor]
            .into_iter()
            .chain((0..entries).map(ColorSlot::Palette))
            .map(Query::Color);
        let replies = self.query(&THEME.into_iter().chain(more).collect::<Vec<_>>(), timeout)?;
        let color = |index: usize| replies.get(index).and_then(color);
        let palette = Some(Palette(std::array::from_fn(|entry| color(4 + entry))))
            .filter(|&palette| palette != Palette::default());
        self.listener.profile.update(|facts| {
            set_theme(facts, theme(&replies));
            for (index, fact) in [
                (1, &mut facts.foreground),
                (2, &mut facts.background),
                (3, &mut facts.cursor_color),
            ] {
                *fact = Fact::maybe(color(index), Source::Query).or_fact(*fact);
            }
            facts.palette = Fact::maybe(palette, Source::Query).or_fact(facts.palette);
        });
        Ok(())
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

    /// `own_ends` is the number of DA1 requests within `request`.
    fn exchange(
        &mut self,
        request: String,
        batch: Outstanding,
        own_ends: usize,
        timeout: Duration,
        mut on_reply: impl FnMut(Reply, &[u8]),
    ) -> io::Result<()> {
        if self.listener.profile.status() == Status::Unsupported {
            return Err(Error::Unsupported.into());
        }
        let deadline = Deadline::after(timeout);
        // Whatever did come for a lost batch is read first, so that it is not taken for this one's.
        while self.listener.has_lost_batch(self.clock.elapsed())
            && !self.listener.is_full()
            && !deadline.has_passed()
        {
            if self.receive(Duration::ZERO, &mut |_, _| {})? == 0 {
                self.listener.forget_batches();
            }
        }
        // Replies that come while an earlier batch is open belong to that one.
        let end = self.listener.end.clone();
        let own_ends = if end == Query::PrimaryAttributes { own_ends } else { 0 };
        let mut earlier = self.listener.awaited_ends();
        self.send(&request, batch, deadline)?;
        (0..own_ends).for_each(|_| self.listener.expect(batch));
        let mut own = self.listener.awaited_ends() - earlier;
        Ok(self.await_batches(deadline, &mut |reply, raw| {
            let ends = usize::from(end.is_answered_by(&reply));
            if earlier > 0 {
                earlier -= ends;
            } else if own > 0 {
                own -= ends;
                on_reply(reply, raw);
            }
        })?)
    }

    pub(super) fn send(
        &mut self,
        request: &str,
        mut batch: Outstanding,
        deadline: Deadline,
    ) -> Result<(), Error> {
        self.tty.write(format!("{request}{}", self.listener.end).as_bytes(), deadline)?;
        batch.cursor_reports += usize::from(self.listener.end == Query::CursorPosition);
        self.listener.expect(batch);
        Ok(())
    }

    pub(super) fn await_batches(
        &mut self,
        deadline: Deadline,
        on_reply: &mut dyn FnMut(Reply, &[u8]),
    ) -> Result<(), Error> {
        while self.listener.open_batches() > 0 {
            if self.listener.is_full() {
                return Err(Error::InputPending);
            }
            if deadline.has_passed() {
                return Err(Error::TimedOut);
            }
            self.receive(deadline.remaining(), on_reply)?;
        }
        Ok(())
    }
}

const THEME: [Query; 3] =
    [Query::Theme, Query::Color(ColorSlot::Foreground), Query::Color(ColorSlot::Background)];

/// `replies` start with those to [`THEME`].
fn theme(replies: &[Option<Reply>]) -> Option<Theme> {
    let [report, foreground, background, ..] = replies else { return None };
    let report = if let Some(Reply::Theme(theme)) = report { Some(*theme) } else { None };
    verdict::theme_of(report, color(foreground), color(background))
}

fn color(reply: &Option<Reply>) -> Option<Rgb> {
    match reply {
        Some(Reply::Color(_, color)) => Some(*color),
        _ => None,
    }
}
