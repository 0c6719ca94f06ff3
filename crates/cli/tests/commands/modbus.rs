//! A Modbus TCP client and a tap on its line, which share no code with the binary.

use std::{
    io::{self, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
    time::{Duration, Instant},
};

pub const READ_COILS: u8 = 1;
pub const READ_HOLDINGS: u8 = 3;
pub const READ_INPUTS: u8 = 4;
pub const WRITE_HOLDING: u8 = 6;
const WRITES: [u8; 4] = [5, WRITE_HOLDING, 15, 16];

/// Gives the last word of the reply, or the first coil.
pub fn ask(address: &str, unit: u8, function: u8, register: u16, value: u16) -> u16 {
    let mut stream = TcpStream::connect(address).expect("a listener");
    stream.set_read_timeout(Some(Duration::from_secs(10))).expect("a timeout");
    let request = [&[0, 1, 0, 0, 0, 6, unit, function][..], &register.to_be_bytes(), &value.to_be_bytes()];
    stream.write_all(&request.concat()).expect("an open connection");
    let reply = frame(&mut stream).expect("a reply");
    assert_eq!(reply[7], function, "{reply:?}");
    let last = u16::from_be_bytes([reply[reply.len() - 2], reply[reply.len() - 1]]);
    if function == READ_COILS { last & 1 } else { last }
}

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(20), "never: {what}");
        thread::sleep(Duration::from_millis(50));
    }
}

fn frame(stream: &mut TcpStream) -> io::Result<Vec<u8>> {
    let mut frame = vec![0; 6];
    stream.read_exact(&mut frame)?;
    frame.resize(6 + usize::from(frame[5]), 0);
    stream.read_exact(&mut frame[6..])?;
    Ok(frame)
}

/// The unit, the first register and the last word of a write.
pub type Written = (u8, u16, u16);

/// Passes everything on, and notes the writes.
pub struct Tap {
    pub address: String,
    writes: Arc<Mutex<Vec<Written>>>,
}

impl Tap {
    pub fn before(target: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").expect("a port");
        let tap =
            Self { address: listener.local_addr().expect("a port").to_string(), writes: Arc::default() };
        let (target, writes) = (target.to_owned(), tap.writes.clone());
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let _ = pass_on(client, &target, &writes);
            }
        });
        tap
    }

    pub fn take_writes(&self) -> Vec<Written> {
        std::mem::take(&mut self.writes.lock().expect("a list"))
    }
}

fn pass_on(mut client: TcpStream, target: &str, writes: &Mutex<Vec<Written>>) -> io::Result<()> {
    let mut server = TcpStream::connect(target)?;
    let (mut replies, mut back) = (server.try_clone()?, client.try_clone()?);
    thread::spawn(move || io::copy(&mut replies, &mut back).and(back.shutdown(std::net::Shutdown::Both)));
    loop {
        let request = frame(&mut client)?;
        let word = |at: usize| u16::from_be_bytes([request[at], request[at + 1]]);
        if WRITES.contains(&request[7]) {
            writes.lock().expect("a list").push((request[6], word(8), word(request.len() - 2)));
        }
        server.write_all(&request)?;
    }
}
