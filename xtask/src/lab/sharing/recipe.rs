//! The manual's recipe for a shell's start-up file, in new tmux windows that are typed into at once.

use std::fs;
use std::time::Duration;

use crate::Result;
use crate::tools::{self, command, root, wait_for};

const WINDOWS: usize = 40;

/// Each shell, its start-up file, and the language of its block in the manual.
pub const SHELLS: [(&str, &str, &str); 3] = [
    ("bash", ".bashrc", "sh"),
    ("zsh", ".zshrc", "sh"),
    ("fish", ".config/fish/config.fish", "fish"),
];

/// Returns a line for each window whose command was lost.
pub fn lost_commands(
    (shell, file, language): (&str, &str, &str),
    path: &str,
) -> Result<Vec<String>> {
    let manual = fs::read_to_string(root().join("docs/recipes.md"))?;
    let (_, section) = manual.split_once("## A shell").ok_or("the manual has no shell recipe")?;
    let block =
        section.split(&format!("```{language}\n")).nth(1).and_then(|it| it.split("```").next());
    let home = tempfile::tempdir()?;
    // Without this folder, fish starts a job that reads all the manual pages.
    fs::create_dir_all(home.path().join(".local/share/fish/generated_completions"))?;
    fs::create_dir_all(home.path().join(".config/fish"))?;
    fs::write(home.path().join(file), block.ok_or("the recipe has no such block")?)?;

    let tmux = |args: &[&str]| {
        let mut tmux = command("tmux");
        tmux.env_clear().envs([("HOME", home.path()), ("XDG_RUNTIME_DIR", home.path())]);
        tmux.envs([("PATH", path), ("LANG", "C.UTF-8")]).current_dir(&home);
        tools::run(tmux.args(["-S", "socket", "-f", "/dev/null"]).args(args))
    };
    tmux(&["new-session", "-d", "sleep 300"])?;
    let names: Vec<_> = (0..WINDOWS).map(|window| format!("ran-{window}")).collect();
    let typed = names.iter().try_for_each(|name| {
        tmux(&["new-window", shell])?;
        // The file is made only if the recipe has been read.
        tmux(&["send-keys", &format!("printenv TERMCAP_REMEMBER && touch {name}"), "Enter"])
    });
    let is_lost = |name: &&String| !home.path().join(name).exists();
    wait_for(Duration::from_secs(20), || !names.iter().any(|name| is_lost(&name)));
    tmux(&["kill-server"]).and(typed)?;
    Ok(names.iter().filter(is_lost).map(|name| format!("the command {name} was lost")).collect())
}
