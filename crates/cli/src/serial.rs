use std::{
    io::{self, ErrorKind, Read, Write},
    time::{Duration, Instant},
};

use scenarist_link::{LinkError, Parity, Port, Settings, parity_runs};
use serialport::StopBits;

use crate::ninth_bit::NinthBit;

const WRITE_TIMEOUT: Duration = Duration::from_secs(2);

/// A native serial port. Its calls block, which suits a command that does one thing at a time.
pub struct SerialPort {
    port: Box<dyn serialport::SerialPort>,
    ninth_bit: Option<NinthBit>,
    is_marked: bool,
    opened: Instant,
}

impl SerialPort {
    pub fn open(path: &str, settings: Settings) -> Result<Self, LinkError> {
        let ninth_bit = NinthBit::open(path);
        let port = serialport::new(path, settings.baud)
            .parity(parity(settings.format.parity))
            .stop_bits(stop_bits(settings))
            .open();
        let port = port.map_err(|error| LinkError::CannotOpen { detail: format!("{path}: {error}") })?;
        Ok(Self {
            port,
            ninth_bit,
            is_marked: settings.format.parity == Parity::Marked,
            opened: Instant::now(),
        })
    }

    /// An adapter with no DTR line switches its direction by itself.
    fn send_marked(&mut self, frame: &[u8]) -> io::Result<()> {
        let _ = self.port.write_data_terminal_ready(false);
        match (&self.ninth_bit, frame.split_first()) {
            (Some(ninth_bit), Some((&address, rest))) if ninth_bit.set(true)? => {
                self.port.write_all(&[address])?;
                ninth_bit.set(false)?;
                self.port.write_all(rest)?;
                self.port.flush()?;
            }
            _ => {
                for (run_parity, run) in parity_runs(frame) {
                    self.port.set_parity(parity(run_parity))?;
                    self.port.write_all(&run)?;
                    self.port.flush()?;
                }
                self.port.set_parity(serialport::Parity::None)?;
            }
        }
        let _ = self.port.write_data_terminal_ready(true);
        Ok(())
    }
}

impl Port for SerialPort {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        self.port.set_timeout(WRITE_TIMEOUT).map_err(|_| LinkError::Unplugged)?;
        let sent = if self.is_marked { self.send_marked(bytes) } else { self.port.write_all(bytes) };
        sent.map_err(|_| LinkError::Unplugged)
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        self.port.set_timeout(timeout).map_err(|_| LinkError::Unplugged)?;
        let mut buffer = [0; 1024];
        match self.port.read(&mut buffer) {
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                Ok(Vec::new())
            }
            Ok(0) | Err(_) => Err(LinkError::Unplugged),
            Ok(length) => Ok(buffer[..length].to_vec()),
        }
    }

    async fn configure(&mut self, settings: Settings) -> Result<(), LinkError> {
        self.is_marked = settings.format.parity == Parity::Marked;
        let _ = self.ninth_bit.as_ref().map(NinthBit::clear);
        let configured = self
            .port
            .set_baud_rate(settings.baud)
            .and_then(|()| self.port.set_parity(parity(settings.format.parity)));
        let configured = configured.and_then(|()| self.port.set_stop_bits(stop_bits(settings)));
        configured.map_err(|error| LinkError::CannotOpen { detail: error.to_string() })
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }
}

fn parity(parity: Parity) -> serialport::Parity {
    match parity {
        Parity::None | Parity::Marked => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    }
}

fn stop_bits(settings: Settings) -> StopBits {
    if settings.format.stop_bits == 1 { StopBits::One } else { StopBits::Two }
}
