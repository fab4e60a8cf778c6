//! Starts a display and a terminal on it, runs a script there, and ends what it started.

use std::ffi::OsString;
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, geteuid, kill_process_group};

use super::setups::{Display, Setup};
use crate::Result;
use crate::tools::{self, command, root};

const XTERM_JS: &str = "@xterm/headless@6.0.0";

/// The user and group `nobody`. sway refuses to run as root.
const NOBODY: u32 = 65534;

/// A process group that ends with this value.
struct Group(Child);

impl Drop for Group {
    fn drop(&mut self) {
        // Asked first, so that an X server removes its socket.
        _ = kill_process_group(Pid::from_child(&self.0), Signal::TERM);
        wait_for(2, || matches!(self.0.try_wait(), Ok(Some(_))));
        _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        _ = self.0.wait();
    }
}

pub fn run_in(setup: &Setup, script: &str) -> Result {
    let home = tempfile::tempdir()?;
    let (run, done, log) =
        (home.path().join("run"), home.path().join("done"), home.path().join("log"));
    // The window needs a moment to settle on its size.
    fs::write(&run, format!("#!/bin/sh\nsleep 2\n{script}\ntouch {}\n", quote(&done)))?;
    fs::set_permissions(&run, Permissions::from_mode(0o755))?;
    let shell = |line: &str| -> Result<Command> {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("exec {line}")])
            .env_clear()
            .env("PATH", std::env::var_os("PATH").unwrap_or_default());
        shell.envs([("HOME", home.path()), ("XDG_RUNTIME_DIR", home.path()), ("RUN", &run)]);
        shell
            .env("SCREENDIR", home.path().join("screen"))
            .env("LAB", root().join("xtask/src/lab"))
            .env("LAB_SETUP", setup.name);
        shell.envs([
            ("LANG", "C.UTF-8"),
            ("SHELL", "/bin/sh"),
            ("LIBGL_ALWAYS_SOFTWARE", "1"),
            ("NO_AT_BRIDGE", "1"),
        ]);
        let log = fs::File::options().create(true).append(true).open(&log)?;
        shell
            .current_dir(home.path())
            .process_group(0)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(log);
        Ok(shell)
    };
    let (_server, variable) = display(setup.display, home.path(), shell)?;
    let mut terminal = Group(shell(setup.start)?.envs([variable]).spawn()?);
    wait_for(300, || done.exists() || matches!(terminal.0.try_wait(), Ok(Some(_))));
    if !done.exists() {
        return Err(format!(
            "the script did not finish in {}: {}",
            setup.name,
            fs::read_to_string(&log)?
        )
        .into());
    }
    // A multiplexer's server is in no group of ours, and ends by itself once the script has.
    wait_for(1, || matches!(terminal.0.try_wait(), Ok(Some(_))));
    Ok(())
}

/// The server, if one is needed, and the variable that leads to it.
fn display(
    kind: Display,
    home: &Path,
    shell: impl Fn(&str) -> Result<Command>,
) -> Result<(Option<Group>, (&'static str, OsString))> {
    match kind {
        Display::X11 => {
            let server = Group(shell("Xvfb -nolisten tcp -displayfd 3 3>display")?.spawn()?);
            let number = || fs::read_to_string(home.join("display")).unwrap_or_default();
            wait_for(20, || number().ends_with('\n'));
            Ok((Some(server), ("DISPLAY", format!(":{}", number().trim()).into())))
        }
        Display::Wayland => {
            fs::write(home.join("sway.conf"), "xwayland disable\n")?;
            let mut sway = shell("sway -c sway.conf")?;
            sway.envs([
                ("WLR_BACKENDS", "headless"),
                ("WLR_RENDERER", "pixman"),
                ("WLR_LIBINPUT_NO_DEVICES", "1"),
            ]);
            if geteuid().is_root() {
                std::os::unix::fs::chown(home, Some(NOBODY), Some(NOBODY))?;
                sway.uid(NOBODY).gid(NOBODY);
            }
            let server = Group(sway.spawn()?);
            wait_for(20, || home.join("wayland-1").exists());
            Ok((Some(server), ("WAYLAND_DISPLAY", "wayland-1".into())))
        }
        Display::Node => Ok((None, ("NODE_PATH", node_modules()?.into()))),
    }
}

fn node_modules() -> Result<PathBuf> {
    let prefix = root().join("target/lab/node");
    if !prefix.join("node_modules/@xterm/headless").exists() {
        fs::create_dir_all(&prefix)?;
        tools::run(
            command("npm")
                .args(["install", "--silent", "--no-save", XTERM_JS, "--prefix"])
                .arg(&prefix),
        )?;
    }
    Ok(prefix.join("node_modules"))
}

pub fn wait_for(seconds: u64, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() && start.elapsed() < Duration::from_secs(seconds) {
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// A path as one word for the shell.
pub fn quote(path: &Path) -> String {
    format!("'{}'", path.to_string_lossy().replace('\'', "'\\''"))
}
