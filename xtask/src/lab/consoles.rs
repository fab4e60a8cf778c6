//! The Linux console and a serial line, in a kernel booted under QEMU.
//!
//! The guest's first process is xtask. Its first serial port leads to a real xterm, and it writes
//! its findings to the second.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use super::inside::screen::{Place, Screen};
use super::{report, setups, stage, tally};
use crate::Result;
use crate::pty::{Pty, RawTty};
use crate::tools::{self, command, quote, root};

pub const PACKAGES: &[&str] = &["qemu-system-x86", "busybox-static", "cpio", "binutils"];

const CONSOLE: &str = "/dev/tty1";

/// The console's size, its cursor, and each cell with its attributes.
const CELLS: &str = "/dev/vcsa1";

fn folder() -> PathBuf {
    root().join("target/lab/consoles")
}

pub fn run(binary: &Path) -> Result {
    fs::create_dir_all(folder())?;
    let binary = quote(binary);
    let own = quote(&std::env::current_exe()?);
    // The kernel's package is unpacked, not installed.
    let script = format!(
        r#"[ -e kernel ] || {{
            apt-get download -qq $(apt-cache depends linux-image-amd64 | sed -n 's/ *Depends: //p')
            dpkg-deb --fsys-tarfile linux-image-*.deb | tar -xO --wildcards './boot/vmlinuz-*' > part
            mv part kernel; rm linux-image-*.deb
        }}
        rm -rf tree findings; mkdir -p tree/bin tree/dev tree/proc
        strip -o tree/bin/termcap {binary}; strip -o tree/bin/xtask {own}; cp /bin/busybox tree/bin
        cp --parents -L $(ldd {own} {binary} | grep -o '/[^ ]* ' | sort -u) tree
        (cd tree; find . | cpio -o -H newc --quiet) > initrd"#
    );
    tools::run(command("sh").args(["-ec", &script]).current_dir(folder()))?;
    let mut outcomes = vec![report(
        "xterm on the serial line is unmarked",
        &stage::problems_in(setups::named("xterm")?, "serial")?,
    )];
    let findings = fs::read_to_string(folder().join("findings"))?;
    for line in findings.lines() {
        let (case, problems): (String, Vec<String>) = serde_json::from_str(line)?;
        outcomes.push(report(&case, &problems));
    }
    if findings.contains(LAST_CASE) {
        tally(&outcomes)
    } else {
        Err("the guest did not finish".into())
    }
}

/// Boots the guest with this terminal on its serial line.
pub fn on_serial_line() -> Result<Vec<String>> {
    let boot = |tty: &File| {
        let mut qemu = Command::new("timeout");
        qemu.args("--foreground 300 qemu-system-x86_64 -m 256 -nic none -display none -monitor none -no-reboot".split(' '));
        qemu.args(
            "-kernel kernel -initrd initrd -chardev stdio,id=line,signal=off -serial chardev:line"
                .split(' '),
        );
        qemu.args(["-serial", "file:findings", "-serial", "file:log"]);
        qemu.args(["-append", "console=ttyS2 quiet panic=-1 rdinit=/bin/xtask -- inside guest"]);
        tools::run(
            qemu.current_dir(folder())
                .stdin(tty.try_clone()?)
                .stdout(tty.try_clone()?)
                .stderr(Stdio::null()),
        )
    };
    Ok(Vec::from_iter(
        Screen::open(super::inside::screen::FRAME)?
            .is_changed_by(Place::AfterPrompt, boot)?
            .then(|| "it shows stray output".into()),
    ))
}

const LAST_CASE: &str = "console beyond a pty, TERM=xterm-256color, column 80";

