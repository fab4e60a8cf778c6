//! Who has a terminal that the program holds: a state machine with no I/O.
//!
//! | The terminal is | Output | Reading | A fatal signal, a panic or a drop |
//! |---|---|---|---|
//! | The [program's](Holder::Program) | Goes out | Waits for input | Restores the terminal |
//! | Anyone else's | Is dropped | Sleeps | Leaves the terminal alone |
//!
//! The program has the terminal while it is in the foreground and has no reason to be away. Reasons
//! are counted, since several threads may each have one.

/// Who has the terminal now. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Program,
    /// Another program, to which this one has lent it.
    Borrower,
    /// A panic's message is being printed, or a signal is taking effect. The program may get it back.
    Interruption,
    /// The shell or another job, as far as the program knows. Nothing announces when that ends, so the
    /// program looks whenever it wants the terminal, and takes it if it is in the foreground.
    Shell,
    /// The hold is over for good.
    Nobody,
}

/// A reason to be away from the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Absence {
    Loan,
    Panic,
    /// A signal is about to stop the process.
    Stop,
    /// A signal is about to end the process. The first process of a container survives that.
    Death,
}

/// Where the process stands in the shell's job control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Job {
    Foreground,
    Background,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Begin(Absence),
    /// This alone does not take the terminal again, since the program may be about to end.
    Finish(Absence),
    /// The program wants to use the terminal.
    Use(Job),
    /// SIGCONT has come.
    Continue(Job),
    /// The hold is dropped, or the process exits.
    End,
}

/// What must be done to the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Nothing,
    Leave,
    Take,
    /// After SIGSTOP, which cannot be caught, the shell has used the terminal as we had set it.
    LeaveAndTake,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Custody {
    state: State,
    loans: u32,
    interruptions: u32,
    last_stop: LastStop,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Held,
    Away,
    Ended,
}

/// What the next SIGCONT would be the end of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum LastStop {
    #[default]
    Unseen,
    /// The terminal was left for it, and may have been taken again before SIGCONT is handled.
    Seen,
}

impl Custody {
    pub(super) fn holder(self) -> Holder {
        match self.state {
            State::Held => Holder::Program,
            State::Away if self.loans > 0 => Holder::Borrower,
            State::Away if self.interruptions > 0 => Holder::Interruption,
            State::Away => Holder::Shell,
            State::Ended => Holder::Nobody,
        }
    }

    pub(super) fn after(mut self, event: Event) -> (Self, Effect) {
        let before = self;
        match event {
            Event::Begin(absence) => {
                let count = self.count_of(absence);
                *count = count.saturating_add(1);
                if absence == Absence::Stop {
                    self.last_stop = LastStop::Seen;
                }
                self.step_away();
            }
            Event::Finish(absence) => {
                let count = self.count_of(absence);
                *count = count.saturating_sub(1);
            }
            Event::Use(job) => self.follow(job),
            Event::Continue(job) => {
                self.last_stop = LastStop::Unseen;
                self.follow(job);
            }
            Event::End => self.state = State::Ended,
        }
        let ends_unseen_stop =
            matches!(event, Event::Continue(_)) && before.last_stop == LastStop::Unseen;
        let effect = match (before.state == State::Held, self.state == State::Held) {
            (true, false) => Effect::Leave,
            (false, true) => Effect::Take,
            (true, true) if ends_unseen_stop => Effect::LeaveAndTake,
            (true, true) | (false, false) => Effect::Nothing,
        };
        (self, effect)
    }

    fn count_of(&mut self, absence: Absence) -> &mut u32 {
        match absence {
            Absence::Loan => &mut self.loans,
            Absence::Panic | Absence::Stop | Absence::Death => &mut self.interruptions,
        }
    }

    fn follow(&mut self, job: Job) {
        match job {
            Job::Foreground if self.holder() == Holder::Shell => self.state = State::Held,
            Job::Foreground => {}
            Job::Background => self.step_away(),
        }
    }

    fn step_away(&mut self) {
        if self.state == State::Held {
            self.state = State::Away;
        }
    }
}

#[cfg(test)]
mod tests;
