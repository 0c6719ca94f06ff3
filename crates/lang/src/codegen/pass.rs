//! How long the longest pass of a program takes. Every slot on the way costs one turn, even an empty one.

use scenarist_catalog::{Model, Operand, Program, Runs, behaviour::Returns};

/// The longest way from the start of a pass to its end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pass {
    pub turns: u64,
    /// False if it has a loop with no known limit, which is counted once.
    pub is_bounded: bool,
}

impl Pass {
    pub fn milliseconds(self, model: &Model) -> f64 {
        self.turns as f64 / f64::from(model.behaviour.slots_per_ms)
    }
}

/// What the compiler knows of a jump that its words do not show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum JumpKind {
    /// It closes a loop, and is taken at most so often in a row.
    Repeats(u64),
    /// These two stand in for CALL and RETURN, where those do not work.
    Calls,
    Returns,
}

pub struct Measured {
    pub pass: Pass,
    /// A slot of the loop that takes longest.
    pub longest_loop: Option<usize>,
    /// The jumps that close loops with no known limit.
    pub open_loops: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    To(usize),
    /// It starts another round of the loop that begins there.
    Round(usize),
    EndOfPass,
    Return,
}

#[derive(Default)]
struct Node {
    exits: Vec<Exit>,
    calls: Option<usize>,
    /// How many more rounds the loop that begins here may have.
    repeats: u64,
}

struct Measurer {
    nodes: Vec<Node>,
    /// What each slot costs, with its call and its further rounds.
    costs: Vec<Option<u64>>,
    is_reached: Vec<bool>,
    longest_loop: Option<(u64, usize)>,
}

/// `start` is the slot at which passes start, which follows whatever runs only at power-on.
pub fn measure(program: &Program, kinds: &[(usize, JumpKind)], start: usize) -> Measured {
    let slots = program.model.slots;
    let kind_of = |slot| kinds.iter().find(|(at, _)| *at == slot).map(|&(_, kind)| kind);
    let mut nodes: Vec<Node> = (0..slots).map(|slot| node(program, slot, kind_of(slot))).collect();
    let mut open_loops = Vec::new();
    for slot in 0..slots {
        for index in 0..nodes[slot].exits.len() {
            let Exit::To(head) = nodes[slot].exits[index] else { continue };
            if head > slot {
                continue;
            }
            let repeats = known_repeats(program, head, slot, kind_of(slot).filter(|_| index == 0));
            if repeats.is_none() && head <= start {
                nodes[slot].exits[index] = Exit::EndOfPass;
            } else if leads_to(&nodes, head, slot, start) {
                let is_event = program.instruction(slot).is_some_and(|it| it.acts_once(&program.slot(slot)));
                nodes[slot].exits[index] = Exit::Round(head);
                nodes[head].repeats = nodes[head].repeats.max(repeats.unwrap_or(is_event.into()));
                open_loops.extend((repeats.is_none() && !is_event).then_some(slot));
            }
        }
    }
    let mut measurer =
        Measurer { nodes, costs: vec![None; slots], is_reached: vec![false; slots], longest_loop: None };
    let turns = measurer.longest(start, Exit::EndOfPass, &mut vec![None; slots]).unwrap_or(slots as u64);
    open_loops.retain(|&slot| measurer.is_reached[slot]);
    let pass = Pass { turns, is_bounded: open_loops.is_empty() };
    Measured { pass, longest_loop: measurer.longest_loop.map(|(_, slot)| slot), open_loops }
}

/// A jump comes first among the exits.
fn node(program: &Program, slot: usize, kind: Option<JumpKind>) -> Node {
    let model = program.model;
    let next = if slot + 1 < model.slots { Exit::To(slot + 1) } else { Exit::EndOfPass };
    let Some(instruction) = program.instruction(slot) else {
        return Node { exits: vec![next], ..Node::default() };
    };
    let comes_back = model.behaviour.returns == Returns::ToCaller;
    let onward = (!matches!(instruction.runs, Runs::Goto | Runs::Call)).then_some(next);
    let first = match (instruction.jump(&program.slot(slot)), kind) {
        (None, _) if instruction.runs == Runs::Return => {
            return Node {
                exits: vec![if comes_back { Exit::Return } else { Exit::EndOfPass }],
                ..Node::default()
            };
        }
        (None, _) => None,
        (Some(jump), _) if kind == Some(JumpKind::Calls) || (jump.returns && comes_back) => {
            return Node { exits: vec![next], calls: Some(model.landing(jump.slot)), repeats: 0 };
        }
        (Some(_), Some(JumpKind::Returns)) => Some(Exit::Return),
        (Some(jump), _) => Some(Exit::To(model.landing(jump.slot))),
    };
    Node { exits: first.into_iter().chain(onward).collect(), ..Node::default() }
}

