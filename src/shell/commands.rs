//! What the palette, the keys and the buttons can do.

use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_project::Id;
use scenarist_sim::{Bench, Goal};
use scenarist_text::{Language, Message};

use super::{
    Studio,
    icons::Icon,
    palette,
    studio::{Page, Pane, StudioState},
    theme,
};
use crate::{
    editor,
    examples::Example,
    models,
    project::{files, history, import_dump, import_list, link, shelf},
    results::Shown,
    words::{language, set_language, t, text},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Palette,
    Open,
    Save,
    Share,
    History,
    Format,
    Convert,
    Connect,
    Disconnect,
    Read,
    Upload,
    RunOrPause,
    Step,
    StepBack,
    Reset,
    Project,
    Dashboard,
    AddModule,
    Scan,
    Dump,
    List,
    Removed,
    CheckAll,
    ReadAll,
    UploadAll,
    Export,
    Sheet,
    NewProject,
    OtherProject,
    DeleteProject,
    Theme,
    Language,
    Guide,
    Pane(Pane),
    Results(Shown),
    Module(Id),
    Example(Example),
}

/// Each with its message and its keys.
const FIXED: [(Command, &str, &str); 33] = [
    (Command::Palette, "palette", "Ctrl+K"),
    (Command::Open, "open", "Ctrl+O"),
    (Command::Save, "save", "Ctrl+S"),
    (Command::Share, "share", ""),
    (Command::History, "history-title", ""),
    (Command::Format, "format-code", ""),
    (Command::Convert, "convert-program", ""),
    (Command::Connect, "connect", ""),
    (Command::Disconnect, "disconnect", ""),
    (Command::Read, "read", ""),
    (Command::Upload, "upload", "Ctrl+U"),
    (Command::RunOrPause, "run-or-pause", "F7"),
    (Command::Step, "step", "F10"),
    (Command::StepBack, "step-back", "Ctrl+F10"),
    (Command::Reset, "reset", ""),
    (Command::Project, "project", "Ctrl+B"),
    (Command::Dashboard, "dashboard", ""),
    (Command::AddModule, "add-module", ""),
    (Command::Scan, "add-from-scan", ""),
    (Command::Dump, "add-from-dump", ""),
    (Command::List, "add-from-list", ""),
    (Command::Removed, "removed-modules", ""),
    (Command::CheckAll, "check-all", ""),
    (Command::ReadAll, "read-all", ""),
    (Command::UploadAll, "upload-all", ""),
    (Command::Export, "export-project", "Ctrl+Shift+S"),
    (Command::Sheet, "sheet-title", ""),
    (Command::NewProject, "new-project", ""),
    (Command::OtherProject, "other-project", ""),
    (Command::DeleteProject, "delete-project", ""),
    (Command::Theme, "switch-theme", ""),
    (Command::Language, "switch-language", ""),
    (Command::Guide, "show-guide", ""),
];

impl Command {
    pub fn all(studio: Studio) -> Vec<Self> {
        let modules: Vec<_> =
            studio.document.keeper.project.read().modules.keys().copied().map(Self::Module).collect();
        let fixed =
            FIXED[1..].iter().map(|&(command, ..)| command).filter(|command| command.is_possible(studio));
        let views = Pane::ALL.map(Self::Pane).into_iter().chain(Shown::ALL.map(Self::Results));
        fixed.chain(views).chain(modules).chain(Example::ALL.map(Self::Example)).collect()
    }

    fn is_possible(self, studio: Studio) -> bool {
        match self {
            Self::Connect => studio.connection.connected.read().is_none(),
            Self::Disconnect | Self::Read | Self::Upload => studio.connection.connected.read().is_some(),
            Self::CheckAll | Self::ReadAll | Self::UploadAll => {
                !studio.document.keeper.project.read().modules.is_empty()
            }
            _ => true,
        }
    }

    fn row(self) -> (&'static str, &'static str) {
        FIXED
            .iter()
            .find(|(command, ..)| *command == self)
            .map(|&(_, id, keys)| (id, keys))
            .unwrap_or_default()
    }

