//! Uploading a project: a summary, one question, and then each module in turn.

use std::collections::BTreeMap;

use scenarist_link::LinkError;
use scenarist_project::{BuiltModule, Finding, Id, ModuleStatus, Project};
use scenarist_text::{Explain, Message, ids};

use super::{Tour, is_in_order, status, verdict};
use crate::{
    arguments::Upload,
    bus::progress_bar,
    output::Output,
    project_file::ProjectFile,
    report::{self, Failed, Outcome},
    source::programs,
    upload::ask,
};

/// A module to upload to, and how it was found.
type Due<'a> = (&'a BuiltModule, &'a Finding);

pub async fn upload(file: &ProjectFile, options: &Upload) -> Outcome {
    programs(&file.all_sources()).map_err(|Failed| report::fail(&Message::of(ids::BUS_HAS_ERRORS)))?;
    let mut tour = Tour::start(file, &options.bus, &options.round)?;
    let check = async |tour: &mut Tour<'_>| tour.check_all(options.changes || file.only.is_some()).await;
    let findings = tour.with_masters_paused(options.round.pause_master, check).await?;
    tour.suggest_pausing(&options.round);

    let (mut due, mut is_whole, mut project) = (Vec::new(), true, file.project.clone());
    for id in file.building.upload_order() {
        let Some((module, finding)) = file.building.get(id).zip(findings.get(&id)) else { continue };
        if finding.is_swapped && !options.accept_swapped {
            report::say_of(module.name(), &Message::of(ids::BUS_SWAP_LEFT_ALONE));
            is_whole = false;
        } else if finding.plan.is_some() {
            due.push((module, finding));
        } else if is_in_order(&finding.standing) || finding.standing == ModuleStatus::MasterIsPaused {
            note_swap(&mut project, module, finding);
        } else {
            is_whole = false;
        }
    }
    let installed = if due.is_empty() {
        report::say(&Message::of(ids::NOTHING_TO_UPLOAD));
        // An earlier upload may have been cut off just before it switched its master on again.
        let masters =
            file.chosen().filter(|module| findings[&module.id].standing == ModuleStatus::MasterIsPaused);
        tour.resume(&masters.map(|module| module.id).collect::<Vec<_>>()).await
    } else {
        warn_of_partners(&mut tour, &due, &findings).await?;
        get_consent(&tour, &due, options)?;
        let install = async |tour: &mut Tour<'_>| install_all(tour, &due, &mut project).await;
        tour.with_masters_paused(true, install).await
    };
    file.save(&project).and(installed).and(verdict(is_whole))
}

/// A master has the addresses of what it names in its own program, so the two have to be of one version.
async fn warn_of_partners(tour: &mut Tour<'_>, due: &[Due<'_>], findings: &BTreeMap<Id, Finding>) -> Outcome {
    let building = &tour.file.building;
    let names = |master: Id, named: Id| building.masters_of(named).iter().any(|it| it.id == master);
    for other in building.modules.iter().filter(|other| due.iter().all(|(module, _)| module.id != other.id)) {
        let partner = due.iter().find(|(module, _)| names(module.id, other.id) || names(other.id, module.id));
        let Some((module, _)) = partner else { continue };
        let finding = match findings.get(&other.id) {
            Some(finding) => finding.clone(),
            None => {
                let found = tour.round.check(&tour.project, other.id, &mut progress_bar()).await;
                found.map_err(|error| tour.stopped(other, &error))?
            }
        };
        if !is_in_order(&finding.standing) {
            let warning = Message::of(ids::BUS_PARTNER_IS_LEFT_OUT).with("other", other.name());
            report::say_of(module.name(), &warning.with("status", status(&finding.standing)));
        }
    }
    Ok(())
}

fn get_consent(tour: &Tour, due: &[Due], options: &Upload) -> Outcome {
    if due.iter().any(|(_, finding)| finding.is_swapped) {
        // Its serial number will have to be noted.
        Output::in_place(&tour.file.path)?;
    }
    for &(module, finding) in due {
        let mut notes = cautions(module, finding);
        if let Some(plan) = finding.plan.as_ref().filter(|_| options.changes || tour.file.only.is_some()) {
            notes.extend(
                plan.notices().iter().map(Explain::message).filter(|it| !finding.cautions().contains(it)),
            );
            notes.extend(module.compiled().bus_note());
        }
        notes.iter().for_each(|note| report::say_of(module.name(), note));
    }
    if due.iter().any(|(module, _)| !module.analysis.pins().is_empty()) {
        report::say(&Message::of(ids::PARAMETERS_ARE_UNPINNED));
    }
    let names: Vec<_> = due.iter().map(|(module, _)| module.name()).collect();
    let question = Message::of(ids::CONFIRM_UPLOAD_ALL).with("names", names.join(", "));
    if options.consent.yes || ask(&question, &tour.round.cancel) {
        Ok(())
    } else {
        Err(report::explain(LinkError::Cancelled))
    }
}

/// A module that has fallen silent is passed over. A failure that has left a module changed stops the rest.
async fn install_all(tour: &mut Tour<'_>, due: &[Due<'_>], project: &mut Project) -> Outcome {
    let mut uploaded = 0;
    for (index, &(module, agreed)) in due.iter().enumerate() {
        let installed = tour.round.install(&tour.project, module.id, agreed, &mut progress_bar()).await;
        // A line that cannot be printed must not leave the building half uploaded.
        match installed {
            Ok(finding) if finding.is_settled() => {
                uploaded += 1;
                note_swap(project, module, agreed);
                let _ = tour.tell(module.id, Some(Message::of(ids::BUS_UPLOADED)), None);
            }
            Ok(finding) => {
                drop(tour.tell(module.id, Some(Message::of(ids::BUS_NOT_UPLOADED)), Some(&finding)))
            }
            Err(error) => {
                let state = if error.is_harmless() {
                    Message::of(ids::BUS_NOT_UPLOADED)
                } else {
                    Message::of(ids::BUS_UPLOAD_FAILED)
                };
                let _ = tour.tell(module.id, Some(state), None);
                for (rest, _) in &due[index + 1..] {
                    let _ = tour.tell(rest.id, Some(Message::of(ids::BUS_NOT_UPLOADED)), None);
                }
                report::say(&Message::of(ids::ROUND_STOPPED).with("name", module.name()));
                error.messages().iter().for_each(report::say);
                break;
            }
        }
    }
    report::say(&Message::of(ids::ROUND_UPLOADED).with("count", uploaded));
    if (1..due.len()).contains(&uploaded) && tour.file.building.modules.iter().any(BuiltModule::is_master) {
        report::say(&Message::of(ids::BUS_PARTLY_UPLOADED));
    }
    verdict(uploaded == due.len())
}

/// What deserves a second thought before the user agrees.
fn cautions(module: &BuiltModule, finding: &Finding) -> Vec<Message> {
    let page_wording = Message::of(ids::CHANGES_KEPT_SETTINGS);
    let mut cautions = finding.cautions();
    cautions.retain(|caution| *caution != page_wording);
    if let Some(plan) = &finding.plan {
        // A first upload sets its terminals up, and undoes nobody's work.
        if finding.changes_settings() && plan.before.program.used().next().is_some() {
            cautions.push(Message::of(ids::BUS_SETTINGS_CHANGE));
        }
        cautions.extend(module.compiled().kept_parameters(&plan.target.program));
    }
    cautions
}

fn note_swap(project: &mut Project, module: &BuiltModule, finding: &Finding) {
    if finding.is_swapped {
        project.change(module.id, |entry| entry.serial.clone_from(&finding.serial));
    }
}
