//! The fields for a unit, a baud rate and a format.

use std::{fmt::Display, str::FromStr};

use leptos::prelude::*;
use scenarist_link::{BAUD_RATES, Format, Settings};
use scenarist_text::Message;

use crate::{dialog::Dialogs, words::t};

#[derive(Clone, Copy)]
pub struct PortSignals {
    unit: RwSignal<u8>,
    baud: RwSignal<u32>,
    format: RwSignal<Format>,
}

impl PortSignals {
    pub fn new(Settings { unit, baud, format }: Settings) -> Self {
        Self { unit: RwSignal::new(unit), baud: RwSignal::new(baud), format: RwSignal::new(format) }
    }

    pub fn get(self) -> Settings {
        Settings {
            unit: self.unit.get_untracked(),
            baud: self.baud.get_untracked(),
            format: self.format.get_untracked(),
        }
    }
}

pub async fn ask_address(dialogs: Dialogs, present: Settings) -> Option<Settings> {
    let form = move |answer: Callback<Option<Settings>>| {
        let port = PortSignals::new(present);
        let submit = move |event: web_sys::SubmitEvent| {
            event.prevent_default();
            answer.run(Some(port.get()));
        };
        view! {
            <form on:submit=submit>
                <p class="hint">{t("entry-address-note")}</p>
                <PortFields port rates=&BAUD_RATES />
                <footer>
                    <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                    <button class="primary">{t("ok")}</button>
                </footer>
            </form>
        }
    };
    dialogs.open(Message::new("page-address"), form).await
}

#[component]
pub fn PortFields(port: PortSignals, rates: &'static [u32]) -> impl IntoView {
    view! {
        <div class="fields">
            <UnitField label="unit" unit=port.unit />
            <label class="field">{t("baud-rate")} <Select options=rates.to_vec() chosen=port.baud /></label>
            <label class="field">{t("format")} <Select options=Format::ALL.to_vec() chosen=port.format /></label>
        </div>
    }
}

/// The browser keeps a form from being sent while this is empty or out of range.
#[component]
pub fn UnitField(label: &'static str, unit: RwSignal<u8>) -> impl IntoView {
    let (first, last) = Settings::UNITS.into_inner();
    let read = move |event| {
        let typed = event_target_value(&event).parse::<f64>().map(|number| number as u8);
        typed.into_iter().filter(|typed| Settings::UNITS.contains(typed)).for_each(|typed| unit.set(typed));
    };
    view! {
        <label class="field">
            {t(label)}
            <input type="number" required min=first max=last value=unit.get_untracked() on:input=read />
        </label>
    }
}

#[component]
pub fn Select<T>(options: Vec<T>, chosen: RwSignal<T>) -> impl IntoView
where
    T: Copy + Display + FromStr + PartialEq + Send + Sync + 'static,
{
    let options = options.into_iter().map(|option| {
        let selected = option == chosen.get_untracked();
        view! { <option selected=selected>{option.to_string()}</option> }
    });
    let choose =
        move |event| event_target_value(&event).parse().into_iter().for_each(|option| chosen.set(option));
    view! { <select on:change=choose>{options.collect_view()}</select> }
}
