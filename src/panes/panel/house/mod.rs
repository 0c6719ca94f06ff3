//! What a program declares, under its own names and in its units.

mod blind;
mod inputs;
mod outputs;

use leptos::prelude::*;
use scenarist_catalog::Wire;
use scenarist_lang::{House, HouseTerminal, TerminalKind};
use scenarist_project::Fixtures;
use scenarist_text::{Message, MessageId, ids, shown_name};

use super::{feed::Feed, parameters::Parameter};
use crate::ui::{
    subscriptions::short_lived_memo,
    words::{say, t, text},
};

/// A heading, the class of its list, and what is in it.
type Group = (MessageId, &'static str, Vec<AnyView>);

/// `others` draws the terminals that the program does not declare.
pub fn house(feed: Feed, others: Callback<(), AnyView>) -> AnyView {
    let house = short_lived_memo(move || feed.house());
    let draw = move || {
        let house = house.get();
        // An edit that leaves the house as it is must not draw it again.
        untrack(|| {
            let (terminals, blinds) = (house.terminals.clone(), (0..house.blinds.len()).collect());
            let all = fixtures(feed, &Fixtures { terminals, blinds, ..Fixtures::default() }, true);
            view! { <div class="house">{all} {other_terminals(feed, &house, others)}</div> }
        })
    };
    draw.into_any()
}

pub fn fixtures(feed: Feed, fixtures: &Fixtures, has_headings: bool) -> Vec<AnyView> {
    let of_kind = |is_wanted: fn(TerminalKind) -> bool, draw: fn(Feed, &HouseTerminal) -> AnyView| {
        fixtures.terminals.iter().filter(|it| is_wanted(it.kind)).map(|it| draw(feed, it)).collect()
    };
    let house = feed.house();
    let blinds = fixtures.blinds.iter().map(|&index| blind::blind(feed, &house, index)).collect();
    let parameter = |parameter| view! { <Parameter feed parameter /> }.into_any();
    let groups: [Group; 7] = [
        (ids::PANEL_BLINDS, "items", blinds),
        (ids::PANEL_OUTPUTS, "items loads", of_kind(TerminalKind::is_output, outputs::output)),
        (ids::BUTTONS, "items", of_kind(|kind| matches!(kind, TerminalKind::Button(_)), inputs::input)),
        (ids::PANEL_CONTACTS, "items", of_kind(|kind| kind == TerminalKind::Contact, inputs::input)),
        (ids::SENSORS, "items", of_kind(|kind| kind == TerminalKind::Sensor, inputs::input)),
        (ids::PANEL_METERS, "items", of_kind(|kind| kind == TerminalKind::Meter, inputs::input)),
        (ids::PARAMETERS, "items", fixtures.parameters.iter().cloned().map(parameter).collect()),
    ];
    let draw = |(title, class, items): Group| {
        view! { {has_headings.then(|| view! { <h3>{t(title)}</h3> })} <div class=class>{items}</div> }
            .into_any()
    };
    groups.into_iter().filter(|(.., items)| !items.is_empty()).map(draw).collect()
}

/// They are drawn, and so polled, only while they are unfolded.
pub fn other_terminals(feed: Feed, house: &House, others: Callback<(), AnyView>) -> Option<AnyView> {
    let model = feed.program().compiled.model;
    let [outputs, contacts, sensors] =
        [Wire::Output, Wire::Contact, Wire::Analogue].map(|wire| wire.registers(model).len());
    let count = (outputs + contacts.max(sensors)).checked_sub(house.terminals.len()).filter(|&it| it > 0)?;
    let is_open = RwSignal::new(house.uses_other_terminals);
    let fold = view! {
        <button class="link other-terminals" aria-expanded=move || is_open.get().to_string() on:click=move |_| is_open.update(|it| *it = !*it)>
            {say(Message::of(ids::PANEL_OTHER_TERMINALS).with("count", count))}
        </button>
        {move || is_open.get().then(|| others.run(()))}
    };
    Some(fold.into_any())
}

/// A person's own name comes first, and then anything more.
fn title(name: &str, more: AnyView) -> AnyView {
    view! { <span class="title"><span class="name">{shown_name(name)}</span> " " {more}</span> }.into_any()
}

/// `hall: on`
fn with_state(name: &str, state: String) -> String {
    text(&Message::of(ids::PANEL_STATE).with("name", shown_name(name)).with("state", state))
}
