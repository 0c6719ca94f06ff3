//! What the master talks through: a serial port, or the network.

use std::time::Duration;

use scenarist_link::{LinkError, Port, Remote, Settings};

use crate::{serial::SerialPort, socket::TcpSocket};

pub enum Line {
    Serial(SerialPort),
    Network(Remote<TcpSocket>),
}

impl Line {
    pub fn open(path: Option<&str>, settings: Settings) -> Result<Self, LinkError> {
        Ok(match settings.via {
            Some(_) => Self::Network(Remote::new(TcpSocket::new(), settings.via)),
            None => Self::Serial(SerialPort::open(path.unwrap_or_default(), settings)?),
        })
    }
}

impl Port for Line {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        match self {
            Self::Serial(port) => port.send(bytes).await,
            Self::Network(port) => port.send(bytes).await,
        }
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        match self {
            Self::Serial(port) => port.receive(timeout).await,
            Self::Network(port) => port.receive(timeout).await,
        }
    }

    async fn configure(&mut self, settings: Settings) -> Result<(), LinkError> {
        match self {
            Self::Serial(port) => port.configure(settings).await,
            Self::Network(port) => port.configure(settings).await,
        }
    }

    fn now(&self) -> Duration {
        match self {
            Self::Serial(port) => port.now(),
            Self::Network(port) => port.now(),
        }
    }
}
