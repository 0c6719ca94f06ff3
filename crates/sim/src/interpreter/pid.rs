use scenarist_catalog::{Operand, behaviour};

use super::{Hidden, Step, op::Fields};
use crate::Machine;

#[derive(Clone, Copy)]
pub(super) struct Pid {
    coil: Operand,
    measured: Operand,
    target: Operand,
    gains: [i16; 3],
    cycle: i16,
    /// Where P, I and D are kept.
    terms: [Operand; 3],
    result: Operand,
}

impl Pid {
    pub fn decode(fields: &Fields) -> Option<Self> {
        Some(Self {
            coil: fields.operand("coil")?,
            measured: fields.operand("measured")?,
            target: fields.operand("target")?,
            gains: [fields.number("kp")?, fields.number("ki")?, fields.number("kd")?],
            cycle: fields.number("cycle")?,
            terms: [fields.operand("p")?, fields.operand("i")?, fields.operand("d")?],
            result: fields.operand("result")?,
        })
    }

    /// For firmware that computes once a cycle.
    pub fn cycle_ms(&self) -> u32 {
        self.cycle.max(1) as u32 * 1000
    }

    /// Keeps the gate shut for `cycle` + 1 ticks, then open for as long.
    pub fn tick(&self, hidden: &mut Hidden) {
        let Hidden { first: gate, count, .. } = hidden;
        match *gate {
            true if *count != 0 => *count -= 1,
            false if i32::from(*count) < i32::from(self.cycle) => *count += 1,
            _ => *gate = !*gate,
        }
    }
}

impl Machine {
    pub(super) fn run_pid(&mut self, op: &Pid, hidden: &mut Hidden) -> Step {
        let [p, i, d] = op.terms;
        for register in [op.measured, p, i, d, op.result] {
            self.unchecked(register)?;
        }
        let per_cycle = self.behaviour.pid == behaviour::Pid::PerCycle;
        let seconds = if per_cycle { op.cycle.max(1) } else { 1 };
        if per_cycle {
            if std::mem::replace(&mut hidden.first, true) && self.elapsed(hidden.since[0]) < op.cycle_ms() {
                return Ok(());
            }
            hidden.since[0] = self.millis();
        }
        let error = self.load(op.target)?.wrapping_sub(self.load(op.measured)?);
        let change = i64::from(error) - i64::from(std::mem::replace(&mut hidden.level, error));
        let ([kp, ki, kd], integrates) = match self.behaviour.pid {
            behaviour::Pid::Gated => (op.gains, hidden.first),
            behaviour::Pid::Thousandths => (op.gains.map(|gain| gain / 1000), true),
            behaviour::Pid::PerCycle => (op.gains, true),
        };
        self.save_to(p, kp.wrapping_mul(error))?;
        if integrates {
            self.save_to(i, self.load(i)?.wrapping_add(ki.wrapping_mul(error).wrapping_mul(seconds)))?;
            self.save_to(d, (i64::from(kd) * change / i64::from(seconds)) as i16)?;
        }
        let result = self.load(p)?.wrapping_add(self.load(i)?).wrapping_add(self.load(d)?);
        self.save_to(op.result, result)?;
        self.save_to(op.coil, result / self.behaviour.pid_coil_from)
    }
}
