//! The policy on written-out snapshots, as Linux, macOS and FreeBSD each show the same situations.

use super::super::snapshot::{ProcessId, ThreadState};
use super::InputMode::*;
use super::Relation::*;
use super::TtyAccess::{Inherited, Opened};
use super::*;

const TIMEOUT: Duration = Duration::from_millis(500);

fn process(name: &str, relation: Relation, tty: TtyAccess, threads: &[ThreadState]) -> Process {
    let id = Some(ProcessId { pid: 7, name: name.into() });
    Process { id, relation, tty, threads: threads.into(), age: Some(Duration::from_millis(5)) }
}

fn parent(name: &str, threads: &[ThreadState]) -> Process {
    process(name, Ancestor, Inherited, threads)
}

fn reader(name: &str, tty: TtyAccess, threads: &[ThreadState]) -> Process {
    process(name, Downstream, tty, threads)
}

fn aged(millis: u64, process: Process) -> Process {
    Process { age: Some(Duration::from_millis(millis)), ..process }
}

fn printing(mode: InputMode, processes: impl Into<Vec<Process>>) -> Snapshot {
    Snapshot { processes: processes.into(), ..Snapshot::alone(mode) }
}

fn captured(mode: InputMode, processes: impl Into<Vec<Process>>) -> Snapshot {
    Snapshot { stdout: Stdout::Pipe, ..printing(mode, processes) }
}

fn without_input(processes: impl Into<Vec<Process>>) -> Snapshot {
    Snapshot { stdin: Stdin::EmptyPipe, ..printing(Canonical, processes) }
}

fn as_tenure(tenure: Tenure, snapshot: &Snapshot) -> String {
    let blame = |conflict: Conflict| {
        format!("{:?} {}", conflict.obstacle, conflict.process.map_or("?".into(), |id| id.name))
    };
    match decide(snapshot, tenure, InputState::Unread, TIMEOUT) {
        Decision::Ask => "ask".into(),
        Decision::Refuse(conflict) => format!("refuse: {}", blame(conflict)),
        Decision::Wait { conflict, limit, then } => {
            format!("wait {limit:?}, then {then:?}: {}", blame(conflict))
        }
    }
}

#[track_caller]
fn decides(snapshot: Snapshot, expected: &str) {
    assert_eq!(as_tenure(Tenure::Guest, &snapshot), expected);
}

#[test]
fn a_program_alone_asks_in_either_mode() {
    decides(Snapshot::alone(Canonical), "ask");
    decides(printing(NonCanonical, [parent("sh", &[WaitingForChild])]), "ask");
}

#[test]
fn a_password_prompt_is_refused_and_named() {
    let sudo = process("sudo", Upstream, TtyAccess::Unknown, &[Unknown]);
    let shell = parent("sh", &[WaitingForChild]);
    decides(printing(CanonicalWithoutEcho, [shell, sudo]), "refuse: PasswordPrompt sudo");
    let read = process("bash", Upstream, Inherited, &[ReadingTty]);
    decides(printing(CanonicalWithoutEcho, [read]), "refuse: PasswordPrompt bash");
}

#[test]
fn a_proxy_of_output_alone_is_refused() {
    let output_only_proxy = Some(ProcessId { pid: 7, name: "script".into() });
    let snapshot = Snapshot { output_only_proxy, ..Snapshot::alone(Canonical) };
    decides(snapshot, "refuse: OutputOnlyProxy script");
}

#[test]
fn a_silent_writer_is_awaited_until_it_is_as_old_as_the_timeout() {
    let writer = |name| process(name, Upstream, Inherited, &[Timer]);
    decides(without_input([aged(499, writer("man"))]), "wait 500ms, then Refuse: SilentWriter man");
    decides(without_input([writer("sleep"), aged(500, writer("sh"))]), "refuse: SilentWriter sh");
    decides(printing(Canonical, [aged(500, writer("sh"))]), "ask");
}

#[test]
fn a_writer_that_is_still_running_may_be_about_to_exit_and_set_the_modes() {
    let npm = |tty| [process("npm", Upstream, tty, &[Other, Running])];
    decides(printing(Canonical, npm(Inherited)), "wait 100ms, then Ask: BusyWriter npm");
    decides(printing(Canonical, npm(TtyAccess::None)), "ask");
}

#[test]
fn an_ancestor_that_holds_our_input_is_no_prompt() {
    decides(without_input([parent("node", &[Other, Other])]), "ask");
}

