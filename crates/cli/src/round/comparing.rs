//! Holding the modules against a file.

use scenarist_link::Settings;

use super::{Tour, is_in_order, verdict};
use crate::{arguments::Compare, input::Input, project_file::ProjectFile, report::Outcome, source::programs};

pub async fn compare(options: &Compare) -> Outcome {
    let input = Input::of(&options.subject)?;
    let is_sound = programs(&input.sources()).is_ok();
    let file = match input {
        Input::Program(source) => {
            verdict(is_sound)?;
            ProjectFile::around(&options.subject.file, &source, Some(Settings::default()))
        }
        Input::Project(file) => file,
    };
    let shows_changes = options.changes || file.only.is_some();
    let mut tour = Tour::start(&file, &options.bus, &options.round)?;
    let check = async |tour: &mut Tour| {
        Ok(tour
            .check_all(shows_changes)
            .await?
            .values()
            .all(|it| !it.is_swapped && is_in_order(&it.standing)))
    };
    let is_same = tour.with_masters_paused(options.round.pause_master, check).await?;
    tour.suggest_pausing(&options.round);
    verdict(is_sound && is_same)
}