pub fn guest() -> Result {
    let mounts =
        "/bin/busybox --install -s /bin; mount -t devtmpfs dev /dev; mount -t proc proc /proc
        mkdir /dev/pts; mount -t devpts pts /dev/pts";
    tools::run(Command::new("/bin/busybox").args(["sh", "-ec", mounts]).env("PATH", "/bin"))?;
    let open = |path: &str| File::options().read(true).write(true).open(path);
    let mut findings = open("/dev/ttyS1")?;
    let mut tell = |case: String, problems: Result<Vec<String>>| {
        writeln!(
            findings,
            "{}",
            json!([case, problems.unwrap_or_else(|error| vec![error.to_string()])])
        )?;
        Ok::<_, std::io::Error>(rustix::termios::tcdrain(&findings)?)
    };
    let xterm = json!({"terminal": "xterm", "theme": "light", "color_depth": "truecolor", "columns": 80, "rows": 24});
    for term in ["vt220", "xterm-256color"] {
        tell(
            format!("serial line, TERM={term}"),
            detect(open_plainly("/dev/ttyS0")?, term, &xterm),
        )?;
    }
    let linux = json!({"terminal": "linux", "color_depth": "basic", "columns": 80, "rows": 25, "hyperlinks": false});
    let terms = ["linux", "xterm-256color"];
    for (term, column) in terms.into_iter().flat_map(|term| [(term, 2), (term, 80)]) {
        tell(
            format!("console, TERM={term}, column {column}"),
            unmarked(column, || detect(open_plainly(CONSOLE)?, term, &linux)),
        )?;
    }
    // A pty stands for ssh, through which the console's ioctls do not reach.
    let near = RawTty::new(open_plainly(CONSOLE)?)?;
    let far = Pty::beyond(&near, Duration::ZERO)?;
    for (term, column) in
        terms.into_iter().flat_map(|term| [2, 70, 79, 80].map(|column| (term, column)))
    {
        let expected =
            if term == "linux" { linux.clone() } else { json!({"columns": 80, "sixel": false}) };
        tell(
            format!("console beyond a pty, TERM={term}, column {column}"),
            unmarked(column, || detect(far.slave.try_clone()?, term, &expected)),
        )?;
    }
    tools::run(Command::new("/bin/poweroff").arg("-f"))
}

/// Without making it the controlling terminal, which each case needs it to be.
fn open_plainly(path: &str) -> Result<File> {
    use rustix::fs::{Mode, OFlags};
    Ok(rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?
        .into())
}

/// Adds a problem if `action` changes the console's cells, or where the next letter goes.
fn unmarked(column: usize, action: impl FnOnce() -> Result<Vec<String>>) -> Result<Vec<String>> {
    let scene = format!("\x1b[H\x1b[2Jline one\r\n{}", ".".repeat(column));
    write!(open_plainly(CONSOLE)?, "{scene}X")?;
    let expected = fs::read(CELLS)?;
    write!(open_plainly(CONSOLE)?, "{scene}")?;
    let mut problems = action()?;
    write!(open_plainly(CONSOLE)?, "X")?;
    problems.extend((fs::read(CELLS)? != expected).then(|| "it shows stray output".into()));
    Ok(problems)
}

/// The tty is looked at within the session, since its end hangs a console or a serial line up.
const SESSION: &str = r#"modes=$(stty -g)
    termcap --json --timeout 5000
    [ "$modes" = "$(stty -g)" ] || echo the modes were changed >&2
    stty -icanon min 0 time 2; [ -z "$(cat)" ] || echo input was left >&2; stty "$modes""#;

fn detect(tty: File, term: &str, expected: &Value) -> Result<Vec<String>> {
    let mut session = Command::new("/bin/setsid");
    session.args(["-c", "sh", "-c", SESSION]).env_clear().envs([
        ("PATH", "/bin"),
        ("TERM", term),
        ("LANG", "C.UTF-8"),
    ]);
    let output = session.stdin(tty).output()?;
    let mut problems =
        super::differences(&serde_json::from_slice(&output.stdout).unwrap_or_default(), expected);
    problems.splice(..0, String::from_utf8_lossy(&output.stderr).lines().map(String::from));
    Ok(problems)
}
