//! An ssh server that detects each client's terminal, then follows its size and theme.
//!
//! Make a host key with `ssh-keygen -t ed25519 -N '' -f key`, run `ssh_server key`, and connect to
//! the port that it prints. It lets anyone on this machine in, and runs nothing for them.

use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use russh::server::{self, Auth, ChannelOpenHandle, Msg};
use russh::{Channel, ChannelMsg};
use termcap::{Event, Listener, Options, Profile, Step, Switch, Window};
use tokio::net::TcpListener;
use tokio::time::{Instant, timeout};

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// A client may send any number of variables.
const MAX_VARIABLES: usize = 64;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result {
    let key = russh::keys::load_secret_key(
        std::env::args_os().nth(1).ok_or("usage: ssh_server KEY")?,
        None,
    )?;
    let config = Arc::new(server::Config { keys: vec![key], nodelay: true, ..Default::default() });
    let socket = TcpListener::bind("127.0.0.1:0").await?;
    println!("ssh -p {} 127.0.0.1", socket.local_addr()?.port());
    loop {
        let stream = socket.accept().await?.0;
        let config = config.clone();
        stream.set_nodelay(true)?;
        tokio::spawn(async { server::run_stream(config, stream, Client).await?.await });
    }
}

struct Client;

impl server::Handler for Client {
    type Error = Box<dyn Error + Send + Sync>;

    async fn auth_none(&mut self, _user: &str) -> Result<Auth> {
        Ok(Auth::Accept)
    }

    async fn channel_open_session(
        &mut self,
        mut channel: Channel<Msg>,
        reply: ChannelOpenHandle,
        _: &mut server::Session,
    ) -> Result {
        reply.accept().await;
        tokio::spawn(async move {
            let served = serve(&mut channel).await;
            channel.exit_status(served.is_err().into()).await?;
            channel.close().await
        });
        Ok(())
    }
}

/// A number that does not fit is as good as none.
fn window([columns, rows, width, height]: [u32; 4]) -> Window {
    let small = |number: u32| number.try_into().unwrap_or(0);
    Window::new(small(columns), small(rows)).with_pixels(small(width), small(height))
}

async fn serve(channel: &mut Channel<Msg>) -> Result {
    let mut variables = Vec::new();
    let mut size = None;
    loop {
        match channel.wait().await.ok_or("the client has gone")? {
            ChannelMsg::RequestPty {
                term, col_width, row_height, pix_width, pix_height, ..
            } => {
                variables.insert(0, ("TERM".into(), term));
                size = Some(window([col_width, row_height, pix_width, pix_height]));
            }
            ChannelMsg::SetEnv { variable_name, variable_value, .. } => {
                variables.push((variable_name, variable_value))
            }
            ChannelMsg::RequestShell { .. } | ChannelMsg::Exec { .. } => break,
            _ => {}
        }
        variables.truncate(MAX_VARIABLES);
    }
    let start = Instant::now();
    let mut probe =
        Options::new().remote(variables).probe(size.ok_or("the client has no terminal")?);
    let mut resized = None;
    loop {
        match probe.step(start.elapsed()) {
            Step::Send(bytes) => channel.data(bytes).await?,
            Step::Wait(limit) => match hear(channel, limit).await? {
                Heard::Bytes(bytes) => probe.feed(&bytes),
                Heard::Size(size) => resized = Some(size),
                Heard::Nothing => {}
            },
            Step::Done => break,
        }
    }
    let mut listener = probe.into_listener();
    resized.into_iter().for_each(|size| listener.resize(size));

    let (on, off) = listener.profile().sequences(Switch::ThemeNotifications);
    channel.data(on.as_bytes()).await?;
    let followed = follow(channel, &mut listener, start).await;
    channel.data(off.as_bytes()).await?;
    followed
}

/// Tells the client what is known, and again after each change, until `q` or Ctrl-C.
async fn follow(channel: &mut Channel<Msg>, listener: &mut Listener, start: Instant) -> Result {
    let describe = |term: &Profile| {
        format!("{}, {} by {}, {}\r\n", term.terminal(), term.columns(), term.rows(), term.theme())
    };
    channel.data(describe(listener.profile()).as_bytes()).await?;
    loop {
        while let Some(event) = listener.next_event(start.elapsed()) {
            let text = match event {
                Event::Interrupt => return Ok(()),
                Event::Input(keys) if keys.contains(&b'q') => return Ok(()),
                Event::Input(keys) => format!("you typed {}\r\n", keys.escape_ascii()),
                _ => describe(listener.profile()),
            };
            channel.data(text.as_bytes()).await?;
        }
        channel.data(&listener.take_output()[..]).await?;
        match hear(channel, listener.next_wakeup(start.elapsed()).unwrap_or(Duration::MAX)).await? {
            Heard::Bytes(bytes) => listener.feed(&bytes, start.elapsed()),
            Heard::Size(size) => listener.resize(size),
            Heard::Nothing => {}
        }
    }
}

enum Heard {
    Bytes(Vec<u8>),
    Size(Window),
    Nothing,
}

async fn hear(channel: &mut Channel<Msg>, limit: Duration) -> Result<Heard> {
    Ok(match timeout(limit, channel.wait()).await {
        Ok(None | Some(ChannelMsg::Eof | ChannelMsg::Close)) => {
            return Err("the client has gone".into());
        }
        Ok(Some(ChannelMsg::Data { data })) => Heard::Bytes(data.into()),
        Ok(Some(ChannelMsg::WindowChange { col_width, row_height, pix_width, pix_height })) => {
            Heard::Size(window([col_width, row_height, pix_width, pix_height]))
        }
        _ => Heard::Nothing,
    })
}
