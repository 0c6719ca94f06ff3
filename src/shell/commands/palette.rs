//! Finding a command, a module or an example by a few of its letters.

use leptos::{ev, prelude::*};
use scenarist_text::{Message, ids};

use super::Command;
use crate::{browser::dom, shell::studio::Studio, ui::words::t};

/// It gives the command that is chosen.
pub async fn choose_command(studio: Studio) -> Option<Command> {
    let list = move |answer| view! { <Palette studio answer /> };
    studio.document.dialogs.open(Message::of(ids::PALETTE), list).await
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
        dom::scroll_to_id(&id(place.get_untracked()));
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
            aria-label=t(ids::FILTER)
            placeholder=t(ids::PALETTE_HINT)
            on:input=search
            on:keydown=key
        />
        <ul id="commands" role="listbox" tabindex="0" aria-labelledby="dialog-title">{move || found.get().into_iter().enumerate().map(row).collect_view()}</ul>
        <Show when=move || found.read().is_empty()><p class="empty">{t(ids::NOTHING_FOUND)}</p></Show>
    }
}
