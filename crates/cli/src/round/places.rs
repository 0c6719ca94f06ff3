//! Where a command reaches each module of a project.

use scenarist_link::{Carrier, Settings};
use scenarist_project::Project;
use scenarist_text::{Message, ids};

use crate::{
    arguments::{Bus, RoundOptions},
    project_file::ProjectFile,
    report,
};

/// A bus that the command line names is every module's, unless the user asks for their own network addresses too.
/// Otherwise a trial on an emulator would reach the building's Ethernet modules.
pub(super) fn placed(file: &ProjectFile, bus: &Bus, options: &RoundOptions) -> Project {
    if bus.model.is_some() || bus.registers.is_some() {
        report::misuse(&Message::of(ids::PROJECT_HAS_MODELS));
    }
    let mut project = file.readdressed(&bus.address);
    let is_http = bus.place.via().is_some_and(|via| via.carrier == Carrier::Http);
    if is_http && file.chosen().count() > 1 {
        report::misuse(&Message::of(ids::HTTP_IS_ONE_MODULE));
    }
    for module in &file.building.modules {
        let Some(own) = project.modules[&module.id].bus else { continue };
        let is_chosen = file.is_chosen(module.id);
        let place = match (own.via, bus.place.is_given()) {
            (Some(_), is_given) if options.with_network || !is_given => own,
            (_, true) if is_chosen || !is_http => Settings { via: bus.place.via(), ..own },
            _ if is_chosen => report::misuse(&Message::of(ids::BUS_IS_NEEDED)),
            // There is no adapter, so it is out of reach.
            _ => Settings { via: None, ..own },
        };
        project.change(module.id, |entry| entry.bus = Some(place));
    }
    project
}

/// For a command that has been given no project.
pub fn refuse_options(options: &RoundOptions, bus: &Bus) {
    let given = [("--with-network", options.with_network), ("--pause-master", options.pause_master)];
    if let Some((option, _)) = given.into_iter().find(|&(_, is_given)| is_given) {
        report::misuse(&Message::of(ids::OPTION_NEEDS_A_PROJECT).with("option", option));
    } else if !bus.place.is_given() {
        report::misuse(&Message::of(ids::BUS_IS_NEEDED));
    }
}
