//! Registers that are elsewhere on the new model, or read the other way round there.

use scenarist_catalog::{Model, Register, Role, Runs, Space};

use crate::{
    Analysis, Edit,
    semantics::scope::Term,
    syntax::ast::{Call, Expr, ExprKind, Item, Statement, StatementKind, TestLineKind},
};

/// Where the target has the setting that a register holds.
pub fn counterpart(register: Register, model: &Model, target: &Model) -> Option<Register> {
    let ours = model.registers.info(register).filter(|info| info.group.is_some())?;
    let is_same = |&other: &Register| {
        target.registers.info(other).is_some_and(|theirs| {
            (&theirs.unit, theirs.scale) == (&ours.unit, ours.scale)
                && theirs.name(other).reads_as(&ours.name(register))
        })
    };
    [register].into_iter().chain(target.registers.all().map(|(other, _)| other)).find(is_same)
}

/// A `setting` line that has no equal is made an error, or else it would write some other setting.
pub fn register_edits(before: &Analysis, target: &'static Model) -> Vec<Edit> {
    let mut editor = Editor { before, target, edits: Vec::new() };
    if before.compiled.model != target {
        before.items.iter().for_each(|item| editor.item(item));
    }
    editor.edits
}

struct Editor<'a> {
    before: &'a Analysis,
    target: &'static Model,
    edits: Vec<Edit>,
}

impl Editor<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            // Each use of the name is turned round instead.
            Item::Let { value: Some(value), .. } if self.is_reversed_register(value) => {}
            Item::Setting { register, .. } => self.setting(register),
            Item::Thing(_) | Item::Peer { .. } | Item::Parameter(_) => {}
            Item::Block(block) => {
                block
                    .holes
                    .iter()
                    .filter_map(|hole| hole.default.as_ref())
                    .for_each(|default| self.read(default));
                block.items.iter().flatten().for_each(|inner| self.item(inner));
            }
            Item::Variable(variable) if variable.stored => {}
            Item::Test { commands, .. } => commands.iter().for_each(|command| self.test_line(&command.kind)),
            _ => item.expressions().into_iter().for_each(|expr| self.read(expr)),
        }
        for statement in item.statements() {
            statement.visit(&mut |inner| self.statement(inner));
        }
    }

    fn setting(&mut self, expr: &Expr) {
        match self.register(expr) {
            Some(register) if counterpart(register, self.before.model(), self.target).is_none() => {
                self.edits.push(Edit::new(expr.span, format!("no_equal({})", self.before.text(expr.span))));
            }
            _ => self.read(expr),
        }
    }

    fn test_line(&mut self, line: &TestLineKind) {
        match line {
            TestLineKind::Set { register, value } if self.is_reversed_register(register) => {
                let was_zero = self.before.scope.constant(value, None) == Ok(0);
                self.edits.push(Edit::new(value.span, if was_zero { "1" } else { "0" }));
            }
            TestLineKind::Release(register) if self.is_reversed_register(register) => {}
            TestLineKind::Set { register: expr, .. }
            | TestLineKind::Release(expr)
            | TestLineKind::Expect(expr)
            | TestLineKind::Never(expr) => self.read(expr),
            _ => {}
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Call { call, .. } => self.call(call),
            _ => statement.expressions().into_iter().for_each(|expr| self.read(expr)),
        }
    }

    fn call(&mut self, call: &Call) {
        let opening = format!("{}(", call.name.text.to_lowercase());
        let mut instructions = self.before.compiled.model.instructions.values();
        let runs = instructions
            .find(|it| it.forms.iter().any(|form| form.text.starts_with(&opening)))
            .map(|it| it.runs);
        // The first argument of a request is another module's register.
        let is_remote = matches!(runs, Some(Runs::BusRead | Runs::BusWrite | Runs::BusToggle));
        for argument in call.arguments.iter().skip(is_remote.into()) {
            // DIMM knows by itself how its own module's keys read.
            if runs != Some(Runs::Dimmer) || !self.is_reversed(&argument.value) {
                self.read(&argument.value);
            }
        }
    }

    fn read(&mut self, expr: &Expr) {
        let text = |expr: &Expr| self.before.text(expr.span);
        match &expr.kind {
            ExprKind::Binary("@", ..) => {}
            _ if self.is_reversed(expr) => self.edits.push(Edit::new(expr.span, format!("!{}", text(expr)))),
            ExprKind::Unary("!", contact) if self.is_reversed(contact) => {
                self.edits.push(Edit::new(expr.span, text(contact)));
            }
            ExprKind::Binary(symbol @ ("==" | "!="), left, right) => {
                match self.turned_comparison(symbol, left, right) {
                    Some(edit) => self.edits.push(edit),
                    None => [left, right].into_iter().for_each(|side| self.read(side)),
                }
            }
            ExprKind::Binary(_, left, right) => [left, right].into_iter().for_each(|side| self.read(side)),
            ExprKind::Unary(_, inner) | ExprKind::Indexed(_, inner) => self.read(inner),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Member(inner, _) => self.read(inner),
            ExprKind::During(periods) => periods.iter().for_each(|period| self.read(period)),
            &ExprKind::Register(register) => {
                let moved =
                    counterpart(register, self.before.model(), self.target).filter(|&it| it != register);
                self.edits.extend(moved.map(|moved| Edit::new(expr.span, moved.to_string())));
            }
            _ => {}
        }
    }

    /// `DI1 == 0` becomes `DI1 == 1`, and `DI1 == PRESSED` becomes `DI1 != PRESSED`.
    fn turned_comparison(&self, symbol: &str, left: &Expr, right: &Expr) -> Option<Edit> {
        let other = [(left, right), (right, left)].into_iter().find(|(side, _)| self.is_reversed(side))?.1;
        match (&other.kind, self.before.scope.term(other).ok()?) {
            (ExprKind::Number(_), Term::Number(number @ 0..=1)) => {
                Some(Edit::new(other.span, (1 - number).to_string()))
            }
            (_, Term::Number(0..=1)) => {
                let between = crate::Span { start: left.span.end, end: right.span.start };
                let opposite = if symbol == "==" { "!=" } else { "==" };
                Some(Edit::new(between, self.before.text(between).replacen(symbol, opposite, 1)))
            }
            _ => None,
        }
    }

    fn register(&self, expr: &Expr) -> Option<Register> {
        self.before.scope.register(expr).ok()
    }

    fn has_other_polarity(&self) -> bool {
        self.before.compiled.model.behaviour.pressed_reads_zero != self.target.behaviour.pressed_reads_zero
    }

    fn is_reversed_register(&self, expr: &Expr) -> bool {
        let role =
            self.register(expr).and_then(|it| self.before.model().registers.locate(it)).map(|at| at.role);
        self.has_other_polarity() && role == Some(Role::Contact)
    }

    fn is_reversed(&self, expr: &Expr) -> bool {
        self.is_reversed_register(expr)
            || (self.has_other_polarity() && matches!(expr.kind, ExprKind::Indexed(Space::Discrete, _)))
    }
}
