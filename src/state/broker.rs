//! The connection to the user's MQTT broker.

use std::time::Duration;

use leptos::prelude::*;
use scenarist_catalog::topic::command_topic;
use scenarist_link::{Closing, Endpoint, LinkError};
use scenarist_project::Publications;
use scenarist_text::{Explain, Message, ids};

use super::bus::Bus;
use crate::{
    browser::{
        mqtt::{Client, News},
        time,
    },
    ui::static_ref::StaticRef,
};

pub type Broker = StaticRef<BrokerState>;

pub struct BrokerState {
    pub bus: Bus,
    /// Written without notice, because a broker may send faster than a page can draw. Readers follow `now`.
    pub publications: RwSignal<Publications>,
    pub now: RwSignal<Duration>,
    /// It is connected, or trying to be.
    pub is_wanted: RwSignal<bool>,
    pub is_connected: RwSignal<bool>,
    pub failure: RwSignal<Option<Message>>,
    client: StoredValue<Option<Client>, LocalStorage>,
}

impl Broker {
    pub fn new(bus: Bus, now: RwSignal<Duration>) -> Self {
        StaticRef::of(BrokerState {
            bus,
            publications: RwSignal::default(),
            now,
            is_wanted: RwSignal::default(),
            is_connected: RwSignal::default(),
            failure: RwSignal::default(),
            client: StoredValue::new_local(None),
        })
    }

    /// `bridged` is the broker, where `url` leads to the bridge.
    pub async fn connect(self, url: &str, user: &str, password: &str, bridged: Option<Endpoint>) {
        self.disconnect();
        self.publications.set(Publications::default());
        let client = Client::connect(url, user, password, move |news| self.hear(news, bridged)).await;
        self.is_wanted.set(client.is_some());
        self.failure.set(client.is_none().then(|| Message::of(ids::BROKER_CANNOT_START)));
        self.client.set_value(client);
    }

    pub fn disconnect(self) {
        self.client.set_value(None);
        self.is_wanted.set(false);
        self.lose(None);
    }

    fn lose(self, why: Option<Message>) {
        self.publications.write().mark_stale();
        self.is_connected.set(false);
        self.failure.set(why);
    }

    fn hear(self, news: News, bridged: Option<Endpoint>) {
        match news {
            News::Published { topic, payload, is_retained } => {
                self.publications.write_untracked().hear(&topic, &payload, is_retained, time::now());
            }
            News::Connected => {
                self.is_connected.set(true);
                self.failure.set(None);
            }
            News::Denied => {
                self.disconnect();
                self.failure.set(Some(Message::of(ids::BROKER_WRONG_PASSWORD)));
            }
            News::Closed { code, reason } => {
                let error =
                    bridged.filter(|_| code != 0).map(|endpoint| Closing::error(code, reason, endpoint));
                match error.filter(|error| !error.is_unanswered()) {
                    Some(error @ (LinkError::BridgeIsGone | LinkError::WrongToken)) => {
                        self.disconnect();
                        self.bus.bridge.forget_if_lost(&error);
                        self.failure.set(Some(error.message()));
                    }
                    error => self.lose(Some(
                        error.map_or_else(|| Message::of(ids::BROKER_IS_DEAD), |it| it.message()),
                    )),
                }
            }
        }
    }

    pub fn command(self, module: &str, channel: &str, word: i16) {
        let (topic, client) = (command_topic(module, channel), self.client.read_value());
        if !topic
            .zip(client.as_ref())
            .is_some_and(|(topic, client)| client.publish(&topic, &word.to_string()))
        {
            self.bus.dialogs.announce(vec![Message::of(ids::COMMAND_FAILED)]);
        }
    }
}
