//! What a file, or a model alone, puts on the virtual bus.

use scenarist_catalog::{Model, Program, Register, Role, Thing};
use scenarist_lang::Compiled;
use scenarist_link::{BAUD_RATES, Format, LinkError, Settings};
use scenarist_project::BuiltModule;
use scenarist_sim::Machine;
use scenarist_text::{Message, ids};

use crate::{
    arguments::Emulate,
    input::Input,
    project_file::ProjectFile,
    report::{self, Failed, Outcome},
    source::{Source, programs},
};

pub struct Emulated {
    /// Its name in a project.
    pub name: Option<String>,
    pub machine: Machine,
    pub things: Vec<Thing>,
    pub names: Vec<(String, Register)>,
}

/// There is at least one. The first is the one that HTTP and MQTT reach.
pub fn of(options: &Emulate) -> Outcome<Vec<Emulated>> {
    let input =
        options.file.as_deref().map(|file| Input::open(file, options.module.as_deref())).transpose()?;
    let unit = options.unit.unwrap_or(Settings::default().unit);
    match input {
        Some(Input::Project(file)) => of_project(&file, options),
        Some(Input::Program(source)) => of_program(&source, unit, options),
        None => Ok(vec![Emulated::bare(Machine::factory(options.model.ok_or(Failed)?).at_unit(unit))]),
    }
}

fn of_program(source: &Source, unit: u8, options: &Emulate) -> Outcome<Vec<Emulated>> {
    let (program, compiled) = (source.program()?, source.compiled());
    require_model(&program, options.model)?;
    let mut modules = vec![Emulated::new(&program, compiled, unit, options.empty)];
    for peer in &compiled.peers {
        let program = compiled.peer_programs.iter().find(|(unit, _)| *unit == peer.unit && !options.empty);
        let machine =
            program.map_or_else(|| Machine::factory(peer.model), |(_, program)| Machine::new(program));
        modules.push(Emulated::bare(machine.at_unit(peer.unit)));
    }
    Ok(modules)
}

fn of_project(file: &ProjectFile, options: &Emulate) -> Outcome<Vec<Emulated>> {
    file.require_modules()?;
    if file.only.is_none() && options.unit.is_some() {
        report::misuse(&Message::of(ids::PROJECT_HAS_ADDRESSES));
    } else if file.only.is_none() && options.model.is_some() {
        report::misuse(&Message::of(ids::PROJECT_HAS_MODELS));
    }
    let sources: Vec<_> = file.chosen().map(|module| file.source(module)).collect();
    let mut modules = Vec::new();
    for (module, program) in file.chosen().zip(programs(&sources)?) {
        require_model(&program, options.model)?;
        let unit = options.unit.unwrap_or(module.unit);
        let emulated = Emulated::new(&program, module.compiled(), unit, options.empty);
        let machine = with_port_of(emulated.machine, module);
        modules.push(Emulated { name: Some(module.name().to_owned()), machine, ..emulated });
    }
    if let Some(ethernet) = modules.iter().position(|module| module.machine.model().has_ethernet()) {
        modules[..=ethernet].rotate_right(1);
    }
    Ok(modules)
}

fn require_model(program: &Program, model: Option<&'static Model>) -> Outcome {
    match model.filter(|&model| model != program.model) {
        Some(model) => {
            Err(report::explain(LinkError::OtherModel { program: &program.model.id, module: &model.id }))
        }
        None => Ok(()),
    }
}

/// With the factory's baud rate stored, it would seem to be on its way to another address than the project's.
fn with_port_of(machine: Machine, module: &BuiltModule) -> Machine {
    let stored = || {
        let (bus, register) = (module.entry.bus?, machine.model().registers.first(Role::PortSettings)?);
        let format = Format::ALL.iter().position(|&format| format == bus.format)?;
        let baud = BAUD_RATES.iter().position(|&baud| baud == bus.baud)?;
        Some((register, i16::from_be_bytes([format as u8, baud as u8])))
    };
    match stored() {
        Some(setting) => machine.with_settings(&[setting].into()),
        None => machine,
    }
}

impl Emulated {
    /// An empty module has its sensors and things too, since those are wired to it.
    fn new(program: &Program, compiled: &Compiled, unit: u8, is_empty: bool) -> Self {
        let machine = if is_empty {
            Machine::factory(program.model)
        } else {
            Machine::new(program).with_settings(&compiled.settings)
        };
        let machine = machine.at_unit(unit).with_sensors(&compiled.gauges);
        Self { name: None, machine, things: compiled.things.clone(), names: compiled.names.clone() }
    }

    fn bare(machine: Machine) -> Self {
        Self { name: None, machine, things: Vec::new(), names: Vec::new() }
    }
}
