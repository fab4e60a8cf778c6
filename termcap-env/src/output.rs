//! Where a program's text goes.

use std::io::IsTerminal;

/// Where the text goes that a question is about.
///
/// It is made from a reference to any open file, such as `&std::io::stderr()`, a `&File` or a
/// `&BorrowedFd`, which costs one `isatty`. It is also made from a `bool` that says whether the
/// output is a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// The terminal that the variables describe.
    Terminal,
    /// A pipe, a file or anything else.
    Redirected,
}

impl From<bool> for Output {
    fn from(is_terminal: bool) -> Self {
        if is_terminal { Self::Terminal } else { Self::Redirected }
    }
}

impl<T: IsTerminal + ?Sized> From<&T> for Output {
    fn from(file: &T) -> Self {
        file.is_terminal().into()
    }
}
