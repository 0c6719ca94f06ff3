//! The connection to the user's MQTT broker.

use std::time::Duration;

use leptos::prelude::*;
use scenarist_catalog::topic::command_topic;
use scenarist_link::{Carrier, Closing, Endpoint, LinkError};
use scenarist_project::Publications;
use scenarist_text::{Explain, Message};

use crate::{
    browser::{
        mqtt::{Client, News},
        storage, time,
    },
    fields::{choice, field, fields, paragraph},
    lasting::Lasting,
    module::Connection,
};

const ADDRESS: &str = "broker";
const USER: &str = "broker-user";

pub type Broker = Lasting<BrokerState>;

pub struct BrokerState {
    pub connection: Connection,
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
    pub fn new(connection: Connection, now: RwSignal<Duration>) -> Self {
        Lasting::of(BrokerState {
            connection,
            publications: RwSignal::default(),
            now,
            is_wanted: RwSignal::default(),
            is_connected: RwSignal::default(),
            failure: RwSignal::default(),
            client: StoredValue::new_local(None),
        })
    }

    /// The password goes to the broker, and is kept nowhere.
    pub async fn connect(self) {
        let connection = self.connection;
        let [address, user] =
            [ADDRESS, USER].map(|name| RwSignal::new(storage::preference(name).unwrap_or_default()));
        let bridged = move || {
            let ticket = connection.ticket.get()?;
            let broker = *ticket.targets.iter().find(|target| target.carrier == Carrier::Mqtt)?;
            Some((ticket.url(broker), Some(broker)))
        };
        let (way, password) =
            (RwSignal::new(usize::from(untrack(bridged).is_some())), RwSignal::new(String::new()));
        let place = move || match way.get() {
            0 => vec![
                field("broker-address", "text", address),
                paragraph("hint", Message::new("broker-address-note")),
            ],
            _ => vec![connection.bridge_fields(true)],
        };
        let body = move || {
            let ways = ["broker-direct", "broker-bridged"].map(Message::new).to_vec();
            vec![
                choice("reached-by", ways, way),
                place.into_any(),
                fields(vec![field("login", "text", user), field("password", "password", password)]),
            ]
        };
        let read = move || match way.get() {
            0 => direct_url(&address.read()).map(|url| (url, None)),
            _ => bridged().ok_or_else(|| Message::new("bridge-has-no-broker")),
        };
        let Some((url, bridged)) = connection.dialogs.fill("broker-title", "connect", body, read).await
        else {
            return;
        };
        if bridged.is_none() {
            storage::prefer(ADDRESS, &url);
        }
        storage::prefer(USER, &user.read_untracked());
        self.disconnect();
        self.publications.set(Publications::default());
        let (user, password) = (user.get_untracked(), std::mem::take(&mut *password.write()));
        let client = Client::connect(&url, &user, &password, move |news| self.hear(news, bridged)).await;
        self.is_wanted.set(client.is_some());
        self.failure.set(client.is_none().then(|| Message::new("broker-cannot-start")));
        self.client.set_value(client);
    }

    pub fn disconnect(self) {
        self.client.write_value().take().iter().for_each(Client::end);
        self.is_wanted.set(false);
        self.lose(None);
    }

    fn lose(self, why: Option<Message>) {
        self.publications.write().doubt();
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
                self.failure.set(Some(Message::new("broker-wrong-password")));
            }
            News::Closed { code, reason } => {
                let error =
                    bridged.filter(|_| code != 0).map(|endpoint| Closing::error(code, reason, endpoint));
                match error.filter(|error| !error.is_unanswered()) {
                    Some(error @ (LinkError::BridgeIsGone | LinkError::WrongToken)) => {
                        self.disconnect();
                        self.connection.forget_lost_bridge(&error);
                        self.failure.set(Some(error.message()));
                    }
                    error => self
                        .lose(Some(error.map_or_else(|| Message::new("broker-is-dead"), |it| it.message()))),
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
            self.connection.dialogs.announce(vec![Message::new("command-failed")]);
        }
    }
}

fn direct_url(typed: &str) -> Result<String, Message> {
    let is_secure = window().location().protocol().is_ok_and(|protocol| protocol == "https:");
    scenarist_project::broker_url(typed, is_secure).map_err(|why| why.message())
}
