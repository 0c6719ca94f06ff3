//! The five GET requests of an Ethernet module, standing in for Modbus frames.

use serde_json::Value;

use crate::{
    Endpoint, LinkError,
    frame::{EXCEPTION, ILLEGAL_VALUE},
};

/// Several times the reply to the longest read.
const LONGEST_REPLY: usize = 64_000;
const MOST_HEADERS: usize = 64;

/// One request, made from a frame without its CRC.
pub struct Get {
    frame: [u8; 6],
    page: &'static str,
    /// The name under which the reply gives a register's number.
    key: &'static str,
}

impl Get {
    pub fn of(frame: &[u8]) -> Result<Self, LinkError> {
        let (page, key) = match frame[1] {
            1 => return Err(LinkError::HttpReadsNoCoils),
            2 => ("inputdi", "di"),
            3 => ("gethr", "hr"),
            4 => ("inputir", "ir"),
            5 => ("setcoil", "coil"),
            6 => ("sethr", "hr"),
            _ => unreachable!("over HTTP the master writes one register at a time"),
        };
        Ok(Self { frame: std::array::from_fn(|index| frame[index]), page, key })
    }

    fn word(&self, at: usize) -> u16 {
        u16::from_be_bytes([self.frame[at], self.frame[at + 1]])
    }

    /// HTTP/1.0, so that the reply is never chunked and ends with the connection.
    pub fn bytes(&self, endpoint: Endpoint) -> Vec<u8> {
        let second = if self.key == "coil" { i16::from(self.word(4) != 0) } else { self.word(4) as i16 };
        let (page, first, host) = (self.page, self.word(2), endpoint.address());
        format!("GET /{page}.json?A={first}&B={second} HTTP/1.0\r\nHost: {host}\r\n\r\n").into_bytes()
    }

    /// The frame that Modbus would have answered with. `None` while more is to come.
    pub fn reply(
        &self,
        received: &[u8],
        has_ended: bool,
        endpoint: Endpoint,
    ) -> Result<Option<Vec<u8>>, LinkError> {
        let malformed = LinkError::MalformedReply { endpoint };
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut response = httparse::Response::new(&mut headers);
        let body = match response.parse(received) {
            _ if received.len() > LONGEST_REPLY => return Err(malformed),
            Ok(httparse::Status::Complete(head)) => &received[head..],
            Ok(httparse::Status::Partial) => return Ok(None),
            Err(_) => return Err(malformed),
        };
        match response.code.unwrap_or_default() {
            200 => {}
            401 | 403 => return Err(LinkError::HttpWantsLogin { endpoint }),
            status => return Err(LinkError::HttpStatus { endpoint, status }),
        }
        let length =
            response.headers.iter().find(|header| header.name.eq_ignore_ascii_case("content-length"));
        let length = length.and_then(|header| str::from_utf8(header.value).ok()?.trim().parse().ok());
        let Some(body) = length.map_or(has_ended.then_some(body), |length: usize| body.get(..length)) else {
            return Ok(None);
        };
        self.values(body).and_then(|values| self.frame_with(&values)).map(Some).ok_or(malformed)
    }

    /// The manual promises an array, and shows bare objects with commas between them. Both are read.
    fn values(&self, body: &[u8]) -> Option<Vec<i16>> {
        let body = str::from_utf8(body).ok()?.trim_matches(|c: char| c.is_whitespace() || ",\0".contains(c));
        let array = if body.starts_with('[') { body.to_owned() } else { format!("[{body}]") };
        let number = |value: &Value| value.as_i64().or_else(|| value.as_str()?.parse().ok());
        let objects: Value = serde_json::from_str(&array).ok()?;
        let values = objects.as_array()?.iter().zip(i64::from(self.word(2))..).map(|(object, register)| {
            let value = number(&object["value"]).filter(|value| (-32768..=65535).contains(value))?;
            (number(&object[self.key])? == register).then_some(value as i16)
        });
        values.collect()
    }

    fn frame_with(&self, values: &[i16]) -> Option<Vec<u8>> {
        let ([unit, function, ..], count) = (self.frame, usize::from(self.word(4)));
        let data: Vec<u8> = match function {
            5 | 6 => return (values.len() == 1).then(|| self.frame.to_vec()),
            _ if values.is_empty() || values.len() > count => return None,
            // No limit is documented. The master answers this exception with shorter reads.
            _ if values.len() < count => return Some(vec![unit, function | EXCEPTION, ILLEGAL_VALUE]),
            2 => values
                .chunks(8)
                .map(|bits| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit != 0)))
                .collect(),
            _ => values.iter().flat_map(|value| value.to_be_bytes()).collect(),
        };
        Some([&[unit, function, data.len() as u8], &data[..]].concat())
    }
}
