//! The modules behind Modbus TCP, a serial gateway or a web server. Each connection has a thread.

use std::{
    io::{self, ErrorKind, Read, Write},
    net::{TcpListener, TcpStream},
    thread,
    time::Duration,
};

use scenarist_link::{Carrier, Endpoint};
use scenarist_sim::Slave;

use super::{Modules, SILENCE};
use crate::report::{self, Outcome};

const LONGEST_GET: usize = 8192;
const SLOWEST_GET: Duration = Duration::from_secs(10);

/// Prints the address that it listens at.
pub fn start(endpoint: Endpoint, modules: Modules) -> Outcome {
    let cannot_listen = |error| report::cannot_serve(format!("{}: {error}", endpoint.address()));
    let listener = TcpListener::bind((endpoint.host_name(), endpoint.port)).map_err(cannot_listen)?;
    report::result(&format!("{}\n", listener.local_addr().map_err(cannot_listen)?))?;
    let serve = match endpoint.carrier {
        Carrier::Http => serve_get,
        Carrier::Rtu => serve_rtu,
        _ => serve_tcp,
    };
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let modules = modules.clone();
            // Where the system has no thread to spare, the connection is dropped.
            let _ = thread::Builder::new()
                .spawn(move || stream.set_nodelay(true).and_then(|()| serve(stream, &modules)));
        }
    });
    Ok(())
}

/// An Ethernet module forgets its connections when it restarts.
fn serve_tcp(mut stream: TcpStream, modules: &Modules) -> io::Result<()> {
    let restarts = || {
        modules.with(|slaves| slaves[0].machine.model().has_ethernet().then(|| slaves[0].machine.restarts()))
    };
    let restarts_at_first = restarts();
    while restarts() == restarts_at_first {
        let mut header = [0; 6];
        stream.read_exact(&mut header)?;
        let mut request = header.to_vec();
        request.resize(Slave::tcp_length(header).ok_or(ErrorKind::InvalidData)?, 0);
        stream.read_exact(&mut request[header.len()..])?;
        let reply = modules
            .with(|slaves| slaves.iter_mut().map(|it| it.answer_tcp(&request)).find(|it| !it.is_empty()));
        stream.write_all(&reply.unwrap_or_default())?;
    }
    Ok(())
}

fn serve_rtu(mut stream: TcpStream, modules: &Modules) -> io::Result<()> {
    stream.set_read_timeout(Some(SILENCE))?;
    let mut buffer = [0; 512];
    loop {
        let received = match stream.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => Some(&buffer[..length]),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock) => None,
            Err(error) => return Err(error),
        };
        stream.write_all(&modules.hear(received))?;
    }
}

fn serve_get(mut stream: TcpStream, modules: &Modules) -> io::Result<()> {
    stream.set_read_timeout(Some(SLOWEST_GET))?;
    let (mut buffer, mut length) = ([0; LONGEST_GET], 0);
    let answer = loop {
        let more = stream.read(&mut buffer[length..])?;
        length += more;
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut request = httparse::Request::new(&mut headers);
        match (request.parse(&buffer[..length]), request.method.zip(request.path)) {
            (Ok(httparse::Status::Partial), _) if more > 0 => {}
            (Ok(httparse::Status::Complete(_)), Some(("GET", target))) => {
                break modules.with(|slaves| slaves[0].answer_get(target));
            }
            _ => break Err(400),
        }
    };
    let (status, body) = answer.map_or_else(
        |status| (format!("{status} Refused"), String::new()),
        |body| ("200 OK".to_owned(), body),
    );
    let head = format!(
        "HTTP/1.0 {status}\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    stream.write_all((head + &body).as_bytes())
}
