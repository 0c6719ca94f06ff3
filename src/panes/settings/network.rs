//! An Ethernet module's address, allowed clients, master mode and logins.

use std::net::Ipv4Addr;

use leptos::{prelude::*, task::spawn_local};
use scenarist_link::{Carrier, NetworkSettings, Stage};
use scenarist_text::{Explain, Message, ids};

use crate::{
    flows::transfer::{Failure, run_and_announce, run_with_progress, run_without_progress},
    state::bus::Bus,
    ui::{
        fields::{as_typed, button, field, fields, form, named_field, paragraph, tick},
        help_link::HelpLink,
        words::{say, t},
    },
};

const LOGINS: usize = 2;

/// What the module holds. A login is `None` if it cannot be shown.
type Held = RwSignal<Option<(NetworkSettings, Vec<Option<String>>)>>;

#[component]
pub fn Network(bus: Bus) -> impl IntoView {
    let held = Held::new(None);
    spawn_local(read(bus, held));
    move || match held.get() {
        None => button("link", ids::READ, Box::new(move || spawn_local(read(bus, held)))),
        Some((settings, logins)) => {
            let link = web_page(bus, &settings)
                .map(|url| view! { <a href=url.clone() target="_blank" rel="noreferrer">{url.clone()}</a> });
            let logins = logins.into_iter().enumerate().map(|(index, login)| {
                let shown = login.clone().filter(|login| !login.is_empty()).unwrap_or("—".to_owned());
                let change = move || spawn_local(change_login(bus, held, index, login.clone().unwrap_or_default()));
                view! {
                    <dt>{say(Message::of(ids::LOGIN_NUMBER).with("n", index + 1))}</dt>
                    <dd class="row">{say(as_typed(shown))} {button("link", ids::CHANGE_LOGIN, Box::new(change))}</dd>
                }
            });
            view! {
                {addresses(bus, held, settings)}
                <div class="help-heading"><h3>{t(ids::LOGINS)}</h3> <HelpLink topic="guide/network#change-the-password-of-the-modules-web-page" /></div>
                <dl class="facts">{logins.collect_view()}</dl>
                <p>{button("", ids::RESET_LOGINS, Box::new(move || spawn_local(reset_logins(bus, held))))}</p>
                <div class="help-heading"><h3>{t(ids::WEB_PAGE)}</h3> <HelpLink topic="reference/network#what-has-no-register" /></div>
                <p>{t(ids::WEB_PAGE_NOTE)} " " {link}</p>
            }
            .into_any()
        }
    }
}

async fn read(bus: Bus, held: Held) {
    let read = run_without_progress(bus, async |link| {
        let mut logins = Vec::new();
        for index in 0..LOGINS {
            logins.push(link.read_login(index).await?);
        }
        Ok((link.read_network().await?, logins))
    });
    held.try_set(read.await);
}

/// Where the user reached the module, or else the address that it says it has. A virtual module has no page.
fn web_page(bus: Bus, settings: &NetworkSettings) -> Option<String> {
    let connected = bus.connection.connected.get_untracked().filter(|connected| !connected.is_virtual)?;
    let host = match connected.settings.via.map(|via| (via.carrier, via.address())) {
        Some((Carrier::Http, address)) => address,
        Some((Carrier::Tcp, address)) => address.rsplit_once(':')?.0.to_owned(),
        _ => (!settings.uses_dhcp()).then(|| settings.address.to_string())?,
    };
    Some(format!("http://{host}/"))
}

