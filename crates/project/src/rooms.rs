//! What a building's programs declare, sorted into its rooms.

use scenarist_catalog::{Model, Register, Wire};
use scenarist_lang::{Analysis, HouseTerminal, OwnerValue};

use crate::ModuleEntry;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FloorPlan {
    /// In the order in which their first terminals are declared.
    pub rooms: Vec<Room>,
    /// What has no room, for each module in turn.
    pub roomless: Vec<Fixtures>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Room {
    pub name: String,
    /// One for each module that has anything here.
    pub fixtures: Vec<Fixtures>,
}

/// Some of what one module's program declares.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fixtures {
    /// Its place among the modules that the plan was made of.
    pub module: usize,
    pub terminals: Vec<HouseTerminal>,
    /// Their places in [`scenarist_lang::House::blinds`].
    pub blinds: Vec<usize>,
    pub parameters: Vec<OwnerValue>,
}

impl Fixtures {
    pub fn all_of(module: usize, analysis: &Analysis) -> Self {
        let (house, parameters) = (analysis.house(), analysis.compiled.parameters.clone());
        Self { module, blinds: (0..house.blinds.len()).collect(), terminals: house.terminals, parameters }
    }

    pub fn is_empty(&self) -> bool {
        self.terminals.is_empty() && self.blinds.is_empty() && self.parameters.is_empty()
    }
}

impl FloorPlan {
    /// A blind is where its outputs are. So is a parameter, if all the outputs that it is used with share a room.
    pub fn of(modules: &[(&ModuleEntry, &Analysis)]) -> Self {
        let mut plan = Self::default();
        for (module, (entry, analysis)) in modules.iter().enumerate() {
            plan.roomless.push(Fixtures { module, ..Fixtures::default() });
            let (house, model) = (analysis.house(), analysis.compiled.model);
            let room_of_output = |index| entry.room_of(model, house.terminal(true, index)?);
            for terminal in &house.terminals {
                plan.place(module, entry.room_of(model, terminal)).terminals.push(terminal.clone());
            }
            for (index, blind) in house.blinds.iter().enumerate() {
                let room = room_of_output(blind.drive.up).or_else(|| room_of_output(blind.drive.down));
                plan.place(module, room).blinds.push(index);
            }
            for parameter in &analysis.compiled.parameters {
                let beside = analysis.names_beside(&parameter.name);
                let outputs = house.terminals.iter().filter(|it| it.kind.is_output());
                let mut rooms = outputs
                    .filter(|it| beside.contains(&it.name.as_str()))
                    .map(|it| entry.room_of(model, it));
                let first = rooms.next().flatten();
                let room = first.filter(|first| rooms.all(|it| it.is_some_and(|it| is_same_room(it, first))));
                plan.place(module, room).parameters.push(parameter.clone());
            }
        }
        plan
    }

    fn place(&mut self, module: usize, room: Option<&str>) -> &mut Fixtures {
        let Some(name) = room else { return &mut self.roomless[module] };
        let index = self.rooms.iter().position(|it| is_same_room(&it.name, name)).unwrap_or_else(|| {
            self.rooms.push(Room { name: name.to_owned(), fixtures: Vec::new() });
            self.rooms.len() - 1
        });
        let fixtures = &mut self.rooms[index].fixtures;
        if fixtures.last().is_none_or(|last| last.module != module) {
            fixtures.push(Fixtures { module, ..Fixtures::default() });
        }
        let last = fixtures.len() - 1;
        &mut fixtures[last]
    }
}

pub fn is_same_room(one: &str, other: &str) -> bool {
    one.trim().to_lowercase() == other.trim().to_lowercase()
}

impl ModuleEntry {
    pub fn room_of(&self, model: &Model, terminal: &HouseTerminal) -> Option<&str> {
        let own = self.rooms.iter().filter(|(register, _)| stands_for(**register, model, terminal));
        own.map(|(_, room)| room.trim()).find(|room| !room.is_empty())
    }

    /// A terminal that keeps its name and moves to another relay or input takes its room along.
    pub(crate) fn move_rooms(&mut self, before: &Analysis, after: &Analysis) {
        let (model, old) = (after.compiled.model, before.house().terminals);
        let moves = after.house().terminals.into_iter().filter_map(|new| {
            let old = old
                .iter()
                .find(|it| it.name == new.name && (it.index, wires(it)) != (new.index, wires(&new)))?;
            Some((old, new, self.room_of(before.compiled.model, old).unwrap_or_default().to_owned()))
        });
        let moves: Vec<_> = moves.collect();
        // All leave before any arrives, since two may change places.
        moves.iter().for_each(|(old, ..)| self.put_in_room(before.compiled.model, old, ""));
        moves.iter().for_each(|(_, new, room)| self.put_in_room(model, new, room));
    }

    /// An empty name takes the terminal out of its room.
    pub fn put_in_room(&mut self, model: &Model, terminal: &HouseTerminal, room: &str) {
        self.rooms.retain(|&register, _| !stands_for(register, model, terminal));
        let usual =
            wires(terminal).iter().find_map(|wire| wire.registers(model).get(terminal.index).copied());
        if let Some(register) = usual.filter(|_| !room.trim().is_empty()) {
            self.rooms.insert(register, room.trim().to_owned());
        }
    }
}

fn wires(terminal: &HouseTerminal) -> &'static [Wire] {
    if terminal.kind.is_output() { &[Wire::Output] } else { &[Wire::Contact, Wire::Analogue] }
}

fn stands_for(register: Register, model: &Model, terminal: &HouseTerminal) -> bool {
    wires(terminal).iter().any(|wire| wire.index_of(model, register) == Some(terminal.index))
}
