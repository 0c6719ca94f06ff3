//! Tells short, long and double presses apart.
//!
//! Each button has a state and a timer. An event is a state with a mark on it, which lasts for one pass.

use scenarist_catalog::{Comparison, Model, Operation, Register, Space};

use crate::{
    Diagnostic, Problem, Span,
    semantics::{
        places::Places,
        terminal::{Button, DOUBLE_PRESS, LONG_PRESS, SHORT_PRESS},
        tree::{Step, StepKind, Trigger, Value},
    },
};

/// It is down, and that press has had its event or began before power-on.
const IGNORED: i16 = 0;
const IDLE: i16 = 1;
const DOWN: i16 = 2;
/// It has been let go, and may be pressed again.
const WAITING: i16 = 3;

/// A loop takes 16 slots, and a button by itself 6 or 8.
const FEWEST_IN_LOOP: usize = 3;
/// The least that one round of that loop runs, without double presses and with them.
const TURNS_IN_ROUND: [usize; 2] = [13, 14];

#[derive(Clone, Copy)]
pub struct UsedButton {
    pub input: Register,
    pub button: Button,
    pub has_double: bool,
    pub span: Span,
}

pub struct Detector {
    pub steps: Vec<Step>,
    pub span: Span,
    pub inputs: Vec<Register>,
    /// The least that it adds to a pass.
    pub turns: usize,
}

/// Where one button's values are: in registers, or in elements that a loop's counter picks.
struct Cells {
    input: Value,
    state: Value,
    timer: Value,
}

struct Builder<'a> {
    model: &'a Model,
    /// For the state before, for the timer and then the state after, and for the place of the state.
    scratch: [Register; 3],
}

pub fn detectors(
    mut buttons: Vec<UsedButton>,
    model: &Model,
    places: &mut Places,
) -> Result<Vec<Detector>, Diagnostic> {
    let Some(span) = buttons.first().map(|first| first.span) else { return Ok(Vec::new()) };
    let mut hidden = || places.hidden().ok_or(Problem::NoFreeRegister.at(span));
    let (builder, counter) = (Builder { model, scratch: [hidden()?, hidden()?, hidden()?] }, hidden()?);
    buttons.sort_by_key(|used| used.input);
    let are_alike = |a: &UsedButton, b: &UsedButton| {
        a.input.plus(1) == b.input
            && (a.button.long, a.button.gap, a.has_double) == (b.button.long, b.button.gap, b.has_double)
    };
    let (mut detectors, mut singles) = (Vec::new(), Vec::new());
    for row in buttons.chunk_by(are_alike) {
        // Input 3 has timer 3, so that the counter picks both.
        match row.len() >= FEWEST_IN_LOOP
            && places.take_all(Space::Timer.at(row[0].input.number), row.len() as u16)
        {
            true => detectors.push(builder.in_loop(row, counter)),
            false => singles.extend(row),
        }
    }
    for used in singles {
        let timer = places.timer().ok_or(Problem::NoFreeTimer.at(span))?;
        detectors.push(builder.single(used, timer));
    }
    Ok(detectors)
}

impl Builder<'_> {
    fn single(&self, used: &UsedButton, timer: Register) -> Detector {
        let [input, state, timer] = [used.input, used.button.state, timer].map(Value::Register);
        let steps = self.machine(used, Cells { input, state, timer });
        Detector { steps, span: used.span, inputs: Vec::new(), turns: 0 }
    }

    fn in_loop(&self, row: &[UsedButton], counter: Register) -> Detector {
        let (first, span, place) = (&row[0], row[0].span, self.scratch[2]);
        let element = |space, index| Value::Element(space, Box::new(Value::Register(index)));
        let offset = (first.button.state.number - first.input.number) as i16;
        let cells = Cells {
            input: element(Space::Discrete, counter),
            state: element(Space::Input, place),
            timer: element(Space::Timer, counter),
        };
        let mut body = vec![Step::assign(place, Value::Register(counter).with(Operation::Add, offset), span)];
        body.extend(self.machine(first, cells));
        let [from, to] = [first, &row[row.len() - 1]].map(|used| Value::Constant(used.input.number as i16));
        let kind = StepKind::For { counter, from, to, most_rounds: row.len() as u64, body };
        let inputs = row.iter().map(|used| used.input).collect();
        Detector {
            steps: vec![Step { kind, span }],
            span,
            inputs,
            turns: row.len() * TURNS_IN_ROUND[usize::from(first.has_double)],
        }
    }

    /// The input is read once, and the timer is loaded only when the state changes.
    fn machine(&self, used: &UsedButton, Cells { input, state, timer }: Cells) -> Vec<Step> {
        let (span, [before, spare, _]) = (used.span, self.scratch);
        let set =
            |target: &Value, value| Step { kind: StepKind::Assign { target: target.clone(), value }, span };
        let mut steps = vec![Step::assign(before, state.clone().with(Operation::And, WAITING), span)];
        let (after, time) = match &state {
            Value::Register(_) => (state.clone(), timer.clone()),
            _ => {
                steps.push(Step::assign(spare, timer.clone(), span));
                (Value::Register(spare), Value::Register(spare))
            }
        };
        let number = Value::Constant;
        let unless_over = |going_on, event| Value::choose(time.clone(), number(going_on), number(event));
        let by_state =
            |[a, b, c, d]: [Value; 4]| Value::Select(Box::new([Value::Register(before), a, b, c, d]));
        let if_down =
            by_state([number(IGNORED), number(DOWN), unless_over(DOWN, LONG_PRESS), number(DOUBLE_PRESS)]);
        let if_up = by_state(match used.has_double {
            true => [number(IDLE), number(IDLE), number(WAITING), unless_over(WAITING, SHORT_PRESS)],
            false => [IDLE, IDLE, SHORT_PRESS, IDLE].map(number),
        });
        let is_down = if self.model.behaviour.pressed_reads_zero { input.negated() } else { input };
        steps.push(set(&after, Value::choose(is_down, if_down, if_up)));
        steps.extend((after != state).then(|| set(&state, after.clone())));
        let (long, gap) = (number(used.button.long), number(used.button.gap));
        let ticks = if used.has_double {
            Value::choose(after.clone().is(Comparison::Equal, DOWN), long, gap)
        } else {
            long
        };
        let has_changed = Value::compare(Comparison::NotEqual, after, Value::Register(before));
        steps.push(Step::guarded(Trigger::While(has_changed), vec![set(&timer, ticks)], span));
        steps
    }
}
