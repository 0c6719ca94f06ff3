//! The start screen: the ways to a first module.

use leptos::prelude::*;
use scenarist_text::{MessageId, ids};

use super::{
    commands::{Command, CommandButton},
    studio::Studio,
};
use crate::ui::{
    icons::{self, Icon, Shape},
    words::t,
};

const WAYS: [(Command, Shape, MessageId); 4] = [
    (Command::FromTemplate, icons::TEMPLATE, ids::WELCOME_TEMPLATE_NOTE),
    (Command::ReadMine, icons::CABLE, ids::WELCOME_READ_NOTE),
    (Command::FirstExample, icons::EXAMPLE, ids::WELCOME_EXAMPLE_NOTE),
    (Command::ExampleHouse, icons::HOUSE, ids::WELCOME_HOUSE_NOTE),
];

#[component]
pub fn Start(studio: Studio) -> impl IntoView {
    let way = move |(command, shape, note)| {
        view! { <li><Icon shape /> <CommandButton studio command /> <p class="hint">{t(note)}</p></li> }
    };
    view! {
        <section class="page start" aria-labelledby="start-title">
            <h2 id="start-title">{t(ids::WELCOME_TITLE)}</h2>
            <p class="hint">{t(ids::WELCOME_LEAD)}</p>
            <ul>{WAYS.map(way)}</ul>
            <button class="link" on:click=move |_| Command::Open.run(studio)>{t(ids::WELCOME_FILE)}</button>
        </section>
    }
}