    pub fn keys(self) -> &'static str {
        self.row().1
    }

    pub fn title(self, studio: Studio) -> String {
        let named = |id, name: String| text(&Message::new(id).with("name", name));
        match self {
            Self::Pane(pane) => named("show-pane", t(pane.title())()),
            Self::Results(shown) => named("show-pane", t(shown.title())()),
            Self::Module(id) => named(
                "show-module",
                studio.document.keeper.entry(id).map(|it| it.name.clone()).unwrap_or_default(),
            ),
            Self::Example(example) => named("show-example", text(&example.title())),
            _ => t(self.row().0)(),
        }
    }

    pub fn run(self, studio: Studio) {
        if untrack(|| self.is_possible(studio)) {
            spawn_local(self.carry_out(studio));
        }
    }

    async fn carry_out(self, studio: Studio) {
        let StudioState { document, connection, rounds, .. } = *studio;
        let simulator = studio.scope.simulator;
        if matches!(self, Self::CheckAll | Self::ReadAll | Self::UploadAll | Self::Scan) {
            studio.page.set(Page::Project);
        }
        match self {
            Self::Palette => palette::open(studio).await,
            Self::Open => studio.picker.get_untracked().iter().for_each(|picker| picker.click()),
            Self::Save => document.save(),
            Self::Share => link::share(document).await,
            Self::History => history::of_module(document).await,
            Self::Format => editor::format(document),
            Self::Convert => models::convert(document, document.dialogs, None).await,
            Self::Connect => connection.connect().await,
            Self::Disconnect => connection.leave().await,
            Self::Read => connection.read().await,
            Self::Upload => connection.upload().await,
            Self::RunOrPause => simulator.act(|bench| bench.set_running(!bench.is_running())),
            Self::Step => simulator.act(Bench::step),
            Self::StepBack => simulator.act(|bench| bench.go(Goal::SlotBack)),
            Self::Reset => simulator.act(Bench::reset),
            Self::Project => studio.page.set(Page::Project),
            Self::Dashboard => studio.page.set(Page::Dashboard),
            Self::AddModule => models::add_module(document).await,
            Self::Scan => connection.add_from_scan().await,
            Self::Dump => import_dump(document, untrack(t("dump-name")), String::new()).await,
            Self::List => import_list(document, untrack(t("list-name")), String::new()).await,
            Self::Removed => history::of_removed(document).await,
            Self::CheckAll => rounds.check().await,
            Self::ReadAll => rounds.read().await,
            Self::UploadAll => rounds.upload().await,
            Self::Export => files::export(document),
            Self::Sheet => studio.page.set(Page::Sheet),
            Self::NewProject => shelf::create(document).await,
            Self::OtherProject => shelf::choose(document).await,
            Self::DeleteProject => shelf::delete(document).await,
            Self::Theme => theme::toggle(studio.is_dark),
            Self::Language => {
                let other = if untrack(language) == Language::English {
                    Language::Russian
                } else {
                    Language::English
                };
                set_language(other).await.unwrap_or_else(|why| document.dialogs.announce(vec![why]));
            }
            Self::Guide => {
                document.open_example(Example::ALL[0]);
                connection.has_uploaded.set(false);
                studio.guide.set(Some(0));
            }
            Self::Pane(pane) => studio.show(pane),
            Self::Results(shown) => {
                studio.page.set(Page::Module);
                studio.results.set(shown);
            }
            Self::Module(id) => document.open_module(id),
            Self::Example(example) => document.open_example(example),
        }
    }
}

/// Keys go by position, so that they work in a Russian layout too. They are heard before the editor hears them.
pub fn listen_to_keys(studio: Studio) {
    let pressed = move |event: &web_sys::Event| {
        let event = wasm_bindgen::JsCast::unchecked_ref::<ev::KeyboardEvent>(event);
        let held = [
            (event.ctrl_key() || event.meta_key(), "Ctrl+"),
            (event.alt_key(), "Alt+"),
            (event.shift_key(), "Shift+"),
        ];
        // Choosing from a field's suggestions sends a key event that has no key.
        let code = js_sys::Reflect::get(event, &"code".into())
            .ok()
            .and_then(|code| code.as_string())
            .unwrap_or("?".to_owned());
        let keys: String = held
            .iter()
            .filter_map(|&(is_held, name)| is_held.then_some(name))
            .chain([code.trim_start_matches("Key")])
            .collect();
        if let Some((command, ..)) = FIXED.iter().find(|(.., own)| !own.is_empty() && *own == keys)
            && !untrack(|| studio.document.dialogs.is_open())
        {
            event.prevent_default();
            event.stop_propagation();
            command.run(studio);
        }
    };
    let options = gloo::events::EventListenerOptions {
        phase: gloo::events::EventListenerPhase::Capture,
        passive: false,
    };
    gloo::events::EventListener::new_with_options(&window(), "keydown", options, pressed).forget();
}

/// With a `shape` it shows that in place of its title.
#[component]
pub fn CommandButton(
    studio: Studio,
    command: Command,
    #[prop(optional)] class: &'static str,
    #[prop(optional)] shape: Option<&'static str>,
) -> impl IntoView {
    let title = move || command.title(studio);
    let tip = move || format!("{} {}", title(), command.keys()).trim().to_owned();
    view! {
        <button class=class title=move || shape.map(|_| tip()) aria-label=move || shape.map(|_| title()) on:click=move |_| command.run(studio)>
            {shape.map_or_else(|| title.into_any(), |shape| view! { <Icon shape /> }.into_any())}
        </button>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_a_title_in_both_languages() {
        let ids = FIXED
            .map(|(_, id, _)| id)
            .into_iter()
            .chain(Pane::ALL.map(Pane::title))
            .chain(Shown::ALL.map(Shown::title));
        assert_eq!(ids.filter(|&id| !Message::new(id).is_translated()).collect::<Vec<_>>(), [""; 0]);
    }
}
