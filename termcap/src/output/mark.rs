//! OSC 133 marks, by which a shell shows the terminal its prompts and commands.

use std::fmt;

use termcap_db::Feature;

use crate::profile::Profile;

/// A point in a shell's cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// The prompt begins.
    PromptStart,
    /// The prompt ends, and the user's typing begins.
    PromptEnd,
    /// The command's output begins.
    CommandStart,
    /// The command has ended, with this exit code if there is one.
    CommandEnd(Option<i32>),
}

struct Marked(Option<Mark>);

/// # Prompt marks
impl Profile {
    /// The sequence for `mark`, or nothing.
    ///
    /// ```
    /// use termcap::Mark;
    /// let term = termcap::get();
    /// print!("{}$ {}", term.mark(Mark::PromptStart), term.mark(Mark::PromptEnd));
    /// ```
    pub fn mark(&self, mark: Mark) -> impl fmt::Display + use<> {
        Marked(self.may_use(Feature::ShellIntegration).then_some(mark))
    }
}

impl fmt::Display for Marked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            None => Ok(()),
            Some(Mark::PromptStart) => f.write_str("\x1b]133;A\x1b\\"),
            Some(Mark::PromptEnd) => f.write_str("\x1b]133;B\x1b\\"),
            Some(Mark::CommandStart) => f.write_str("\x1b]133;C\x1b\\"),
            Some(Mark::CommandEnd(None)) => f.write_str("\x1b]133;D\x1b\\"),
            Some(Mark::CommandEnd(Some(code))) => write!(f, "\x1b]133;D;{code}\x1b\\"),
        }
    }
}