#[test]
fn a_reader_of_our_output_is_awaited_until_it_blocks() {
    let starting = "wait 250ms, then Refuse: StillStarting less";
    decides(captured(Canonical, [reader("less", Inherited, &[Running])]), starting);
    decides(captured(Canonical, [reader("less", Inherited, &[Other, Running])]), starting);
    decides(captured(Canonical, [reader("less", Inherited, &[Timer])]), starting);
    decides(captured(Canonical, [reader("less", Opened, &[Other, WaitingForChild])]), starting);
    decides(captured(Canonical, [reader("jq", Inherited, &[WaitingForChild])]), "ask");
}

#[test]
fn a_running_parent_is_awaited_only_where_it_could_matter() {
    let shell = || [parent("sh", &[Running])];
    decides(printing(Canonical, shell()), "ask");
    decides(captured(Canonical, shell()), "wait 250ms, then Ask: PipelineIncomplete sh");
    decides(printing(NonCanonical, shell()), "wait 250ms, then Refuse: StillStarting sh");
    decides(captured(Canonical, [parent("cargo", &[Other, Running])]), "ask");
}

#[test]
fn linux_fish_running_its_prompt_is_waiting_for_us() {
    let helper = process("sleep", Unrelated, Inherited, &[Timer]);
    decides(captured(NonCanonical, [parent("fish", &[Other, Polling]), helper]), "ask");
}

#[test]
fn linux_fish_with_an_asynchronous_prompt_is_reading_or_about_to() {
    let worker = || parent("worker", &[Other, Polling]);
    decides(
        captured(NonCanonical, [worker(), parent("fish", &[Polling])]),
        "refuse: PossibleReader fish",
    );
    let busy = process("fish", AncestorMovedOn, Inherited, &[Other, Polling]);
    decides(captured(NonCanonical, [worker(), busy.clone()]), "refuse: PossibleReader fish");
    decides(captured(Canonical, [busy]), "ask");
}

#[test]
fn linux_and_freebsd_a_widget_piped_to_tr_is_waiting_for_us() {
    let zsh = parent("zsh", &[WaitingForChild]);
    let tr = reader("tr", Inherited, &[WaitingForChild]);
    decides(captured(NonCanonical, [zsh.clone(), zsh, tr]), "ask");
}

#[test]
fn linux_and_freebsd_a_full_screen_parent_that_goes_on_reading_is_refused() {
    for (threads, obstacle) in [
        (&[Polling][..], "PossibleReader"),
        (&[Timer], "PossibleReader"),
        (&[WaitingForChild, Polling], "PossibleReader"),
        (&[Other, Polling, Polling], "PossibleReader"),
        (&[WaitingForChild, ReadingTty], "Reader"),
    ] {
        decides(
            captured(NonCanonical, [parent("tui", threads)]),
            &format!("refuse: {obstacle} tui"),
        );
    }
}

#[test]
fn linux_a_blocked_read_is_refused_even_if_its_process_is_hidden() {
    let blocked =
        |processes| Snapshot { has_blocked_reader: true, ..printing(Canonical, processes) };
    decides(blocked(vec![]), "refuse: Reader ?");
    decides(
        blocked(vec![process("cat", Unrelated, Inherited, &[ReadingTty])]),
        "refuse: Reader cat",
    );
}

#[test]
fn polling_counts_by_the_mode_and_by_the_descriptors() {
    decides(captured(Canonical, [parent("make", &[Polling])]), "ask");
    let polling = |name, relation, tty| [process(name, relation, tty, &[Polling])];
    decides(printing(NonCanonical, polling("curl", Upstream, Inherited)), "ask");
    decides(printing(Canonical, polling("ssh", Upstream, Opened)), "refuse: PossibleReader ssh");
    decides(printing(Canonical, polling("curl", Unrelated, Inherited)), "ask");
    decides(
        printing(NonCanonical, polling("vi", Unrelated, Inherited)),
        "refuse: PossibleReader vi",
    );
    decides(printing(NonCanonical, polling("agent", Unrelated, TtyAccess::None)), "ask");
}

#[test]
fn a_busy_bystander_is_given_a_moment_only_if_it_could_want_keys() {
    let busy = |tty| [process("cc", Unrelated, tty, &[Running])];
    decides(captured(Canonical, busy(Inherited)), "ask");
    decides(captured(NonCanonical, busy(TtyAccess::None)), "ask");
    decides(captured(NonCanonical, busy(Inherited)), "wait 40ms, then Ask: Unsettled cc");
}

