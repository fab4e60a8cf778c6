//! Running other programs.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::Result;

/// The top of the repository.
pub fn root() -> &'static Path {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    own.parent().unwrap_or(own)
}

pub fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    command
}

pub fn run(command: &mut Command) -> Result {
    match command.status().map_err(|error| format!("{:?}: {error}", command.get_program()))? {
        status if status.success() => Ok(()),
        status => Err(format!("{command:?} ended with {status}").into()),
    }
}

/// What the command prints, if it can be run and succeeds.
pub fn output(command: &mut Command) -> Option<Vec<u8>> {
    let output = command.stdin(Stdio::null()).stderr(Stdio::null()).output().ok()?;
    output.status.success().then_some(output.stdout)
}

/// A path as one word for the shell.
#[cfg(target_os = "linux")]
pub fn quote(path: &Path) -> String {
    format!("'{}'", path.to_string_lossy().replace('\'', "'\\''"))
}

/// Returns whether `condition` came true in time.
#[cfg(target_os = "linux")]
pub fn wait_for(limit: std::time::Duration, mut condition: impl FnMut() -> bool) -> bool {
    let start = std::time::Instant::now();
    while !condition() {
        if start.elapsed() > limit {
            return false;
        }
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    true
}

/// Fails with the names of the Debian packages that are missing. It installs none.
#[cfg(target_os = "linux")]
pub fn require(packages: &[&str]) -> Result {
    let is_missing = |package: &&str| {
        let status = output(command("dpkg-query").args([
            "--show",
            "--showformat=${db:Status-Status}",
            package,
        ]));
        status.is_none_or(|status| status != b"installed")
    };
    match packages.iter().copied().filter(is_missing).collect::<Vec<_>>().join(" ") {
        missing if missing.is_empty() => Ok(()),
        missing => {
            Err(format!("packages are missing: apt-get install --no-install-recommends {missing}")
                .into())
        }
    }
}

/// Does `work` on each item, so many at a time, and returns the results in order.
#[cfg(target_os = "linux")]
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    use std::sync::atomic::{AtomicUsize, Ordering};

    let next = AtomicUsize::new(0);
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, jobs) {
            let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&at| at < items.len());
            let work = &work;
            scope.spawn(move || {
                std::iter::from_fn(take).for_each(|at| _ = sender.send((at, work(&items[at]))))
            });
        }
    });
    let mut results: Vec<_> = receiver.into_iter().collect();
    results.sort_by_key(|(at, _)| *at);
    results.into_iter().map(|(_, result)| result).collect()
}
