//! Putting the terminals of a project's programs into rooms.

use leptos::{ev, prelude::*};
use scenarist_catalog::Model;
use scenarist_lang::HouseTerminal;
use scenarist_project::{Building, Id, is_same_room};
use scenarist_text::{Message, ids, shown_name};

use crate::{
    state::document::Document,
    ui::words::{say, t},
};

const KNOWN_ROOMS: &str = "known-rooms";

#[derive(Clone)]
struct Row {
    module: Id,
    module_name: String,
    model: &'static Model,
    terminal: HouseTerminal,
    room: String,
}

fn rows_of(building: &Building) -> Vec<Row> {
    let mut rows = Vec::new();
    for module in &building.modules {
        let model = module.compiled().model;
        for terminal in module.analysis.house().terminals {
            let room = module.entry.room_of(model, &terminal).unwrap_or_default().to_owned();
            rows.push(Row {
                module: module.id,
                module_name: module.name().to_owned(),
                model,
                terminal,
                room,
            });
        }
    }
    rows
}

pub async fn arrange_rooms(document: Document) {
    let rows = rows_of(&document.store.building.read_untracked());
    let shown = rows.clone();
    let Some(rooms) =
        document.dialogs.open(Message::of(ids::ROOMS_TITLE), move |answer| form(&shown, answer)).await
    else {
        return;
    };
    document.store.change(|project| {
        // Only what was changed here, so as not to undo what another tab has done meanwhile.
        for (row, room) in rows.iter().zip(&rooms).filter(|(row, room)| row.room != **room) {
            project.change(row.module, |entry| entry.put_in_room(row.model, &row.terminal, room));
        }
    });
}

/// Answers with the room of each row.
fn form(rows: &[Row], answer: Callback<Option<Vec<String>>>) -> AnyView {
    let rooms = RwSignal::new(rows.iter().map(|row| row.room.clone()).collect::<Vec<_>>());
    let known = move || {
        let mut known = Vec::<String>::new();
        for room in rooms.get() {
            if !room.trim().is_empty() && !known.iter().any(|it| is_same_room(it, &room)) {
                known.push(room);
            }
        }
        known.into_iter().map(|room| view! { <option value=room /> }).collect_view()
    };
    let field = |(index, row): (usize, &Row)| {
        let is_first = index == 0 || rows[index - 1].module != row.module;
        let name = shown_name(&row.terminal.name);
        let label =
            Message::of(ids::ROOMS_OF).with("module", row.module_name.as_str()).with("name", name.as_str());
        view! {
            {is_first.then(|| view! { <h3>{row.module_name.clone()}</h3> })}
            <label>
                <span>{name} " " <span class="register">{row.terminal.register.to_string()}</span></span>
                <input
                    type="text"
                    list=KNOWN_ROOMS
                    aria-label=say(label)
                    value=row.room.clone()
                    on:change=move |event| rooms.write()[index] = event_target_value(&event)
                />
            </label>
        }
    };
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        answer.run(Some(rooms.get_untracked()));
    };
    view! {
        <form class="room-form" on:submit=submit>
            <p class="hint">{t(if rows.is_empty() { ids::ROOMS_NOTHING } else { ids::ROOMS_HINT })}</p>
            <div class="room-fields">{rows.iter().enumerate().map(field).collect_view()}</div>
            <datalist id=KNOWN_ROOMS>{known}</datalist>
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                <button class="primary">{t(ids::ROOMS_SAVE)}</button>
            </footer>
        </form>
    }
    .into_any()
}
