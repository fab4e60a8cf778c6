//! The library and the binary against recorded terminals: in memory, and on real ptys.
#![allow(clippy::unwrap_used, clippy::print_stderr)]
#![cfg_attr(not(target_os = "linux"), allow(dead_code, unused_imports))]

mod harness;

mod answers;
mod api;
mod costs;
mod database;
mod doubts;
mod fixtures;
#[cfg(unix)]
mod frames;
mod helpers;
mod layout;
mod library;
mod merging;
mod multiplexers;
#[cfg(all(target_os = "linux", feature = "terminfo"))]
mod ncurses;
mod output;
#[cfg(unix)]
mod pauses;
mod planning;
mod properties;
mod replies;
mod rounds;
#[cfg(unix)]
mod session;
#[cfg(feature = "terminfo")]
mod terminfo;
mod text;
#[cfg(unix)]
mod threads;
#[cfg(unix)]
mod tui;
mod widths;

// These start a session of processes with util-linux's `setsid`.
#[cfg(target_os = "linux")]
mod command;
#[cfg(target_os = "linux")]
mod custody;
#[cfg(target_os = "linux")]
mod decoding;
#[cfg(target_os = "linux")]
mod disk_cache;
#[cfg(target_os = "linux")]
mod link;
#[cfg(target_os = "linux")]
mod presets;
#[cfg(target_os = "linux")]
mod process;
#[cfg(target_os = "linux")]
mod programs;
#[cfg(target_os = "linux")]
mod recording;
#[cfg(target_os = "linux")]
mod sharing;
#[cfg(target_os = "linux")]
mod user;
