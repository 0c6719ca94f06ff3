//! What modules have published through an MQTT broker.

use std::{collections::BTreeMap, time::Duration};

use scenarist_catalog::topic::{Topic, channel_of, payload_word, register_of};
use scenarist_link::{Carrier, Endpoint};
use scenarist_text::{Explain, MessageId, ids};
use serde::Serialize;

use crate::Widget;

/// A broker may carry anything, and the page's memory must not follow it.
const MOST_MODULES: usize = 250;
const MOST_CHANNELS: usize = 64;
const LONGEST_TOPIC: usize = 300;
const LONGEST_PAYLOAD: usize = 80;
/// The manual's pictures show a longest delay of 60 s between publications.
const STALE_AFTER: Duration = Duration::from_secs(75);

/// For each module's topic, its channels.
#[derive(Clone, Default)]
pub struct Publications(pub BTreeMap<String, BTreeMap<String, Publication>>);

#[derive(Clone, Debug, PartialEq)]
pub struct Publication {
    pub payload: String,
    /// The broker had kept it, so it may be of any age.
    is_retained: bool,
    /// `None` if it came before the connection was last lost.
    at: Option<Duration>,
}

impl Publication {
    /// Why it may not be the present value.
    pub fn why_unsure(&self, now: Duration) -> Option<MessageId> {
        let is_stale = self.at.is_none_or(|at| now.saturating_sub(at) > STALE_AFTER);
        if is_stale { Some(ids::VALUE_STALE) } else { self.is_retained.then_some(ids::VALUE_RETAINED) }
    }
}

impl Publications {
    /// Commands are passed over: they say what someone wanted, and not what is.
    pub fn hear(&mut self, topic: &str, payload: &str, is_retained: bool, now: Duration) {
        let value = Topic::parse(topic).filter(|it| !it.is_command && topic.len() <= LONGEST_TOPIC);
        let Some(Topic { module, channel, .. }) = value else { return };
        if self.0.len() == MOST_MODULES && !self.0.contains_key(module) {
            return;
        }
        let channels = self.0.entry(module.to_owned()).or_default();
        if channels.len() < MOST_CHANNELS || channels.contains_key(channel) {
            let payload = payload.chars().take(LONGEST_PAYLOAD).collect();
            channels.insert(channel.to_owned(), Publication { payload, is_retained, at: Some(now) });
        }
    }

    /// The connection has been lost, and anything may change unheard.
    pub fn mark_stale(&mut self) {
        self.0.values_mut().flat_map(BTreeMap::values_mut).for_each(|publication| publication.at = None);
    }

    pub fn get(&self, module: &str, channel: &str) -> Option<&Publication> {
        self.0.get(module)?.get(channel)
    }
}

impl Widget {
    /// Its register's own channel, or else that of the module's indicator or regulator with the same name.
    pub fn channel(&self) -> Option<String> {
        channel_of(self.register).or_else(|| register_of(&self.name).is_none().then(|| self.name.clone()))
    }

    /// A payload with a point has the module's multiplier in it, and counts only if this widget has the same.
    pub fn word_in(&self, payload: &str) -> Option<i16> {
        let (word, places) = payload_word(payload)?;
        let multiplier = [self.multiplier(), Some(0.1), Some(0.01)].get(places).copied()?;
        (multiplier == self.multiplier()).then_some(word)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum BrokerError {
    NotABrokerUrl,
    BrowserBarsPlainSocket,
}

impl Explain for BrokerError {}

/// The address of a broker's WebSocket listener, for a page that `is_secure` or not. It is stored, so it may hold no login.
pub fn broker_url(typed: &str, is_secure: bool) -> Result<String, BrokerError> {
    let (scheme, rest) = typed.trim().split_once("://").unwrap_or(("ws", typed.trim()));
    let address = Endpoint::new(Carrier::Http, rest.split('/').next().unwrap_or_default());
    match (scheme.to_ascii_lowercase().as_str(), address.as_ref().map(Endpoint::host_name)) {
        ("ws", Ok(host)) if is_secure && !["localhost", "127.0.0.1", "::1"].contains(&host) => {
            Err(BrokerError::BrowserBarsPlainSocket)
        }
        (scheme @ ("ws" | "wss"), Ok(_)) if !rest.contains(['#', '?']) => Ok(format!("{scheme}://{rest}")),
        _ => Err(BrokerError::NotABrokerUrl),
    }
}
