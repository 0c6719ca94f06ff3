//! The library's functions, to choose one from.

use leptos::{prelude::*, task::spawn_local};
use scenarist_lang::{Card, CardBody, Function, LibraryBlock, gallery};
use scenarist_text::{Message, ids};

use super::editor::CardEditor;
use crate::ui::{
    icons::{self, Icon, Shape},
    words::{language, t},
};

pub fn picture(body: &CardBody) -> Shape {
    use icondata_lu::*;
    let block = match body {
        CardBody::Function(function) => function.block.name,
        CardBody::Rule(_) => return LuZap,
        CardBody::Code(_) => return LuCode,
    };
    match block {
        "auto_on_off" => LuToggleRight,
        "bathroom_fan" => LuFan,
        "boiler_control" => LuFlame,
        "circulation_pump" => LuRefreshCw,
        "dusk_light" => LuSunset,
        "heating_zone" => LuHeater,
        "leak_shutoff" => LuDroplets,
        "meter_total" => LuGauge,
        "motion_light" => LuFootprints,
        "one_button_dimmer" => LuSunDim,
        "pi_valve" => LuThermometer,
        "pump_pair" => LuRepeat,
        "push_button_light" => LuLightbulb,
        "scene" => LuSofa,
        "staircase_light" => LuTimer,
        "two_button_dimmer" => LuSlidersVertical,
        "wall_switches" => LuArrowLeftRight,
        "watering_sequence" => LuSprout,
        "window_blind" | "one_button_blind" => LuBlinds,
        _ => icons::PLUS,
    }
}

pub fn open(editor: CardEditor) {
    let dialogs = editor.document.dialogs;
    spawn_local(async move {
        let chosen =
            dialogs.open(Message::of(ids::FUNCTIONS_ADD), |answer| view! { <Gallery answer /> }).await;
        if let Some(card) = chosen.filter(|_| !editor.open.is_disposed()) {
            editor.start(card);
        }
    });
}

#[component]
fn Gallery(answer: Callback<Option<Card>>) -> impl IntoView {
    let search = RwSignal::new(String::new());
    let tile = move |(block, title, about): (&'static LibraryBlock, String, String)| {
        let body = CardBody::Function(Function::new(block));
        view! {
            <button class="gallery-tile" on:click={let body = body.clone(); move |_| answer.run(Some(Card::new(body.clone())))}>
                <span class="picture"><Icon shape=picture(&body) /></span>
                <strong>{title}</strong>
                <span class="note">{about}</span>
            </button>
        }
    };
    let tiles = move || match gallery(&search.read(), language()) {
        found if found.is_empty() => view! { <p class="empty">{t(ids::FUNCTIONS_NONE_FOUND)}</p> }.into_any(),
        found => found.into_iter().map(tile).collect_view().into_any(),
    };
    view! {
        <div class="gallery">
            <input type="search" autofocus placeholder=t(ids::FUNCTIONS_SEARCH) aria-label=t(ids::FUNCTIONS_SEARCH) bind:value=search />
            <div class="gallery-tiles">{tiles}</div>
            <footer><button on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button></footer>
        </div>
    }
}
