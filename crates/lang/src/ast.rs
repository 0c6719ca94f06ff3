use scenarist_catalog::{Register, Space};

use crate::Span;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// What can stand at the top of a file. A part that failed to parse is `None`, so that a broken
/// line still takes its name or its slot and causes no further errors.
#[derive(Debug)]
pub enum Item {
    Model(Name),
    Peer { model: Name, unit: Expr },
    Let { name: Name, value: Option<Expr> },
    Slot(Slot),
    Test { name: Name, commands: Vec<Command> },
}

#[derive(Debug)]
pub struct Slot {
    pub pin: Option<(i64, Span)>,
    pub content: Option<Content>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Content {
    Words(Vec<Expr>),
    /// A line of the manual's notation, as a statement of the language.
    Notation(String),
    Statement {
        statement: Statement,
        spare: Vec<Argument>,
    },
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// `++` and `--` have no value.
    Assign {
        target: Expr,
        operator: &'static str,
        value: Option<Expr>,
    },
    Branch {
        once: bool,
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Option<Vec<Statement>>,
    },
    Jump {
        returns: bool,
        slot: Expr,
    },
    Call {
        call: Call,
        block: Option<Vec<Statement>>,
    },
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(i64),
    Duration(u64),
    TimeOfDay([i16; 3]),
    Register(Register),
    Name(String),
    Indexed(Space, Box<Expr>),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    Call(Call),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub label: Option<Name>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Command {
    pub kind: CommandKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum CommandKind {
    Set { register: Expr, value: Expr },
    Step(Expr),
    Wait(Expr),
    Clock(jiff::civil::DateTime),
    Expect(Expr),
}

impl Name {
    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }
}

impl Expr {
    /// One number, time, register or name: something that a slot can hold as it is.
    pub fn is_simple(&self) -> bool {
        !matches!(
            self.kind,
            ExprKind::Indexed(..) | ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Call(_)
        )
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.kind, ExprKind::Name(name) if name.eq_ignore_ascii_case(word))
    }
}

impl Statement {
    /// The call that this statement is, or whose result it assigns.
    pub fn call(&self) -> Option<&Call> {
        match &self.kind {
            StatementKind::Call { call, .. } => Some(call),
            StatementKind::Assign { value: Some(Expr { kind: ExprKind::Call(call), .. }), .. } => Some(call),
            _ => None,
        }
    }
}
