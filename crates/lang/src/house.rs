//! What a program says is wired to its module, for a panel that shows the house.

use scenarist_catalog::{BlindDrive, Gauge, PressTimes, Register, ThingKind, TimeUnit, Travel, Unit, Wire};

use crate::{
    Analysis,
    semantics::{
        blocks,
        scope::{Meaning, Term},
        terminal::{Terminal, Wiring},
    },
    syntax::ast::{Expr, Filling, Item, StatementKind},
};

const BLIND_BLOCKS: [&str; 2] = ["window_blind", "one_button_blind"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct House {
    /// In the order of their lines.
    pub terminals: Vec<HouseTerminal>,
    pub blinds: Vec<HouseBlind>,
    /// The program also uses a terminal that it does not declare.
    pub uses_other_terminals: bool,
}

/// An `input` or an `output` line.
#[derive(Clone, Debug, PartialEq)]
pub struct HouseTerminal {
    pub name: String,
    /// Counted from 0, among the inputs or among the outputs.
    pub index: usize,
    pub kind: TerminalKind,
    /// The register that shows its value, which `gauge` reads.
    pub register: Register,
    pub gauge: Gauge,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TerminalKind {
    Relay,
    Channel,
    Button(PressTimes),
    Contact,
    Sensor,
    Meter,
}

/// A use of a blind from the library, a `thing blind` line, or both on the same outputs.
#[derive(Clone, Debug, PartialEq)]
pub struct HouseBlind {
    /// The words that the names of its two outputs share, if there are any.
    pub name: Option<String>,
    pub drive: BlindDrive,
    /// Its place among the program's things, if it is one.
    pub thing: Option<usize>,
}

impl TerminalKind {
    pub fn is_output(self) -> bool {
        matches!(self, Self::Relay | Self::Channel)
    }
}

impl House {
    pub fn terminal(&self, is_output: bool, index: usize) -> Option<&HouseTerminal> {
        self.terminals.iter().find(|it| (it.kind.is_output(), it.index) == (is_output, index))
    }

    pub fn drives(&self) -> Vec<BlindDrive> {
        self.blinds.iter().map(|blind| blind.drive).collect()
    }

    fn add_blind(&mut self, drive: BlindDrive, thing: Option<usize>) {
        if self.blinds.iter().any(|other| (other.drive.up, other.drive.down) == (drive.up, drive.down)) {
            return;
        }
        let outputs = self.terminal(true, drive.up).zip(self.terminal(true, drive.down));
        let name = outputs.and_then(|(up, down)| shared_words(&up.name, &down.name));
        self.blinds.push(HouseBlind { name, drive, thing });
    }
}

impl Analysis {
    pub fn house(&self) -> House {
        let mut house = House::default();
        for (symbol, terminal) in self.scope.terminals() {
            house.terminals.push(HouseTerminal {
                name: symbol.name.text.clone(),
                index: terminal.index,
                kind: kind_of(terminal),
                register: terminal.shown_in(),
                gauge: terminal.gauge(self.compiled.model),
            });
        }
        if house.terminals.is_empty() {
            return house;
        }
        for (index, thing) in self.compiled.things.iter().enumerate() {
            if let (ThingKind::Blind, [Some(up), Some(down), Some(travel)]) =
                (thing.kind, ["up", "down", "travel"].map(|name| thing.get(name)))
            {
                let travel = Travel::Milliseconds(travel as u64);
                house.add_blind(BlindDrive { up: up as usize, down: down as usize, travel }, Some(index));
            }
        }
        // Written out, so that a blind inside one of the program's own blocks counts too.
        for statement in blocks::expand(&self.items, &mut Vec::new()).iter().flat_map(Item::statements) {
            statement.visit(&mut |inner| {
                if let StatementKind::Use { block, fillings, .. } = &inner.kind
                    && BLIND_BLOCKS.contains(&block.text.as_str())
                    && let Some(drive) = self.blind_drive(fillings)
                {
                    house.add_blind(drive, None);
                }
            });
        }
        house.uses_other_terminals = self.uses_terminals_beyond(&house);
        house
    }

    fn blind_drive(&self, fillings: &[Filling]) -> Option<BlindDrive> {
        let given =
            |hole| fillings.iter().find(|it| it.hole == hole).map(|it| self.scope.followed(&it.value));
        let output =
            |hole| Wire::Output.index_of(self.compiled.model, self.scope.register(given(hole)?).ok()?);
        Some(BlindDrive { up: output("up")?, down: output("down")?, travel: self.travel(given("travel")?) })
    }

    fn travel(&self, given: &Expr) -> Travel {
        if let Ok(Term::Duration(milliseconds)) = self.scope.term(given) {
            Travel::Milliseconds(milliseconds)
        } else if let Some((_, symbol)) = self.scope.named(given)
            && let Meaning::Parameter(parameter) = symbol.meaning
            && let Some(Unit::Time(step_ms)) = parameter.unit
        {
            Travel::Parameter { register: parameter.register, step_ms, range: parameter.range }
        } else {
            Travel::Unknown
        }
    }

    fn uses_terminals_beyond(&self, house: &House) -> bool {
        let is_undeclared = |register: &Register| {
            [Wire::Output, Wire::Contact, Wire::Analogue].into_iter().any(|wire| {
                let index = wire.index_of(self.compiled.model, *register);
                index.is_some_and(|index| house.terminal(wire == Wire::Output, index).is_none())
            })
        };
        self.draft.used().any(|(slot, words)| {
            self.draft.instruction(slot).is_some_and(|it| it.registers(words).iter().any(is_undeclared))
        })
    }
}

fn kind_of(terminal: &Terminal) -> TerminalKind {
    let milliseconds = |ticks: i16| u64::from(ticks.unsigned_abs()) * TimeUnit::Tick.milliseconds();
    match terminal.wiring {
        Wiring::Relay => TerminalKind::Relay,
        Wiring::Channel => TerminalKind::Channel,
        // The gap has one tick more than the program gives.
        Wiring::Button(button) => TerminalKind::Button(PressTimes {
            long_ms: milliseconds(button.long),
            double_ms: milliseconds(button.gap - 1),
        }),
        Wiring::Contact => TerminalKind::Contact,
        Wiring::Analogue { .. } => TerminalKind::Sensor,
        Wiring::Pulses { .. } => TerminalKind::Meter,
    }
}

/// `hall_blind` of `hall_blind_up` and `hall_blind_down`.
fn shared_words(one: &str, other: &str) -> Option<String> {
    let is_shared = |word: &&str| !word.is_empty() && other.split('_').any(|it| it == *word);
    let shared: Vec<_> = one.split('_').filter(is_shared).collect();
    (!shared.is_empty()).then(|| shared.join("_"))
}
