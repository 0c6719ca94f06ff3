//! The connected module: what it is, its backups and its settings.

mod check;
mod form;
mod network;
mod overview;
mod procedures;

use leptos::prelude::*;
use scenarist_catalog::{Group, Model, Role};

use crate::{
    module::{Connected, Live},
    words::t,
};

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Overview,
    Address,
    Network,
    Form(Group),
    Calibration,
    Counters,
}

impl Page {
    fn of(model: &Model) -> impl Iterator<Item = (Self, &'static str)> {
        let has_group = |group| model.registers.in_group(group).next().is_some();
        let form = |group, title| (Self::Form(group), title, has_group(group));
        let pages = [
            (Self::Overview, "page-overview", true),
            (Self::Address, "page-address", model.registers.first(Role::Address).is_some()),
            (Self::Network, "page-network", model.has_ethernet()),
            form(Group::Operation, "page-operation"),
            form(Group::Inputs, "page-inputs"),
            form(Group::Control, "page-control"),
            form(Group::Protection, "page-protection"),
            form(Group::FirstChannel, "page-first-channel"),
            form(Group::SecondChannel, "page-second-channel"),
            (Self::Calibration, "page-calibration", has_group(Group::Scaling)),
            (Self::Counters, "page-counters", model.registers.first(Role::Counter).is_some()),
        ];
        pages.into_iter().filter_map(|(page, title, exists)| exists.then_some((page, title)))
    }
}

#[component]
pub fn Settings(live: Live) -> impl IntoView {
    let page = RwSignal::new(Page::Overview);
    let content = move || match live.connection.connected.get() {
        None => view! { <p class="empty">{t("settings-need-module")}</p> }.into_any(),
        Some(connected) => view! { <Pages live connected page /> }.into_any(),
    };
    view! { <div class="sheet settings" tabindex="0">{content}</div> }
}

#[component]
fn Pages(live: Live, connected: Connected, page: RwSignal<Page>) -> impl IntoView {
    let model = connected.module.model;
    if !Page::of(model).any(|(offered, _)| offered == page.get_untracked()) {
        page.set(Page::Overview);
    }
    let buttons = Page::of(model).map(|(choice, title)| {
        view! { <button aria-pressed=move || (page.get() == choice).to_string() on:click=move |_| page.set(choice)>{t(title)}</button> }
    });
    let form = move |group| view! { <form::Form live model group /> };
    let content = move || match page.get() {
        Page::Overview => view! { <overview::Overview live connected=connected.clone() /> }.into_any(),
        Page::Address => view! { <procedures::Address live connected=connected.clone() /> }.into_any(),
        Page::Network => view! { <network::Network connection=live.connection /> }.into_any(),
        Page::Form(group) => form(group).into_any(),
        Page::Calibration => {
            view! { <procedures::Calibration live model /> {form(Group::Scaling)} }.into_any()
        }
        Page::Counters => view! { <procedures::Counters live model /> {form(Group::Counters)} }.into_any(),
    };
    view! { <div class="switch">{buttons.collect_view()}</div> {content} }
}
