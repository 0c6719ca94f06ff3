//! The MQTT topics of an Ethernet module: `root/client/ADR:unit/channel`, with `/on` or `/set` for a command.

use std::ops::RangeInclusive;

use crate::{Register, Space};

const UNIT_MARK: &str = "/ADR:";

/// The registers that have a channel of their own: how it is named, and how a command to it ends.
const CHANNELS: [(Space, &str, RangeInclusive<u16>, Option<&str>); 4] = [
    (Space::Coil, "COIL", 1..=8, Some("on")),
    (Space::Discrete, "DI", 1..=8, None),
    (Space::Input, "IR", 11..=18, None),
    (Space::Holding, "HR", 30..=34, Some("set")),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Topic<'a> {
    /// Up to and with the unit.
    pub module: &'a str,
    /// A register's, or the name of an indicator or regulator.
    pub channel: &'a str,
    pub is_command: bool,
}

impl<'a> Topic<'a> {
    pub fn parse(topic: &'a str) -> Option<Self> {
        let unit_start = topic.find(UNIT_MARK)? + UNIT_MARK.len();
        let (unit, rest) = topic[unit_start..].split_once('/')?;
        unit.parse::<u8>().ok()?;
        let commanded = rest.rsplit_once('/').filter(|(_, ending)| ["on", "set"].contains(ending));
        let (module, channel) =
            (&topic[..unit_start + unit.len()], commanded.map_or(rest, |(channel, _)| channel));
        (!channel.is_empty()).then_some(Self { module, channel, is_command: commanded.is_some() })
    }
}

/// `name` is the root and the client, with a slash between them.
pub fn module_topic(name: &str, unit: u8) -> String {
    format!("{name}{UNIT_MARK}{unit}")
}

pub fn channels() -> impl Iterator<Item = (String, Register)> {
    CHANNELS
        .into_iter()
        .flat_map(|(space, name, numbers, _)| numbers.map(move |it| (format!("{name}{it}"), space.at(it))))
}

pub fn channel_of(register: Register) -> Option<String> {
    channels().find(|&(_, own)| own == register).map(|(channel, _)| channel)
}

pub fn register_of(channel: &str) -> Option<Register> {
    channels().find(|(own, _)| own == channel).map(|(_, register)| register)
}

/// `None` for an input. Any channel that is not a register's may be a regulator.
pub fn command_topic(module: &str, channel: &str) -> Option<String> {
    let row =
        register_of(channel).and_then(|register| CHANNELS.into_iter().find(|row| row.0 == register.space));
    Some(format!("{module}/{channel}/{}", row.map_or(Some("set"), |row| row.3)?))
}

/// The word behind a payload, and its decimal places. An indicator adds a point and a suffix: `22.6 °C` is 226.
pub fn payload_word(payload: &str) -> Option<(i16, usize)> {
    let number = payload.trim().split(|c: char| !c.is_ascii_digit() && !"-.".contains(c)).next()?;
    let rest = payload.trim()[number.len()..].trim_start();
    let places = number.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    match payload.trim() {
        "ON" | "on" => Some((1, 0)),
        "OFF" | "off" => Some((0, 0)),
        // `22,6` or `1 000` would be read as far less than they are.
        _ if rest.starts_with(|c: char| c == ',' || c.is_ascii_digit()) => None,
        _ => crate::parse_word(&number.replacen('.', "", 1), crate::ANY_WORD).ok().zip(Some(places)),
    }
}
