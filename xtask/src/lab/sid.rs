//! A Debian sid tree, for this year's terminals.
//!
//! It lies under `target/`, and nothing outside it is changed. Making it and entering it need root.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use crate::Result;
use crate::tools::{self, command, root};

pub const PACKAGES: &[&str] = &["debootstrap"];

/// Set for whatever runs in the tree.
const MARKER: &str = "LAB_IN_SID";

/// The mounts belong to a namespace that ends with the command. The repository keeps its path.
const ENTER: &str = r#"tree=$1 repository=$2; shift 2
mkdir -p "$tree$repository"
mount --rbind /dev "$tree/dev"; mount --rbind /sys "$tree/sys"; mount -t proc proc "$tree/proc"
mount --bind "$repository" "$tree$repository"
exec chroot "$tree" env --chdir="$repository" PATH=/usr/bin:/usr/sbin "$@""#;

fn tree() -> PathBuf {
    root().join("target/lab/sid")
}

pub fn is_entered() -> bool {
    std::env::var_os(MARKER).is_some()
}

/// The name under which the results of a set-up are shown and kept.
pub fn title(name: &str) -> String {
    if is_entered() { format!("sid-{name}") } else { name.into() }
}

/// A command that will run in the tree.
pub fn inside() -> Command {
    let mut unshare = command("unshare");
    unshare.args(["--mount", "sh", "-ec", ENTER, "sh"]).arg(tree()).arg(root()).env(MARKER, "1");
    unshare
}

/// Makes the tree if it is missing, and installs `packages` in it.
pub fn prepare(packages: &[&str]) -> Result {
    if !rustix::process::geteuid().is_root() {
        return Err("the sid tree needs root, for debootstrap, mounts and chroot".into());
    }
    tools::require(PACKAGES)?;
    let tree = tree();
    let wanted = packages.join(" ");
    // No package may start a service.
    let policy = tree.join("usr/sbin/policy-rc.d");
    if !policy.exists() {
        tools::run(command("debootstrap").args(["--variant=minbase", "sid"]).arg(&tree))?;
        // A mirror that is a snapshot has release files past their date.
        let validity =
            tools::output(command("apt-config").args(["dump", "Acquire::Check-Valid-Until"]));
        fs::write(tree.join("etc/apt/apt.conf.d/99validity"), validity.unwrap_or_default())?;
        fs::write(&policy, "#!/bin/sh\nexit 101\n")?;
        fs::set_permissions(&policy, fs::Permissions::from_mode(0o755))?;
    }
    let installed = tree.join("installed");
    if fs::read_to_string(&installed).ok().as_ref() != Some(&wanted) {
        tools::run(inside().args(["apt-get", "update", "-qq"]))?;
        let install = [
            "DEBIAN_FRONTEND=noninteractive",
            "apt-get",
            "install",
            "-qqy",
            "--no-install-recommends",
        ];
        tools::run(inside().args(install).args(packages))?;
        fs::write(installed, wanted)?;
    }
    Ok(())
}
