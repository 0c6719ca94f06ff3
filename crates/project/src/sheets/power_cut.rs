//! What a power cut does to a building's modules, whatever their programs do then.

use scenarist_catalog::{
    Role, Runs, Storage,
    behaviour::{ClockMemory, Saving},
};
use scenarist_text::{Language, Message, ids};

use crate::{Building, BuiltModule};

/// They select the words in `sheet-cut`. Each topic has its worst case first.
const TOPICS: [&[&str]; 4] =
    [&["not-kept", "kept"], &["values-late", "values"], &["wiped"], &["clock-lost", "clock-stale"]];

/// An owner does not know which module works what, so each topic gets one line: the worst that any module does.
pub fn of_modules(building: &Building, language: Language) -> Vec<String> {
    let is_running = |it: &&BuiltModule| it.compiled().program.is_some() && !it.analysis.model().is_device();
    let effects: Vec<_> = building.modules.iter().filter(is_running).flat_map(effects_on).collect();
    let worst = TOPICS.iter().filter_map(|topic| topic.iter().find(|effect| effects.contains(effect)));
    worst.map(|&effect| Message::of(ids::SHEET_CUT).with("what", effect).text(language)).collect()
}

fn effects_on(module: &BuiltModule) -> Vec<&'static str> {
    let behaviour = module.analysis.model().behaviour;
    let mut effects = vec![if keeps_outputs(module) { "kept" } else { "not-kept" }];
    if !module.compiled().parameters.is_empty() {
        effects.push("values");
        effects.extend((behaviour.saving == Saving::OnCommand).then_some("values-late"));
        effects.extend(behaviour.cut_save_wipes.then_some("wiped"));
    }
    match behaviour.clock_memory {
        ClockMemory::LostWithPower if reads_clock(module) => effects.push("clock-lost"),
        ClockMemory::CopiedInParts if reads_clock(module) => effects.push("clock-stale"),
        _ => {}
    }
    effects
}

fn keeps_outputs(module: &BuiltModule) -> bool {
    let (model, house) = (module.analysis.model(), module.analysis.house());
    // The compiler lights such a dimmer's lamps again, but only the declared ones.
    let stays_dark = model.behaviour.dimming.is_some_and(|it| it.is_dark_without_master_level)
        && (house.terminals.is_empty() || house.uses_other_terminals);
    let mut outputs = [Role::Relay, Role::Level].into_iter().filter_map(|role| model.registers.first(role));
    !stays_dark
        && outputs.all(|it| model.registers.info(it).is_some_and(|info| info.storage == Storage::Kept))
}

fn reads_clock(module: &BuiltModule) -> bool {
    let Some(program) = &module.compiled().program else { return false };
    if !module.analysis.clocks_kept().is_empty() {
        return true;
    }
    let is_clock =
        |register| program.model.registers.locate(register).is_some_and(|at| at.role == Role::Clock);
    let is_schedule = |slot| {
        program.instruction(slot).is_some_and(|it| matches!(it.runs, Runs::Schedule | Runs::ScheduleBySecond))
    };
    program.inputs().any(|(_, register)| is_clock(register))
        || program.used().any(|(slot, _)| is_schedule(slot))
}
