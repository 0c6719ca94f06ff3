//! An Ethernet module's address, allowed clients, master mode and logins.

use std::net::Ipv4Addr;

use leptos::{prelude::*, task::spawn_local};
use scenarist_link::{Carrier, LinkError, NetworkSettings, Stage};
use scenarist_text::{Explain, Message};

use crate::{
    fields::{as_typed, button, field, fields, form, named_field, paragraph, tick},
    module::{Connection, Failure},
    words::{say, t},
};

const LOGINS: usize = 2;

/// What the module holds. A login is `None` if it cannot be shown.
type Held = RwSignal<Option<(NetworkSettings, Vec<Option<String>>)>>;

#[component]
pub fn Network(connection: Connection) -> impl IntoView {
    let held = Held::new(None);
    spawn_local(read(connection, held));
    move || match held.get() {
        None => button("link", "read", Box::new(move || spawn_local(read(connection, held)))),
        Some((settings, logins)) => {
            let link = web_page(connection, &settings)
                .map(|url| view! { <a href=url.clone() target="_blank" rel="noreferrer">{url.clone()}</a> });
            let logins = logins.into_iter().enumerate().map(|(index, login)| {
                let shown = login.clone().filter(|login| !login.is_empty()).unwrap_or("—".to_owned());
                let change = move || spawn_local(change_login(connection, held, index, login.clone().unwrap_or_default()));
                view! {
                    <dt>{say(Message::new("login-number").with("n", index + 1))}</dt>
                    <dd class="row">{say(as_typed(shown))} {button("link", "change-login", Box::new(change))}</dd>
                }
            });
            view! {
                {addresses(connection, held, settings)}
                <h3>{t("logins")}</h3>
                <dl class="facts">{logins.collect_view()}</dl>
                <p>{button("", "reset-logins", Box::new(move || spawn_local(reset_logins(connection, held))))}</p>
                <h3>{t("web-page")}</h3>
                <p>{t("web-page-note")} " " {link}</p>
            }
            .into_any()
        }
    }
}

async fn read(connection: Connection, held: Held) {
    let read = connection.quickly(async |link| {
        let mut logins = Vec::new();
        for index in 0..LOGINS {
            logins.push(link.read_login(index).await?);
        }
        Ok((link.read_network().await?, logins))
    });
    held.try_set(read.await);
}

/// Where the user reached the module, or else the address that it says it has. A virtual module has no page.
fn web_page(connection: Connection, settings: &NetworkSettings) -> Option<String> {
    let connected = connection.connected.get_untracked().filter(|connected| !connected.is_virtual)?;
    let host = match connected.settings.via.map(|via| (via.carrier, via.address())) {
        Some((Carrier::Http, address)) => address,
        Some((Carrier::Tcp, address)) => address.rsplit_once(':')?.0.to_owned(),
        _ => (!settings.uses_dhcp()).then(|| settings.address.to_string())?,
    };
    Some(format!("http://{host}/"))
}

fn addresses(connection: Connection, held: Held, old: NetworkSettings) -> AnyView {
    let typed = |address: &Ipv4Addr| {
        RwSignal::new(if address.is_unspecified() { String::new() } else { address.to_string() })
    };
    let ([address, mask, gateway], clients) = (
        [old.address, old.mask, old.gateway].each_ref().map(typed),
        Vec::from_iter(old.clients.iter().map(typed)),
    );
    let (uses_dhcp, is_master) = (RwSignal::new(old.uses_dhcp()), RwSignal::new(old.is_bus_master));
    let own = fields(vec![
        field("ip-address", "text", address),
        field("ip-mask", "text", mask),
        field("ip-gateway", "text", gateway),
    ]);
    let client =
        |(index, &client)| named_field(Message::new("client-number").with("n", index + 1), "text", client);
    let body = vec![
        tick("use-dhcp", uses_dhcp),
        view! { <fieldset disabled=uses_dhcp>{own}</fieldset> }.into_any(),
        paragraph("", Message::new("allowed-clients")),
        view! { <div class="clients">{clients.iter().enumerate().map(client).collect_view()}</div> }
            .into_any(),
        tick("is-bus-master", is_master),
    ];
    let read = move || {
        let parse = |typed: &RwSignal<String>| NetworkSettings::parse_address(&typed.read_untracked());
        let new = NetworkSettings {
            address: if uses_dhcp.get_untracked() { Ipv4Addr::UNSPECIFIED } else { parse(&address)? },
            mask: parse(&mask)?,
            gateway: parse(&gateway)?,
            clients: clients.iter().map(parse).collect::<Result<_, _>>()?,
            is_bus_master: is_master.get_untracked(),
        };
        if new.uses_dhcp() && !uses_dhcp.get_untracked() {
            Err(LinkError::NotAHostAddress)
        } else {
            new.check().map(|()| new)
        }
    };
    let submit = move |()| {
        read().map(|new| spawn_local(apply(connection, held, old.clone(), new))).map_err(|why| why.message())
    };
    form(body, "apply", None, Callback::new(submit))
}

async fn apply(connection: Connection, held: Held, old: NetworkSettings, new: NetworkSettings) {
    let (dialogs, title) = (connection.dialogs, Message::new("page-network"));
    let warnings =
        new.lockouts(&old).iter().map(Explain::message).chain([Message::new("network-restarts")]).collect();
    let restarts = NetworkSettings { is_bus_master: old.is_bus_master, ..new.clone() } != old;
    if restarts && dialogs.ask(title, warnings, vec![Message::new("apply-and-restart")]).await.is_none() {
        return;
    }
    let written = connection.transfer("not-done", async |link, report| {
        report(Stage::Saving.started());
        link.write_network(&new).await.map_err(|error| {
            Failure(error.clone(), error.is_unanswered().then(|| Message::new("network-half-written")))
        })
    });
    match written.await {
        Some(true) => {
            read(connection, held).await;
            dialogs.announce(vec![Message::new("settings-saved")]);
        }
        Some(false) => {
            connection.leave_for(old.address, new.address).await;
            dialogs.announce(vec![Message::new("module-has-left")]);
        }
        None => {}
    }
}

async fn change_login(connection: Connection, held: Held, index: usize, login: String) {
    let [login, password, again] = [login, String::new(), String::new()].map(RwSignal::new);
    let body = move || {
        let typed = vec![
            field("login", "text", login),
            field("password", "password", password),
            field("password-again", "password", again),
        ];
        vec![paragraph("banner", Message::new("login-warning")), fields(typed)]
    };
    let check = move || {
        let checked =
            scenarist_link::check_login(&login.read(), &password.read()).map_err(|why| why.message());
        if password.get() == again.get() { checked } else { Err(Message::new("passwords-differ")) }
    };
    if connection.dialogs.fill("logins", "apply", body, check).await.is_some() {
        let (login, password) = (login.get_untracked(), password.get_untracked());
        if connection
            .carry_out("settings-saved", async |link| link.write_login(index, &login, &password).await)
            .await
        {
            read(connection, held).await;
        }
    }
    [password, again].iter().for_each(|typed| typed.set(String::new()));
}

async fn reset_logins(connection: Connection, held: Held) {
    let (title, question) = (Message::new("reset-logins"), Message::new("reset-logins-question"));
    if connection.dialogs.ask(title.clone(), vec![question], vec![title]).await.is_some()
        && connection.carry_out("settings-saved", async |link| link.reset_logins().await).await
    {
        read(connection, held).await;
    }
}
