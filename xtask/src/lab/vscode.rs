//! VS Code's browser build, code-server, which is installed from npm under `target/lab`.

use std::path::PathBuf;

use crate::Result;
use crate::tools::{self, command, root};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Release {
    /// VS Code's own.
    pub version: &'static str,
    code_server: &'static str,
    node: &'static str,
}

pub const CURRENT: Release = Release { version: "1.139", code_server: "4.139.1", node: "24" };

/// It does not answer XTVERSION.
pub const BEFORE_XTVERSION: Release =
    Release { version: "1.100", code_server: "4.100.3", node: "20" };

pub const PACKAGES: &[&str] = &["chromium", "iproute2", "g++", "make", "python3"];

impl Release {
    pub fn folder(self) -> PathBuf {
        root().join(format!("target/lab/vscode-{}", self.version))
    }

    pub fn install(self) -> Result {
        if self.folder().join("installed").exists() {
            return Ok(());
        }
        let script = root().join("xtask/src/lab/vscode/install.sh");
        tools::run(command("sh").arg(script).arg(self.folder()).args([self.code_server, self.node]))
    }
}
