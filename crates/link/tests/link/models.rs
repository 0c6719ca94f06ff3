//! Identifying each model, and uploading to those that cannot be stopped.

use futures::executor::block_on;
use scenarist_catalog::{Model, Program, Space::Holding, model, models};
use scenarist_link::{Identity, LinkError, Master, Notice, Progress, Stage, identify};
use scenarist_sim::Machine;

use crate::{
    bus::{Bus, connect, master, memory, program, session, sound, with_crc, written},
    uploads::{assert_installed, plan, run},
};

fn known(id: &str) -> &'static Model {
    model(id).expect("a model")
}

fn ids(models: &[&'static Model]) -> Vec<&'static str> {
    models.iter().map(|model| model.id.as_str()).collect()
}

/// A module of one model that gives another revision and type id.
fn disguised(machine: Machine, [major, minor, type_id]: [u8; 3]) -> Master<Bus> {
    let mut master = master(machine);
    master.port.wire = Box::new(move |request, slave| match request[1..6] {
        [4, 0x23, 0x28, 0, 4] => vec![(20, with_crc(&[1, 4, 8, 0, major, 0, minor, 0, 0, 0, type_id]))],
        _ => sound(request, slave),
    });
    master
}

fn identity(id: &str, disguise: [u8; 3]) -> Identity {
    block_on(identify(&mut disguised(Machine::factory(known(id)), disguise))).expect("an identity")
}

#[test]
fn every_model_is_identified_by_reading_only_or_is_among_the_candidates() {
    for model in models() {
        let mut master = master(Machine::factory(model));
        let identity = block_on(identify(&mut master)).unwrap();
        assert_eq!(identity.decided, Some(model).filter(|model| !model.type_ids.is_empty()));
        assert!(identity.candidates.contains(&model));
        assert_eq!(identity.settle(Some(model)).unwrap().slots, model.slots);
        assert_eq!(master.port.writes(), []);
    }
}

#[test]
fn a_shared_type_id_is_settled_by_the_other_evidence() {
    for (id, type_id) in
        [("drm88r@compact", 17), ("drm88r@classic", 17), ("drm21r@compact", 18), ("drm21r@classic", 18)]
    {
        assert_eq!(identity(id, [2, 0, type_id]).decided, Some(known(id)));
    }
    let classic = identity("drm88r@classic", [2, 0, 17]);
    assert!(matches!(classic.settle(Some(known("drm88r@compact"))), Err(LinkError::NotThatModel { .. })));
}

#[test]
fn where_the_evidence_conflicts_the_user_is_asked() {
    // It has HR2691 like a compact module, and 128 slots like a classic one.
    let mixed =
        block_on(identify(&mut disguised(Machine::new(&program("ddm845r", "")), [2, 0, 17]))).unwrap();
    let Err(LinkError::ModelUndecided { candidates }) = mixed.settle(None) else { panic!("{mixed:?}") };
    assert!(candidates.contains(&"drm88r@classic") && candidates.contains(&"drm88r@compact"));
    assert!(mixed.settle(Some(known("ddl84r"))).is_err());

    assert_eq!(identity("drm88r", [1, 0, 19]).decided, None);
    let unknown = identity("drm88er", [1, 0, 99]);
    assert_eq!((unknown.decided, unknown.choices().len()), (None, models().count()));
    assert_eq!(ids(&unknown.candidates).last(), Some(&"drm21r@compact"));
}

#[test]
fn stored_words_count_as_evidence() {
    // HR2691 reads 0, which proves nothing, so only opcode 21 with these words speaks against classic.
    let with = |source| {
        let mut machine = Machine::new(&program("ddm845r", source));
        machine.force(Holding.at(2691), 0);
        block_on(identify(&mut disguised(machine, [2, 0, 18]))).unwrap().decided
    };
    assert_eq!(with(""), None);
    assert_eq!(
        with("dimmer(HR40, up: DI7, down: DI8) spare(R6: 1); IR500 = IR1 * 2"),
        Some(known("drm21r@compact"))
    );
}

#[test]
fn an_unknown_revision_gets_a_notice_of_what_is_assumed() {
    let module = identity("drm88r", [4, 7, 7]).settle(None).unwrap();
    assert_eq!(
        module.notices(),
        [Notice::UnknownRevision { revision: "4.7".to_owned(), model: "drm88r@4.1" }]
    );
    assert_eq!(identity("ddm845r", [3, 10, 12]).decided, Some(known("ddm845r")));
    assert_eq!(identity("drm88r", [4, 1, 7]).settle(None).unwrap().notices(), []);
}

#[test]
fn the_real_slot_count_decides_what_fits_and_what_is_cleared() {
    let upload = |machine, source| {
        let mut session = connect(disguised(machine, [2, 0, 18]), &memory());
        (run(&mut session, &program("drm21r", source)).map_err(|error| error.cause), session.master.port)
    };
    let (refused, bus) = upload(Machine::new(&program("ddl84r", "")), "70: Co1 = 1");
    assert_eq!((refused, bus.writes()), (Err(LinkError::DoesNotFit { slot: 70, slots: 68 }), Vec::new()));
    let (uploaded, bus) = upload(Machine::new(&program("drm88r", "100: Co2 = 1")), "Co1 = 1");
    assert_eq!((uploaded, bus.slave.machine.program()), (Ok(()), program("drm88r", "Co1 = 1")));
}

#[test]
fn a_program_for_another_model_is_never_written() {
    let mut session = session(Machine::factory(known("drm88r@classic")));
    let refused = plan(&mut session, &program("drm88r@compact", "Co1 = 1")).unwrap_err();
    assert_eq!(refused, LinkError::OtherModel { program: "drm88r@compact", module: "drm88r@classic" });
    assert_eq!(session.master.port.writes(), []);
}

#[test]
fn every_model_takes_an_upload_of_all_its_words() {
    for model in models() {
        let mut new = Program::empty(model);
        (0..model.slots)
            .step_by(7)
            .chain([model.slots - 1])
            .for_each(|slot| new.set(slot, &[200 + slot as i16; 20]));
        let mut session = session(Machine::factory(model));
        run(&mut session, &new).unwrap();
        assert_installed(&mut session, &new);
        let saves_on_command = model.registers.first(scenarist_catalog::Role::Save).is_some();
        assert_eq!(
            session.master.port.writes().iter().any(|&(register, _)| register == 92),
            saves_on_command,
            "{}",
            model.id
        );
    }
}

#[test]
fn a_module_with_no_stop_switch_gets_a_warning_and_shows_that_it_is_held() {
    let mut session = session(Machine::new(&program("drm88r@classic", "Co1 = 1; Co2 = 1")));
    let plan = plan(&mut session, &program("drm88r@classic", "Co3 = 1; Co4 = 1")).unwrap();
    assert!(plan.notices().contains(&Notice::NoStopSwitch));
    let cancel = session.master.cancel.clone();
    let mut cancel_writing = |progress: Progress| {
        if progress.stage == Stage::Writing {
            cancel.request();
        }
    };
    block_on(session.upload(&plan, &mut cancel_writing)).unwrap_err();
    session.master.cancel = Default::default();
    assert_eq!(block_on(session.read(&mut |_| {})).unwrap().notices(), [Notice::HeldAtFirstSlot]);
}

#[test]
fn an_extended_module_is_probed_for_its_mode() {
    // The observed dimmer has HR2691, and the same first opcodes.
    let mut session = connect(disguised(Machine::factory(known("ddm845r")), [1, 0, 34]), &memory());
    run(&mut session, &program("ddl04er", "Co9 = 1")).unwrap();
    assert_eq!(session.master.port.writes()[..2], [(2691, 0), (100, 10)]);
    assert_installed(&mut session, &program("ddm845r", "Co9 = 1"));

    // An unused register that reads a fixed 0 must not pass for a stopped module.
    let mut master = master(Machine::factory(known("ddl04er")));
    master.port.wire = Box::new(|request, slave| match (&request[1..4], written(request)) {
        ([3, 0x0A, 0x83], _) => vec![(20, with_crc(&[1, 3, 2, 0, 0]))],
        (_, Some((2691, _))) => vec![(20, request.to_vec())],
        _ => sound(request, slave),
    });
    let mut session = connect(master, &memory());
    run(&mut session, &program("ddl04er", "Co9 = 1")).unwrap();
    assert!(session.master.port.writes().contains(&(100, 10)));
    assert_installed(&mut session, &program("ddl04er", "Co9 = 1"));
}
