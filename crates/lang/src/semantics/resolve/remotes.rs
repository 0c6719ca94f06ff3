//! Reading and writing the values of other modules.

use scenarist_catalog::{Operation, Space, Unit};

use super::{Resolver, units::Wanted};
use crate::{
    Diagnostic, Problem, Span,
    semantics::{
        remote::{MOST_REQUESTS, Remote, Sent, Shape, WAITING_BIT, row_offset},
        terminal::BUTTON_EVENTS,
        tree::{Step, Value},
        typed::{Kind, Typed},
    },
    syntax::ast::{Expr, ExprKind, Name},
};

impl Resolver<'_> {
    pub(super) fn remote(&self, remote: &Remote) -> Typed {
        let word = Value::Register(remote.answer.word());
        let value = match remote.shape {
            Shape::Presence => remote.is_answered(self.model()),
            Shape::Inverted => word.negated(),
            Shape::Parameter { .. } if remote.unit == Some(Unit::Flag) => word.into_flag(),
            Shape::Parameter { range } => word.within(range),
            Shape::Word | Shape::Level | Shape::Sensor { .. } => word,
        };
        Typed::maybe(value, remote.unit, if remote.shape == Shape::Word { Kind::Raw } else { Kind::Number })
    }

    /// What is wrong with a member whose owner is a module, looks like one, or is a value of one.
    pub(super) fn misused_module(&self, owner: &Expr, member: &Name) -> Option<Diagnostic> {
        let scope = self.context.scope;
        let is_event = BUTTON_EVENTS.iter().chain(&["pulse"]).any(|event| member.is(event));
        match &owner.kind {
            _ if scope.module(owner).is_some() => {
                Some(Problem::CannotBeWatched.at(owner.span.to(member.span)))
            }
            _ if is_event && self.remote_named(owner).is_some() => {
                Some(Problem::RemoteEvent { name: scope.followed(owner).show() }.at(member.span))
            }
            ExprKind::Name(word) if !is_event && scope.may_be_module(word) => {
                Some(scope.unknown_module(&Name { text: word.clone(), span: owner.span }))
            }
            _ => None,
        }
    }

    pub(super) fn remote_named(&self, expr: &Expr) -> Option<Remote> {
        let scope = self.context.scope;
        scope.named(scope.followed(expr))?.1.remote().cloned()
    }

    /// An event sends its value at once. Any other line only keeps the module at that value.
    pub(super) fn send(
        &mut self,
        remote: Remote,
        target: &Expr,
        given: &Expr,
        span: Span,
    ) -> Option<Vec<Step>> {
        let name = self.context.scope.followed(target).show();
        let Some(register) = remote.written_at else {
            return self.fail(Problem::CannotBeSent { name }.at(target.span));
        };
        let (faults, typed) = (self.faults, self.typed(given));
        let value = match remote
            .unit
            .or(typed.real_unit().map(|_| Unit::PLAIN).filter(|_| remote.shape != Shape::Word))
        {
            _ if typed.kind == Kind::Nothing || self.faults > faults => return None,
            Some(unit) => self.converted((typed, given), &Wanted { unit, by: &name })?,
            None => self.settle(typed.value, false),
        };
        let value = match remote.shape {
            _ if register.space == Space::Coil => value.into_flag(),
            Shape::Parameter { range } if !self.is_within(&value, range) => value.within(range),
            Shape::Level if !self.is_within(&value, [0, i16::MAX]) => value.with(Operation::Max, 0),
            _ => value,
        };
        let declared = &self.context.scope.neighbours.all[remote.module].declared;
        if declared.as_ref().is_some_and(|it| it.held.contains(&remote.register)) {
            self.report(Problem::RemoteIsDriven { name }.at(target.span));
        }
        let is_wish = remote.is_stored || !self.nesting.is_in_event;
        let row = self.row_of(remote, span)?;
        self.found.sent[row].is_kept |= !self.nesting.is_in_event;
        if is_wish && self.found.sent[row].wish.is_none() {
            self.found.sent[row].wish = Some(self.hidden(span));
        }
        let Sent { cell, wish, .. } = self.found.sent[row];
        Some(vec![Step::assign(wish.filter(|_| is_wish).unwrap_or(cell), waiting(value), span)])
    }

    fn row_of(&mut self, remote: Remote, span: Span) -> Option<usize> {
        let row = self.found.sent.len();
        if let Some(known) = self.found.sent.iter().position(|sent| sent.remote == remote) {
            return Some(known);
        } else if row == MOST_REQUESTS {
            return self.fail(Problem::TooManyRequests { most: MOST_REQUESTS }.at(span));
        }
        let first = self.places.bus_cells().or_else(|| self.fail(Problem::NoFreeRegister.at(span)))?;
        self.found.sent.push(Sent { remote, cell: first.plus(row_offset(row)), wish: None, is_kept: false });
        Some(row)
    }
}

/// A value as its cell holds it.
fn waiting(value: Value) -> Value {
    match value {
        Value::Compare(..) => waiting(Value::choose(value, Value::Constant(1), Value::Constant(0))),
        Value::Choose(parts) if parts[1..].iter().all(|it| matches!(it, Value::Constant(_))) => {
            let [condition, then, otherwise] = *parts;
            Value::choose(condition, waiting(then), waiting(otherwise))
        }
        _ => value.with(Operation::Xor, WAITING_BIT),
    }
}
