//! The dialog that hands a program or a project to another system.

use std::sync::Arc;

use leptos::{prelude::*, task::spawn_local};
use scenarist_export::{Export, Format, Options, Place, export};
use scenarist_link::{Carrier, Endpoint};
use scenarist_project::{Building, Id, ModuleEntry, Project};
use scenarist_text::{Explain, Message, ids};

use crate::{
    browser::{files, page},
    state::document::Document,
    ui::{
        dialog::Paragraphs,
        fields::{as_typed, choice, field, fields, paragraph, tick},
        help_link::HelpLink,
        words::{language, say, t},
    },
};

const CARRIERS: [Carrier; 2] = [Carrier::Tcp, Carrier::Rtu];

/// What can be exported: the project, or one program.
#[derive(Clone)]
struct Subject {
    label: Message,
    title: String,
    /// `None` for the whole project, and for a program from outside it.
    module: Option<Id>,
    is_outside: bool,
}

/// What has been chosen.
#[derive(Clone, Copy)]
struct Form {
    format: RwSignal<usize>,
    subject: RwSignal<usize>,
    /// As the project has it, a serial port, and then each of the carriers.
    way: RwSignal<usize>,
    port: RwSignal<String>,
    address: RwSignal<String>,
    is_recent: RwSignal<bool>,
}

/// It starts with the project, unless that is empty or a program from outside it is on show.
pub async fn export_to_other_system(document: Document, is_program_shown: bool) {
    let subjects = untrack(|| subjects(document, is_program_shown));
    let dialog = move |answer| view! { <ExportDialog document subjects=subjects.clone() answer /> };
    document.dialogs.open(Message::of(ids::EXPORT_DIALOG), dialog).await;
}

fn subjects(document: Document, is_program_shown: bool) -> Vec<Subject> {
    let program = |name: &str, module: Option<Id>| Subject {
        label: as_typed(name),
        title: name.to_owned(),
        module,
        is_outside: module.is_none(),
    };
    let (project, mut subjects) = (document.store.project.read(), Vec::new());
    if document.module.get().is_none() && (is_program_shown || project.modules.is_empty()) {
        subjects.push(program(&document.name.read(), None));
    }
    if !project.modules.is_empty() {
        let (label, title) = (Message::of(ids::EXPORT_WHOLE_PROJECT), document.store.title());
        subjects.push(Subject { label, title, module: None, is_outside: false });
    }
    subjects.extend(project.modules.iter().map(|(&id, entry)| program(&entry.name, Some(id))));
    subjects
}

impl Subject {
    /// The open program is pinned in the editor, so that the step can be undone.
    fn pin(&self, document: Document) {
        let is_covered = |id: Id| !self.is_outside && self.module.is_none_or(|own| own == id);
        if document.module.get().map_or(self.is_outside, is_covered) {
            document.pin_parameters();
        }
        let modules: Vec<_> = document.store.project.read().modules.keys().copied().collect();
        modules.into_iter().filter(|&id| is_covered(id)).for_each(|id| document.store.pin_parameters(id));
    }

    fn building(&self, document: Document) -> Arc<Building> {
        if self.is_outside {
            Project::of_one(ModuleEntry::new(self.title.clone(), document.text.get())).build().into()
        } else {
            document.store.building.get()
        }
    }
}

impl Form {
    fn format(self) -> Format {
        Format::ALL[self.format.get() % Format::ALL.len()]
    }

    fn carrier(self) -> Option<Carrier> {
        CARRIERS.get(self.way.get().checked_sub(2)?).copied()
    }

    fn place(self) -> Result<Option<Place>, Message> {
        if self.format() != Format::HomeAssistant || self.way.get() == 0 {
            return Ok(None);
        }
        let place = match (self.carrier(), self.port.read().trim()) {
            (Some(carrier), _) => {
                Place::Network(Endpoint::new(carrier, &self.address.read()).map_err(|why| why.message())?)
            }
            (None, "") => return Err(Message::of(ids::EXPORT_NEEDS_PORT)),
            (None, port) => Place::Serial(port.to_owned()),
        };
        Ok(Some(place))
    }

