//! The profiles that the whole process shares: one for each stream, from one probe.

use std::sync::{Mutex, PoisonError, RwLock};

use once_cell::sync::OnceCell;

use termcap_query::{Stream, Tty};

use super::learned;
use crate::machine::ProbeResult;
use crate::profile::{Profile, Status};
use crate::setup::{Destination, Endpoint, Options, Setup, Target};

const TARGETS: [Target; 3] =
    [Target::Stream(Stream::Stdout), Target::Stream(Stream::Stderr), Target::Controlling];

/// A profile for each of [`TARGETS`].
type Views = [OnceCell<Profile>; TARGETS.len()];

static FIRST: Views = [const { OnceCell::new() }; TARGETS.len()];

/// The first profiles, or those that [`refresh`] has found since.
static LATEST: RwLock<&Views> = RwLock::new(&FIRST);

/// The options of the first detection. It is held while one runs.
static OPTIONS: Mutex<Option<Options>> = Mutex::new(None);

static UNPROBED: [OnceCell<Profile>; 2] = [const { OnceCell::new() }; 2];

/// The profile of the terminal behind standard output. The first call probes; the rest only read.
///
/// It writes no file. A command or a filter is better served by [`Options::for_command`] or
/// [`Options::for_filter`], which keep the answers for later runs.
///
/// Call it before anything else reads the terminal. To choose how it probes, call
/// [`Options::get`] first. It never probes again by itself, whatever came of the first time.
pub fn get() -> &'static Profile {
    get_for(Stream::Stdout)
}

/// Like [`get`], for either stream. Both share one probe, and each has its own `tty` and `use_color`.
pub fn get_for(stream: Stream) -> &'static Profile {
    let target = Target::Stream(stream);
    views()[place(target)].get().unwrap_or_else(|| detect(None, target))
}

/// The best that is known of `stream` already: what a [`Session`](crate::Session) has learned, or
/// what [`get`] found, or else [`from_env`].
///
/// It never asks and never waits, so a library may call it at any time.
pub fn peek(stream: Stream) -> &'static Profile {
    let detected = || views()[place(Target::Stream(stream))].get();
    learned::of(stream).or_else(detected).unwrap_or_else(|| from_env(stream))
}

/// The profile of `stream` from the environment and the database alone, with the size that
/// the system gives. It is cached, and neither writes to the terminal nor reads from it.
///
/// ```
/// let color = termcap::from_env(termcap::Stream::Stderr).use_color().is_yes();
/// ```
pub fn from_env(stream: Stream) -> &'static Profile {
    UNPROBED[place(Target::Stream(stream))].get_or_init(|| {
        // Not by `detect_from_env`, which would link the code that opens a terminal.
        Options::new().stream(stream).unprobed(Endpoint::of_stream(stream))
    })
}

/// Probes again, with the options of the first time, for all later calls of [`get`] and [`peek`].
///
/// Nothing else may be reading the terminal. Facts that this probe cannot learn are kept. Profiles
/// that were handed out stay as they are, so each change costs a few kilobytes for good.
pub fn refresh() -> &'static Profile {
    let mut options = OPTIONS.lock().unwrap_or_else(PoisonError::into_inner);
    let options = options.get_or_insert_default();
    let old = views();
    let new = Views::default();
    let profile = detect_for_all(&new, options);
    _ = new[place(options.target)].set(profile);
    let new: Views = std::array::from_fn(|at| match merged(old[at].get(), new[at].get()) {
        Some(profile) => OnceCell::with_value(profile),
        None => OnceCell::new(),
    });
    if !old.iter().zip(&new).all(|(old, new)| says_the_same(old.get(), new.get())) {
        *LATEST.write().unwrap_or_else(PoisonError::into_inner) = Box::leak(Box::new(new));
    }
    let target = options.target;
    views()[place(target)].get_or_init(|| options.detect_from_env())
}

/// The profile after a refresh. A probe that fell short keeps the older facts that it did not learn.
fn merged(old: Option<&Profile>, new: Option<&Profile>) -> Option<Profile> {
    match (old, new) {
        (Some(old), Some(new)) if new.status() != Status::Complete => {
            let mut kept = Profile { input: new.input.clone(), ..old.clone() };
            kept.refresh_from(new);
            Some(kept)
        }
        (old, new) => new.or(old).cloned(),
    }
}

