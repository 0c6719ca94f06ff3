//! Scanning the bus, from the choice of range to the module that is picked.

use std::fmt::Display;

use futures::future::join;
use leptos::{ev, prelude::*};
use scenarist_link::{
    BAUD_RATES, Event, Format, Found, LinkError, Master, PORT_RATES, Search, Settings, recent_settings, scan,
};
use scenarist_text::{Explain, Message, MessageId, ids};

use super::dispute::ask_which_entry;
use crate::{
    browser::storage::BrowserStore,
    flows::port_fields::UnitField,
    state::{
        bus::{access::fresh_cancel, line::Line},
        document::Document,
    },
    ui::{
        dialog::{Dialogs, Paragraphs},
        words::{Explained, say, t},
    },
};

pub async fn choose_range(dialogs: Dialogs) -> Option<Search> {
    dialogs.open(Message::of(ids::SCAN_TITLE), |answer| view! { <RangeForm answer /> }).await
}

/// Lists modules as they are found, until one is picked or the dialog is closed.
pub async fn pick(document: Document, master: &mut Master<Line>, search: &Search) -> Option<Settings> {
    let dialogs = document.dialogs;
    let (found, fraction) = (RwSignal::new(Vec::<Found>::new()), RwSignal::new(0.0));
    let (status, is_running) = (RwSignal::new(Message::of(ids::SCAN_NOTE)), RwSignal::new(true));
    let cancel = fresh_cancel(master);
    let scanning = async {
        let mut show = |event| match event {
            Event::Trying { settings, done, total } => {
                status.set(Message::of(ids::TRYING).with("settings", settings.description()));
                fraction.set(done as f64 / total as f64);
            }
            Event::Found(module) => found.write().push(module),
        };
        status.set(match scan(master, search, &mut show).await {
            Ok(()) if found.read_untracked().is_empty() => Message::of(ids::NOTHING_ON_THE_BUS),
            Ok(()) => Message::of(ids::SCAN_FINISHED),
            Err(LinkError::Cancelled) => Message::of(ids::SCAN_STOPPED),
            Err(error) => error.message(),
        });
        is_running.set(false);
    };
    let (stop, adds) = (StoredValue::new(cancel.clone()), StoredValue::new(false));
    let results = move |answer: Callback<Option<Settings>>| {
        let row = move |Found { settings, what }| {
            view! {
                <li>
                    <strong>{say(settings.description())}</strong>
                    <span class="explained"><Explained message=what.description() /></span>
                    <button disabled=!what.is_module() on:click=move |_| answer.run(Some(settings))>{t(ids::CONNECT)}</button>
                </li>
            }
        };
        let has_modules = move || found.read().iter().any(|it| it.what.is_module());
        let add = move |_| {
            adds.set_value(true);
            answer.run(None);
        };
        view! {
            <ul class="marked found">{move || found.get().into_iter().map(row).collect_view()}</ul>
            {move || view! { <Paragraphs messages=vec![status.get()] /> }}
            <Show when=move || is_running.get()><progress value=fraction aria-labelledby="dialog-title" /></Show>
            <footer>
                <Show when=move || is_running.get()>
                    <button on:click=move |_| stop.read_value().request()>{t(ids::STOP_SCAN)}</button>
                </Show>
                <button on:click=move |_| answer.run(None)>{t(ids::CLOSE)}</button>
                <Show when=has_modules><button class="primary" on:click=add>{t(ids::ADD_FOUND)}</button></Show>
            </footer>
        }
    };
    let picking = async {
        let picked = dialogs.open(Message::of(ids::SCAN_TITLE), results).await;
        cancel.request();
        picked
    };
    let (picked, ()) = join(picking, scanning).await;
    if adds.get_value() {
        add_to_project(document, &found.get_untracked()).await;
    }
    picked
}

async fn add_to_project(document: Document, found: &[Found]) {
    let (store, mut disputed) = (document.store, Vec::new());
    let count = || store.project.read_untracked().modules.len();
    let before = count();
    store.change(|project| disputed = project.add_new(found, || store.new_id()));
    for module in disputed {
        ask_which_entry(document, module).await;
    }
    document
        .dialogs
        .announce(vec![Message::of(ids::FOUND_ADDED).with("count", count().saturating_sub(before))]);
}

#[component]
fn RangeForm(answer: Callback<Option<Search>>) -> impl IntoView {
    let (first, last) = (RwSignal::new(*Settings::UNITS.start()), RwSignal::new(*Settings::UNITS.end()));
    let (bauds, formats) = (RwSignal::new(vec![BAUD_RATES[0]]), RwSignal::new(vec![Format::ALL[0]]));
    let submit = move |event: ev::SubmitEvent| {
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
            <p class="hint">{t(ids::SCAN_NOTE)}</p>
            <div class="fields"><UnitField label=ids::FIRST_UNIT unit=first /><UnitField label=ids::LAST_UNIT unit=last /></div>
            <Ticks legend=ids::BAUD_RATE options=PORT_RATES.to_vec() chosen=bauds />
            <Ticks legend=ids::FORMAT options=Format::offered().collect() chosen=formats />
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                <button class="primary" autofocus>{t(ids::START_SCAN)}</button>
            </footer>
        </form>
    }
}

#[component]
fn Ticks<T>(legend: MessageId, options: Vec<T>, chosen: RwSignal<Vec<T>>) -> impl IntoView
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
