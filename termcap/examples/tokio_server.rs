//! Detects each client's terminal over a socket, as an ssh server would.
//!
//! Run it, then from a terminal connect with `socat -,rawer TCP:127.0.0.1:PORT`.
#![expect(clippy::print_stdout)]

use std::io;

use termcap::{Options, Profile, Step, Window};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{Instant, timeout};

async fn detect(socket: &mut TcpStream) -> io::Result<Profile> {
    // An ssh server has the client's TERM and size from its pty request.
    let mut probe = Options::new().variables([("TERM", "xterm-256color")]).probe(Window::default());
    let start = Instant::now();
    let mut buffer = [0; 1024];
    loop {
        match probe.step(start.elapsed()) {
            Step::Send(bytes) => socket.write_all(bytes).await?,
            Step::Wait(limit) => match timeout(limit, socket.read(&mut buffer)).await {
                Ok(Ok(0)) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Ok(count) => probe.feed(&buffer[..count?]),
                Err(_elapsed) => {}
            },
            Step::Done => return Ok(probe.finish()),
        }
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    println!("listening on {}", listener.local_addr()?);
    loop {
        let (mut socket, _) = listener.accept().await?;
        tokio::spawn(async move {
            let term = detect(&mut socket).await?;
            // `term.input()` holds whatever the client typed meanwhile.
            let greeting = format!("Hello, {} with a {} theme.\r\n", term.terminal(), term.theme());
            socket.write_all(greeting.as_bytes()).await
        });
    }
}
