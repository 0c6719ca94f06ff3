use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::{Group, Model, Role};
use scenarist_link::Backup;
use scenarist_project::Origin;
use scenarist_text::{Message, ids};

use crate::{
    browser::time,
    flows::{
        backups::{restore_file, save_backup},
        check_firmware::check_firmware,
        commissioning::set_module_clock,
        compare::{compare_with, compare_with_module},
        install::write_to_module,
    },
    panes::shared::{doubtful::doubtful_mark, gauge::reading},
    state::{
        bus::{Bus, connection::Connected},
        live::Live,
    },
    ui::{
        file_picker::FilePicker,
        help_link::HelpLink,
        words::{language, say, t, text},
    },
};

#[component]
pub fn ModuleOverview(live: Live, connected: Connected) -> impl IntoView {
    let (model, [major, minor], bus) = (connected.module.model, connected.module.revision, live.bus);
    let facts = model.registers.in_group(Group::Information).map(|(register, info)| {
        view! { <dt>{say(info.name(register))}</dt> <dd>{reading(info, live.watch(register))}</dd> }
    });
    let of_module = (!model.is_device()).then(|| {
        view! {
            <dt>{t(ids::FIRMWARE)}</dt>
            <dd>{format!("{major}.{minor}")}</dd>
            <dt>{t(ids::SERIAL_NUMBER)}</dt>
            <dd>{connected.serial.unwrap_or("—".to_owned())}</dd>
            <dt>{t(ids::MODULE_CLOCK)} " " <HelpLink topic="guide/setting-up#set-the-clock" /></dt>
            <dd class="row">
                <Clock live model />
                <button class="link" on:click=move |_| spawn_local(set_module_clock(bus))>{t(ids::SET_CLOCK)}</button>
            </dd>
        }
    });
    let programs = (!model.is_device()).then(|| {
        view! {
            <div class="row"><button on:click=move |_| spawn_local(check_firmware(bus, model))>{t(ids::CHECK)}</button> <HelpLink topic="guide/setting-up#check-how-the-firmware-behaves" /></div>
            <div class="help-heading"><h3>{t(ids::EARLIER_PROGRAMS)}</h3> <HelpLink topic="guide/uploading#go-back-to-the-previous-program" /></div>
            <p class="note">{t(ids::NO_EARLIER_PROGRAMS)}</p>
            <ul class="earlier">{move || bus.connection.backups.get().into_iter().map(|backup| earlier(bus, backup)).collect_view()}</ul>
        }
    });
    let picker = NodeRef::<leptos::html::Input>::new();
    view! {
        <dl class="facts">
            <dt>{t(ids::MODEL)}</dt>
            <dd>{model.title()}</dd>
            {of_module}
            {facts.collect_view()}
        </dl>
        <div class="help-heading"><h3>{t(ids::WHOLE_MODULE)}</h3> <HelpLink topic="guide/backups" /></div>
        <p class="note">{t(if model.is_device() { ids::DEVICE_BACKUP_NOTE } else { ids::BACKUP_NOTE })} " " {model.has_ethernet().then(|| t(ids::BACKUP_OMITS))}</p>
        <div class="row">
            <button on:click=move |_| spawn_local(save_backup(bus))>{t(ids::SAVE_BACKUP)}</button>
            <button on:click=move |_| picker.get_untracked().iter().for_each(|picker| picker.click())>
                {t(ids::RESTORE_BACKUP)}
            </button>
            <button hidden=model.is_device() on:click=move |_| spawn_local(compare_with_module(bus))>{t(ids::COMPARE_WITH_MODULE)}</button>
            <FilePicker picker accept=".toml" picked=move |files| files.into_iter().for_each(|file| spawn_local(restore_file(bus, file))) />
        </div>
        <h3>{t(ids::FIRMWARE)}</h3>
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

fn earlier(bus: Bus, Backup { taken, contents }: Backup) -> impl IntoView {
    let is_doubtful = contents.may_be_mixture();
    let notices = move || Vec::from_iter(is_doubtful.then(|| Message::of(ids::BACKUP_IS_DOUBTFUL)));
    let (used, contents) = (contents.program.used().count(), StoredValue::new(contents));
    let label = move || {
        text(
            &Message::of(ids::BACKUP_ENTRY)
                .with("time", time::show_moment(taken, language()))
                .with("used", used),
        )
    };
    view! {
        <li class="row">
            <span>{label}</span>
            {is_doubtful.then(doubtful_mark)}
            <button class="link" on:click=move |_| spawn_local(compare_with(bus.document, contents.get_value(), ids::IN_BACKUP, notices()))>{t(ids::COMPARE)}</button>
            <button class="link" on:click=move |_| spawn_local(write_to_module(bus, contents.get_value(), Origin::Journal))>{t(ids::RESTORE)}</button>
        </li>
    }
}