/// From the compiler, or from a FOR with constant bounds that the jump leads back to.
fn known_repeats(program: &Program, head: usize, jump: usize, kind: Option<JumpKind>) -> Option<u64> {
    if let Some(JumpKind::Repeats(repeats)) = kind {
        return Some(repeats);
    }
    let (instruction, words) =
        (program.instruction(head).filter(|it| it.runs == Runs::Loop)?, program.slot(head));
    let exit = program.model.landing(instruction.jump(&words)?.slot);
    let bound = |name: &str| {
        let operand = instruction.fields.get(name)?.operand(&words);
        (operand.code == Operand::CONSTANT).then_some(i64::from(operand.number))
    };
    let is_inside = jump > head && (exit > jump || exit <= head);
    u64::try_from(bound("to")? - bound("from")? + 1).ok().filter(|_| is_inside)
}

/// Within one pass.
fn leads_to(nodes: &[Node], from: usize, goal: usize, start: usize) -> bool {
    let (mut seen, mut pending) = (vec![false; nodes.len()], vec![from]);
    while let Some(slot) = pending.pop() {
        if std::mem::replace(&mut seen[slot], true) {
            continue;
        }
        for exit in &nodes[slot].exits {
            match *exit {
                Exit::To(next) | Exit::Round(next) if next > start => pending.push(next),
                _ => {}
            }
        }
    }
    seen[goal]
}

impl Measurer {
    /// The most turns from a slot until it leaves by `goal`. `None` if it never does.
    fn longest(&mut self, slot: usize, goal: Exit, known: &mut Vec<Option<Option<u64>>>) -> Option<u64> {
        if let Some(turns) = known[slot] {
            return turns;
        }
        // This cuts a call that leads to itself.
        (known[slot], self.is_reached[slot]) = (Some(None), true);
        let mut rest = None;
        for exit in self.nodes[slot].exits.clone() {
            rest = rest.max(match exit {
                _ if exit == goal => Some(0),
                Exit::To(next) => self.longest(next, goal, known),
                _ => None,
            });
        }
        let own =
            |this: &mut Self| if goal == Exit::Round(slot) { this.call_cost(slot) } else { this.cost(slot) };
        let onward = rest.map(|rest| rest.saturating_add(own(self)));
        // A call need not come back: the classic set uses one as a plain jump.
        let entry = self.nodes[slot].calls.filter(|_| goal == Exit::EndOfPass);
        let away =
            entry.and_then(|entry| self.longest(entry, goal, known)).map(|turns| turns.saturating_add(1));
        known[slot] = Some(onward.max(away));
        onward.max(away)
    }

    fn call_cost(&mut self, slot: usize) -> u64 {
        let Some(entry) = self.nodes[slot].calls else { return 1 };
        let mut known = vec![None; self.nodes.len()];
        self.longest(entry, Exit::Return, &mut known).unwrap_or(0).saturating_add(1)
    }

    fn cost(&mut self, slot: usize) -> u64 {
        if let Some(cost) = self.costs[slot] {
            return cost;
        }
        self.costs[slot] = Some(1);
        let (repeats, mut rounds) = (self.nodes[slot].repeats, 0);
        if repeats > 0 {
            let round = self.longest(slot, Exit::Round(slot), &mut vec![None; self.nodes.len()]);
            rounds = repeats.saturating_mul(round.unwrap_or(0));
            self.longest_loop = self.longest_loop.max(Some((rounds, slot)));
        }
        let cost = self.call_cost(slot).saturating_add(rounds);
        self.costs[slot] = Some(cost);
        cost
    }
}