/// Whether two profiles differ only in what their probes cost.
fn says_the_same(old: Option<&Profile>, new: Option<&Profile>) -> bool {
    match (old, new) {
        (Some(old), Some(new)) => {
            old.facts == new.facts && old.status() == new.status() && old.input() == new.input()
        }
        (old, new) => old.is_none() && new.is_none(),
    }
}

impl Options {
    /// Detects with these options, once for the whole process. Later calls give the same profile, as
    /// do [`termcap::get`](get) and [`peek`].
    ///
    /// If this stream has a profile already, these options change nothing. A probe of the terminal gives
    /// one to every stream. The profile is that of the stream that the options name, while
    /// `termcap::get` stays that of standard output.
    pub fn get(&self) -> &'static Profile {
        views()[place(self.target)].get().unwrap_or_else(|| detect(Some(self), self.target))
    }

    /// The earlier name of [`get`](Self::get).
    #[doc(hidden)]
    pub fn cache(&self) -> &'static Profile {
        self.get()
    }
}

/// Lets [`peek`] answer from a probe of the controlling terminal that was made for other ends. If it
/// was a general one, [`get`] does too, since whoever made it is reading the terminal now.
pub(crate) fn share(options: &Options, result: &ProbeResult) {
    for stream in learned::STREAMS {
        let earlier = views()[place(Target::Stream(stream))].get();
        learned::learn(stream, result, earlier);
    }
    if !options.are_general() {
        return;
    }
    if let Ok(mut first) = OPTIONS.try_lock() {
        first.get_or_insert_default();
        fill_others_than(views(), None, result);
    }
}

fn views() -> &'static Views {
    *LATEST.read().unwrap_or_else(PoisonError::into_inner)
}

fn place(target: Target) -> usize {
    TARGETS.iter().position(|&one| one == target).unwrap_or(0)
}

fn detect(options: Option<&Options>, target: Target) -> &'static Profile {
    let mut first = OPTIONS.lock().unwrap_or_else(PoisonError::into_inner);
    let first = first.get_or_insert_with(|| options.cloned().unwrap_or_default());
    let mut options = options.unwrap_or(first).clone();
    let views = views();
    options.target = target;
    views[place(target)].get_or_init(|| detect_for_all(views, &options))
}

/// Returns the profile of the options' own target, and fills in the others.
fn detect_for_all(views: &Views, options: &Options) -> Profile {
    let result = options.run_on_target().flushed().into_result();
    fill_others_than(views, Some(options.target), &result);
    match result.profile.status() {
        Status::Complete => learned::forget(),
        // The other stream may yet be probed. Until then `peek` has what the disk cache gave.
        Status::NotATerminal if result.fresh.is_some() => {
            for stream in learned::STREAMS.into_iter().filter(|stream| stream.is_terminal()) {
                if learned::of(stream).is_none() && Tty::behind(stream).is_ok() {
                    learned::learn(stream, &result, None);
                }
            }
        }
        _ => {}
    }
    result.profile
}

/// A stream that is a pipe leaves the others open: one of them may still make the first probe.
fn fill_others_than(views: &Views, own: Option<Target>, result: &ProbeResult) {
    if result.profile.status() == Status::NotATerminal {
        return;
    }
    for (view, target) in views.iter().zip(TARGETS).filter(|&(_, target)| Some(target) != own) {
        let destination = match target {
            // A stream that leads to another session's terminal is left to be judged by itself.
            Target::Stream(stream) if stream.is_terminal() && Tty::behind(stream).is_err() => {
                continue;
            }
            Target::Stream(stream) => Destination::of_stream(stream),
            Target::Controlling if result.setup.endpoint == Endpoint::Pipe => Destination::Pipe,
            Target::Controlling => Destination::Terminal,
        };
        let mut profile = result.profile_for(&Setup { destination, ..result.setup.clone() });
        profile.input = result.profile.input.clone();
        _ = view.set(profile);
    }
}
