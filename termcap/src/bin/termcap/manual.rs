//! `termcap man`: one page that covers every command.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use crate::args::Args;

/// clap_mangen's own list of commands refers to a page for each, and those pages do not exist.
pub(crate) fn render(out: &mut Vec<u8>) -> io::Result<()> {
    let command = Args::command();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    writeln!(out, ".SH COMMANDS")?;
    for subcommand in command.get_subcommands() {
        writeln!(out, ".SS termcap {}", subcommand.get_name())?;
        let page = Man::new(subcommand.clone().disable_help_flag(true));
        let mut sections = Vec::new();
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        for line in String::from_utf8_lossy(&sections).lines() {
            if !line.starts_with(".SH") {
                writeln!(out, "{line}")?;
            }
        }
    }
    page.render_extra_section(out)?;
    page.render_version_section(out)
}
