//! Showing how far work on the bus has come.

use std::time::Duration;

use leptos::prelude::*;
use scenarist_link::{Cancel, Progress, Stage};
use scenarist_text::{Explain, Message, ids};

use crate::{
    browser::{crash, time},
    ui::{
        dialog::{Dialogs, WorkStep},
        words::text,
    },
};

/// Drawing at every frame would slow a fast bus down.
const REDRAW: Duration = Duration::from_millis(120);

/// Shows a progress bar with a Cancel button while `work` runs.
pub async fn with_progress<T>(
    dialogs: Dialogs,
    cancel: Cancel,
    work: impl AsyncFnOnce(&mut dyn FnMut(Progress)) -> T,
) -> T {
    let (mut stage, mut drawn, mut has_written) = (Stage::Identifying, time::now(), false);
    dialogs.begin_work(step(stage.started()), move || cancel.request());
    warn_in_case_of_crash(dialogs, Message::of(ids::CRASH_WHILE_READING));
    let mut draw = |progress: Progress| {
        if progress.stage != stage {
            has_written |= !matches!(progress.stage, Stage::Identifying | Stage::Reading);
            if has_written {
                warn_in_case_of_crash(dialogs, Message::of(ids::CRASH_WHILE_WRITING));
            }
        }
        if progress.stage != stage || time::now() - drawn > REDRAW {
            (stage, drawn) = (progress.stage, time::now());
            dialogs.show_step(step(progress));
        }
    };
    let result = work(&mut draw).await;
    crash::set_warning("");
    dialogs.end_work();
    result
}

/// In a round, the caption says which module it is about.
pub fn warn_in_case_of_crash(dialogs: Dialogs, warning: Message) {
    let paragraphs: Vec<_> =
        dialogs.present_caption().iter().chain([&warning]).map(|it| untrack(|| text(it))).collect();
    crash::set_warning(&paragraphs.join("\n"));
}

fn step(Progress { stage, done, total }: Progress) -> WorkStep {
    let fraction = (total > 0).then(|| done as f64 / total as f64);
    WorkStep { label: stage.message(), fraction, can_be_cancelled: stage.can_be_cancelled() }
}
