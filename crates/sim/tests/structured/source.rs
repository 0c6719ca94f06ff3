//! Programs as plain trees, and as text. Nothing here comes from the compiler.

use std::fmt::{self, Display};

#[derive(Clone)]
pub enum Expr {
    Number(i16),
    Name(&'static str),
    Counter(usize),
    /// One of `TABLE`, picked by the two low bits.
    Element(Box<Expr>),
    Formula(Box<Expr>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    Function(&'static str, Vec<Expr>),
    Recently {
        id: usize,
        condition: Box<Expr>,
        ticks: u64,
    },
}

#[derive(Clone)]
pub enum Statement {
    Assign { target: Expr, operator: &'static str, value: Expr },
    If(Expr, Vec<Statement>, Vec<Statement>),
    When(usize, Expr, Vec<Statement>, Vec<Statement>),
    Every { id: usize, ticks: u64, body: Vec<Statement> },
    After { id: usize, ticks: u64, condition: Expr, body: Vec<Statement> },
    At { id: usize, time: [i8; 3], days: Option<u8>, body: Vec<Statement> },
    For { id: usize, from: Expr, to: Expr, body: Vec<Statement> },
    Call(usize),
    Return,
    Goto(usize),
    Label(usize),
}

pub struct Source {
    pub model: &'static str,
    pub formula: Expr,
    pub subroutines: Vec<Vec<Statement>>,
    pub main: Vec<Statement>,
}

/// They lie where the compiler would put its temporaries.
pub const TABLE: [&str; 4] = ["IR996", "IR997", "IR998", "IR999"];
pub const INITIAL_VALUES: [(&str, i16); 2] = [("b", 7), ("kept", -3)];
/// Counts the passes.
pub const PASSES: &str = "IR600";

const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/// C's, from the loosest up.
fn precedence(operator: &str) -> usize {
    let levels = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
    levels.iter().position(|level| level.split(' ').any(|it| it == operator)).expect("an operator")
}

impl Expr {
    /// With only the brackets that C's precedence needs.
    fn within(&self, level: usize) -> String {
        match self {
            Self::Binary(operator, ..) if precedence(operator) < level => format!("({self})"),
            _ => self.to_string(),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Name(name) => write!(f, "{name}"),
            Self::Counter(id) => write!(f, "i{id}"),
            Self::Element(index) => write!(f, "IR[996 + (({index}) & 3)]"),
            Self::Formula(_) => write!(f, "formula"),
            Self::Unary(operator, operand) => write!(f, "{operator}({operand})"),
            Self::Binary(operator, a, b) => {
                let level = precedence(operator);
                write!(f, "{} {operator} {}", a.within(level), b.within(level + 1))
            }
            Self::Function("limit", parts) => {
                write!(f, "limit({}, min: {}, max: {})", parts[0], parts[1], parts[2])
            }
            Self::Function(name, parts) => {
                write!(f, "{name}({})", parts.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Recently { condition, ticks, .. } => write!(f, "recently({condition}, {ticks}00ms)"),
        }
    }
}

impl Statement {
    pub fn has_label(&self) -> bool {
        match self {
            Self::If(_, then, otherwise) | Self::When(_, _, then, otherwise) => {
                then.iter().chain(otherwise).any(Self::has_label)
            }
            Self::Every { body, .. }
            | Self::After { body, .. }
            | Self::At { body, .. }
            | Self::For { body, .. } => body.iter().any(Self::has_label),
            _ => matches!(self, Self::Label(_)),
        }
    }
}

fn lines(statements: &[Statement]) -> String {
    statements.iter().map(|statement| format!("{statement}\n")).collect()
}

fn block(statements: &[Statement]) -> String {
    format!("{{\n{}}}", lines(statements))
}

fn branches(then: &[Statement], otherwise: &[Statement]) -> String {
    match otherwise {
        [] => block(then),
        [only @ Statement::If(..)] => format!("{} else {only}", block(then)),
        _ => format!("{} else {}", block(then), block(otherwise)),
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Assign { target, operator, value } => write!(f, "{target} {operator}= {value}"),
            Self::If(condition, then, otherwise) => write!(f, "if {condition} {}", branches(then, otherwise)),
            Self::When(_, condition, then, otherwise) => {
                write!(f, "when {condition} {}", branches(then, otherwise))
            }
            Self::Every { ticks, body, .. } => write!(f, "every {ticks}00ms {}", block(body)),
            Self::After { ticks, condition, body, .. } => {
                write!(f, "after {ticks}00ms since {condition} {}", block(body))
            }
            Self::At { time: [hour, minute, second], days, body, .. } => {
                let days: Vec<_> =
                    (0..7).filter(|day| days.unwrap_or(0) >> day & 1 == 1).map(|day| DAYS[day]).collect();
                write!(f, "at {hour:02}:{minute:02}:{second:02} {} {}", days.join(" | "), block(body))
            }
            Self::For { id, from, to, body } => write!(f, "for i{id} in {from}..{to} {}", block(body)),
            Self::Call(index) => write!(f, "call routine{index}"),
            Self::Return => write!(f, "return"),
            Self::Goto(id) => write!(f, "goto label{id}"),
            Self::Label(id) => write!(f, "label{id}:"),
        }
    }
}

impl Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "model {}\nvar a, b = 7\nstored var kept = -3\nlet formula = {}",
            self.model, self.formula
        )?;
        for (index, body) in self.subroutines.iter().enumerate() {
            writeln!(f, "sub routine{index} {}", block(body))?;
        }
        // The program claims the registers that are watched, whether or not its random part uses them.
        writeln!(f, "let spare_register = IR979; let spare_timer = Tim15")?;
        writeln!(f, "{}IR601 = IR[996 + (a & 3)]\n{PASSES} += 1", lines(&self.main))
    }
}
