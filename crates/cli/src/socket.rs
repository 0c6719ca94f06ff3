use std::{
    io::{self, ErrorKind, Read, Write},
    net::{TcpStream, ToSocketAddrs},
    time::{Duration, Instant},
};

use scenarist_link::{Endpoint, LinkError, Socket};

pub const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);

/// A native TCP connection. Its calls block, as the serial port's do.
pub struct TcpSocket {
    connection: Option<(TcpStream, Endpoint)>,
    made: Instant,
}

impl TcpSocket {
    pub fn new() -> Self {
        Self { connection: None, made: Instant::now() }
    }
}

fn connect(endpoint: Endpoint) -> io::Result<TcpStream> {
    let mut outcome = Err(ErrorKind::NotFound.into());
    for address in (endpoint.host_name(), endpoint.port).to_socket_addrs()? {
        outcome = outcome.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIMEOUT));
    }
    let stream = outcome?;
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(CONNECT_TIMEOUT))?;
    Ok(stream)
}

fn read_within(mut stream: &TcpStream, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
    stream.set_nonblocking(timeout.is_zero())?;
    stream.set_read_timeout(Some(timeout).filter(|timeout| !timeout.is_zero()))?;
    stream.read(buffer)
}

impl Socket for TcpSocket {
    async fn open(&mut self, endpoint: Endpoint) -> Result<(), LinkError> {
        let stream = connect(endpoint).map_err(|error| match error.kind() {
            ErrorKind::ConnectionRefused => LinkError::ConnectionRefused { endpoint },
            _ => LinkError::HostUnreachable { endpoint, detail: error.to_string() },
        })?;
        self.connection = Some((stream, endpoint));
        Ok(())
    }

    fn close(&mut self) {
        self.connection = None;
    }

    fn send(&mut self, bytes: &[u8]) {
        self.connection.as_mut().map(|(stream, _)| stream.write_all(bytes));
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        let Some((stream, endpoint)) = &self.connection else {
            std::thread::sleep(timeout);
            return Ok(Vec::new());
        };
        let mut buffer = [0; 4096];
        match read_within(stream, &mut buffer, timeout).map_err(|error| error.kind()) {
            Err(ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(Vec::new()),
            Ok(0) | Err(_) => Err(LinkError::ConnectionLost { endpoint: *endpoint }),
            Ok(length) => Ok(buffer[..length].to_vec()),
        }
    }

    fn now(&self) -> Duration {
        self.made.elapsed()
    }
}
