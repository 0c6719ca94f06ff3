//! Lays a statement over a spelling. Each function says whether the shapes agree.

use scenarist_catalog::{Field, FieldKind};

use super::Attempt;
use crate::{
    semantics::scope::Term,
    syntax::ast::{Argument, Call, Expr, ExprKind, Statement, StatementKind},
};

impl Attempt<'_> {
    fn field(&self, name: &str) -> Option<&'static Field> {
        self.spelling.instruction.fields.get(name)
    }

    pub(super) fn statement(&mut self, pattern: &Statement, given: &Statement) -> bool {
        use StatementKind::{Assign, Branch, Call, Jump};
        if let Call { call, block: None } = &pattern.kind
            && let Some(field) = self.field(&call.name.text).filter(|field| field.kind == FieldKind::Action)
        {
            self.fields.push((field, given.span));
            return self.action(field, given);
        }
        match (&pattern.kind, &given.kind) {
            (Assign { target, operator, value }, Assign { target: to, operator: by, value: from }) => {
                operator == by
                    && self.expression(target, to)
                    && self.assigning(to, |attempt| attempt.optional(value, from, Self::expression))
            }
            (
                Branch { once, condition, then, otherwise },
                Branch {
                    once: given_once,
                    condition: given_condition,
                    then: given_then,
                    otherwise: given_otherwise,
                },
            ) => {
                once == given_once
                    && self.expression(condition, given_condition)
                    && self.block(then, given_then)
                    && self.optional(otherwise, given_otherwise, |attempt, a, b| attempt.block(a, b))
            }
            (Jump { returns, slot }, Jump { returns: given_returns, slot: given_slot }) => {
                returns == given_returns && self.expression(slot, given_slot)
            }
            (Call { call, block }, Call { call: given_call, block: given_block }) => {
                self.call(call, given_call)
                    && self.optional(block, given_block, |attempt, a, b| attempt.block(a, b))
            }
            _ => false,
        }
    }

    fn optional<T>(
        &mut self,
        pattern: &Option<T>,
        given: &Option<T>,
        fits: fn(&mut Self, &T, &T) -> bool,
    ) -> bool {
        match (pattern, given) {
            (Some(pattern), Some(given)) => fits(self, pattern, given),
            _ => pattern.is_none() && given.is_none(),
        }
    }

    fn block(&mut self, pattern: &[Statement], given: &[Statement]) -> bool {
        pattern.len() == given.len()
            && pattern.iter().zip(given).all(|(pattern, given)| self.statement(pattern, given))
    }

    fn expression(&mut self, pattern: &Expr, given: &Expr) -> bool {
        match (&pattern.kind, &given.kind) {
            (ExprKind::Name(name), _) => match self.field(name) {
                Some(field) => {
                    self.fields.push((field, given.span));
                    self.fill(field, given)
                }
                None => given.is_word(name),
            },
            (ExprKind::Number(number), _) => self.context.scope.term(given) == Ok(Term::Number(*number)),
            (ExprKind::Unary(operator, operand), ExprKind::Unary(by, given)) => {
                operator == by && self.expression(operand, given)
            }
            (ExprKind::Binary(operator, left, right), ExprKind::Binary(by, given_left, given_right)) => {
                operator == by && self.expression(left, given_left) && self.expression(right, given_right)
            }
            (ExprKind::Call(call), ExprKind::Call(given)) => self.call(call, given),
            _ => false,
        }
    }

    /// Unnamed arguments go by position, and named ones by name in any order.
    fn call(&mut self, pattern: &Call, given: &Call) -> bool {
        if !given.name.is(&pattern.name.text) || pattern.arguments.len() != given.arguments.len() {
            return false;
        }
        let mut unnamed = given.arguments.iter().filter(|argument| argument.label.is_none());
        self.in_arguments = true;
        let fits = pattern.arguments.iter().all(|Argument { label, value }| {
            let argument = match label {
                Some(label) => given.labelled(&label.text),
                None => unnamed.next(),
            };
            argument.is_some_and(|argument| self.expression(value, &argument.value))
        });
        self.in_arguments = false;
        fits
    }
}
