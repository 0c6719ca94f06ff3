//! The project's page: all its modules, and how each stands on the bus.

use std::sync::Arc;

use leptos::prelude::*;
use scenarist_project::{Entry, Finding, Id, Standing};
use scenarist_text::{Explain, Message};

use super::{Rounds, sheet::facts};
use crate::{
    browser::{glue::Offline, time},
    shell::{Command, CommandButton, Studio},
    words::{language, say, t, text},
};

#[component]
pub fn Overview(studio: Studio) -> impl IntoView {
    let (keeper, rounds) = (studio.document.keeper, studio.rounds);
    let ids = Memo::new(move |_| keeper.project.read().modules.keys().copied().collect::<Vec<_>>());
    let is_empty = Memo::new(move |_| ids.read().is_empty());
    let buttons = move |commands: &'static [Command], class: &'static str| {
        commands.iter().map(|&command| view! { <CommandButton studio command class /> }).collect_view()
    };
    let looked = move || {
        Some(text(
            &Message::new("round-time").with("time", time::show_moment(rounds.looked.get()?, language())),
        ))
    };
    let table = move || {
        view! {
            <fieldset class="row">
                {buttons(&[Command::CheckAll, Command::ReadAll, Command::UploadAll], "")}
                <span class="note">{move || looked().unwrap_or_else(t("round-note"))}</span>
            </fieldset>
            <table class="modules">
                <thead><tr>{["module-name", "model", "page-address", "on-the-bus"].map(|it| view! { <th>{t(it)}</th> })}</tr></thead>
                <tbody>{move || ids.get().into_iter().map(|id| view! { <Row rounds id /> }).collect_view()}</tbody>
            </table>
        }
    };
    let storage = move || match keeper.is_persistent.get() {
        Some(true) => t("storage-persistent")(),
        _ => t("storage-may-go")(),
    };
    view! {
        <section class="page overview" aria-label=t("project") tabindex="0">
            <div class="row">
                <input
                    type="text"
                    class="title grows"
                    aria-label=t("project-name")
                    placeholder=t("untitled-project")
                    prop:value=move || keeper.project.read().name.clone()
                    on:input=move |event| keeper.change(|project| project.name = event_target_value(&event))
                />
                {buttons(&[Command::Export, Command::Sheet], "")}
            </div>
            <textarea
                rows="2"
                aria-label=t("notes")
                placeholder=t("project-notes")
                prop:value=move || keeper.project.read().notes.clone()
                on:input=move |event| keeper.change(|project| project.notes = event_target_value(&event))
            />
            {move || if is_empty.get() { view! { <p class="empty">{t("no-modules")}</p> }.into_any() } else { table().into_any() }}
            <div class="row">{buttons(&[Command::AddModule, Command::Scan, Command::Dump, Command::List, Command::Removed], "link")}</div>
            <footer>
                <p class="note">{storage} " " {move || (studio.offline.get() != Offline::NotYet).then(t("works-offline"))}</p>
                <div class="row">{buttons(&[Command::NewProject, Command::OtherProject, Command::DeleteProject], "link")}</div>
            </footer>
        </section>
    }
}

#[component]
fn Row(rounds: Rounds, id: Id) -> impl IntoView {
    let document = rounds.connection.document;
    let entry = Memo::new(move |_| document.keeper.project.read().modules.get(&id).cloned());
    let finding = Memo::new(move |_| rounds.finding(id, entry.read().as_ref()?));
    move || {
        let entry = entry.get()?;
        let [model, address, _] = facts(&entry);
        Some(view! {
            <tr>
                <th scope="row"><button class="link" on:click=move |_| document.open_module(id)>{entry.name.clone()}</button></th>
                <td>{model}</td>
                <td>{address}</td>
                <td>{move || finding.get().map(|finding| standing(rounds, id, finding))}</td>
            </tr>
        })
    }
}

fn standing(rounds: Rounds, id: Id, finding: Arc<Finding>) -> impl IntoView {
    let document = rounds.connection.document;
    let class = match finding.standing {
        Standing::MatchesEntry => "mark good",
        Standing::HasNoAddress | Standing::EntryIsBlank => "mark",
        Standing::DiffersFromEntry { .. }
        | Standing::IsNotRunning
        | Standing::EntryHasErrors
        | Standing::BackupIsDamaged
        | Standing::SharesAddress => "mark warn",
        _ => "mark bad",
    };
    let (message, finding) = (finding.standing.message(), StoredValue::new(finding));
    let accept = move |_| {
        let finding = Finding::clone(&finding.read_value());
        document.keeper.change(|project| {
            project.change(id, |entry: &mut Entry| entry.serial.clone_from(&finding.serial))
        });
        rounds.note(id, Finding { is_swapped: false, ..finding });
    };
    let take = move |_| {
        document.open_module(id);
        finding
            .read_value()
            .other_program()
            .into_iter()
            .for_each(|program| document.rewrite(scenarist_lang::decode(program)));
        document.dialogs.announce(vec![Message::new("program-taken")]);
    };
    let found = finding.get_value();
    let swapped = found.is_swapped.then(|| {
        let label = Message::new("is-swapped").with("serial", found.serial.as_deref().unwrap_or("—"));
        view! { <span class="mark bad">{say(label)}</span> <button class="link" on:click=accept>{t("accept-swap")}</button> }
    });
    let hint = message.clone();
    view! {
        <div class="row">
            {swapped}
            <span class=class>{say(message)}</span>
            {found.other_program().map(|_| view! { <button class="link" on:click=take>{t("take-program")}</button> })}
        </div>
        <p class="note">{move || hint.hint(language())}</p>
    }
}
