//! Starts a display and a terminal on it, runs a script there, and ends what it started.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, geteuid, kill_process_group};

use super::setups::{self, Display, Home, Setup};
use super::zellij;
use crate::Result;
use crate::tools::{quote, root, wait_for};

const SCRIPT_LIMIT: Duration = Duration::from_secs(900);
const SERVER_LIMIT: Duration = Duration::from_secs(20);

/// The user and group `nobody`. sway refuses to run as root.
const NOBODY: u32 = 65534;

/// Unsets all but what ssh forwards and what the lab itself needs, and sets what sshd would.
const AS_OVER_SSH: &str = r#"unset $(env | cut -d= -f1 | grep -Ex '\w+' | grep -Evx 'TERM|LANG|LC_.*|PATH|HOME|DISPLAY|XDG_RUNTIME_DIR|XTASK|LAB.*')
export SSH_TTY=$(tty) SSH_CONNECTION='192.0.2.1 50000 192.0.2.2 22'"#;

/// A process group that ends with this value.
pub struct Group(pub Child);

impl Drop for Group {
    fn drop(&mut self) {
        // Asked first, so that an X server removes its socket.
        _ = kill_process_group(Pid::from_child(&self.0), Signal::TERM);
        wait_for(Duration::from_secs(2), || matches!(self.0.try_wait(), Ok(Some(_))));
        _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        _ = self.0.wait();
    }
}

pub fn run_in(setup: &Setup, script: &str) -> Result {
    let home = tempfile::tempdir()?;
    let run = home.path().join("run");
    let done = home.path().join("done");
    let log = home.path().join("log");
    // The window needs a moment to settle on its size.
    let settling = if matches!(setup.home, Home::VsCode(_)) { 12 } else { 2 };
    let filter = if setup.variables == setups::Variables::OverSsh { AS_OVER_SSH } else { "" };
    fs::write(
        &run,
        format!("#!/bin/sh\nsleep {settling}\n{filter}\n{script}\ntouch {}\n", quote(&done)),
    )?;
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
            .env("FONTCONFIG_FILE", root().join("xtask/src/lab/fonts.conf"))
            .env("LAB_SETUP", setup.name)
            .env("XTASK", std::env::current_exe()?);
        shell.envs([
            ("LANG", "C.UTF-8"),
            ("SHELL", "/bin/sh"),
            ("LIBGL_ALWAYS_SOFTWARE", "1"),
            ("NO_AT_BRIDGE", "1"),
        ]);
        shell.envs(match setup.home {
            Home::VsCode(release) => Some(("INSTALLED", release.folder())),
            Home::Zellij => Some(("INSTALLED", zellij::folder())),
            Home::Debian | Home::Sid | Home::Engine => None,
        });
        let log = fs::File::options().create(true).append(true).open(&log)?;
        shell
            .current_dir(home.path())
            .process_group(0)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(log);
        Ok(shell)
    };
    let (_servers, variables) = display(setup.display, home.path(), shell)?;
    let mut terminal = Group(shell(setup.start)?.envs(variables).spawn()?);
    wait_for(SCRIPT_LIMIT, || done.exists() || matches!(terminal.0.try_wait(), Ok(Some(_))));
    if !done.exists() {
        return Err(format!(
            "the script did not finish in {}: {}",
            setup.name,
            fs::read_to_string(&log)?
        )
        .into());
    }
    // A multiplexer's server is in no group of ours, and ends by itself once the script has.
    wait_for(Duration::from_secs(1), || matches!(terminal.0.try_wait(), Ok(Some(_))));
    Ok(())
}

type Variables = Vec<(&'static str, String)>;

/// The servers, innermost first, and the environment variables that lead to them. The X server keeps its screen
/// in a file in `home`.
fn display(
    kind: Display,
    home: &Path,
    shell: impl Fn(&str) -> Result<Command>,
) -> Result<(Vec<Group>, Variables)> {
    if kind == Display::Cells {
        return Ok(Default::default());
    }
    // Without `-r`, a key that a busy typist is slow to release would repeat.
    let xvfb =
        "Xvfb -r -screen 0 1024x768x24 -fbdir . -noreset -nolisten tcp -displayfd 3 3>display";
    let mut servers = vec![Group(shell(xvfb)?.spawn()?)];
    let number = || fs::read_to_string(home.join("display")).unwrap_or_default();
    wait_for(SERVER_LIMIT, || number().ends_with('\n'));
    let mut variables = vec![("DISPLAY", format!(":{}", number().trim()))];
    if kind == Display::Wayland {
        fs::write(home.join("sway.conf"), "xwayland disable\ndefault_border none\n")?;
        let socket = ("SWAYSOCK", home.join("sway").display().to_string());
        let mut sway = shell("sway -c sway.conf")?;
        sway.envs(variables.clone())
            .envs([socket.clone()])
            .envs([("WLR_BACKENDS", "x11"), ("WLR_RENDERER", "pixman")]);
        if geteuid().is_root() {
            std::os::unix::fs::chown(home, Some(NOBODY), Some(NOBODY))?;
            sway.uid(NOBODY).gid(NOBODY);
        }
        servers.insert(0, Group(sway.spawn()?));
        wait_for(SERVER_LIMIT, || home.join("wayland-1").exists());
        variables.extend([socket, ("WAYLAND_DISPLAY", "wayland-1".into())]);
    }
    Ok((servers, variables))
}

/// Runs an task of `xtask inside` that writes problems to a file, and returns them.
pub fn problems_in(setup: &Setup, task: &str) -> Result<Vec<String>> {
    let file = tempfile::NamedTempFile::new()?;
    run_in(setup, &format!("\"$XTASK\" inside {task} {}", quote(file.path())))?;
    Ok(fs::read_to_string(file)?.lines().map(String::from).collect())
}
