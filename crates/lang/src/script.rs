//! The commands of a `test` block, with their names looked up.

use std::collections::BTreeMap;

use scenarist_catalog::{
    Comparison, Register, Space, TimeUnit,
    script::{Command, Peer, Place, Probe, Test},
};

use crate::{
    Diagnostic, Lines, Problem,
    ast::{CommandKind, Expr, ExprKind, Item},
    compile::MAX_DIAGNOSTICS,
    encode::Context,
    scope::{Failure, Term},
};

/// Each test starts by giving the module the settings that the file asks for.
pub fn tests(
    items: &[Item],
    context: Context,
    peers: &[Peer],
    settings: &BTreeMap<Register, i16>,
    lines: &Lines,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Test> {
    let (mut tests, mut faults) = (Vec::new(), 0);
    for item in items {
        let Item::Test { name, commands: given } = item else { continue };
        let line = lines.line(name.span.start);
        let setting = |(&register, &value)| (line, Command::Set(Place { register, unit: None }, value));
        let mut commands: Vec<_> = settings.iter().map(setting).collect();
        for given in given {
            match command(&given.kind, context, peers) {
                Ok(command) => commands.push((lines.line(given.span.start), command)),
                Err(_) if faults > MAX_DIAGNOSTICS => return tests,
                Err(failure) => {
                    faults += 1;
                    diagnostics.extend(failure);
                }
            }
        }
        tests.push(Test { name: name.text.clone(), line, peers: peers.to_vec(), commands });
    }
    tests
}

fn command(kind: &CommandKind, context: Context, peers: &[Peer]) -> Result<Command, Failure> {
    match kind {
        CommandKind::Set { register, value } => {
            let place = place(register, context, peers)?;
            Ok(Command::Set(place, context.scope.constant(value, unit_of(place.register))?))
        }
        CommandKind::Step(count) => match context.scope.term(count)? {
            Term::Number(count @ 0..) => Ok(Command::Step(count as u64)),
            _ => Err(Some(Problem::NumberOutOfRange { low: 0, high: u32::MAX.into() }.at(count.span))),
        },
        CommandKind::Wait(time) => match context.scope.term(time)? {
            Term::Duration(milliseconds) => Ok(Command::Wait { milliseconds }),
            _ => Err(Some(Problem::ExpectedDuration.at(time.span))),
        },
        CommandKind::Clock(moment) => Ok(Command::Clock(*moment)),
        CommandKind::Expect(expectation) => expect(expectation, context, peers),
    }
}

fn expect(expectation: &Expr, context: Context, peers: &[Peer]) -> Result<Command, Failure> {
    if let ExprKind::Binary(symbol, left, right) = &expectation.kind
        && let Some(comparison) = Comparison::from_symbol(symbol)
    {
        let actual = probe(left, None, context, peers)?;
        let unit = if let Probe::Register(place) = actual { unit_of(place.register) } else { None };
        return Ok(Command::Expect(actual, comparison, probe(right, unit, context, peers)?));
    }
    Err(Some(Problem::ExpectedComparison.at(expectation.span)))
}

fn probe(expr: &Expr, unit: Option<TimeUnit>, context: Context, peers: &[Peer]) -> Result<Probe, Failure> {
    if expr.is_word("pc") {
        return Ok(Probe::NextSlot);
    }
    if !matches!(expr.kind, ExprKind::Binary("@", ..))
        && !matches!(context.scope.term(expr)?, Term::Register(_))
    {
        return context.scope.constant(expr, unit).map(Probe::Constant);
    }
    place(expr, context, peers).map(Probe::Register)
}

/// `Co1`, or `Co1@5` on a peer. A test may reach any HR or IR, as Modbus can; other registers have to exist.
fn place(expr: &Expr, context: Context, peers: &[Peer]) -> Result<Place, Failure> {
    let (register, peer) = match &expr.kind {
        ExprKind::Binary("@", register, address) => {
            let unit = context.scope.constant(address, None)?;
            let peer = peers.iter().find(|peer| i16::from(peer.unit) == unit);
            (&**register, Some(peer.ok_or(Problem::NoSuchPeer { unit: unit.into() }.at(address.span))?))
        }
        _ => (expr, None),
    };
    let (register, model) =
        (context.scope.register(register)?, peer.map_or(context.model, |peer| peer.model));
    if matches!(register.space, Space::Holding | Space::Input) || model.registers.locate(register).is_some() {
        return Ok(Place { register, unit: peer.map(|peer| peer.unit) });
    }
    Err(Some(Problem::NoSuchRegister { register, model: &model.id }.at(expr.span)))
}

fn unit_of(register: Register) -> Option<TimeUnit> {
    (register.space == Space::Timer).then_some(TimeUnit::Tick)
}
