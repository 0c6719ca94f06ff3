//! Everything that a command may need, in one handle.

use leptos::{html, prelude::*, task::spawn_local};
use scenarist_text::{Language, MessageId, ids};

use crate::{
    browser::{
        glue::{self, Offline},
        plot, storage,
    },
    flows::share_link::follow_links,
    panes::results::ResultsTab,
    state::{
        board::Board, bus::Bus, document::Document, findings::Findings, live::Live,
        project_store::ProjectStore, scope::Scope, simulator::Simulator,
    },
    ui::{dialog::Dialogs, static_ref::StaticRef, theme::Theme, words},
};

/// The preference that has the guide's step, or says that it has been closed.
pub const GUIDE: &str = "guide";

#[derive(Clone, Copy, PartialEq)]
pub enum Page {
    Module,
    Project,
    Dashboard,
    Sheet,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pane {
    Functions,
    Explain,
    Code,
    Slots,
    Card,
    Instructions,
    Registers,
    Settings,
}

pub type Studio = StaticRef<StudioState>;

pub struct StudioState {
    pub document: Document,
    pub bus: Bus,
    pub scope: Scope,
    pub findings: Findings,
    pub board: Board,
    pub page: RwSignal<Page>,
    pub pane: RwSignal<Pane>,
    pub results: RwSignal<ResultsTab>,
    pub picker: NodeRef<html::Input>,
    pub offline: RwSignal<Offline>,
    pub theme: Theme,
    /// The step of the first-run guide, while it is shown.
    pub guide: RwSignal<Option<usize>>,
}

impl Pane {
    pub const ALL: [Self; 8] = [
        Self::Functions,
        Self::Explain,
        Self::Code,
        Self::Slots,
        Self::Card,
        Self::Instructions,
        Self::Registers,
        Self::Settings,
    ];

    pub fn title(self) -> MessageId {
        [
            ids::FUNCTIONS,
            ids::EXPLAIN,
            ids::CODE,
            ids::SLOTS,
            ids::CARD,
            ids::INSTRUCTIONS,
            ids::REGISTERS,
            ids::SETTINGS,
        ][self as usize]
    }
}

/// The guide is for a first visit.
fn guide_step(document: Document) -> Option<usize> {
    match storage::preference(GUIDE) {
        Some(step) => step.parse().ok(),
        None => document.module.get_untracked().is_none().then_some(0),
    }
}

impl Studio {
    pub fn start(store: ProjectStore) -> Self {
        let dialogs = Dialogs::new();
        let document = Document::restore(store, dialogs);
        let (simulator, bus) = (Simulator::start(document), Bus::new(document));
        let studio = StaticRef::of(StudioState {
            document,
            bus,
            scope: Scope::start(simulator, Live::start(bus, simulator.is_hidden)),
            findings: Findings::new(bus),
            board: Board::new(bus),
            page: RwSignal::new(Page::Module),
            pane: RwSignal::new(Pane::Code),
            results: RwSignal::new(ResultsTab::Tests),
            picker: NodeRef::new(),
            offline: RwSignal::new(Offline::NotYet),
            theme: Theme::start(),
            guide: RwSignal::new(guide_step(document)),
        });
        follow_links(simulator);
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
