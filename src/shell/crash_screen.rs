//! Preparing for a crash, after which the page can no longer translate anything or reach the project.

use leptos::prelude::*;
use scenarist_project::{Project, write_project};
use scenarist_text::ids;

use crate::{
    browser::{crash, time},
    state::project_store::{ProjectStore, Saving},
    ui::words::t,
};

pub fn prepare_for_crash(store: ProjectStore) {
    let is_unsaved = Memo::new(move |_| matches!(*store.saving.read(), Saving::Failed(_)));
    untrack(|| set_texts(is_unsaved.get()));
    Effect::new(move || set_texts(is_unsaved.get()));
    crash::offer_file_after_panic(move || {
        // The panic may have come in the middle of a change.
        let project = store.project.try_read_untracked().filter(|project| **project != Project::default())?;
        let name = Some(project.name.trim()).filter(|name| !name.is_empty()).unwrap_or("project");
        Some((format!("{name}.scenarist"), write_project(&project, time::unix_seconds())))
    });
}

fn set_texts(is_unsaved: bool) {
    crash::set_texts(&crash::Texts {
        title: t(ids::CRASH_TITLE)(),
        explanation: t(if is_unsaved { ids::CRASH_WHILE_UNSAVED } else { ids::CRASH_EXPLANATION })(),
        program: t(ids::CRASH_PROGRAM)(),
        download_program: t(ids::SAVE)(),
        download_project: t(ids::EXPORT_PROJECT)(),
        report: t(ids::CRASH_REPORT)(),
        copy_report: t(ids::CRASH_COPY_REPORT)(),
        copied: t(ids::CRASH_REPORT_COPIED)(),
        reload: t(ids::CRASH_RELOAD)(),
    });
}
