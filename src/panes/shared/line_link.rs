use leptos::prelude::*;
use scenarist_text::{Message, ids};

use crate::{
    state::{document::Document, simulator::Simulator},
    ui::words::say,
};

#[component]
pub fn LineLink(document: Document, line: usize) -> impl IntoView {
    view! {
        <button class="link" on:click=move |_| document.wanted_line.set(Some(line))>
            {say(Message::of(ids::LINE).with("line", line))}
        </button>
    }
}

/// A line of any simulated module. The link names the module, unless that is the open one.
pub fn module_line(simulator: Simulator, module: usize, line: usize) -> AnyView {
    if simulator.focus.get() == Some(module) {
        return view! { <LineLink document=simulator.document line /> }.into_any();
    }
    let label = Message::of(ids::HOUSE_LINE).with("name", simulator.module_name(module)).with("line", line);
    view! { <button class="link module-link" on:click=move |_| simulator.open_at(module, Some(line))>{say(label)}</button> }
        .into_any()
}
