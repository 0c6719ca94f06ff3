//! Scanning the bus, from the choice of range to the module that is picked.

use std::fmt::Display;

use futures::future::join;
use leptos::prelude::*;
use scenarist_link::{
    BAUD_RATES, Device, Event, Format, Found, LinkError, Master, PORT_RATES, Search, Settings,
    recent_settings, scan,
};
use scenarist_text::{Explain, Message};

use super::{connection::fresh_cancel, line::Line, port_fields::UnitField};
use crate::{
    browser::storage::BrowserStore,
    dialog::{Dialogs, Paragraphs},
    document::Document,
    words::{say, t},
};

pub async fn choose_range(dialogs: Dialogs) -> Option<Search> {
    dialogs.open(Message::new("scan-title"), |answer| view! { <RangeForm answer /> }).await
}

/// Lists modules as they are found, until one is picked or the dialog is closed.
pub async fn pick(document: Document, master: &mut Master<Line>, search: &Search) -> Option<Settings> {
    let (dialogs, keeper) = (document.dialogs, document.keeper);
    let (found, fraction) = (RwSignal::new(Vec::<Found>::new()), RwSignal::new(0.0));
    let (status, is_running) = (RwSignal::new(Message::new("scan-note")), RwSignal::new(true));
    let cancel = fresh_cancel(master);
    let scanning = async {
        let mut show = |event| match event {
            Event::Trying { settings, done, total } => {
                status.set(Message::new("trying").with("settings", settings.description()));
                fraction.set(done as f64 / total as f64);
            }
            Event::Found(module) => found.write().push(module),
        };
        status.set(match scan(master, search, &mut show).await {
            Ok(()) if found.read_untracked().is_empty() => Message::new("nothing-on-the-bus"),
            Ok(()) => Message::new("scan-finished"),
            Err(LinkError::Cancelled) => Message::new("scan-stopped"),
            Err(error) => error.message(),
        });
        is_running.set(false);
    };
    let stop = StoredValue::new(cancel.clone());
    let results = move |answer: Callback<Option<Settings>>| {
        let row = move |Found { settings, what }| {
            view! {
                <li>
                    <strong>{say(settings.description())}</strong>
                    <span>{say(what.description())}</span>
                    <button disabled=what == Device::Other on:click=move |_| answer.run(Some(settings))>{t("connect")}</button>
                </li>
            }
        };
        let has_modules = move || found.read().iter().any(|it| it.what != Device::Other);
        let add = move |_| {
            let mut count = 0;
            keeper.change(|project| count = project.add_found(&found.read_untracked(), || keeper.new_id()));
            answer.run(None);
            dialogs.announce(vec![Message::new("found-added").with("count", count)]);
        };
        view! {
            <ul class="marked found">{move || found.get().into_iter().map(row).collect_view()}</ul>
            {move || view! { <Paragraphs messages=vec![status.get()] /> }}
            <Show when=move || is_running.get()><progress value=fraction aria-labelledby="dialog-title" /></Show>
            <footer>
                <Show when=move || is_running.get()>
                    <button on:click=move |_| stop.read_value().request()>{t("stop-scan")}</button>
                </Show>
                <button on:click=move |_| answer.run(None)>{t("close")}</button>
                <Show when=has_modules><button class="primary" on:click=add>{t("add-found")}</button></Show>
            </footer>
        }
    };
    let picking = async {
        let picked = dialogs.open(Message::new("scan-title"), results).await;
        cancel.request();
        picked
    };
    join(picking, scanning).await.0
}

#[component]
fn RangeForm(answer: Callback<Option<Search>>) -> impl IntoView {
    let (first, last) = (RwSignal::new(*Settings::UNITS.start()), RwSignal::new(*Settings::UNITS.end()));
    let (bauds, formats) = (RwSignal::new(vec![BAUD_RATES[0]]), RwSignal::new(vec![Format::ALL[0]]));
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let (from, to) = (first.get_untracked(), last.get_untracked());
        let (bauds, formats) = (bauds.get_untracked(), formats.get_untracked());
        answer.run(Some(Search {
            recent: recent_settings(&BrowserStore),
            units: from.min(to)..=from.max(to),
            bauds,
            formats,
        }));
    };
    view! {
        <form on:submit=submit>
            <p class="hint">{t("scan-note")}</p>
            <div class="fields"><UnitField label="first-unit" unit=first /><UnitField label="last-unit" unit=last /></div>
            <Ticks legend="baud-rate" options=PORT_RATES.to_vec() chosen=bauds />
            <Ticks legend="format" options=Format::offered().collect() chosen=formats />
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                <button class="primary" autofocus>{t("start-scan")}</button>
            </footer>
        </form>
    }
}

#[component]
fn Ticks<T>(legend: &'static str, options: Vec<T>, chosen: RwSignal<Vec<T>>) -> impl IntoView
where
    T: Copy + Display + PartialEq + Send + Sync + 'static,
{
    let ticks = options.into_iter().map(|option| {
        let toggle = move |event| {
            chosen.write().retain(|&other| other != option);
            chosen.write().extend(event_target_checked(&event).then_some(option));
        };
        let checked = chosen.read_untracked().contains(&option);
        view! { <label><input type="checkbox" checked=checked on:change=toggle />{option.to_string()}</label> }
    });
    view! { <fieldset class="ticks"><legend>{t(legend)}</legend>{ticks.collect_view()}</fieldset> }
}
