use futures::executor::block_on;
use scenarist_catalog::{
    Contents, Program,
    Space::{Coil, Holding},
};
use scenarist_link::{LinkError, Notice, Plan, Session, Stage, StateAfterFailure, UploadError};
use scenarist_sim::Machine;

use crate::bus::{Bus, program, session, sound, written};

pub const OLD: &str = "IR500 = 1; 5: IR501 = 2; IR502 = 3; IR503 = 4; goto 5; 40: IR504 = 5";
/// Slots 5 to 7 are never reached, unless the program goes on where the old one stood.
pub const NEW: &str = "IR500 = 1; goto 0; 5: Co8 = 1; Co8 = 1; Co8 = 1; Co8 = 1";

pub fn plan(session: &mut Session<Bus>, new: &Program) -> Result<Plan, LinkError> {
    block_on(session.plan(new.clone().into(), &mut |_| {}))
}

pub fn install(session: &mut Session<Bus>, target: Contents) -> Result<(), UploadError> {
    let plan = block_on(session.plan(target, &mut |_| {}));
    let plan = plan.map_err(|cause| UploadError { cause, aftermath: StateAfterFailure::Untouched })?;
    block_on(session.upload(&plan, &mut |_| {}))
}

pub fn run(session: &mut Session<Bus>, new: &Program) -> Result<(), UploadError> {
    install(session, new.clone().into())
}

/// The program runs, and still does after a power cut.
pub fn assert_installed(session: &mut Session<Bus>, program: &Program) {
    let machine = &mut session.master.port.slave.machine;
    for _ in 0..2 {
        assert_eq!((&machine.program(), machine.scenarios_enabled()), (program, true));
        machine.restart();
    }
}

fn old_module() -> Session<Bus> {
    session(Machine::new(&program("drm88r", OLD)))
}

#[test]
fn an_upload_stops_writes_saves_restarts_enables_and_saves() {
    let (mut session, new) = (old_module(), program("drm88r", NEW));
    run(&mut session, &new).unwrap();
    // The clock is in the first hour of a day, which the battery has yet to learn.
    let expected =
        [(2691, 0), (120, 10), (200, 1), (900, 0), (93, 1), (92, 1), (5678, 1), (2691, 1), (92, 1)];
    assert_eq!(session.master.port.writes(), expected);
    session.master.port.slave.machine.advance(10);
    assert_eq!(session.master.port.slave.machine.read(Coil.at(8)), Ok(0));
    assert_installed(&mut session, &new);
}

#[test]
fn an_unchanged_running_program_costs_no_write() {
    let mut session = old_module();
    run(&mut session, &program("drm88r", OLD)).unwrap();
    assert_eq!(session.master.port.writes(), []);
}

#[test]
fn the_plan_warns_of_a_direct_mode_and_of_settings_in_empty_slots() {
    let mut session = session(Machine::new(&program("drm88r", "7: nop spare(R1: 220)")));
    session.master.port.slave.machine.force(Holding.at(2691), 2);
    let new = program("drm88r", NEW);
    let expected = [
        Notice::WillRestart,
        Notice::StopsFor { seconds: 3 },
        Notice::RelaysDrop,
        Notice::ReplacesMode { mode: 2 },
        Notice::ClearsSpareWords { slots: vec![7] },
    ];
    assert_eq!(plan(&mut session, &new).unwrap().notices(), expected);
    run(&mut session, &new).unwrap();
    assert_installed(&mut session, &new);
}

#[test]
fn a_slot_that_changed_after_the_plan_is_put_right() {
    let (mut session, new) = (old_module(), program("drm88r", NEW));
    let plan = plan(&mut session, &new).unwrap();
    session.master.port.slave.machine.force(Holding.at(1500), 9);
    block_on(session.upload(&plan, &mut |_| {})).unwrap();
    assert_installed(&mut session, &new);
}

#[test]
fn writes_that_are_acknowledged_and_dropped_are_found_out() {
    for (dropped, cause) in [
        (2691, LinkError::NotStored { register: Holding.at(2691) }),
        (200, LinkError::NotStored { register: Holding.at(200) }),
        (92, LinkError::NotSaved),
    ] {
        let mut session = old_module();
        session.master.port.wire = Box::new(move |request, slave| match written(request) {
            Some((register, _)) if register == dropped => sound(request, &mut slave.clone()),
            _ => sound(request, slave),
        });
        assert_eq!(run(&mut session, &program("drm88r", NEW)).unwrap_err().cause, cause);
        let machine = &session.master.port.slave.machine;
        assert!(!machine.scenarios_enabled() || machine.program() == program("drm88r", OLD));
    }
}

