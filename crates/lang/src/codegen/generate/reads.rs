//! Which registers a statement reads, how often, and which it may change on the way.
//!
//! A source is a value that is read from memory: a register, or an element that an index picks.

use scenarist_catalog::{Access, Comparison, Field, FieldKind, Model, Register, Role, Runs, Space};

use crate::semantics::{
    subroutines::Subroutines,
    tree::{self, Bounds, Native, Step, StepKind, SymbolId, Trigger, Value},
};

/// An index with a wider range than this is taken to reach anything.
const WIDEST_TABLE: i32 = 400;

/// The registers that an instruction reads itself, where another register could take their place.
fn arguments(native: &Native) -> Vec<(&'static Field, Register)> {
    let instruction = native.instruction;
    let is_free = |field: &Field| {
        let sharers = instruction.fields.values().filter(|other| other.words.contains(&field.words[0]));
        field.kind == FieldKind::Value
            && sharers.count() == 1
            && !native.inputs.iter().any(|(taken, _)| std::ptr::eq(*taken, field))
    };
    // One firmware's KEY takes its input's number from the wrong word.
    let fields = instruction.used_fields(&native.words).filter(|_| instruction.runs != Runs::Key);
    let free = fields.into_iter().flatten().filter(|field| is_free(field));
    free.filter_map(|field| Some((field, field.operand(&native.words).register()?))).collect()
}

/// What a step reads, without its blocks. The register that it assigns to is not read.
fn own_values(step: &Step) -> Vec<Value> {
    let mut values: Vec<Value> = step.read_values().into_iter().cloned().collect();
    values.extend(step.native().into_iter().flat_map(arguments).map(|(_, it)| Value::Register(it)));
    values
}

fn collect(value: &Value, found: &mut Vec<Value>) {
    value.parts().into_iter().for_each(|part| collect(part, found));
    match value {
        Value::Register(_) => found.push(value.clone()),
        Value::Element(_, index) if index.is_harmless() => found.push(value.clone()),
        Value::Function(native) => {
            found.extend(arguments(native).into_iter().map(|(_, it)| Value::Register(it)))
        }
        _ => {}
    }
}

fn own_sources(step: &Step) -> Vec<Value> {
    let mut found = Vec::new();
    own_values(step).iter().for_each(|value| collect(value, &mut found));
    found
}

/// Each source of a step and its blocks, once. An index comes before its element.
pub fn sources(step: &Step) -> Vec<Value> {
    let mut all = Vec::new();
    tree::visit(std::slice::from_ref(step), &mut |step| {
        for source in own_sources(step) {
            if !all.contains(&source) {
                all.push(source);
            }
        }
    });
    all
}

pub fn own_count(step: &Step, group: &[Value]) -> usize {
    own_sources(step).iter().filter(|source| group.contains(source)).count()
}

/// The step reads it whatever its conditions come to.
pub fn is_always_read(step: &Step, source: &Value) -> bool {
    fn is_in(value: &Value, source: &Value) -> bool {
        match value {
            _ if value == source => true,
            Value::Compare(Comparison::Both | Comparison::Either, first, _) => is_in(first, source),
            _ => value.parts().into_iter().any(|part| is_in(part, source)),
        }
    }
    own_values(step).iter().any(|value| is_in(value, source))
}

type Copies<'a> = &'a [(Value, Option<Register>)];

/// Makes a step read the copies, apart from its blocks.
pub fn replace(step: &mut Step, copies: Copies) {
    match &mut step.kind {
        StepKind::Native(native) | StepKind::Guarded { trigger: Trigger::Native(native), .. } => {
            replace_in_native(native, copies);
        }
        _ => step.read_values_mut().into_iter().for_each(|value| *value = replaced(value.clone(), copies)),
    }
}

fn copy_of(source: &Value, copies: Copies) -> Option<Value> {
    copies.iter().find(|(known, _)| known == source)?.1.map(Value::Register)
}

pub fn replaced(value: Value, copies: Copies) -> Value {
    match (copy_of(&value, copies), value) {
        (Some(copy), _) => copy,
        (None, Value::Function(mut native)) => {
            replace_in_native(&mut native, copies);
            Value::Function(native)
        }
        (None, value) => value.map_parts(&mut |part| replaced(part, copies)),
    }
}

fn replace_in_native(native: &mut Native, copies: Copies) {
    for (_, input) in &mut native.inputs {
        *input = replaced(input.clone(), copies);
    }
    for (field, register) in arguments(native) {
        native.inputs.extend(copy_of(&Value::Register(register), copies).map(|copy| (field, copy)));
    }
}

