//! Where something listens on the network, and what it speaks.

use std::{fmt, net::Ipv4Addr, str::FromStr};

use arrayvec::ArrayString;
use scenarist_text::{Explain, Language, Message};
use serde::{Deserialize, Serialize};

use crate::LinkError;

const LONGEST_HOST: usize = 253;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carrier {
    /// Modbus TCP.
    Tcp,
    /// RTU frames as they are, to a serial gateway.
    Rtu,
    /// The GET requests of an Ethernet module.
    Http,
    /// A broker. It carries no Modbus.
    Mqtt,
}

/// Written `tcp://host:502`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Endpoint {
    pub carrier: Carrier,
    /// In place, so that port settings stay `Copy`.
    host: ArrayString<LONGEST_HOST>,
    pub port: u16,
}

impl Carrier {
    pub const FOR_MODBUS: [Self; 3] = [Self::Tcp, Self::Rtu, Self::Http];

    pub fn scheme(self) -> &'static str {
        ["tcp", "rtu", "http", "mqtt"][self as usize]
    }

    fn usual_port(self) -> Option<u16> {
        [Some(502), None, Some(80), Some(1883)][self as usize]
    }

    /// What it is, with what it cannot do as the hint.
    pub fn description(self) -> Message {
        Message::new(format!("carrier-{}", self.scheme()))
    }
}

impl Endpoint {
    /// From `host:port`, or a host alone where the carrier has a usual port.
    pub fn new(carrier: Carrier, address: &str) -> Result<Self, LinkError> {
        let address = address.trim();
        let (host, port) = match address.rsplit_once(':').filter(|_| !address.ends_with(']')) {
            Some((host, port)) => (host, port.parse().ok()),
            None => (address, carrier.usual_port()),
        };
        let host = ArrayString::from(&host.to_ascii_lowercase()).ok().filter(|host| is_host(host));
        let (host, port) =
            host.zip(port).ok_or_else(|| LinkError::BadEndpoint { text: address.to_owned() })?;
        Ok(Self { carrier, host, port })
    }

    /// With no brackets around an IPv6 address.
    pub fn host_name(&self) -> &str {
        self.host.trim_matches(['[', ']'])
    }

    /// As the command line takes it.
    pub fn as_flag(&self) -> String {
        format!("--{} {}", ["tcp", "rtu-tcp", "http", "mqtt"][self.carrier as usize], self.address())
    }

    pub fn address(&self) -> String {
        format!("{}:{}", self.host, self.port)
    }
}

/// A host ends up in URLs, HTTP headers and a command to copy, so only plain characters pass.
fn is_host(host: &str) -> bool {
    let is_name = |c: char| c.is_ascii_alphanumeric() || "-._".contains(c);
    match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(inner) => inner.contains(':') && inner.chars().all(|c| c.is_ascii_hexdigit() || c == ':'),
        // The system would read `192.168.1` or `192.168.001.010` as another address than was meant.
        None if host.chars().all(|c| c.is_ascii_digit() || c == '.') => host.parse::<Ipv4Addr>().is_ok(),
        None => host.chars().all(is_name) && !host.starts_with('-'),
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}://{}", self.carrier.scheme(), self.address())
    }
}

impl FromStr for Endpoint {
    type Err = LinkError;

    fn from_str(text: &str) -> Result<Self, LinkError> {
        let (scheme, address) = text.split_once("://").unwrap_or_default();
        let carrier = Carrier::FOR_MODBUS.into_iter().chain([Carrier::Mqtt]).find(|it| it.scheme() == scheme);
        Self::new(carrier.ok_or_else(|| LinkError::BadEndpoint { text: text.to_owned() })?, address)
    }
}

impl TryFrom<String> for Endpoint {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse().map_err(|error: LinkError| error.message().text(Language::English))
    }
}

impl From<Endpoint> for String {
    fn from(endpoint: Endpoint) -> Self {
        endpoint.to_string()
    }
}
