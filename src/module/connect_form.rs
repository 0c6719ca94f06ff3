use std::{fmt::Display, str::FromStr};

use leptos::prelude::*;
use scenarist_link::{BAUD_RATES, Format, Settings};

use crate::{
    browser::serial,
    words::{Explained, t},
};

#[derive(Clone, Copy, PartialEq)]
pub struct Choice {
    pub is_virtual: bool,
    pub settings: Settings,
}

impl Default for Choice {
    fn default() -> Self {
        Self { is_virtual: serial::obstacle().is_some(), settings: Settings::default() }
    }
}

#[component]
pub fn ConnectForm(last: Choice, answer: Callback<Option<Choice>>) -> impl IntoView {
    let is_virtual = RwSignal::new(last.is_virtual);
    let unit = RwSignal::new(last.settings.unit.to_string());
    let (baud, format) = (RwSignal::new(last.settings.baud), RwSignal::new(last.settings.format));
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        // The browser has checked the range, but lets a number such as 1e1 through.
        let unit = unit.get_untracked().parse::<f64>().map_or(last.settings.unit, |unit| unit as u8);
        let settings = Settings { unit, baud: baud.get_untracked(), format: format.get_untracked() };
        answer.run(Some(Choice { is_virtual: is_virtual.get_untracked(), settings }));
    };
    let route = move |to_virtual: bool, title: &'static str, note: AnyView, disabled: bool| {
        view! {
            <label class="route">
                <input
                    type="radio"
                    name="route"
                    disabled=disabled
                    checked=last.is_virtual == to_virtual
                    on:change=move |_| is_virtual.set(to_virtual)
                />
                <span class="explained"><strong>{t(title)}</strong> {note}</span>
            </label>
        }
    };
    let adapter_note = match serial::obstacle() {
        Some(message) => view! { <Explained message /> }.into_any(),
        None => view! { <span class="hint">{t("via-adapter-note")}</span> }.into_any(),
    };
    let (first_unit, last_unit) = Settings::UNITS.into_inner();
    view! {
        <form on:submit=submit>
            {route(false, "via-adapter", adapter_note, serial::obstacle().is_some())}
            <fieldset disabled=is_virtual>
                <label>
                    {t("unit")}
                    <input type="number" required min=first_unit max=last_unit bind:value=unit />
                </label>
                <label>{t("baud-rate")} <Select options=BAUD_RATES.to_vec() chosen=baud /></label>
                <label>{t("format")} <Select options=Format::ALL.to_vec() chosen=format /></label>
            </fieldset>
            {route(true, "via-virtual", view! { <span class="hint">{t("via-virtual-note")}</span> }.into_any(), false)}
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                <button class="primary" autofocus>{t("connect")}</button>
            </footer>
        </form>
    }
}

#[component]
fn Select<T>(options: Vec<T>, chosen: RwSignal<T>) -> impl IntoView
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
