//! Everything that a command may need, in one handle.

use leptos::{html, prelude::*, task::spawn_local};
use scenarist_text::Language;

use super::theme;
use crate::{
    browser::{
        glue::{self, Offline},
        plot,
    },
    dashboard::Board,
    dialog::Dialogs,
    document::Document,
    lasting::Lasting,
    module::{Connection, Live},
    project::{Keeper, Rounds, link},
    results::Shown,
    waveforms::Scope,
    words,
    workbench::Simulator,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Page {
    Module,
    Project,
    Dashboard,
    Sheet,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pane {
    Code,
    Slots,
    Card,
    Instructions,
    Registers,
    Settings,
}

pub type Studio = Lasting<StudioState>;

pub struct StudioState {
    pub document: Document,
    pub connection: Connection,
    pub scope: Scope,
    pub rounds: Rounds,
    pub board: Board,
    pub page: RwSignal<Page>,
    pub pane: RwSignal<Pane>,
    pub results: RwSignal<Shown>,
    pub picker: NodeRef<html::Input>,
    pub offline: RwSignal<Offline>,
    pub is_dark: RwSignal<bool>,
    /// The step of the first-run guide, while it is shown.
    pub guide: RwSignal<Option<usize>>,
}

impl Pane {
    pub const ALL: [Self; 6] =
        [Self::Code, Self::Slots, Self::Card, Self::Instructions, Self::Registers, Self::Settings];

    pub fn title(self) -> &'static str {
        ["code", "slots", "card", "instructions", "registers", "settings"][self as usize]
    }
}

impl Studio {
    pub fn start(keeper: Keeper) -> Self {
        let dialogs = Dialogs::new();
        let document = Document::restore(keeper, dialogs);
        let (simulator, connection) = (Simulator::start(document), Connection::new(document, dialogs));
        let studio = Lasting::of(StudioState {
            document,
            connection,
            scope: Scope::start(simulator, Live::start(connection, simulator.is_hidden)),
            rounds: Rounds::new(connection),
            board: Board::new(connection),
            page: RwSignal::new(Page::Module),
            pane: RwSignal::new(Pane::Code),
            results: RwSignal::new(Shown::Tests),
            picker: NodeRef::new(),
            offline: RwSignal::new(Offline::NotYet),
            is_dark: theme::start(),
            guide: RwSignal::new(super::guide::first_step(document)),
        });
        link::follow(simulator);
        Effect::new(move || {
            document.wanted_line.track();
            studio.show(Pane::Code);
        });
        // Only once the editor has come, so as not to share a slow line with it.
        Effect::new(move || {
            if document.editor.read().is_some() {
                spawn_local(studio.go_offline());
            }
        });
        studio
    }

    /// What is loaded on demand is taken now: after another tab's update it would be of another release.
    async fn go_offline(self) {
        for language in Language::ALL {
            words::load(language).await;
        }
        plot::preload().await;
        glue::go_offline(move |state| self.offline.set(state)).await;
    }

    pub fn show(self, pane: Pane) {
        self.page.set(Page::Module);
        self.pane.set(pane);
    }
}
