//! A tick or a change of an input, landing between every two slots of a pass in turn.

use fastrand::Rng;
use scenarist_catalog::{Space::Input, model};
use scenarist_lang::{Compiled, compile, decode};
use scenarist_sim::Machine;

use crate::{
    evaluator::{Change, Evaluator},
    random::{INPUTS, UNTIMED},
    run::{FIRMWARES, History, Run, random_program, random_value, seeded},
    source::Source,
};

const PROGRAMS: usize = 80;
const PASSES_OF_EACH: usize = 16;

/// Lets time pass up to a moment at which only this change can come next.
fn prepare_change(run: &mut Run, random: &mut Rng) -> Change {
    let (now, is_tick) = (run.machine.uptime_ms(), random.bool());
    let (period, ticks) = if random.u8(..4) == 0 { (1000, 0) } else { (100, random.u64(..3)) };
    let before_tick = period - 1 - now % period + ticks * 100;
    run.machine.advance_between_slots(before_tick + u64::from(!is_tick));
    let input = INPUTS[random.usize(..INPUTS.len())];
    match is_tick {
        true => Change::Tick(run.clock_at(run.machine.uptime_ms() + 1)),
        false => Change::Input(input, random_value(random, input)),
    }
}

/// The rest of the pass is run too.
fn pass_with(run: &Run, change: Change, before: usize) -> (History, Run) {
    let mut run = run.clone();
    let history = run.pass(|run, count| match change {
        _ if count != before => {}
        Change::Tick(_) => run.machine.advance_between_slots(1),
        Change::Input(input, value) => run.set_input(input, value),
    });
    (history, run)
}

/// Where a change leaves it open what an event remembers, every possible evaluator is carried on.
fn compare(source: &Source, compiled: &Compiled, random: &mut Rng) {
    let (mut run, mut first) = Run::start(source, compiled, random);
    first.pass();
    run.pass(|_, _| {});
    let mut evaluators = vec![first];
    for pass in 0..PASSES_OF_EACH {
        let change = prepare_change(&mut run, random);
        evaluators.iter_mut().for_each(|evaluator| run.tell_time(evaluator));
        let ways = evaluators.iter().flat_map(|evaluator| evaluator.passes_with(change));
        let ways: Vec<(History, Evaluator)> = ways.map(|(states, way)| (run.history(&states), way)).collect();

        let mut slots = 0;
        run.clone().pass(|_, count| slots = count + 1);
        for before in 0..slots {
            let (seen, _) = pass_with(&run, change, before);
            assert!(
                ways.iter().any(|(history, _)| *history == seen),
                "{source}\n{}\npass {pass}, {change:?} after {before} slots\nseen {seen:?}\nallowed {:?}",
                decode(&run.machine.program()),
                ways.iter().map(|(history, _)| history).collect::<Vec<_>>(),
            );
        }

        let (seen, next) = pass_with(&run, change, random.usize(..slots));
        (run, evaluators) = (next, Vec::new());
        for (_, way) in ways.into_iter().filter(|(history, _)| *history == seen) {
            if !evaluators.iter().any(|known| way.is_in_state_of(known)) {
                evaluators.push(way);
            }
        }
    }
}

#[test]
fn random_programs_take_only_values_that_their_source_could_give() {
    let mut random = seeded();
    for id in FIRMWARES {
        let mut compared = 0;
        while compared < PROGRAMS {
            if let Some((source, compiled)) = random_program(&mut random, model(id).unwrap(), UNTIMED) {
                compare(&source, &compiled, &mut random);
                compared += 1;
            }
        }
    }
}

/// Gives the values that IR500 takes, with `change` before each slot of two passes in turn.
fn values_taken(source: &str, prepare: impl Fn(&mut Machine), change: impl Fn(&mut Machine)) -> Vec<i16> {
    let mut values = Vec::new();
    for id in FIRMWARES {
        let compiled = compile(&format!("model {id}\n{source}"));
        let program = compiled.program.unwrap_or_else(|| panic!("{id}: {:?}", compiled.diagnostics));
        for before in 0..2 * program.model.slots {
            let mut machine = Machine::new(&program);
            prepare(&mut machine);
            for slot in 0..4 * program.model.slots {
                if slot == before {
                    change(&mut machine);
                }
                machine.step(1);
                values.push(machine.peek(Input.at(500)));
            }
        }
    }
    values.sort_unstable();
    values.dedup();
    values
}

#[test]
fn the_shortest_delays_do_not_end_while_their_condition_holds() {
    for source in ["after 100ms since IR501 { IR500++ }", "if !recently(IR501, 100ms) { IR500++ }"] {
        let taken = values_taken(source, |it| it.force(Input.at(501), 1), |it| it.advance_between_slots(100));
        assert_eq!(taken, [0], "{source}");
    }
}

#[test]
fn a_branch_uses_the_value_that_was_tested() {
    let source = "if IR501 > 100 { IR500 = IR501 - 100 } else { IR500 = 0 }";
    let taken = values_taken(source, |it| it.force(Input.at(501), 150), |it| it.force(Input.at(501), 20));
    assert_eq!(taken, [0, 50]);
}

#[test]
fn a_timer_has_one_value_in_a_statement() {
    let prepare = |machine: &mut Machine| machine.force("Tim3".parse().unwrap(), 5);
    assert_eq!(
        values_taken("IR500 = Tim3 * 10 + Tim3", prepare, |it| it.advance_between_slots(100)),
        [0, 44, 55]
    );
}
