//! Instructions that are spelled as calls, with expressions as their inputs and blocks as their actions.

use scenarist_catalog::{Field, FieldKind, Register, Runs, Space, TimeUnit};

use super::Resolver;
use crate::{
    Problem, Span,
    semantics::{
        encode::{self, Fit},
        scope::{Meaning, Term},
        tree::{Native, StepKind, Trigger, Value},
    },
    syntax::ast::{Call, Expr, ExprKind, Statement, StatementKind},
};

/// Holds a temporary's place while the words are filled in.
const STAND_IN: Register = Space::Input.at(999);

/// Each has its own idea of what a pressed key reads.
const KEY_READERS: [Runs; 4] = [Runs::Key, Runs::Toggle, Runs::Dimmer, Runs::ToggleDimmer];

fn stand_in(span: Span) -> Expr {
    Expr { kind: ExprKind::Register(STAND_IN), span }
}

fn assign_to_stand_in(value: Expr) -> Statement {
    let span = value.span;
    Statement {
        kind: StatementKind::Assign { target: stand_in(span), operator: "=", value: Some(value) },
        span,
    }
}

fn call_of(statement: &mut Statement) -> Option<&mut Call> {
    match &mut statement.kind {
        StatementKind::Call { call, .. }
        | StatementKind::Assign { value: Some(Expr { kind: ExprKind::Call(call), .. }), .. } => Some(call),
        _ => None,
    }
}

impl Resolver<'_> {
    pub(super) fn native_function(&mut self, call: &Expr) -> Option<Native> {
        let mut statement = assign_to_stand_in(call.clone());
        let inputs = self.take_inputs(&mut statement);
        let native = self.native(&statement, inputs)?;
        let fault = self.model().quirks(&native.words).into_iter().find(|quirk| quirk.is_fault());
        self.checked(
            fault.map_or(Ok(native), |quirk| Err(Some(Problem::FirmwareLacks { quirk }.at(call.span)))),
        )
    }

    pub(super) fn native_statement(&mut self, given: &Statement) -> Option<StepKind> {
        let StatementKind::Call { call, block } = &given.kind else { return None };
        let flag = assign_to_stand_in(Expr { kind: ExprKind::Number(1), span: call.name.span });
        let with_block = |call: &Call, block| Statement {
            kind: StatementKind::Call { call: call.clone(), block },
            span: given.span,
        };
        let mut flagged = with_block(call, block.as_ref().map(|_| vec![flag]));
        let inputs = self.take_inputs(&mut flagged);
        let Some(body) = block else { return self.native(&flagged, inputs).map(StepKind::Native) };
        if let [action] = body.as_slice()
            && matches!(action.kind, StatementKind::Assign { .. } | StatementKind::Jump { .. })
            && !self.context.scope.statement_mentions_house(action)
            && let whole = with_block(flagged.call()?, block.clone())
            && encode::one_slot(&whole, self.context).is_some()
        {
            return self.native(&whole, inputs).map(StepKind::Native);
        }
        let (native, then) = (self.native(&flagged, inputs), self.inner_block(body, self.nesting));
        Some(StepKind::Guarded { trigger: Trigger::Native(native?), then, otherwise: Vec::new() })
    }

    /// Takes out the arguments that have to be worked out first, and leaves stand-ins for them.
    fn take_inputs(&mut self, statement: &mut Statement) -> Vec<(&'static Field, Value)> {
        let scope = self.context.scope;
        let fit = encode::fit(statement, self.context);
        let reads_keys = fit.as_ref().is_some_and(|fit| KEY_READERS.contains(&fit.spelling.instruction.runs));
        let fields = fit.map(|fit| fit.fields).unwrap_or_default();
        let mut inputs = Vec::new();
        for argument in call_of(statement).into_iter().flat_map(|call| &mut call.arguments) {
            let given = &mut argument.value;
            let field = fields.iter().find(|(_, span)| *span == given.span).map(|&(field, _)| field);
            let Some(field) = field.filter(|field| field.kind == FieldKind::Value || field.input) else {
                continue;
            };
            if reads_keys && scope.terminal(given).is_some_and(|it| it.register.space == Space::Discrete) {
                self.report(Problem::Guess { guess: "own-key" }.at(given.span));
            }
            let is_formula =
                scope.named(given).is_some_and(|(_, it)| matches!(it.meaning, Meaning::Formula { .. }));
            let is_ready = match scope.term(given) {
                Ok(Term::Register(register)) => self.is_single_slot || !self.model().reads_as_level(register),
                Ok(_) => {
                    self.inspect(given);
                    true
                }
                Err(_) => given.is_simple() && !is_formula && !scope.is_of_house(given),
            };
            if !is_ready {
                inputs.push((field, self.value(given, field.unit == Some(TimeUnit::Tick))));
                *given = stand_in(given.span);
            }
        }
        inputs
    }

    fn native(&mut self, statement: &Statement, inputs: Vec<(&'static Field, Value)>) -> Option<Native> {
        let encoded = encode::encode(statement, self.context);
        encoded.diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        let words = encode::filled(&self.checked(encoded.words.ok_or(None))?);
        let Fit { spelling, fields } = encode::fit(statement, self.context)?;
        let instruction = spelling.instruction;
        for (field, span) in fields {
            let Some(register) = field.written(&words) else { continue };
            // The span of an action is the whole assignment.
            let target = self.context.source.get(span.range()).and_then(|text| text.split([' ', '=']).next());
            self.check_write(
                register,
                Span { start: span.start, end: span.start + target.map_or(0, str::len) },
            );
            if instruction.runs == Runs::BusRead {
                self.claim_results(register, instruction.fields.get("count")?.word(&words, 0), span);
            }
        }
        if instruction.jump(&words).is_some() {
            self.check_jump(encoded.label, statement.span);
        }
        let reads = instruction.inputs(&words);
        let reads = reads.into_iter().filter(|&read| inputs.is_empty() || read != STAND_IN).collect();
        Some(Native { instruction, words, inputs, label: encoded.label, reads })
    }

    /// A read of several registers fills those after the first as well.
    fn claim_results(&mut self, first: Register, count: i16, span: Span) {
        const LONGEST_READ: i16 = 125;
        let scope = self.context.scope;
        let named = self.context.source.get(span.range()).and_then(|name| scope.find(name, span.start));
        let is_placed = |register| {
            scope
                .symbols()
                .iter()
                .any(|it| matches!(it.meaning, Meaning::Variable(placed) if placed == register))
        };
        if named.is_some() && count > 1 && is_placed(first) {
            self.report(Problem::NeedsOwnRegisters { count }.at(span));
        } else {
            self.found.claims.extend((1..count.min(LONGEST_READ)).map(|offset| first.plus(offset as u16)));
        }
    }
}
