//! The modules on the bench, in terms of their programs. A `module` is a place on the bench.

use std::sync::Arc;

use leptos::prelude::*;
use scenarist_catalog::{Gauge, Register, Role};
use scenarist_lang::{Analysis, House, module_word};
use scenarist_project::Id;
use scenarist_text::{Explain, Message, ids};

use super::Simulator;
use crate::ui::{subscriptions::short_lived_memo, words::language};

#[derive(Clone, PartialEq)]
pub struct SimulatedModule {
    /// `None` for a program that is not one of several in a project.
    pub id: Option<Id>,
    pub name: String,
    /// Its last text without errors.
    pub analysis: Arc<Analysis>,
    pub house: Arc<House>,
}

/// How much of a project the panel shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    ByRoom,
    ByModule,
    OpenModule,
}

impl SimulatedModule {
    pub(super) fn new(id: Option<Id>, name: String, analysis: Arc<Analysis>) -> Self {
        Self { id, name, house: Arc::new(analysis.house()), analysis }
    }
}

impl Simulator {
    /// It runs all of a project's modules.
    pub fn is_whole(self) -> bool {
        self.house_run.read().is_some()
    }

    pub fn reach(self) -> Reach {
        if !self.is_whole() {
            return Reach::OpenModule;
        }
        let has_rooms = || self.document.store.project.read().modules.values().any(|it| !it.rooms.is_empty());
        self.chosen_reach.get().unwrap_or_else(|| if has_rooms() { Reach::ByRoom } else { Reach::OpenModule })
    }

    /// `None` for a peer.
    pub fn module(self, module: usize) -> Option<SimulatedModule> {
        self.modules.read().get(module).cloned()
    }

    /// An id outlasts a module's place on the bench.
    pub fn id_of(self, module: usize) -> Option<Id> {
        self.modules.read().get(module)?.id
    }

    pub fn module_with(self, id: Option<Id>) -> Option<usize> {
        self.modules.read().iter().position(|module| module.id == id)
    }

    pub fn module_name(self, module: usize) -> String {
        let peer = || Some(self.house_run.read().as_ref()?.members.get(module)?.name.clone());
        self.module(module).map(|it| it.name).or_else(peer).unwrap_or_default()
    }

    /// Opens a module of the project, and shows a line of it.
    pub fn open_at(self, module: usize, line: Option<usize>) {
        if let Some(id) = untrack(|| self.id_of(module)) {
            self.document.open_module(id);
            self.document.wanted_line.set(line);
        }
    }

    /// Of the open program, and only while the text is what runs: the lines of an older version may have moved.
    pub fn line_of(self, slot: usize) -> Option<usize> {
        self.document.compiled.with(|compiled| compiled.program.as_ref().and(compiled.line_of(slot)))
    }

    pub fn line_in(self, module: usize, slot: usize) -> Option<usize> {
        match self.focus.get() == Some(module) {
            true => self.line_of(slot),
            false => self.module(module)?.analysis.compiled.line_of(slot),
        }
    }

    /// `lamp (Co1)`, or just the register, in the open program.
    pub fn label(self, register: Register) -> String {
        labelled(self.source.read().name_of(register), register)
    }

    /// The same in any module, and `Lights.lamp (Co1)` where there are several.
    pub fn label_in(self, module: usize, register: Register) -> String {
        let Some(own) = self.module(module) else { return register.to_string() };
        let label = labelled(own.analysis.compiled.name_of(register), register);
        if self.is_whole() { format!("{}.{label}", module_word(&own.name)) } else { label }
    }

    /// The same for an output's coil. A dimmer channel may have its name on its level instead.
    pub fn output_label(self, module: usize, coil: Register) -> String {
        let named_level = self.module(module).and_then(|own| {
            let source = &own.analysis.compiled;
            let channel = source.model.registers.locate(coil).filter(|at| at.role == Role::Channel)?;
            let level = source.model.registers.nth(Role::Level, channel.index.into())?;
            (source.name_of(coil).is_none() && source.name_of(level).is_some()).then_some(level)
        });
        self.label_in(module, named_level.unwrap_or(coil))
    }

    /// A register that the user typed: the open program's, or another module's as `Lights.hall`.
    pub fn find(self, text: &str) -> Result<(Option<Id>, Register), Message> {
        let open = self.document.analysis.get();
        if let Some((word, name)) = text.trim().split_once('.').filter(|_| self.is_whole()) {
            match self.modules.read().iter().find(|it| module_word(&it.name) == word) {
                Some(module) => {
                    return Ok((module.id, module.analysis.register(name).map_err(|why| why.message())?));
                }
                None if open.register(word).is_err() => {
                    return Err(Message::of(ids::HOUSE_NO_SUCH_MODULE).with("name", word));
                }
                None => {}
            }
        }
        Ok((self.open_id(), open.register(text).map_err(|why| why.message())?))
    }

    /// The id that the open program has on the bench, or will have once its errors are mended.
    pub fn open_id(self) -> Option<Id> {
        self.document.module.get().filter(|_| self.is_whole() || self.is_alone())
    }

    /// A word in the unit that the program gives it.
    pub fn show(self, module: usize, register: Register, word: i16) -> String {
        self.module(module)
            .map_or_else(|| word.to_string(), |it| it.analysis.compiled.show(register, word, language()))
    }

    /// How a module's program reads a register.
    pub fn gauge(self, module: usize, register: Register) -> Memo<Option<Gauge>> {
        short_lived_memo(move || self.module(module)?.analysis.compiled.gauges.get(&register).cloned())
    }

    /// A peer's registers have no names.
    pub fn name_of(self, module: usize, registers: Vec<Register>) -> Memo<Option<String>> {
        short_lived_memo(move || self.module(module)?.analysis.compiled.name_among(&registers))
    }
}

fn labelled(name: Option<&str>, register: Register) -> String {
    name.map_or_else(|| register.to_string(), |name| format!("{name} ({register})"))
}
