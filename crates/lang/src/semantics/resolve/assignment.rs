//! Assignments, in the unit of what is assigned to.

use scenarist_catalog::{FULL_PERCENT, Operation, Register, Role, Space, Unit};

use super::{Resolver, units::Wanted};
use crate::{
    Problem, Span,
    semantics::{
        checks::risky_write,
        scope::{BuiltIn, Failure, Meaning, Symbol},
        terminal::Wiring,
        tree::{Step, StepKind, Value},
        typed::{Kind, TICK, Typed},
    },
    syntax::ast::{Expr, ExprKind, plain},
};

impl Resolver<'_> {
    pub(super) fn assignment(&mut self, target: &Expr, given: &Expr, span: Span) -> Option<Vec<Step>> {
        if let Some(remote) = self.remote_named(target) {
            return self.send(remote, target, given, span);
        }
        let scope = self.context.scope;
        let place = match &target.kind {
            ExprKind::Member(owner, member)
                if scope.named(target).is_none()
                    && let Some(problem) = self.misused_module(owner, member) =>
            {
                return self.fail(problem);
            }
            ExprKind::Indexed(space, index) => Some(self.element(*space, index, true)),
            _ if target.is_word("none") => None,
            _ => self.checked(self.target(target)).map(|register| self.register(register, target.span)),
        };
        let space = match place {
            Some(Value::Register(register)) => {
                self.check_write(register, target.span);
                Some(register.space)
            }
            Some(Value::Element(space, _)) => Some(space),
            _ => None,
        };
        let (faults, symbol) = (self.faults, scope.named(scope.followed(target)).map(|(_, symbol)| symbol));
        let typed = self.typed(given);
        let value = match self.unit_taken(symbol, space, &typed) {
            _ if typed.kind == Kind::Nothing => return None,
            Some(unit) if self.faults == faults => {
                self.converted((typed, given), &Wanted { unit, by: &target.show() })?
            }
            _ if scope.built_in(given) == Some(BuiltIn::Flag(1)) && self.is_level(place.as_ref()) => {
                Value::Constant(FULL_PERCENT)
            }
            _ => self.settle(typed.value, space.is_none_or(|space| space == Space::Timer)),
        };
        // A coil takes anything but 0 as on.
        let value = if space == Some(Space::Coil) { value.into_truth() } else { value };
        let assign = |value| Some(Step { kind: StepKind::Assign { target: place.clone()?, value }, span });
        match symbol.map(|symbol| (&symbol.meaning, symbol.name.span)) {
            // The rest of the pass sees the new value too.
            Some((Meaning::Parameter(parameter), declared)) => {
                match self.parameter(parameter, declared).value {
                    Value::Register(seen) => {
                        let kept = if self.is_within(&value, parameter.range) {
                            value
                        } else {
                            value.within(parameter.range)
                        };
                        Some(vec![Step::assign(seen, kept, span), assign(Value::Register(seen))?])
                    }
                    _ => Some(vec![assign(value)?]),
                }
            }
            // Some dimmers take a level below 0 as full.
            Some((Meaning::Terminal(terminal), _))
                if terminal.wiring == Wiring::Channel && !self.is_within(&value, [0, i16::MAX]) =>
            {
                Some(vec![assign(value.with(Operation::Max, 0))?])
            }
            _ => Some(vec![assign(value)?]),
        }
    }

    pub(super) fn is_within(&self, value: &Value, [low, high]: [i16; 2]) -> bool {
        self.bounds.range(value).iter().all(|end| (low.into()..=high.into()).contains(end))
    }

    fn is_level(&self, place: Option<&Value>) -> bool {
        let Some(&Value::Register(register)) = place else { return false };
        self.model().registers.locate(register).is_some_and(|it| it.role == Role::Level)
    }

    /// In a house, a variable with no unit takes that of the first value which it is given.
    fn unit_taken(&mut self, symbol: Option<&Symbol>, space: Option<Space>, typed: &Typed) -> Option<Unit> {
        let given = match typed.kind {
            Kind::Of(unit) => Some(unit),
            Kind::Duration => Some(Typed::time_unit_for(std::slice::from_ref(typed))),
            _ => None,
        };
        match symbol.map(|symbol| (symbol, &symbol.meaning)) {
            Some((_, Meaning::Terminal(terminal))) => {
                terminal.unit().or(typed.real_unit().map(|_| Unit::PLAIN))
            }
            Some((_, Meaning::Parameter(parameter))) => {
                parameter.unit.or(typed.real_unit().map(|_| Unit::PLAIN))
            }
            Some((symbol, Meaning::Variable(_) | Meaning::Stored(_))) if self.is_house => {
                symbol.unit.or_else(|| {
                    Some(*self.found.assigned_units.entry(symbol.name.text.clone()).or_insert(given?))
                        .filter(|_| typed.is_time())
                })
            }
            _ => (space == Some(Space::Timer) && matches!(typed.kind, Kind::Of(Unit::Time(_))))
                .then_some(Unit::Time(TICK)),
        }
    }

    pub(super) fn target(&self, target: &Expr) -> Result<Register, Failure> {
        let scope = self.context.scope;
        let followed = scope.followed(target);
        match scope.named(followed).map(|(_, symbol)| &symbol.meaning) {
            Some(Meaning::Parameter(parameter)) => Ok(parameter.register),
            Some(Meaning::Broken) => Err(None),
            Some(Meaning::Terminal(terminal))
                if terminal.is_output() || terminal.shown_in() != terminal.register =>
            {
                Ok(terminal.shown_in())
            }
            Some(Meaning::Terminal(_)) => {
                Err(Some(Problem::WritesInput { name: followed.show() }.at(target.span)))
            }
            None if !std::ptr::eq(followed, target) || scope.is_of_house(target) => {
                Err(Some(Problem::NeedsRegister.at(target.span)))
            }
            _ => scope.register(followed),
        }
    }

    pub(super) fn check_write(&mut self, register: Register, span: Span) {
        let symbols = self.context.scope.symbols().iter();
        let mut counters = symbols.filter(|symbol| symbol.is_counter() && self.counters.contains(&register));
        match counters.find(|counter| counter.register() == Some(register)) {
            Some(counter) => {
                self.report(Problem::WritesCounter { name: plain(&counter.name.text).to_owned() }.at(span))
            }
            None => self.found.diagnostics.extend(risky_write(register, span, self.model())),
        }
    }
}
