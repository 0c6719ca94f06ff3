//! The installer's sheet: the bus, and then each module's wiring, settings, registers and program.

use leptos::prelude::*;
use scenarist_export::{MapRow, register_map};
use scenarist_project::{Building, BuiltModule, SettingLine, WiringLine};
use scenarist_text::{Message, ids};

use super::{column, paragraph, part, table, table_with_notes};
use crate::{
    panes::shared::facts::{UNKNOWN, facts},
    state::project_store::ProjectStore,
    ui::{
        fields::button,
        words::{language, t, text},
    },
};

pub fn sheet(store: ProjectStore) -> Vec<AnyView> {
    let building = store.building.get();
    let masters: Vec<_> = building.modules.iter().filter(|module| module.is_master()).collect();
    let row = |module: &BuiltModule| {
        // Without a program it cannot be told.
        let is_told = !masters.is_empty() && module.compiled().program.is_some();
        let role =
            Message::of(ids::SHEET_ROLE).with("role", if module.is_master() { "master" } else { "slave" });
        let [model, address, serial] = facts(&module.entry);
        vec![
            module.name().to_owned(),
            model,
            address,
            if is_told { text(&role) } else { String::new() },
            serial,
        ]
    };
    let [name, model, address, serial] =
        [ids::MODULE_NAME, ids::MODEL, ids::PAGE_ADDRESS, ids::SERIAL_NUMBER].map(|id| t(id)());
    let mut parts = vec![paragraph("written", store.project.read().notes.clone())];
    parts.extend(table(
        "",
        vec![name, model, address, column("role"), serial],
        building.modules.iter().map(row).collect(),
    ));
    for master in &masters {
        parts.push(paragraph("", text(&Message::of(ids::SHEET_MASTER_NOTE).with("name", master.name()))));
    }
    parts.extend(building.modules.iter().map(|it| module(store, &building, it)));
    parts
}

fn module(store: ProjectStore, building: &Building, module: &BuiltModule) -> AnyView {
    let (entry, id) = (&module.entry, module.id);
    let known: Vec<_> = facts(entry).into_iter().filter(|fact| fact != UNKNOWN).collect();
    let mut parts = vec![paragraph("note", known.join(" · ")), paragraph("written", entry.notes.clone())];
    if module.compiled().program.is_none() {
        parts.push(paragraph("caution", t(ids::SHEET_HAS_ERRORS)()));
    }
    parts.push(part("wiring", wiring(module)));
    parts.extend(module.compiled().circuit_note().map(|note| paragraph("note", text(&note))));
    parts.push(part("settings", settings(module)));
    parts.push(part("map", registers(building, module)));
    if module.pinned_source().is_some() {
        parts.push(paragraph("caution", t(ids::SHEET_NOT_PINNED)()));
        parts.push(button("link off-paper", ids::SHEET_PIN, Box::new(move || store.pin_parameters(id))));
    }
    let program = view! { <pre class="listing">{entry.source.clone()}</pre> }.into_any();
    parts.push(part("program", Some(program).filter(|_| !entry.source.is_empty())));
    view! { <article><h3>{entry.name.clone()}</h3> {parts}</article> }.into_any()
}

fn wiring(module: &BuiltModule) -> Option<AnyView> {
    let [terminal, name, wired_to] = [ids::TERMINAL, ids::NAME_IN_PROGRAM, ids::WIRED_TO].map(|id| t(id)());
    let row = |WiringLine { terminal, register, name, kind, details, room, wired_to }| {
        vec![terminal, register, name, kind, details.join("; "), room, wired_to]
    };
    let [kind, details, room] = ["kind", "details", "room"].map(column);
    let titles = vec![terminal, column("register"), name, kind, details, room, wired_to];
    table_with_notes("wires", titles, module.wiring_lines(language()).into_iter().map(row).collect(), 4)
}

fn settings(module: &BuiltModule) -> Option<AnyView> {
    let row = |SettingLine { name, register, value, is_of_program }| {
        let origin =
            Message::of(ids::SHEET_ORIGIN).with("origin", if is_of_program { "program" } else { "backup" });
        vec![register.to_string(), name, value, text(&origin)]
    };
    let titles = ["register", "setting", "value", "origin"].map(column).into();
    let table = table("", titles, module.setting_lines(language()).into_iter().map(row).collect())?;
    Some(vec![table, paragraph("note", t(ids::SHEET_SETTINGS_NOTE)())].into_any())
}

fn registers(building: &Building, module: &BuiltModule) -> Option<AnyView> {
    let rows = register_map(building, module, language()).iter().map(|row| row.cells().into()).collect();
    let titles = Vec::from(MapRow::titles(language()));
    let last = titles.len() - 1;
    table_with_notes("map-rows", titles, rows, last)
}
