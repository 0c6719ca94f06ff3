//! The registers that another system must leave to the program.

use scenarist_catalog::{Register, Role};

use super::{
    Linter,
    writes::{GuardKind, Write},
};

/// A write that is repeated at least this often undoes another system's before it is of any use.
const LONGEST_REPEAT_MS: u64 = 60_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Held {
    /// The program sets them on every pass, so a write from outside would not last. A dimmer is listed by its level.
    pub driven: Vec<Register>,
    /// The coils of motors that run two ways. A write from outside would get round the interlock.
    pub motors: Vec<Register>,
}

impl Linter<'_> {
    pub(super) fn held(&self, writes: &[Write]) -> Held {
        let repeated: Vec<_> = writes.iter().filter(|write| is_repeated(write)).collect();
        let mut held = Held::default();
        for write in &repeated {
            let targets = self.outputs_at(write.register);
            let contradicts = |other: &&Write| {
                other.constant() != write.constant() && self.outputs_at(other.register) == targets
            };
            // A lone `if leak { valve = off }` leaves the output to others for the rest of the time.
            if write.guards.is_empty() || write.constant().is_none() || repeated.iter().any(contradicts) {
                held.driven
                    .extend(targets.into_iter().filter(|it| !held.driven.contains(it)).collect::<Vec<_>>());
            }
        }
        held.motors = self.motors().into_iter().flat_map(|(up, down)| [up, down]).collect();
        held
    }

    /// What a write to a register sets.
    fn outputs_at(&self, register: Register) -> Vec<Register> {
        let registers = &self.context.model.registers;
        match registers.locate(register).map(|location| (location.role, location.index)) {
            Some((Role::RelayMask, _)) => {
                registers.with_role(Role::Relay).iter().map(|&(coil, _)| coil).collect()
            }
            Some((Role::Channel, index)) => Vec::from_iter(registers.nth(Role::Level, index.into())),
            _ => vec![register],
        }
    }
}

/// It waits for no event, and does not build on what the register holds.
fn is_repeated(write: &Write) -> bool {
    let builds_on_it = write.value.as_ref().is_some_and(|value| value.reads().contains(&write.register));
    !builds_on_it
        && write.guards.iter().all(|guard| match guard.kind {
            GuardKind::While { .. } | GuardKind::Sometimes => true,
            GuardKind::Period(milliseconds) => (1..=LONGEST_REPEAT_MS).contains(&milliseconds),
            GuardKind::Event | GuardKind::AfterWait => false,
        })
}
