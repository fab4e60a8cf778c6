//! Zellij, which Debian 12 does not package, built from crates.io under `target/lab`.

use std::path::PathBuf;

use crate::Result;
use crate::tools::{self, command, root};

pub const VERSION: &str = "0.45.1";

pub const PACKAGES: &[&str] = &["libssl-dev"];

pub fn folder() -> PathBuf {
    root().join("target/lab/zellij")
}

pub fn install() -> Result {
    let folder = folder();
    if folder.join("bin/zellij").exists() {
        return Ok(());
    }
    // With its default features, a debug build looks for plugins that the crate does not hold.
    let options = ["--locked", "--debug", "--no-default-features", "--version", VERSION];
    let mut cargo = command("cargo");
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "0").args(["install", "zellij"]).args(options);
    tools::run(cargo.arg("--root").arg(folder))
}
