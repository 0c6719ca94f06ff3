//! A value of another module, and what the program asks of other modules.

use scenarist_catalog::{Curve, Model, Register, Role, SLOT_STRIDE, Space, Unit};

use super::tree::Value;
use crate::Span;

/// What `Lights.hall` stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct Remote {
    /// Its place among the neighbours.
    pub module: usize,
    /// As that module has it.
    pub name: String,
    pub unit: Option<Unit>,
    /// In that module.
    pub register: Register,
    /// The address at which the bus can write it, if any.
    pub written_at: Option<Register>,
    /// Each change wears that module's flash.
    pub is_stored: bool,
    pub shape: Shape,
    pub answer: Answer,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Word,
    /// A dimmer's, which is never below 0.
    Level,
    /// A contact that reads 0 while it is closed.
    Inverted,
    Parameter {
        range: [i16; 2],
    },
    /// Its value is worked out from two answers: the reading, and what the module's K, N and B make of it.
    Sensor {
        curve: Curve,
        scaled: Register,
        answers: [Answer; 2],
    },
    /// `Lights.ok`
    Presence,
}

/// Two variables in a row: the last word that came, and whether the last request was answered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answer(pub Register);

impl Answer {
    pub const VARIABLES: u16 = 2;

    pub fn word(self) -> Register {
        self.0
    }

    pub fn ok(self) -> Register {
        self.0.plus(1)
    }
}

impl Remote {
    /// Its `.ok`. While master mode is switched off, the last answer only grows older.
    pub fn is_answered(&self, master: &Model) -> Value {
        let is_master = master.registers.first(Role::BusMaster).map_or(Value::Constant(0), Value::Register);
        Value::Register(self.answer.ok()).and(is_master)
    }

    /// The registers to read, in order, and where each answer goes.
    pub fn polls(&self) -> Vec<(Register, Answer)> {
        match self.shape {
            Shape::Sensor { scaled, answers, .. } => vec![(self.register, answers[0]), (scaled, answers[1])],
            _ => vec![(self.register, self.answer)],
        }
    }
}

/// A module whose clock the program keeps in step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeptClock {
    pub module: usize,
    pub span: Span,
}

/// A value that the program writes to another module.
#[derive(Clone, Debug)]
pub struct Sent {
    pub remote: Remote,
    /// It holds the word that waits for its turn on the bus.
    pub cell: Register,
    /// It holds what a line outside any event has asked for, which is sent only if the module has something else.
    pub wish: Option<Register>,
    /// Such a line writes it, and so undoes what anything else does.
    pub is_kept: bool,
}

/// A cell holds its word with this bit turned over, so that 0 can mean that nothing waits.
pub const WAITING_BIT: i16 = i16::MIN;

/// The requests are rows of tables in slots. A slot's first two words are its opcode and a mark.
pub const ROWS_IN_A_SLOT: usize = 11;
pub const MOST_REQUESTS: usize = 3 * ROWS_IN_A_SLOT;

/// How far a row's cell is from the first one's. Cells have the gaps that the tables have, so one index serves both.
pub fn row_offset(row: usize) -> u16 {
    (row / ROWS_IN_A_SLOT * SLOT_STRIDE + row % ROWS_IN_A_SLOT) as u16
}

/// What a master asks of the other modules.
#[derive(Clone, Debug, PartialEq)]
pub struct BusUse {
    /// By name, in the project's order.
    pub modules: Vec<String>,
    /// How many values it reads in each round.
    pub reads: usize,
    /// How long those and every write take, if all modules answer.
    pub round_ms: u32,
    /// The values that it keeps setting, each with its module's name.
    pub kept: Vec<(String, Register)>,
}

/// The Modbus function that writes one such register.
pub fn write_function(register: Register) -> Option<i16> {
    match register.space {
        Space::Coil => Some(5),
        Space::Holding => Some(6),
        _ => None,
    }
}
