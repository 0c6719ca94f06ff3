//! A program as its wiring and a list of cards, for people who write no code.
//!
//! The text stays the only document. Cards are read from it, and each change to a card is an edit of it that leaves
//! the comments and the rest of the layout alone. Every value is held as the text has it, such as `2min` or `lamp`.

mod change;
mod choices;
mod clause;
mod declarations;
mod edit;
mod error;
mod fields;
mod function;
mod names;
mod new_names;
mod overview;
mod parameters;
mod read;
mod remotes;
mod rule;
mod sentence;
mod value;
mod wiring;

use scenarist_catalog::Register;

pub use change::{CardChange, Place};
pub use clause::Part;
pub use edit::CardEdit;
pub use error::CardError;
pub use function::Function;
pub(crate) use names::name_from;
pub use overview::{CardNote, CardView, gallery};
pub use rule::Rule;
pub(crate) use sentence::tidied;
pub use wiring::{TerminalId, WiringRow};

#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    /// Empty until the user gives it one. The text has it on a `##` line.
    pub name: String,
    /// The text has a card that is off inside `if off { }`.
    pub is_on: bool,
    pub body: CardBody,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CardBody {
    Function(Function),
    Rule(Rule),
    /// Statements that no card can show.
    Code(String),
}

/// One control of a form, in the user's language.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub label: String,
    pub target: Target,
    /// The text in its box, or the value of the chosen line.
    pub value: String,
    /// `None` for a text box.
    pub choices: Option<Vec<FieldChoice>>,
    /// What to show while it is empty.
    pub placeholder: String,
    /// It has to be filled in before the card can go into the program.
    pub is_missing: bool,
    /// If the owner could change the value: the change that allows or ends that, and whether it is allowed now.
    pub owner: Option<(CardChange, bool)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FieldChoice {
    pub value: String,
    pub label: String,
    /// Choosing it wires a terminal that is free.
    pub is_new: bool,
}

/// What a field changes.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Card(CardChange),
    Declaration(Declared),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Declared {
    /// What is connected to a terminal.
    Wiring(TerminalId),
    Number(TerminalId),
    Detail(TerminalId, &'static str),
    Name(String),
    /// That of a terminal which the code uses by its register.
    RegisterName(Register),
    /// The first value of a parameter, or an end of its range.
    ParameterValue(String, usize),
    Removal(String),
    Location,
}

/// Fields that stand in one line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FieldRow {
    pub heading: String,
    pub fields: Vec<Field>,
    pub removal: Option<Target>,
}

impl Card {
    pub fn new(body: CardBody) -> Self {
        Self { name: String::new(), is_on: true, body }
    }

    /// It has everything that it needs to go into the program.
    pub fn is_complete(&self) -> bool {
        match &self.body {
            CardBody::Function(function) => function.values.iter().all(|value| !value.is_empty()),
            CardBody::Rule(rule) => rule.is_complete(),
            CardBody::Code(_) => true,
        }
    }

    fn is_code(&self) -> bool {
        matches!(self.body, CardBody::Code(_))
    }
}

impl Field {
    fn text_box(label: String, target: Target, value: String) -> Self {
        Self {
            label,
            target,
            value,
            choices: None,
            placeholder: String::new(),
            is_missing: false,
            owner: None,
        }
    }

    fn list(label: String, target: Target, value: String, choices: Vec<FieldChoice>) -> Self {
        Self { choices: Some(choices), ..Self::text_box(label, target, value) }
    }
}

impl FieldChoice {
    fn new(value: impl Into<String>, label: String) -> Self {
        Self { value: value.into(), label, is_new: false }
    }
}
