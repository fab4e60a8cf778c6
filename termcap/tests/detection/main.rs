//! The library and the binary against recorded terminals: in memory, and on real ptys.
#![allow(clippy::unwrap_used, clippy::print_stderr)]
#![cfg_attr(not(target_os = "linux"), allow(dead_code, unused_imports))]

mod harness;

mod fixtures;
mod merging;
mod output;
mod planning;
mod properties;
mod replies;
#[cfg(unix)]
mod session;
#[cfg(feature = "terminfo")]
mod terminfo;

// These start a session of processes with util-linux's `setsid`.
#[cfg(target_os = "linux")]
mod command;
#[cfg(target_os = "linux")]
mod link;
#[cfg(target_os = "linux")]
mod process;
#[cfg(target_os = "linux")]
mod programs;
#[cfg(target_os = "linux")]
mod recording;
#[cfg(target_os = "linux")]
mod user;
