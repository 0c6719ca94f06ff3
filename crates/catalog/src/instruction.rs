use std::collections::BTreeMap;

use scenarist_text::Message;
use serde::{Deserialize, Deserializer, de::Error};

use crate::{Field, Words};

/// One opcode of one model: its layout, its spellings and what the simulator runs for it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instruction {
    /// Its key in `data/instructions`. Models that share a key share the layout.
    pub id: String,
    pub opcode: i16,
    /// What the manuals call it.
    pub name: String,
    pub runs: Runs,
    #[serde(default)]
    pub fields: BTreeMap<String, Field>,
    /// The first form that fits is the one that decoding prints.
    pub forms: Vec<Form>,
    /// The operation for codes that no form has.
    pub otherwise: Option<Operation>,
    pub example: String,
}

/// A one-line spelling.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Form {
    /// A statement in which the names of fields stand for their values.
    pub text: String,
    /// Words that this spelling implies, such as an operation code.
    #[serde(default, deserialize_with = "numbered_words")]
    pub fixed: Vec<(usize, i16)>,
    pub computes: Option<Operation>,
    /// A shorthand that is accepted but never printed.
    #[serde(default)]
    pub alias: bool,
}

impl Instruction {
    pub fn description(&self) -> Message {
        Message::new(format!("instruction-{}", self.id))
    }

    /// What a `compute` instruction does with these words.
    pub fn operation(&self, words: &Words) -> Option<Operation> {
        self.forms.iter().filter(|form| form.fits(words)).find_map(|form| form.computes).or(self.otherwise)
    }
}

impl Form {
    pub fn fits(&self, words: &Words) -> bool {
        self.fixed.iter().all(|&(word, value)| words[word] == value)
    }
}

fn numbered_words<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<(usize, i16)>, D::Error> {
    let entries = BTreeMap::<String, i16>::deserialize(deserializer)?.into_iter();
    entries
        .map(|(name, value)| match name.strip_prefix('R').and_then(|number| number.parse().ok()) {
            Some(word) => Ok((word, value)),
            None => Err(D::Error::custom(format!("{name} is not a word such as R5"))),
        })
        .collect()
}

/// The simulator's routine for an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Runs {
    Nothing,
    Compute,
    WriteIndexed,
    ReadIndexed,
    Loop,
    Select,
    If,
    IfAnd,
    IfOr,
    Goto,
    Call,
    Return,
    Threshold,
    Toggle,
    ToggleDimmer,
    Key,
    Timer,
    Schedule,
    ScheduleBySecond,
    Blind,
    Pid,
    Dimmer,
}

/// What a `compute` instruction makes of its fields `out`, `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Operation {
    Copy,
    Not,
    Increment,
    Decrement,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    AddTo,
    SubtractFrom,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Invert,
    Power,
    Root,
    Min,
    Average,
    Max,
    Limit,
    Abs,
    Unknown,
    /// Argument and result count thousandths.
    #[serde(untagged)]
    Real(Function),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Function {
    RealCopy,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Ln,
    Log10,
    RealPower,
    RealRoot,
    Identity,
}