    fn place_fields(self) -> AnyView {
        let ways = [ids::EXPORT_PLACE_OF_PROJECT, ids::VIA_ADAPTER].map(Message::of);
        let ways = ways.into_iter().chain(CARRIERS.map(Carrier::description)).collect();
        let detail = move || match self.carrier() {
            Some(_) => Some(field(ids::NETWORK_ADDRESS, "text", self.address)),
            None => (self.way.get() > 0).then(|| field(ids::EXPORT_PORT, "text", self.port)),
        };
        fields(vec![choice(ids::EXPORT_PLACE, ways, self.way), detail.into_any()])
    }
}

#[component]
fn ExportDialog(document: Document, subjects: Vec<Subject>, answer: Callback<Option<()>>) -> impl IntoView {
    let form = Form {
        format: RwSignal::new(0),
        subject: RwSignal::new(0),
        way: RwSignal::new(0),
        port: RwSignal::new(Place::USUAL_PORT.to_owned()),
        address: RwSignal::default(),
        is_recent: RwSignal::default(),
    };
    let labels = subjects.iter().map(|subject| subject.label.clone()).collect();
    let subjects = StoredValue::new(subjects);
    let subject = move || subjects.read_value().get(form.subject.get()).cloned();
    Effect::new(move || subject().into_iter().for_each(|subject| untrack(|| subject.pin(document))));
    let outcome = Memo::new(move |_| {
        let subject = subject().ok_or(Message::of(ids::EXPORT_IS_EMPTY))?;
        let (title, only) = (subject.title.clone(), subject.module);
        let options = Options {
            title,
            place: form.place()?,
            only,
            language: language(),
            is_recent: form.is_recent.get(),
        };
        export(&subject.building(document), form.format(), &options).map_err(|why| why.message())
    });
    let label = RwSignal::new(ids::COPY_LINK);
    Effect::new(move || outcome.with(|_| label.set(ids::COPY_LINK)));
    let copy = move |_| {
        let Ok(Export { text, .. }) = outcome.get_untracked() else { return };
        spawn_local(async move {
            let is_copied = page::copy_to_clipboard(&text).await;
            label.try_set(if is_copied { ids::LINK_COPIED } else { ids::LINK_NOT_COPIED });
        });
    };
    let download = move |_| {
        let Ok(Export { text, file_name, .. }) = outcome.get_untracked() else { return };
        // Without the mark, Excel takes UTF-8 for the system's own encoding.
        let mark = if untrack(|| form.format()) == Format::Csv { "\u{feff}" } else { "" };
        files::download(&file_name, &format!("{mark}{text}"));
    };
    let has_nothing = move || outcome.read().is_err();
    view! {
        <form class="export-choices" on:submit=|event| event.prevent_default()>
            {fields(vec![
                choice(ids::EXPORT_FOR, Format::ALL.map(Format::description).to_vec(), form.format),
                choice(ids::EXPORT_WHAT, labels, form.subject),
            ])}
            {move || (form.format() == Format::HomeAssistant).then(|| (form.place_fields(), tick(ids::EXPORT_IS_RECENT, form.is_recent)))}
        </form>
        <p class="note">{move || form.format().description().hint(language())} " " <HelpLink topic="guide/export" /></p>
        <div class="exported">{move || outcome.get().map_or_else(refusal, preview)}</div>
        <footer>
            <button on:click=move |_| answer.run(None)>{t(ids::CLOSE)}</button>
            <button disabled=has_nothing on:click=copy>{move || say(Message::of(label.get()))()}</button>
            <button class="primary" disabled=has_nothing on:click=download>{t(ids::EXPORT_DOWNLOAD)}</button>
        </footer>
    }
}

fn refusal(why: Message) -> AnyView {
    view! { <div role="alert">{paragraph("banner bad", why)}</div> }.into_any()
}

fn preview(Export { text, warnings, .. }: Export) -> AnyView {
    let messages: Vec<_> = warnings.iter().map(Explain::message).collect();
    let warnings = (!messages.is_empty()).then(|| {
        view! { <section class="banner" tabindex="0" aria-label=t(ids::EXPORT_WARNINGS)><Paragraphs messages /></section> }
    });
    view! {
        {warnings}
        <pre class="listing" tabindex="0" role="region" aria-label=t(ids::EXPORT_PREVIEW)>{text}</pre>
    }
    .into_any()
}
