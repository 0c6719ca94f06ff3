//! Changing a parameter in a connected module.

use std::rc::Rc;

use futures::executor::block_on;
use scenarist_lang::compile;
use scenarist_link::{Master, MemoryStore, Session, Settings, identify};
use scenarist_project::{ParameterRefusal, change_parameter};

use crate::bus::{Bus, module};

const ROOM: &str = "model drm88r; parameter comfort = 26°C in 15°C..35°C; Co1 = comfort > 20°C";

fn bus_with(source: &str) -> Bus {
    let bus = Bus::default();
    bus.0.borrow_mut().slaves.push(module(Settings::default().unit, 7, source));
    bus
}

/// With the number of writes that it took.
fn change(bus: &Bus, source: &str, word: i16) -> (Result<(), ParameterRefusal>, usize) {
    let (compiled, model) = (compile(source), bus.0.borrow().slaves[0].machine.model());
    let mut master = Master::new(bus.clone(), Settings::default());
    let module = block_on(identify(&mut master)).and_then(|it| it.settle(Some(model))).expect("a module");
    let session = block_on(Session::open(master, module, Rc::new(MemoryStore::new(|| 1000))));
    let (mut session, before) = (session.ok().expect("a session"), bus.0.borrow().writes);
    let program = compiled.program.expect("a program");
    let outcome = block_on(change_parameter(&mut session, &program, &compiled.parameters[0], word));
    (outcome.expect("an answer"), bus.0.borrow().writes - before)
}

#[test]
fn a_change_is_one_write_and_the_same_value_again_is_none() {
    for model in ["drm88r", "ddl84r", "ddm845r", "drm88r@classic"] {
        let source = ROOM.replace("drm88r", model);
        let bus = bus_with(&source);
        assert_eq!(
            [185, 185, 350].map(|word| change(&bus, &source, word)),
            [(Ok(()), 1), (Ok(()), 0), (Ok(()), 1)]
        );
        assert_eq!(bus.0.borrow().slaves[0].machine.peek(compile(&source).parameters[0].register), 350);
        // The first value in the text is no part of what the module runs.
        assert_eq!(change(&bus, &source.replace("26°C", "22°C"), 200), (Ok(()), 1));
    }
}

#[test]
fn nothing_is_written_to_a_module_that_does_not_run_the_program() {
    let lacking = ParameterRefusal::NotInModule { name: "comfort".to_owned() };
    for (held, refusal) in [
        ("model drm88r; Co1 = 1".to_owned(), lacking.clone()),
        (ROOM.replace("comfort", "limit"), lacking.clone()),
        (ROOM.replace("parameter", "parameter away = off; Co2 = away; parameter"), lacking),
        (ROOM.replace("35°C", "30°C"), ParameterRefusal::OtherProgram),
        (ROOM.replace("Co1", "Co2"), ParameterRefusal::OtherProgram),
        (format!("{ROOM}; Co2 = 1"), ParameterRefusal::OtherProgram),
        (ROOM.replace("drm88r", "ddl84r"), ParameterRefusal::OtherProgram),
    ] {
        assert_eq!(change(&bus_with(&held), ROOM, 185), (Err(refusal), 0), "{held}");
    }
    let stopped = bus_with(ROOM);
    stopped.0.borrow_mut().slaves[0].machine.force("HR2691".parse().unwrap(), 0);
    assert_eq!(change(&stopped, ROOM, 185), (Err(ParameterRefusal::ProgramStopped), 0));
}

#[test]
fn a_value_outside_the_range_is_refused() {
    assert!(matches!(change(&bus_with(ROOM), ROOM, 351), (Err(ParameterRefusal::BadValue(_)), 0)));
}