#[test]
fn any_one_lost_request_or_reply_is_survived() {
    let new = program("drm88r", NEW);
    let mut whole = old_module();
    run(&mut whole, &new).unwrap();
    for (lost, request_arrives) in
        (0..whole.master.port.requests.len()).flat_map(|lost| [(lost, false), (lost, true)])
    {
        let (mut session, mut sent) = (old_module(), 0..);
        session.master.port.wire = Box::new(move |request, slave| {
            let is_lost = sent.next() == Some(lost);
            let reply = if is_lost && !request_arrives { Vec::new() } else { sound(request, slave) };
            if is_lost { Vec::new() } else { reply }
        });
        run(&mut session, &new).unwrap();
        let machine = &session.master.port.slave.machine;
        assert_eq!(
            (machine.restarts(), machine.saves(), machine.read(Coil.at(8))),
            (1, 2, Ok(0)),
            "frame {lost}"
        );
        assert_installed(&mut session, &new);
    }
}

#[test]
fn cancelling_leaves_the_module_stopped_until_finishing_is_safer() {
    for (stage, expected) in [
        (Stage::Stopping, Some(StateAfterFailure::Untouched)),
        (Stage::Writing, Some(StateAfterFailure::LeftStopped)),
        (Stage::Verifying, Some(StateAfterFailure::LeftStopped)),
        (Stage::Restarting, None),
    ] {
        let mut session = old_module();
        let (plan, cancel) =
            (plan(&mut session, &program("drm88r", NEW)).unwrap(), session.master.cancel.clone());
        let result = block_on(session.upload(&plan, &mut |progress| {
            if progress.stage == stage {
                cancel.request();
            }
        }));
        assert_eq!(
            result.err(),
            expected.map(|aftermath| UploadError { cause: LinkError::Cancelled, aftermath })
        );
        assert_eq!(stage.can_be_cancelled(), expected.is_some());
        assert_eq!(
            session.master.port.slave.machine.scenarios_enabled(),
            expected != Some(StateAfterFailure::LeftStopped)
        );
    }
}

#[test]
fn a_table_of_sunsets_is_not_taken_for_an_owners_numbers() {
    let porch = program("drm88r", "location 55.75, 37.62, utc: +3; Co1 = during sunset..23:00");
    assert!(porch.used().any(|(slot, _)| porch.is_table(slot)));
    let mut session = session(Machine::new(&porch));
    assert!(plan(&mut session, &program("drm88r", "Co1 = 1")).unwrap().spare_question().is_none());
}

#[test]
fn numbers_in_empty_slots_can_be_kept() {
    let mut session = session(Machine::new(&program("drm88r", "9: nop spare(R1: 220)")));
    let mut plan = plan(&mut session, &program("drm88r", "Co1 = 1")).unwrap();
    assert!(plan.spare_question().is_some());
    plan.keep_spare_slots();
    block_on(session.upload(&plan, &mut |_| {})).unwrap();
    assert_installed(&mut session, &program("drm88r", "Co1 = 1; 9: nop spare(R1: 220)"));
}

#[test]
fn a_changed_constant_is_written_in_place() {
    let mut session = session(Machine::new(&program("drm88r", "Co1 = 1; IR500 = IR11 - 5")));
    block_on(session.read(&mut |_| {})).unwrap();
    session.master.port.requests.clear();
    let new = program("drm88r", "Co1 = 1; IR500 = IR11 - 6");
    run(&mut session, &new).unwrap();
    assert_eq!(session.master.port.writes(), [(120, 1), (92, 1)]);
    assert!(session.master.port.requests.len() < 10);
    assert_installed(&mut session, &new);
}

#[test]
fn a_change_that_the_old_state_could_outlive_restarts_the_module() {
    for (old, new) in [
        ("IR500 = 5; IR501 = 5", "IR500 = 6; IR501 = 6"),
        ("IR500 = 5", "IR501 = 5"),
        ("IR500 = 5; goto 0", "IR500 = 5; goto 1"),
        ("IR500 = 5; Co1 = 1; goto 1", "IR500 = 6; Co1 = 1; goto 1"),
        ("goto 2; IR500 = 5; Co1 = 1", "goto 2; IR500 = 6; Co1 = 1"),
        ("when IR11 > 5 { Co1 = 1 }", "when IR11 > 6 { Co1 = 1 }"),
    ] {
        let mut session = session(Machine::new(&program("drm88r", old)));
        assert_eq!(plan(&mut session, &program("drm88r", new)).unwrap().in_place(), None, "{new}");
    }
}

#[test]
fn what_was_read_is_not_trusted_once_the_slot_has_changed() {
    let mut session = session(Machine::new(&program("drm88r", "IR500 = 5")));
    block_on(session.read(&mut |_| {})).unwrap();
    session.master.port.slave.machine = Machine::new(&program("drm88r", "Co1 = 1; Co2 = 1")).at_unit(1);
    let new = program("drm88r", "IR500 = 6");
    run(&mut session, &new).unwrap();
    assert_installed(&mut session, &new);
}
