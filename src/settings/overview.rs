use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::{Group, Model, Role};
use scenarist_link::Backup;
use scenarist_text::Message;

use crate::{
    browser::time,
    module::{Connected, Connection, Live},
    panel::gauge::reading,
    shell::FilePicker,
    words::{language, say, t, text},
};

#[component]
pub fn Overview(live: Live, connected: Connected) -> impl IntoView {
    let (model, [major, minor], connection) =
        (connected.module.model, connected.module.revision, live.connection);
    let facts = model.registers.in_group(Group::Information).map(|(register, info)| {
        view! { <dt>{say(info.name(register))}</dt> <dd>{reading(info, live.watch(register))}</dd> }
    });
    let of_module = (!model.is_device()).then(|| {
        view! {
            <dt>{t("firmware")}</dt>
            <dd>{format!("{major}.{minor}")}</dd>
            <dt>{t("serial-number")}</dt>
            <dd>{connected.serial.unwrap_or("—".to_owned())}</dd>
            <dt>{t("module-clock")}</dt>
            <dd class="row">
                <Clock live model />
                <button class="link" on:click=move |_| spawn_local(connection.set_clock())>{t("set-clock")}</button>
            </dd>
        }
    });
    let programs = (!model.is_device()).then(|| {
        view! {
            <div class="row"><button on:click=move |_| spawn_local(super::check::check(connection, model))>{t("check")}</button></div>
            <h3>{t("earlier-programs")}</h3>
            <p class="note">{t("no-earlier-programs")}</p>
            <ul class="earlier">{move || connection.backups.get().into_iter().map(|backup| earlier(connection, backup)).collect_view()}</ul>
        }
    });
    let picker = NodeRef::new();
    view! {
        <dl class="facts">
            <dt>{t("model")}</dt>
            <dd>{model.title()}</dd>
            {of_module}
            {facts.collect_view()}
        </dl>
        <h3>{t("whole-module")}</h3>
        <p class="note">{t(if model.is_device() { "device-backup-note" } else { "backup-note" })} " " {model.has_ethernet().then(|| t("backup-omits"))}</p>
        <div class="row">
            <button on:click=move |_| spawn_local(connection.save_backup())>{t("save-backup")}</button>
            <button on:click=move |_| picker.get_untracked().iter().for_each(|picker: &web_sys::HtmlInputElement| picker.click())>
                {t("restore-backup")}
            </button>
            <button hidden=model.is_device() on:click=move |_| spawn_local(connection.compare_with_module())>{t("compare-with-module")}</button>
            <FilePicker picker accept=".toml" picked=move |files| files.into_iter().for_each(|file| spawn_local(connection.restore_file(file))) />
        </div>
        <h3>{t("firmware")}</h3>
        <p class="note">{say(model.basis_note())}</p>
        {programs}
    }
}

#[component]
fn Clock(live: Live, model: &'static Model) -> impl IntoView {
    let parts = StoredValue::new(
        model
            .registers
            .with_role(Role::Clock)
            .iter()
            .map(|&(register, _)| live.watch(register))
            .collect::<Vec<_>>(),
    );
    let shown = move || match parts
        .read_value()
        .iter()
        .map(|part| part.get().value)
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        Some([day, _, month, year, hour, minute, second]) => {
            format!("{day:02}.{month:02}.{year} {hour:02}:{minute:02}:{second:02}")
        }
        _ => "—".to_owned(),
    };
    view! { <span class:stale=move || parts.read_value().iter().any(|part| part.get().is_doubtful())>{shown}</span> }
}

fn earlier(connection: Connection, Backup { taken, contents }: Backup) -> impl IntoView {
    let (used, contents) = (contents.program.used().count(), StoredValue::new(contents));
    let label = move || {
        text(
            &Message::new("backup-entry")
                .with("time", time::show_moment(taken, language()))
                .with("used", used),
        )
    };
    view! {
        <li class="row">
            <span>{label}</span>
            <button class="link" on:click=move |_| spawn_local(connection.compare(contents.get_value().program, "in-backup"))>{t("compare")}</button>
            <button class="link" on:click=move |_| spawn_local(connection.install(contents.get_value()))>{t("restore")}</button>
        </li>
    }
}
