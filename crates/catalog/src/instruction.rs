use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use scenarist_text::Message;
use serde::{Deserialize, Deserializer, de::Error};

use crate::{Field, FieldKind, Register, Words};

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
    /// How the manuals write it.
    #[serde(default)]
    pub notation: Vec<Notation>,
    pub caution: Option<Caution>,
    /// The key of its description, where that is shared.
    about: Option<String>,
}

/// A line as a manual writes it, and the same line in the language. `docs/developers/catalog.md` has the syntax.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Notation {
    pub from: String,
    pub to: String,
}

/// A reason to warn of any use of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Caution {
    OffOnCortexM3,
    DoesNothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jump {
    pub slot: i16,
    /// It is a call.
    pub returns: bool,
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
    /// What sets it apart from the instruction's other spellings, where `computes` does not say.
    #[serde(default)]
    pub kind: String,
    /// A shorthand that is accepted but never printed.
    #[serde(default)]
    pub alias: bool,
}

impl Form {
    /// A few words, for a choice among an instruction's spellings.
    pub fn title(&self) -> Message {
        let kind = match self.computes {
            Some(Operation::Real(function)) => function.into(),
            Some(operation) => operation.into(),
            None => self.kind.as_str(),
        };
        Message::new(format!("kind-{kind}"))
    }
}

impl Instruction {
    pub fn description(&self) -> Message {
        Message::new(format!("instruction-{}", self.about.as_ref().unwrap_or(&self.id)))
    }

    /// A few words for a list of instructions.
    pub fn title(&self) -> Message {
        Message::new(format!("title-{}", <&str>::from(self.runs)))
    }

    /// The fields that a form names, each with its place in the form's text.
    pub fn fields_in<'a>(&'a self, form: &'a Form) -> impl Iterator<Item = (Range<usize>, &'a Field)> {
        let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
        let mut end = 0;
        form.text.split_inclusive(move |c| !is_name_part(c)).filter_map(move |piece| {
            let start = end;
            end += piece.len();
            // Before these a word is a label or the name of a call.
            let name = Some(piece)
                .filter(|piece| !piece.ends_with([':', '(']))?
                .trim_end_matches(|c| !is_name_part(c));
            Some((start..start + name.len(), self.fields.get(name)?))
        })
    }

    /// Which words a form sets, such as `R1.2 out, R3.4 a, R5 = 0`.
    pub fn layout(&self, form: &Form) -> String {
        let fields = self.fields_in(form).map(|(place, field)| {
            let words: Vec<_> = field.words.iter().map(usize::to_string).collect();
            (field.words[0], format!("R{} {}", words.join("."), &form.text[place]))
        });
        let fixed = form.fixed.iter().map(|&(word, value)| (word, format!("R{word} = {value}")));
        let parts: BTreeSet<_> = fields.chain(fixed).collect();
        parts.into_iter().map(|(_, part)| part).collect::<Vec<_>>().join(", ")
    }

    /// The fields that these words use, or `None` if the words are not a valid instruction.
    pub fn used_fields(&self, words: &Words) -> Option<Vec<&Field>> {
        let forms = self.forms.iter().filter(|form| !form.alias && form.fits(words));
        let mut candidates =
            forms.map(|form| self.fields_in(form).map(|(_, field)| field).collect::<Vec<_>>());
        candidates.find(|fields| fields.iter().all(|field| field.is_valid(words)))
    }

    /// The module's own registers that these words name.
    pub fn registers(&self, words: &Words) -> Vec<Register> {
        let fields = self.used_fields(words).into_iter().flatten().filter(|field| !field.remote);
        let operands = fields.flat_map(|field| [Some(field.operand(words)), field.second_operand(words)]);
        operands.filter_map(|operand| operand?.register()).collect()
    }

    /// Those of its registers that it reads.
    pub fn inputs(&self, words: &Words) -> Vec<Register> {
        let fields = self.used_fields(words).into_iter().flatten().filter(|field| !field.remote);
        let operands = fields.flat_map(|field| {
            [field.written(words).is_none().then(|| field.operand(words)), field.second_operand(words)]
        });
        operands.filter_map(|operand| operand?.register()).collect()
    }

    /// Whether it picks a register by a number that is known only as the program runs.
    pub fn is_indexed(&self) -> bool {
        self.fields.values().any(|field| field.kind == FieldKind::Indexed)
    }

    pub fn jump(&self, words: &Words) -> Option<Jump> {
        let jump = self.fields.values().find_map(|field| field.jump(words))?;
        Some(Jump { returns: jump.returns || matches!(self.runs, Runs::Call | Runs::IfCall), ..jump })
    }

    /// It acts once for an event, and not on every pass while something holds.
    pub fn acts_once(&self, words: &Words) -> bool {
        match self.runs {
            Runs::If => self.fields.get("mode").is_none_or(|mode| mode.word(words, 0) & 1 == 0),
            runs => matches!(runs, Runs::IfAnd | Runs::IfOr | Runs::Schedule | Runs::ScheduleBySecond),
        }
    }

    /// Makes the jump in these words, if they have one, lead to another slot.
    pub fn set_jump(&self, words: &mut Words, slot: i16) {
        if let Some(field) = self.fields.values().find(|field| field.jump(words).is_some()) {
            words[field.words[usize::from(field.kind == FieldKind::Action)]] = slot;
        }
    }

    /// The opcode and what a form fixes, with every field at 0.
    pub fn blank(&self, form: &Form) -> Words {
        let mut words = Words::default();
        words[0] = self.opcode;
        form.fixed.iter().for_each(|&(word, value)| words[word] = value);
        words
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Runs {
    Nothing,
    Compute,
    Formula,
    Clamp,
    WriteIndexed,
    ReadIndexed,
    Loop,
    Select,
    If,
    IfCall,
    IfAnd,
    IfOr,
    Goto,
    Call,
    Return,
    Threshold,
    InverseThreshold,
    Follow,
    Toggle,
    ToggleDimmer,
    Key,
    Timer,
    Schedule,
    ScheduleBySecond,
    Blind,
    Pid,
    Dimmer,
    BusRead,
    BusWrite,
    BusToggle,
}

/// What a `compute` instruction makes of its fields `out`, `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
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

impl Runs {
    /// It sends a request to another module.
    pub fn is_of_bus(self) -> bool {
        matches!(self, Self::BusRead | Self::BusWrite | Self::BusToggle)
    }
}
