//! What compiling gives.

use std::collections::BTreeMap;

use scenarist_catalog::{
    Contents, Gauge, Model, ModelRef, Program, Reading, Register, Thing, Wait,
    behaviour::Saving,
    script::{Invariant, Peer, Test},
};
use scenarist_text::{Language, Message, ids, shown_name};

use crate::{
    Diagnostic, Span,
    codegen::{
        layout::{Origin, Unit},
        pass::Pass,
    },
    lint::Held,
    semantics::{
        encode::Context,
        places::Places,
        remote::BusUse,
        scope::{OwnerValue, Scope},
        slot::Label,
    },
    syntax::ast::Item,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Compiled {
    /// The model that the source names, or the fallback. In a draft it lacks a device's register list.
    pub model: &'static Model,
    /// Absent if the source has errors, so that a broken program cannot be run or uploaded.
    pub program: Option<Program>,
    /// What its `setting` lines ask of the module.
    pub settings: BTreeMap<Register, i16>,
    /// The source line of each slot that has one.
    pub slot_lines: Vec<Option<usize>>,
    /// Its longest pass, if it has a program.
    pub pass: Option<Pass>,
    pub peers: Vec<Peer>,
    /// By unit, for the peers that run one.
    pub peer_programs: Vec<(u8, Program)>,
    pub things: Vec<Thing>,
    pub invariants: Vec<Invariant>,
    /// The behaviours in which its `behaviour` lines depart from the catalog.
    pub adopted: Vec<(&'static str, &'static str)>,
    pub tests: Vec<Test>,
    /// The names given to registers.
    pub names: Vec<(String, Register)>,
    /// How to read the named registers that have units.
    pub gauges: BTreeMap<Register, Gauge>,
    pub parameters: Vec<OwnerValue>,
    /// What it asks of the modules that it names.
    pub bus: Option<BusUse>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compiled {
    pub fn line_of(&self, slot: usize) -> Option<usize> {
        *self.slot_lines.get(slot)?
    }

    pub fn name_of(&self, register: Register) -> Option<&str> {
        self.names.iter().find(|(_, named)| *named == register).map(|(name, _)| name.as_str())
    }

    /// A word in its register's unit, if that has one.
    pub fn show(&self, register: Register, word: i16, language: Language) -> String {
        self.gauges.get(&register).map_or_else(|| word.to_string(), |gauge| gauge.show(word, language))
    }

    /// The names that stand for the very words in their registers, which those of most inputs do not.
    pub fn names_of_words(&self) -> Vec<(String, Register)> {
        let is_its_word = |(_, register): &&(String, Register)| {
            self.gauges.get(register).is_none_or(|it| it.reading == Reading::Word)
        };
        self.names.iter().filter(is_its_word).cloned().collect()
    }

    pub fn parameter_at(&self, register: Register) -> Option<&OwnerValue> {
        self.parameters.iter().find(|parameter| parameter.register == register)
    }

    /// Says which parameters will not have the value in the text, given the words that an upload leaves in a module.
    pub fn kept_parameters(&self, uploaded: &Program) -> Vec<Message> {
        let notes =
            self.parameters.iter().filter_map(|OwnerValue { name, register, unit, initial, .. }| {
                let kept = uploaded.stored_value(*register).filter(|kept| kept != initial)?;
                let note = Message::of(ids::PARAMETER_IS_KEPT).with("name", shown_name(name));
                Some(note.with("kept", unit.literal(kept)).with("initial", unit.literal(*initial)))
            });
        notes.collect()
    }

    /// What the readings of its sensors rest on, if it has any.
    pub fn circuit_note(&self) -> Option<Message> {
        let has_sensor = self.gauges.values().any(|gauge| matches!(gauge.reading, Reading::Curve(_)));
        let circuit = self.model.input_circuit.filter(|_| has_sensor)?;
        let note =
            Message::of(ids::CIRCUIT_IS_ASSUMED).with("kilohms", (circuit.pull_up_ohms / 1000.0).to_string());
        Some(note.with("supply", circuit.supply_volts.to_string()).with("top", circuit.top_volts.to_string()))
    }

    /// What a master does on the bus, and what that rests on.
    pub fn bus_note(&self) -> Option<Message> {
        let BusUse { modules, reads, round_ms, .. } = self.bus.as_ref()?;
        Some(
            Message::of(ids::IS_THE_MASTER)
                .with("modules", modules.join(", "))
                .with("reads", *reads)
                .with("milliseconds", *round_ms),
        )
    }

    /// What it does to the flash when the owner changes a parameter.
    pub fn cost_of_a_change(&self) -> Message {
        let saving = if self.model.behaviour.saving == Saving::Automatic { "at-once" } else { "each-minute" };
        Message::of(ids::COST_OF_A_CHANGE).with("saving", saving)
    }

    /// A terminal has several registers, and goes by the first of them that has a name.
    pub fn name_among(&self, registers: &[Register]) -> Option<String> {
        registers.iter().find_map(|&register| self.name_of(register)).map(str::to_owned)
    }

    /// With a device's register list, unless this is a draft with errors.
    pub fn model_ref(&self) -> ModelRef {
        self.program.as_ref().map_or(self.model.into(), Program::model_ref)
    }

    /// What an upload writes.
    pub fn contents(&self) -> Option<Contents> {
        Some(Contents { program: self.program.clone()?.kept(), settings: self.settings.clone() })
    }
}

/// A source and all that compiling found out about it. The editor's services answer from this.
pub struct Analysis {
    pub compiled: Compiled,
    pub(crate) model: ModelRef,
    pub(crate) source: String,
    pub(crate) items: Vec<Item>,
    pub(crate) is_well_formed: bool,
    pub(crate) held: Held,
    pub(crate) is_house: bool,
    /// Anywhere, and whether or not the project has such modules.
    pub(crate) names_modules: bool,
    pub(crate) scope: Scope,
    /// The slots that had no error.
    pub(crate) draft: Program,
    pub(crate) origins: Vec<Option<Origin>>,
    pub(crate) labels: BTreeMap<Label, usize>,
    pub(crate) units: Vec<Unit>,
    pub(crate) places: Places,
    /// The slots that the source refers to by number.
    pub(crate) numbered: Vec<usize>,
    /// The wait at power-on that the compiler could not add by itself.
    pub(crate) wanted_wait: Option<Wait>,
}

impl PartialEq for Analysis {
    fn eq(&self, other: &Self) -> bool {
        let theirs = &other.scope.neighbours;
        self.source == other.source && self.scope.neighbours.are(&theirs.modules(), theirs.own)
    }
}

impl Analysis {
    pub fn source(&self) -> &str {
        &self.source
    }

    /// With a device's register list, also in a draft.
    pub fn model(&self) -> &ModelRef {
        &self.model
    }

    /// Empty if the source has errors.
    pub fn held(&self) -> &Held {
        &self.held
    }

    /// Those that nothing but the program should write.
    pub fn held_registers(&self) -> Vec<Register> {
        [&self.held.driven[..], &self.held.motors].concat()
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context {
            model: self.compiled.model,
            registers: &self.model.registers,
            scope: &self.scope,
            source: &self.source,
        }
    }

    /// Without what the compiler puts before them, which differs from model to model.
    pub(crate) fn statement_units(&self) -> impl Iterator<Item = &Unit> {
        self.units.iter().filter(|unit| unit.item.is_some())
    }

    /// The compiler has put it before the statements, for the terminals, the parameters or the clock.
    pub(crate) fn is_prepared(&self, slot: usize) -> bool {
        self.units.iter().any(|unit| unit.item.is_none() && unit.slots.contains(&slot))
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        self.source.get(span.range()).unwrap_or_default()
    }
}
