//! An sshd of the lab's own on the loopback address, and a ControlMaster that is connected to it.

use std::fs;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use super::super::stage::Group;
use crate::Result;
use crate::tools::{self, command, wait_for};

const PATIENCE: Duration = Duration::from_secs(20);

/// Both end with this value. In `home`, `ssh -F ssh/config lab` goes through the master.
pub struct Sshd {
    _master: Group,
    _server: Group,
}

impl Sshd {
    pub fn start(home: &Path) -> Result<Self> {
        let folder = home.join("ssh");
        fs::create_dir(&folder)?;
        for key in ["host", "user"] {
            let mut keygen = command("ssh-keygen");
            tools::run(keygen.args(["-q", "-t", "ed25519", "-N", "", "-f"]).arg(folder.join(key)))?;
        }
        let address = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?;
        let port = address.port();
        let path = folder.display();
        let server_config = format!(
            "ListenAddress {address}\nHostKey {path}/host\nAuthorizedKeysFile {path}/user.pub\n\
             PidFile none\nStrictModes no\nPasswordAuthentication no\n\
             KbdInteractiveAuthentication no\nSetEnv HOME={path}\n"
        );
        let client_config = format!(
            "Host lab\nHostName 127.0.0.1\nPort {port}\nIdentityFile {path}/user\nBatchMode yes\n\
             UserKnownHostsFile {path}/known\nStrictHostKeyChecking accept-new\nLogLevel error\n\
             ControlPath {path}/master\n"
        );
        fs::write(folder.join("sshd_config"), server_config)?;
        fs::write(folder.join("config"), client_config)?;
        // Run by root, sshd needs this folder, which only its service makes.
        _ = fs::create_dir("/run/sshd");

        let start = |program: &str, args: &[&str]| -> Result<Group> {
            let mut command = command(program);
            command.args(args).current_dir(&folder).stdin(Stdio::null()).process_group(0);
            Ok(Group(command.spawn()?))
        };
        let server = start("/usr/sbin/sshd", &["-D", "-f", &format!("{path}/sshd_config")])?;
        if !wait_for(PATIENCE, || TcpStream::connect(address).is_ok()) {
            return Err("sshd did not start".into());
        }
        let master = start("ssh", &["-F", "config", "-M", "-N", "lab"])?;
        if !wait_for(PATIENCE, || folder.join("master").exists()) {
            return Err("the ControlMaster did not connect".into());
        }
        Ok(Self { _master: master, _server: server })
    }
}
