//! The `termcap` command.

fn main() -> std::process::ExitCode {
    termcap::cli::main()
}
