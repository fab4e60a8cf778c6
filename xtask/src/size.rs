//! `cargo xtask size`: what each way of using termcap adds to a stripped binary, beside its peers.

use std::fs;

use crate::Result;
use crate::tools::{self, command, root};

/// How much a ratio may grow beyond the accepted one before the task fails.
const TOLERANCE: f64 = 1.05;

pub struct Use {
    pub name: &'static str,
    package: &'static str,
    expression: &'static str,
    /// The ratio to the stack from which growth is counted. Lower it when the binary shrinks.
    accepted: f64,
}

pub const USES: [Use; 4] = [
    Use {
        name: "`for_command()`",
        package: "termcap",
        expression: "termcap::Options::for_command().get().features()",
        accepted: 2.16,
    },
    Use {
        name: "`get()`",
        package: "termcap",
        expression: "termcap::get().features()",
        accepted: 1.97,
    },
    Use {
        name: "`from_env`",
        package: "termcap",
        expression: "termcap::from_env(termcap::Stream::Stdout).features()",
        accepted: 0.52,
    },
    Use {
        name: "termcap-env alone",
        package: "termcap-env",
        expression: "termcap_env::Env::from_iter(std::env::vars_os()).color_request().is_some()",
        accepted: 0.065,
    },
];

/// The versions are exact, so that the ratios change only with termcap and the compiler.
const STACK: &str = "crossterm = '=0.29.0'\nterminal-colorsaurus = '=1.0.3'\n\
    termprofile = { version = '=0.2.5', features = ['query-detect'] }";

const STACK_BODY: &str = "println!(\"{:?} {:?} {:?}\", terminal_colorsaurus::theme_mode(Default::default()), \
    crossterm::terminal::supports_keyboard_enhancement(), \
    termprofile::DetectorSettings::with_query().map(|it| termprofile::TermProfile::detect(&std::io::stdout(), it)));";

/// The kilobytes that the stack adds to an empty program, and those that each of [`USES`] adds.
pub fn measure() -> Result<(f64, Vec<f64>)> {
    let empty = build("", "println!(\"{}\", std::env::args().count());")?;
    let added = |dependencies: &str, body: &str| Ok((build(dependencies, body)? - empty) / 1e3);
    let own = USES.iter().map(|Use { package, expression, .. }| {
        let dependency = format!("{package} = {{ path = {:?} }}", root().join(package));
        added(&dependency, &format!("println!(\"{{}}\", {expression});"))
    });
    Ok((added(STACK, STACK_BODY)?, own.collect::<Result<_>>()?))
}

pub fn run() -> Result {
    let (stack, sizes) = measure()?;
    let mut grown = Vec::new();
    for (Use { name, accepted, .. }, size) in USES.iter().zip(sizes) {
        let ratio = size / stack;
        println!(
            "{name}: {size:.0} KB, {ratio:.3} of the stack's {stack:.0} KB (accepted {accepted})"
        );
        if ratio > accepted * TOLERANCE {
            grown.push(*name);
        }
    }
    match grown[..] {
        [] => Ok(()),
        _ => Err(format!("grown by more than 5%: {}", grown.join(", ")).into()),
    }
}

/// The bytes of a program that is built with the default release profile.
fn build(dependencies: &str, body: &str) -> Result<f64> {
    let project = root().join("target/size");
    let manifest = format!(
        "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n[profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n"
    );
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::write(project.join("src/main.rs"), format!("fn main() {{ {body} }}"))?;
    let mut cargo = command("cargo");
    cargo.current_dir(&project).env_remove("RUSTFLAGS").env_remove("CARGO_TARGET_DIR");
    tools::run(cargo.args(["build", "--quiet", "--release"]))?;
    Ok(fs::metadata(project.join("target/release/user"))?.len() as f64)
}
