//! Stored variables through uploads, and settings that a program asks for.

use futures::executor::block_on;
use scenarist_catalog::{Program, Register, Space, models};
use scenarist_lang::compile;
use scenarist_link::{Notice, Session};
use scenarist_sim::Machine;

use crate::{
    bus::{Bus, connect, master, memory, program, session},
    uploads::{install, plan, run},
};

const OLD: &str = "stored var total, gone = 9; when IR500 { total += 1 }";
/// `total` has moved to another slot.
const NEW: &str = "stored var a, b, c, d, e, f, g, h, i, fresh = 7, total = 100; when IR501 { total += 2 }";

fn place(model: &str, source: &str, name: &str) -> Register {
    let names = compile(&format!("model {model}; {source}")).names;
    names.into_iter().find(|(given, _)| given == name).expect("a name").1
}

fn count_once(session: &mut Session<Bus>) {
    for value in [1, 0] {
        session.master.port.slave.machine.force(Space::Input.at(500), value);
        session.master.port.slave.machine.advance(50);
    }
}

#[test]
fn a_value_survives_an_upload_even_if_it_changes_during_the_review() {
    for model in models().map(|model| model.id.as_str()) {
        let mut session = session(Machine::new(&program(model, OLD)));
        count_once(&mut session);
        let plan = plan(&mut session, &program(model, NEW)).unwrap();
        assert!(
            plan.notices().contains(&Notice::DropsStoredValues { count: 1 })
                && plan.spare_question().is_none()
        );
        count_once(&mut session);
        block_on(session.upload(&plan, &mut |_| {})).unwrap();
        let machine = &mut session.master.port.slave.machine;
        machine.restart();
        assert_eq!(
            ["total", "fresh"].map(|name| machine.read(place(model, NEW, name))),
            [Ok(2), Ok(7)],
            "{model}"
        );
    }
}

#[test]
fn a_value_survives_an_upload_that_is_cut_at_any_frame() {
    for model in ["drm88r", "drm88r@classic"] {
        for cut in 1.. {
            let store = memory();
            let mut first = connect(master(Machine::new(&program(model, OLD))), &store);
            count_once(&mut first);
            first.master.port.unplug_after = first.master.port.requests.len() + cut;
            if run(&mut first, &program(model, NEW)).is_ok() {
                break;
            }
            let mut second = connect(master(first.master.port.slave.machine), &store);
            // Uploading the source again, as a user may, and not the record of the unfinished upload.
            run(&mut second, &program(model, NEW)).unwrap();
            assert_eq!(
                second.master.port.slave.machine.read(place(model, NEW, "total")),
                Ok(1),
                "{model} {cut}"
            );
        }
    }
}

#[test]
fn a_changed_value_is_no_reason_to_upload_but_a_restore_puts_it_back() {
    let mut session = session(Machine::new(&program("drm88r", OLD)));
    let backup = block_on(session.read_whole(&mut |_| {})).unwrap();
    count_once(&mut session);
    assert!(!plan(&mut session, &program("drm88r", OLD)).unwrap().is_needed());
    install(&mut session, backup).unwrap();
    assert_eq!(session.master.port.slave.machine.read(place("drm88r", OLD, "total")), Ok(0));
}

/// The tags were worked out apart from this code, as FNV-1a modulo 65535, plus 1.
#[test]
fn values_stored_in_version_1_of_the_layout_are_found() {
    let in_module: Program = compile(include_str!("../fixtures/stored-v1.scn")).program.unwrap();
    let source = "stored var счёт, sum was total";
    let carried = Machine::new(&program("drm88r", source).with_stored_values_of(&in_module));
    assert_eq!(["sum", "счёт"].map(|name| carried.read(place("drm88r", source, name))), [Ok(1234), Ok(-5)]);
}

#[test]
fn an_upload_writes_the_settings_asked_for_and_tells_of_inputs_that_are_off() {
    let mut session = session(Machine::new(&program("drm88r", "nop")));
    let off = Notice::InputsSwitchedOff { registers: vec![Space::Input.at(11)] };
    assert!(plan(&mut session, &program("drm88r", "IR500 = IR11")).unwrap().notices().contains(&off));
    install(&mut session, compile("model drm88r; setting HR5 = 254; IR500 = IR11").contents().unwrap())
        .unwrap();
    session.master.port.slave.machine.restart();
    assert_eq!(session.master.port.slave.machine.read(Space::Holding.at(5)), Ok(254));
    let off = Notice::InputsSwitchedOff { registers: vec![Space::Input.at(100)] };
    assert!(plan(&mut session, &program("drm88r", "IR500 = IR11 + IR100")).unwrap().notices().contains(&off));
}
