//! How each process of a job is related to this one, by descent and by pipes.

use super::member::Member;
use super::process::{File, OpenFile};
use crate::sharing::snapshot::Relation;

const STDIN: i32 = 0;
const STDOUT: i32 = 1;

/// The relation of each member to the first, which is this process.
pub(super) fn relations(members: &[Member]) -> Vec<Relation> {
    let parent_of = |at: usize| members.iter().position(|it| it.pid == members[at].info.parent);
    let line: Vec<_> =
        std::iter::successors(Some(0), |&at| parent_of(at)).take(members.len()).collect();
    let mut relations = vec![Relation::Unrelated; members.len()];
    for &at in &line {
        relations[at] = Relation::Ancestor;
    }

    // What an ancestor prints may be our output, as in `echo $(prog) | less`.
    for (relation, mut found) in
        [(Relation::Downstream, line.clone()), (Relation::Upstream, vec![0])]
    {
        while let Some(known) = found.pop() {
            for (at, other) in members.iter().enumerate() {
                let is_joined = match relation {
                    Relation::Downstream => members[known].writes_to(other),
                    _ => members[known].reads_from(other),
                };
                let is_child = !line.contains(&known) && other.info.parent == members[known].pid;
                if relations[at] == Relation::Unrelated && (is_joined || is_child) {
                    relations[at] = relation;
                    found.push(at);
                }
            }
        }
    }

    for pair in line.windows(2) {
        let ours = &members[pair[0]];
        let ancestor = &members[pair[1]];
        let is_later_command = |(other, relation): (&Member, &Relation)| {
            *relation == Relation::Unrelated
                && other.info.parent == ancestor.pid
                && other.started_after(ours)
        };
        if members.iter().zip(&relations).any(is_later_command) {
            relations[pair[1]] = Relation::AncestorMovedOn;
        }
    }
    relations
}

impl Member {
    pub(super) fn may_write_to_pipe(&self) -> bool {
        let is_piped_output = |file: &OpenFile| {
            file.number == STDOUT && matches!(file.kind, File::Pipe(_) | File::UnnamedChannel)
        };
        self.files.as_ref().is_none_or(|files| files.iter().any(is_piped_output))
    }

    pub(super) fn input(&self) -> Option<File> {
        self.file(STDIN)
    }

    pub(super) fn output(&self) -> Option<File> {
        self.file(STDOUT)
    }

    fn file(&self, number: i32) -> Option<File> {
        self.files.iter().flatten().find(|file| file.number == number).map(|file| file.kind)
    }

    pub(super) fn writes_to(&self, other: &Self) -> bool {
        self.is_joined_to(other, STDOUT, other.started_after(self))
    }

    pub(super) fn reads_from(&self, other: &Self) -> bool {
        self.is_joined_to(other, STDIN, self.started_after(other))
    }

    /// Whether `other` has the far end of the pipe on our descriptor `stream`. Where the system does
    /// not tell, it is enough that `other` `is_in_order`: shells start a pipeline from the left.
    fn is_joined_to(&self, other: &Self, stream: i32, is_in_order: bool) -> bool {
        let far_end = |kind| {
            let fits = |file: &OpenFile| match kind {
                File::Pipe(_) => file.kind == kind && file.is_readable == (stream == STDOUT),
                _ => file.kind == kind && is_in_order,
            };
            other.files.as_ref().map_or(is_in_order, |files| files.iter().any(fits))
        };
        match self.file(stream) {
            Some(kind @ (File::Pipe(_) | File::UnnamedChannel)) => far_end(kind),
            _ => false,
        }
    }

    /// Starts are told only to a hundredth of a second, so the pid breaks ties.
    pub(super) fn started_after(&self, other: &Self) -> bool {
        match self.info.start.zip(other.info.start) {
            Some((own, others)) => (own, self.pid) > (others, other.pid),
            None => self.pid > other.pid,
        }
    }
}

#[cfg(test)]
mod tests {
    use libc::pid_t;

    use super::super::process::Info;
    use super::Relation::*;
    use super::*;

    /// A process with these files as its standard input and output.
    fn member(pid: pid_t, parent: pid_t, streams: Option<[File; 2]>) -> Member {
        let file = |(number, kind)| OpenFile { number, kind, is_readable: number == STDIN };
        let info = Info { parent, start: Some(1), ..Info::default() };
        let files = streams.map(|streams| (0..).zip(streams).map(file).collect());
        Member { pid, info, files, threads: Vec::new() }
    }

    const TTY: File = File::Tty;

    #[test]
    fn a_pipeline_is_followed_both_ways_and_into_subshells() {
        let pipe = File::Pipe;
        let job = [
            member(13, 10, Some([pipe(2), pipe(3)])),
            member(10, 1, Some([TTY, TTY])),
            member(11, 10, Some([TTY, pipe(1)])),
            member(12, 10, Some([pipe(1), pipe(2)])),
            member(14, 10, Some([pipe(3), TTY])),
            member(15, 14, Some([File::Null, TTY])),
        ];
        assert_eq!(relations(&job)[1..], [Ancestor, Upstream, Upstream, Downstream, Downstream]);
    }

    #[test]
    fn a_shell_has_moved_on_if_it_started_another_command_after_ours() {
        let captured = Some([TTY, File::Pipe(1)]);
        let with_sibling = |pid| {
            [member(13, 10, captured), member(10, 1, Some([TTY, TTY])), member(pid, 10, captured)]
        };
        assert_eq!(relations(&with_sibling(12))[1..], [Ancestor, Unrelated]);
        assert_eq!(relations(&with_sibling(14))[1..], [AncestorMovedOn, Unrelated]);
    }

    #[test]
    fn hidden_descriptors_and_unnamed_channels_go_by_the_order_of_starting() {
        let channels = Some([File::UnnamedChannel; 2]);
        for others in [None, channels] {
            let job = [member(13, 1, channels), member(12, 1, others), member(14, 1, others)];
            assert_eq!(relations(&job)[1..], [Upstream, Downstream]);
        }
    }
}
