//! The compiler and the simulator against a plain evaluator, on every model.

use fastrand::Rng;
use scenarist_catalog::{Model, Runs, models};
use scenarist_lang::{Compiled, compile, decode, format};

use crate::{
    random::{INPUTS, WRITTEN},
    run::{Run, random_program, random_value, seeded},
    source::Source,
};

const PROGRAMS: usize = 150;
const PASSES_OF_EACH: usize = 40;

/// After each slot, all values are as they were, or as after the source's next write.
fn compare(source: &Source, compiled: &Compiled, random: &mut Rng) {
    let (mut run, mut evaluator) = Run::start(source, compiled, random);
    for pass in 0..PASSES_OF_EACH {
        let expected = run.history(&evaluator.pass());
        assert_eq!(
            run.pass(|_, _| {}),
            expected,
            "{source}\n{}\npass {pass}",
            decode(&run.machine.program())
        );
        run.machine.advance_between_slots(random.u64(0..450));
        for input in INPUTS {
            if random.u8(..3) == 0 {
                evaluator.values.insert(input, random_value(random, input));
                run.set_input(input, evaluator.values[input]);
            }
        }
        run.tell_time(&mut evaluator);
    }
}

fn check(model: &'static Model, random: &mut Rng) {
    let (mut compared, mut tried) = (0, 0);
    while compared < PROGRAMS {
        tried += 1;
        let Some((source, compiled)) = random_program(random, model, &WRITTEN) else { continue };
        let (text, program) = (source.to_string(), compiled.program.as_ref().expect("a program"));
        let is_faulty = |(_, words): (usize, &_)| model.quirks(words).iter().any(|quirk| quirk.is_fault());
        let is_valid =
            |(slot, words): (usize, &_)| model.accepts(words) && program.instruction(slot).is_some();
        assert!(!program.used().any(is_faulty) && program.used().all(is_valid), "{text}");
        assert!(program.used().all(
            |(slot, _)| program.instruction(slot).expect("an instruction").runs != Runs::ScheduleBySecond
        ));
        assert_eq!(compile(&format(&text).expect("good grammar")).program, compiled.program, "{text}");
        assert_eq!(compile(&decode(program)).program, compiled.program, "{text}");
        compare(&source, &compiled, random);
        compared += 1;
    }
    assert!(tried < 3 * PROGRAMS, "{}: only {compared} of {tried} programs fit", model.id);
}

#[test]
fn random_programs_go_through_the_same_values_after_every_slot() {
    let mut random = seeded();
    models().for_each(|model| check(model, &mut random));
}