fn addresses(bus: Bus, held: Held, old: NetworkSettings) -> AnyView {
    let typed = |address: &Ipv4Addr| {
        RwSignal::new(if address.is_unspecified() { String::new() } else { address.to_string() })
    };
    let ([address, mask, gateway], clients) = (
        [old.address, old.mask, old.gateway].each_ref().map(typed),
        Vec::from_iter(old.clients.iter().map(typed)),
    );
    let (uses_dhcp, is_master) = (RwSignal::new(old.uses_dhcp()), RwSignal::new(old.is_bus_master));
    let own = fields(vec![
        field(ids::IP_ADDRESS, "text", address),
        field(ids::IP_MASK, "text", mask),
        field(ids::IP_GATEWAY, "text", gateway),
    ]);
    let client =
        |(index, &client)| named_field(Message::of(ids::CLIENT_NUMBER).with("n", index + 1), "text", client);
    let body = vec![
        tick(ids::USE_DHCP, uses_dhcp),
        view! { <fieldset disabled=uses_dhcp>{own}</fieldset> }.into_any(),
        paragraph("", Message::of(ids::ALLOWED_CLIENTS)),
        view! { <div class="clients">{clients.iter().enumerate().map(client).collect_view()}</div> }
            .into_any(),
        tick(ids::IS_BUS_MASTER, is_master),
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
        new.check_as_typed(uses_dhcp.get_untracked()).map(|()| new)
    };
    let submit = move |()| {
        read().map(|new| spawn_local(apply(bus, held, old.clone(), new))).map_err(|why| why.message())
    };
    form(body, ids::APPLY, None, Callback::new(submit))
}

async fn apply(bus: Bus, held: Held, old: NetworkSettings, new: NetworkSettings) {
    let (dialogs, title) = (bus.dialogs, Message::of(ids::PAGE_NETWORK));
    let warnings = new.warnings(&old);
    if !warnings.is_empty()
        && dialogs.ask(title, warnings, vec![Message::of(ids::APPLY_AND_RESTART)]).await.is_none()
    {
        return;
    }
    let written = run_with_progress(bus, ids::NOT_DONE, async |link, report| {
        report(Stage::Saving.started());
        link.write_network(&new).await.map_err(|error| {
            Failure(error.clone(), error.is_unanswered().then(|| Message::of(ids::NETWORK_HALF_WRITTEN)))
        })
    });
    match written.await {
        Some(true) => {
            read(bus, held).await;
            dialogs.announce(vec![Message::of(ids::SETTINGS_SAVED)]);
        }
        Some(false) => {
            bus.module_match.follow_ip_address(old.address, new.address);
            bus.connection.disconnect().await;
            dialogs.announce(vec![Message::of(ids::MODULE_HAS_LEFT)]);
        }
        None => {}
    }
}

async fn change_login(bus: Bus, held: Held, index: usize, login: String) {
    let [login, password, again] = [login, String::new(), String::new()].map(RwSignal::new);
    let body = move || {
        let typed = vec![
            field(ids::LOGIN, "text", login),
            field(ids::PASSWORD, "password", password),
            field(ids::PASSWORD_AGAIN, "password", again),
        ];
        vec![paragraph("banner", Message::of(ids::LOGIN_WARNING)), fields(typed)]
    };
    let check = move || {
        let checked =
            scenarist_link::check_login(&login.read(), &password.read()).map_err(|why| why.message());
        if password.get() == again.get() { checked } else { Err(Message::of(ids::PASSWORDS_DIFFER)) }
    };
    if bus.dialogs.fill(ids::LOGINS, ids::APPLY, body, check).await.is_some() {
        let (login, password) = (login.get_untracked(), password.get_untracked());
        if run_and_announce(bus, ids::SETTINGS_SAVED, async |link| {
            link.write_login(index, &login, &password).await
        })
        .await
        {
            read(bus, held).await;
        }
    }
    [password, again].iter().for_each(|typed| typed.set(String::new()));
}

async fn reset_logins(bus: Bus, held: Held) {
    let (title, question) = (Message::of(ids::RESET_LOGINS), Message::of(ids::RESET_LOGINS_QUESTION));
    if bus.dialogs.ask(title.clone(), vec![question], vec![title]).await.is_some()
        && run_and_announce(bus, ids::SETTINGS_SAVED, async |link| link.reset_logins().await).await
    {
        read(bus, held).await;
    }
}