#[test]
fn every_system_refuses_beside_a_pager_under_sh() {
    let on_linux_or_freebsd =
        [parent("sh", &[WaitingForChild]), reader("less", Opened, &[WaitingForChild])];
    let on_macos = [parent("sh", &[Unknown]), reader("less", Opened, &[Unknown])];
    for processes in [on_linux_or_freebsd, on_macos] {
        decides(captured(NonCanonical, processes), "refuse: Pager less");
    }
    for state in [Polling, ReadingTty, Timer] {
        decides(
            captured(NonCanonical, [reader("more", Inherited, &[state])]),
            "refuse: Pager more",
        );
    }
}

#[test]
fn macos_does_not_wait_for_a_reader_that_is_blocked_on_our_pipe() {
    let behind =
        |state| captured(Canonical, [parent("sh", &[Unknown]), reader("jq", Inherited, &[state])]);
    decides(behind(WaitingForChild), "ask");
    decides(behind(Unknown), "wait 40ms, then Ask: Unsettled jq");
}

#[test]
fn macos_cannot_tell_a_fish_prompt_from_a_parent_that_reads_keys() {
    let fish = || [parent("fish", &[Unknown])];
    decides(captured(NonCanonical, fish()), "wait 40ms, then Refuse: Invisible fish");
    decides(printing(NonCanonical, fish()), "ask");
    let daemon = process("agent", Unrelated, TtyAccess::None, &[Unknown]);
    decides(captured(NonCanonical, [parent("zsh", &[WaitingForChild]), daemon]), "ask");
}

#[test]
fn without_a_list_of_processes_the_streams_stand_in() {
    let unlisted =
        |snapshot: Snapshot| Snapshot { processes: snapshot.implied_processes(), ..snapshot };
    decides(unlisted(captured(NonCanonical, [])), "refuse: Pager ?");
    decides(unlisted(captured(Canonical, [])), "wait 40ms, then Ask: Unsettled ?");
    decides(unlisted(without_input([])), "wait 500ms, then Refuse: SilentWriter ?");
    decides(unlisted(Snapshot::alone(NonCanonical)), "ask");
}

#[test]
fn a_session_backs_off_only_from_a_prompt_or_a_pager() {
    let incoming = |snapshot| as_tenure(Tenure::Incoming, &snapshot);
    let writer = aged(9000, process("find", Upstream, Inherited, &[Running]));
    assert_eq!(incoming(without_input([writer])), "wait 250ms, then Ask: SilentWriter find");
    assert_eq!(incoming(printing(NonCanonical, [parent("sudo", &[Polling])])), "ask");
    let starting = captured(Canonical, [reader("jq", Inherited, &[Running])]);
    assert_eq!(incoming(starting), "wait 250ms, then Ask: StillStarting jq");
    assert_eq!(incoming(Snapshot::alone(CanonicalWithoutEcho)), "refuse: PasswordPrompt ?");
    assert_eq!(
        incoming(captured(NonCanonical, [reader("less", Opened, &[Other])])),
        "refuse: Pager less"
    );
}

#[test]
fn a_control_master_that_has_been_handed_the_tty_is_refused() {
    let client = process("client", Upstream, Inherited, &[Polling]);
    let master = process("master", Delegate, TtyAccess::Unknown, &[Unknown]);
    decides(printing(Canonical, [client, master]), "refuse: PossibleReader master");
}

#[test]
fn where_the_foreground_is_unknown_the_shell_gets_time_to_start_its_line_editor() {
    let in_sandbox = |mode| Snapshot { may_be_background: true, ..Snapshot::alone(mode) };
    decides(in_sandbox(Canonical), "wait 40ms, then Ask: Unsettled ?");
    decides(in_sandbox(NonCanonical), "refuse: PossibleReader ?");
}

#[test]
fn a_visitor_never_waits_for_a_writer_and_never_asks_in_doubt() {
    let visitor = |snapshot| as_tenure(Tenure::Visitor, &snapshot);
    let find = process("find", Upstream, Inherited, &[Running]);
    assert_eq!(visitor(printing(Canonical, [find])), "refuse: BusyWriter find");
    let starting = captured(Canonical, [parent("sh", &[Running])]);
    assert_eq!(visitor(starting), "wait 10ms, then Refuse: PipelineIncomplete sh");
    assert_eq!(visitor(Snapshot::alone(Canonical)), "ask");
}

#[test]
fn a_pager_or_a_reader_of_keys_with_several_threads_needs_a_second_snapshot() {
    let fzf = |threads| [reader("fzf", Inherited, threads)];
    assert!(captured(Canonical, fzf(&[WaitingForChild])).is_steady());
    assert!(!captured(Canonical, fzf(&[Other, WaitingForChild])).is_steady());
    let fish = || [parent("fish", &[Other, Polling])];
    assert!(captured(Canonical, fish()).is_steady());
    assert!(!captured(NonCanonical, fish()).is_steady());
}
