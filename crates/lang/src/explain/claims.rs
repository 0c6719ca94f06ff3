//! What can be said of a program, before a language is chosen.

use scenarist_catalog::{Comparison, Operation, Register, Runs, Space, Unit};

/// One thing that a program does to one register. It is what happens as the program reaches that line.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub target: Register,
    pub effect: Effect,
    /// `None` if it acts on every pass.
    pub event: Option<Event>,
    /// What has to hold as well.
    pub condition: Condition,
    /// The time from the event to the effect.
    pub delay: Option<Value>,
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Switch(bool),
    Toggle,
    /// It toggles a bit of its own, and never looks at the output.
    Alternate,
    /// On if the condition holds, and otherwise off.
    Follow(Condition),
    /// On, and off again after this time.
    Pulse(Value),
    Set(Value),
    /// `on` is what it writes once `rises` holds. It writes the opposite when `falls` holds after that.
    Threshold {
        rises: Condition,
        falls: Condition,
        on: bool,
    },
    Dimmer {
        up: Register,
        down: Register,
    },
    OneButtonDimmer(Register),
    /// The target fills a hole of a block of the library.
    Function {
        block: &'static str,
        hole: String,
        /// Every hole that is filled.
        arguments: Vec<(String, Value)>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Becomes(Condition),
    PowerOn,
    Every(Value),
    /// Hour, minute and second.
    At([i16; 3]),
    /// A time of day that is worked out.
    AtValue(Value),
    /// Minute and second.
    Hourly([i16; 2]),
    Minutely(i16),
    /// So long after the condition last held.
    After(Condition, Value),
    /// The condition ends, having held for less than this.
    Brief(Condition, Value),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    Fixed(bool),
    /// The fact is so, or is not.
    Is(Fact, bool),
    /// One of the six comparisons of two numbers.
    Compare(Comparison, Box<[Value; 2]>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fact {
    /// The contact on this digital input, whatever it reads as.
    Closed(Register),
    /// The same, on the pass before.
    WasClosed(Register),
    /// The measured input that this register shows as 0 or 1 is at or above its threshold.
    High(Register),
    /// The register is not 0.
    On(Register),
    /// The wires of the sensor with this reading are whole.
    Sound(Register),
    /// It holds for one pass.
    Press(Register, Press),
    Held(Box<Condition>, Box<Value>),
    Recently(Box<Condition>, Box<Value>),
    /// From the first time of day up to the second.
    Hours(Box<[Value; 2]>),
    /// A mask with Monday in bit 0.
    Weekdays(i16),
    /// Both ends are included, here and in `Days`.
    Months([i16; 2]),
    Days([i16; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Press {
    Pressed,
    Released,
    Short,
    Long,
    Double,
    Pulse,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(i16),
    Quantity(i16, Unit),
    /// In milliseconds.
    Time(u64),
    Register(Register),
    /// What the declared sensor with this reading measures, in its unit.
    Sensor(Register),
    Now,
    Sunrise,
    Sunset,
    /// 1 if it holds, and otherwise 0.
    Flag(Box<Condition>),
    /// An operation with one operand has 0 as its second.
    Compute(Operation, Box<[Value; 2]>),
    Choose(Box<Condition>, Box<[Value; 2]>),
    /// An argument of a function that is shown as the source has it.
    Written(String),
    /// `none` in a hole of a block.
    Nothing,
}

/// A line of which no sentence can be made with certainty.
#[derive(Clone, Debug, PartialEq)]
pub struct Gap {
    pub why: GapReason,
    /// What it may write.
    pub targets: Vec<Register>,
    /// It may write any register of these kinds.
    pub spaces: Vec<Space>,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum GapReason {
    Instruction(Runs),
    Invalid,
    Register,
    Index,
    Jumps,
    Rewritten,
    Nested,
    Steps,
    Fight,
    Formula,
}

/// A line that does nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Idle {
    pub why: IdleReason,
    pub line: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum IdleReason {
    /// This slot is a NOP with other words in it.
    SwitchedOff(usize),
    NeverReached,
    NeverTrue,
    Overridden(Register),
    ChangesNothing,
}

/// What became of a slot. A statement of several slots counts as the last of these that any part of it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Account {
    /// It jumps, holds data, or prepares a value that the rules of other slots speak of.
    Helper,
    Idle,
    Explained,
    NotExplained,
}

/// What drives each output of a program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Explanation {
    /// In the order in which a pass meets them.
    pub rules: Vec<Rule>,
    /// The registers with rules that may disagree.
    pub contested: Vec<Register>,
    /// The relays and channels that nothing in the program writes.
    pub undriven: Vec<Register>,
    pub idle: Vec<Idle>,
    pub gaps: Vec<Gap>,
    /// The program can stop, restart or rewrite itself.
    pub may_stop: bool,
    /// Every slot in use.
    pub slots: Vec<(usize, Account)>,
}

impl Explanation {
    pub fn slots_not_explained(&self) -> usize {
        self.slots.iter().filter(|(_, account)| *account == Account::NotExplained).count()
    }
}
