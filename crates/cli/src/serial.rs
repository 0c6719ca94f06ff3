use std::{
    io::{ErrorKind, Read, Write},
    time::{Duration, Instant},
};

use scenarist_link::{LinkError, Parity, Port, Settings};
use serialport::StopBits;

const WRITE_TIMEOUT: Duration = Duration::from_secs(2);

/// A native serial port. Its calls block, which suits a command that does one thing at a time.
pub struct SerialPort {
    port: Box<dyn serialport::SerialPort>,
    opened: Instant,
}

impl SerialPort {
    pub fn open(path: &str, settings: Settings) -> Result<Self, LinkError> {
        let port = serialport::new(path, settings.baud)
            .parity(parity(settings))
            .stop_bits(stop_bits(settings))
            .open();
        let port = port.map_err(|error| LinkError::CannotOpen { detail: format!("{path}: {error}") })?;
        Ok(Self { port, opened: Instant::now() })
    }
}

impl Port for SerialPort {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        self.port.set_timeout(WRITE_TIMEOUT).map_err(|_| LinkError::Unplugged)?;
        self.port.write_all(bytes).map_err(|_| LinkError::Unplugged)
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
        let configured =
            self.port.set_baud_rate(settings.baud).and_then(|()| self.port.set_parity(parity(settings)));
        let configured = configured.and_then(|()| self.port.set_stop_bits(stop_bits(settings)));
        configured.map_err(|error| LinkError::CannotOpen { detail: error.to_string() })
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }
}

fn parity(settings: Settings) -> serialport::Parity {
    match settings.format.parity {
        Parity::None => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    }
}

fn stop_bits(settings: Settings) -> StopBits {
    if settings.format.stop_bits == 1 { StopBits::One } else { StopBits::Two }
}