/// What the steps of one statement may change.
pub struct Effects<'a> {
    model: &'static Model,
    subroutines: &'a Subroutines,
    /// With the ranges of the statement's loop counters.
    bounds: Bounds,
}

impl<'a> Effects<'a> {
    pub fn new(model: &'static Model, subroutines: &'a Subroutines, statement: &Step) -> Self {
        let bounds = Bounds::new(model).with_counters_of(std::slice::from_ref(statement));
        Self { model, subroutines, bounds }
    }

    /// The most reads of a group on any way through the steps, up to where they may have changed it.
    pub fn count(&self, steps: &[Step], group: &[Value]) -> usize {
        let mut count = 0;
        for step in steps {
            let is_changed = group.iter().any(|source| self.may_change(step, source));
            let [first, second] = step.blocks().map(|block| self.count(block, group));
            count += own_count(step, group);
            count += match step.kind {
                StepKind::For { .. } if is_changed => 0,
                // Two rounds are enough to read it twice.
                StepKind::For { .. } => (first * 2).min(2),
                _ if group.iter().any(|source| self.does_itself_change(step, source)) => 0,
                _ => first.max(second),
            };
            if is_changed {
                break;
            }
        }
        count
    }

    /// A jump to a label, or to the end of a wait, may come from anywhere, at any time.
    pub fn may_change(&self, step: &Step, source: &Value) -> bool {
        let mut called: Vec<SymbolId> = Vec::new();
        let (mut steps, mut next) = (std::slice::from_ref(step), 0);
        loop {
            let mut is_changed = false;
            tree::visit(steps, &mut |step| match step.kind {
                StepKind::Call(id) if !called.contains(&id) => called.push(id),
                StepKind::Label(_) | StepKind::Wait(_) => is_changed |= next == 0,
                _ => is_changed |= self.does_itself_change(step, source),
            });
            match called.get(next) {
                Some(&id) if !is_changed => (steps, next) = (self.subroutines.body(id), next + 1),
                _ => return is_changed,
            }
        }
    }

    /// Apart from its blocks and subroutines.
    pub fn does_itself_change(&self, step: &Step, source: &Value) -> bool {
        if let Some(native) = step.native() {
            let mut written =
                native.instruction.fields.values().filter_map(|field| field.written(&native.words));
            return native.instruction.jump(&native.words).is_some_and(|jump| jump.returns)
                || written.any(|register| self.changes(register, source));
        }
        match &step.kind {
            StepKind::Assign { target: Value::Element(space, index), .. } => match self
                .elements(*space, index)
            {
                Some(mut registers) => registers.any(|register| self.changes(register, source)),
                None => source.plain().is_none() || source.reads().into_iter().any(|it| self.is_writable(it)),
            },
            StepKind::Assign { target: Value::Register(register), .. }
            | StepKind::For { counter: register, .. } => self.changes(*register, source),
            StepKind::Jump { returns, .. } => *returns,
            _ => false,
        }
    }

    fn elements(&self, space: Space, index: &Value) -> Option<impl Iterator<Item = Register> + use<>> {
        let [low, high] = self.bounds.range(index);
        (high - low <= WIDEST_TABLE).then(|| (low..=high).map(move |number| space.at(number as u16)))
    }

    fn is_writable(&self, register: Register) -> bool {
        self.model.registers.locate(register).is_some_and(|location| location.access != Access::Read)
    }

    fn changes(&self, written: Register, source: &Value) -> bool {
        let is_element_changed = match source {
            Value::Element(space, index) => self
                .elements(*space, index)
                .is_none_or(|mut registers| registers.any(|read| self.affects(written, read))),
            _ => false,
        };
        is_element_changed || source.reads().into_iter().any(|read| self.affects(written, read))
    }

    /// A register can have a second address, and a write to an output or a setting shows in others.
    fn affects(&self, written: Register, read: Register) -> bool {
        use Role::{Channel, Level, Plain, Program, Relay, RelayMask, SweepMode, Timer};
        let registers = &self.model.registers;
        let (Some(written), Some(read)) = (registers.locate(written), registers.locate(read)) else {
            // Some firmware wraps a number that is out of range.
            return written.space == read.space;
        };
        match (written.role, read.role) {
            _ if written.cell == read.cell => true,
            (Plain | Timer | Program, _) | (_, Plain | Timer | Program) | (Relay, Relay) => false,
            (Channel | Level | SweepMode, Channel | Level | SweepMode) => written.index == read.index,
            (Relay | RelayMask | Channel | Level | SweepMode, role) => matches!(role, Relay | RelayMask),
            _ => true,
        }
    }
}
