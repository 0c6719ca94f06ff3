//! What a program declares, under its own names and in its units.

mod blind;
mod inputs;
mod outputs;

use leptos::prelude::*;
use scenarist_catalog::Wire;
use scenarist_lang::{House, HouseTerminal, TerminalKind};
use scenarist_text::{Message, MessageId, ids, shown_name};

use super::feed::Feed;
use crate::ui::words::{say, t, text};

/// `others` draws the terminals that the program does not declare.
pub fn house(feed: Feed, others: Callback<(), AnyView>) -> AnyView {
    let draw = move || {
        let house = feed.simulator().house.get();
        // An edit that leaves the house as it is must not draw it again.
        untrack(
            || view! { <div class="house">{groups(feed, &house)} {other_terminals(feed, &house, others)}</div> },
        )
    };
    draw.into_any()
}

fn groups(feed: Feed, house: &House) -> Vec<AnyView> {
    let of_kind = |is_wanted: fn(TerminalKind) -> bool, draw: fn(Feed, &HouseTerminal) -> AnyView| {
        house.terminals.iter().filter(|it| is_wanted(it.kind)).map(|it| draw(feed, it)).collect()
    };
    let blinds = (0..house.blinds.len()).map(|index| blind::blind(feed, house, index)).collect();
    let groups: [(MessageId, &str, Vec<AnyView>); 6] = [
        (ids::PANEL_BLINDS, "items", blinds),
        (ids::PANEL_OUTPUTS, "items loads", of_kind(TerminalKind::is_output, outputs::output)),
        (ids::BUTTONS, "items", of_kind(|kind| matches!(kind, TerminalKind::Button(_)), inputs::input)),
        (ids::PANEL_CONTACTS, "items", of_kind(|kind| kind == TerminalKind::Contact, inputs::input)),
        (ids::SENSORS, "items", of_kind(|kind| kind == TerminalKind::Sensor, inputs::input)),
        (ids::PANEL_METERS, "items", of_kind(|kind| kind == TerminalKind::Meter, inputs::input)),
    ];
    let filled = groups.into_iter().filter(|(.., items)| !items.is_empty());
    filled
        .map(|(title, class, items)| view! { <h3>{t(title)}</h3> <div class=class>{items}</div> }.into_any())
        .collect()
}

/// They are drawn, and so polled, only while they are unfolded.
fn other_terminals(feed: Feed, house: &House, others: Callback<(), AnyView>) -> Option<AnyView> {
    let model = feed.simulator().source.read().model;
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
