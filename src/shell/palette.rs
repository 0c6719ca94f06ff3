//! Finding a command, a module or an example by a few of its letters.

use leptos::{ev, prelude::*};
use scenarist_text::Message;

use super::{Command, Studio};
use crate::words::t;

pub async fn open(studio: Studio) {
    let list = move |answer| view! { <Palette studio answer /> };
    if let Some(command) = studio.document.dialogs.open(Message::new("palette"), list).await {
        command.run(studio);
    }
}

#[component]
fn Palette(studio: Studio, answer: Callback<Option<Command>>) -> impl IntoView {
    let (typed, place) = (RwSignal::new(String::new()), RwSignal::new(0));
    let found = Memo::new(move |_| {
        let plain = |text: &str| text.to_lowercase().replace('ё', "е");
        let typed = plain(&typed.read());
        let is_meant = |command: &Command| {
            typed.split_whitespace().all(|word| plain(&command.title(studio)).contains(word))
        };
        Command::all(studio).into_iter().filter(is_meant).collect::<Vec<_>>()
    });
    let id = |index: usize| format!("command-{index}");
    let key = move |event: ev::KeyboardEvent| {
        let (count, now) = (found.read_untracked().len().max(1), place.get_untracked());
        match event.key().as_str() {
            "ArrowDown" => place.set((now + 1) % count),
            "ArrowUp" => place.set((now + count - 1) % count),
            "Enter" => {
                found.get_untracked().get(now).into_iter().for_each(|&command| answer.run(Some(command)))
            }
            _ => return,
        }
        event.prevent_default();
        document()
            .get_element_by_id(&id(place.get_untracked()))
            .iter()
            .for_each(|row| row.scroll_into_view_with_bool(false));
    };
    let row = move |(index, command): (usize, Command)| {
        view! {
            <li role="option" id=id(index) aria-selected=move || (place.get() == index).to_string() on:click=move |_| answer.run(Some(command))>
                <span>{command.title(studio)}</span>
                <span class="note">{command.keys()}</span>
            </li>
        }
    };
    let search = move |event| {
        typed.set(event_target_value(&event));
        place.set(0);
    };
    view! {
        <input
            type="text"
            role="combobox"
            autofocus
            aria-expanded="true"
            aria-controls="commands"
            aria-activedescendant=move || (!found.read().is_empty()).then(|| id(place.get()))
            aria-label=t("filter")
            placeholder=t("palette-hint")
            on:input=search
            on:keydown=key
        />
        <ul id="commands" role="listbox" tabindex="0" aria-labelledby="dialog-title">{move || found.get().into_iter().enumerate().map(row).collect_view()}</ul>
        <Show when=move || found.read().is_empty()><p class="empty">{t("nothing-found")}</p></Show>
    }
}
