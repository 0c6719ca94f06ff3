use scenarist_catalog::{Listed, Register, Space};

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
    /// `program` is what stands in its braces.
    Peer {
        model: Name,
        unit: Expr,
        program: Option<(Vec<Item>, Span)>,
    },
    Behaviour {
        name: Name,
        value: Name,
    },
    /// A `register` line, and where its address is.
    Register(Listed, Span),
    Thing(Call),
    Never(Expr),
    Let {
        name: Name,
        value: Option<Expr>,
    },
    Variable(Variable),
    Setting {
        register: Expr,
        value: Expr,
    },
    Subroutine {
        name: Name,
        body: Vec<Statement>,
    },
    Slot(Slot),
    Test {
        name: Name,
        commands: Vec<TestLine>,
    },
}

#[derive(Debug)]
pub struct Variable {
    pub name: Name,
    pub stored: bool,
    /// The earlier name under which a module knows a stored value.
    pub was: Option<Name>,
    pub initial: Option<Expr>,
}

/// A statement at the top of the file. It may take any number of slots.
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
    Label(Name),
    Every {
        period: Expr,
        body: Vec<Statement>,
    },
    At {
        time: Expr,
        days: Option<Box<Expr>>,
        body: Vec<Statement>,
    },
    After {
        delay: Box<Expr>,
        condition: Expr,
        body: Vec<Statement>,
    },
    For {
        counter: Name,
        from: Box<Expr>,
        to: Box<Expr>,
        body: Vec<Statement>,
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
pub struct TestLine {
    pub kind: TestLineKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TestLineKind {
    Set { register: Expr, value: Expr },
    Step(Expr),
    Wait(Expr),
    Clock(jiff::civil::DateTime),
    Expect(Expr),
    Never(Expr),
    Release(Expr),
    Outage { has_battery: bool },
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

    /// Visits this expression and every one inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ExprKind::Indexed(_, inner) | ExprKind::Unary(_, inner) => inner.visit(visit),
            ExprKind::Binary(_, left, right) => [left, right].into_iter().for_each(|side| side.visit(visit)),
            ExprKind::Call(call) => call.arguments.iter().for_each(|argument| argument.value.visit(visit)),
            _ => {}
        }
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.kind, ExprKind::Name(name) if name.eq_ignore_ascii_case(word))
    }
}

impl Item {
    pub fn statements(&self) -> &[Statement] {
        match self {
            Self::Subroutine { body, .. } => body,
            Self::Slot(Slot { content: Some(Content::Statement { statement, .. }), .. }) => {
                std::slice::from_ref(statement)
            }
            _ => &[],
        }
    }

    /// Its own, without those of its statements.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Peer { unit: only, .. } | Self::Never(only) => vec![only],
            Self::Thing(call) => values(&call.arguments),
            Self::Let { value, .. } | Self::Variable(Variable { initial: value, .. }) => {
                value.iter().collect()
            }
            Self::Setting { register, value } => vec![register, value],
            Self::Slot(Slot { content: Some(Content::Words(words)), .. }) => words.iter().collect(),
            Self::Slot(Slot { content: Some(Content::Statement { spare, .. }), .. }) => values(spare),
            Self::Test { commands, .. } => commands.iter().flat_map(TestLine::expressions).collect(),
            Self::Model(_)
            | Self::Register(..)
            | Self::Behaviour { .. }
            | Self::Subroutine { .. }
            | Self::Slot(_) => Vec::new(),
        }
    }

    /// Visits every expression in the item, those inside others too.
    pub fn visit_expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.expressions().into_iter().for_each(|expr| expr.visit(visit));
        for statement in self.statements() {
            statement.visit(&mut |inner| inner.expressions().into_iter().for_each(|expr| expr.visit(visit)));
        }
    }
}

fn values(arguments: &[Argument]) -> Vec<&Expr> {
    arguments.iter().map(|argument| &argument.value).collect()
}

impl TestLine {
    fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            TestLineKind::Set { register, value } => vec![register, value],
            TestLineKind::Step(expr)
            | TestLineKind::Wait(expr)
            | TestLineKind::Expect(expr)
            | TestLineKind::Never(expr)
            | TestLineKind::Release(expr) => vec![expr],
            TestLineKind::Clock(_) | TestLineKind::Outage { .. } => Vec::new(),
        }
    }
}

impl Statement {
    /// Visits this statement and every one inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        use StatementKind::*;
        visit(self);
        let blocks = match &self.kind {
            Branch { then, otherwise, .. } => [Some(then), otherwise.as_ref()],
            Call { block, .. } => [block.as_ref(), None],
            Every { body, .. } | At { body, .. } | After { body, .. } | For { body, .. } => {
                [Some(body), None]
            }
            Assign { .. } | Jump { .. } | Label(_) => [None, None],
        };
        blocks.into_iter().flatten().flatten().for_each(|inner| inner.visit(visit));
    }

    /// Its own, without those of its blocks.
    pub fn expressions(&self) -> Vec<&Expr> {
        use StatementKind::*;
        match &self.kind {
            Assign { target, value, .. } => [target].into_iter().chain(value).collect(),
            At { time, days, .. } => [time].into_iter().chain(days.as_deref()).collect(),
            Branch { condition: only, .. } | Jump { slot: only, .. } | Every { period: only, .. } => {
                vec![only]
            }
            After { delay, condition, .. } => vec![delay, condition],
            For { from, to, .. } => vec![from, to],
            Call { call, .. } => values(&call.arguments),
            Label(_) => Vec::new(),
        }
    }

    /// The call that this statement is, or whose result it assigns.
    pub fn call(&self) -> Option<&Call> {
        match &self.kind {
            StatementKind::Call { call, .. } => Some(call),
            StatementKind::Assign { value: Some(Expr { kind: ExprKind::Call(call), .. }), .. } => Some(call),
            _ => None,
        }
    }
}

pub fn is_in_peer(items: &[Item], offset: usize) -> bool {
    items
        .iter()
        .any(|item| matches!(item, Item::Peer { program: Some((_, span)), .. } if span.touches(offset)))
}
