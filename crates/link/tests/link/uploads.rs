use futures::executor::block_on;
use scenarist_catalog::{
    Program,
    Space::{Coil, Holding},
};
use scenarist_lang::decode_slot;
use scenarist_link::{Aftermath, LinkError, Master, Notice, Plan, Stage, UploadError, identify, upload};
use scenarist_sim::Machine;

use crate::bus::{Bus, master, program, sound, written};

const OLD: &str = "IR500 = 1; 5: IR501 = 2; IR502 = 3; IR503 = 4; goto 5; 40: IR504 = 5";
/// Slots 5 to 7 are never reached, unless the program goes on where the old one stood.
const NEW: &str = "IR500 = 1; goto 0; 5: Co8 = 1; Co8 = 1; Co8 = 1; Co8 = 1";

pub fn plan(master: &mut Master<Bus>, new: &Program) -> Result<Plan, LinkError> {
    let module = block_on(identify(master))?.settle(Some(master.port.slave.machine.model()))?;
    block_on(Plan::prepare(master, module, new.clone(), &mut |_| {}))
}

pub fn run(master: &mut Master<Bus>, new: &Program) -> Result<(), UploadError> {
    let plan = plan(master, new).map_err(|cause| UploadError { cause, aftermath: Aftermath::Untouched })?;
    block_on(upload(master, &plan, &mut |_| {}))
}

/// The program runs, and still does after a power cut.
pub fn assert_installed(master: &mut Master<Bus>, program: &Program) {
    let machine = &mut master.port.slave.machine;
    for _ in 0..2 {
        assert_eq!((&machine.program(), machine.scenarios_enabled()), (program, true));
        machine.restart();
    }
}

fn old_module() -> Master<Bus> {
    master(Machine::new(&program("drm88r", OLD)))
}

#[test]
fn an_upload_stops_writes_saves_restarts_enables_and_saves() {
    let (mut master, new) = (old_module(), program("drm88r", NEW));
    run(&mut master, &new).unwrap();
    let expected = [(2691, 0), (120, 10), (200, 1), (900, 0), (92, 1), (5678, 1), (2691, 1), (92, 1)];
    assert_eq!(master.port.writes(), expected);
    master.port.slave.machine.advance(10);
    assert_eq!(master.port.slave.machine.read(Coil.at(8)), Ok(0));
    assert_installed(&mut master, &new);
}

#[test]
fn an_unchanged_running_program_costs_no_write() {
    let mut master = old_module();
    run(&mut master, &program("drm88r", OLD)).unwrap();
    assert_eq!(master.port.writes(), []);
}

#[test]
fn the_plan_warns_of_a_direct_mode_and_of_settings_in_empty_slots() {
    let mut master = master(Machine::new(&program("drm88r", "7: nop spare(R1: 220)")));
    master.port.slave.machine.force(Holding.at(2691), 2);
    let new = program("drm88r", NEW);
    let expected =
        [Notice::WillRestart, Notice::ReplacesMode { mode: 2 }, Notice::ClearsSpareWords { slots: vec![7] }];
    assert_eq!(plan(&mut master, &new).unwrap().notices(), expected);
    run(&mut master, &new).unwrap();
    assert_installed(&mut master, &new);
}

#[test]
fn a_slot_that_changed_after_the_plan_is_put_right() {
    let (mut master, new) = (old_module(), program("drm88r", NEW));
    let plan = plan(&mut master, &new).unwrap();
    master.port.slave.machine.force(Holding.at(1500), 9);
    block_on(upload(&mut master, &plan, &mut |_| {})).unwrap();
    assert_installed(&mut master, &new);
}

#[test]
fn writes_that_are_acknowledged_and_dropped_are_found_out() {
    for (dropped, cause) in [
        (2691, LinkError::NotStored { register: Holding.at(2691) }),
        (200, LinkError::NotStored { register: Holding.at(200) }),
        (92, LinkError::NotSaved),
    ] {
        let mut master = old_module();
        master.port.wire = Box::new(move |request, slave| match written(request) {
            Some((register, _)) if register == dropped => sound(request, &mut slave.clone()),
            _ => sound(request, slave),
        });
        assert_eq!(run(&mut master, &program("drm88r", NEW)).unwrap_err().cause, cause);
        let machine = &master.port.slave.machine;
        assert!(!machine.scenarios_enabled() || machine.program() == program("drm88r", OLD));
    }
}

#[test]
fn any_one_lost_request_or_reply_is_survived() {
    let new = program("drm88r", NEW);
    let mut whole = old_module();
    run(&mut whole, &new).unwrap();
    for (lost, request_arrives) in
        (0..whole.port.requests.len()).flat_map(|lost| [(lost, false), (lost, true)])
    {
        let (mut master, mut sent) = (old_module(), 0..);
        master.port.wire = Box::new(move |request, slave| {
            let is_lost = sent.next() == Some(lost);
            let reply = if is_lost && !request_arrives { Vec::new() } else { sound(request, slave) };
            if is_lost { Vec::new() } else { reply }
        });
        run(&mut master, &new).unwrap();
        let machine = &master.port.slave.machine;
        assert_eq!(
            (machine.restarts(), machine.saves(), machine.read(Coil.at(8))),
            (1, 2, Ok(0)),
            "frame {lost}"
        );
        assert_installed(&mut master, &new);
    }
}

#[test]
fn cancelling_leaves_the_module_stopped_until_finishing_is_safer() {
    for (stage, expected) in [
        (Stage::Stopping, Some(Aftermath::Untouched)),
        (Stage::Writing, Some(Aftermath::LeftStopped)),
        (Stage::Verifying, Some(Aftermath::LeftStopped)),
        (Stage::Restarting, None),
    ] {
        let mut master = old_module();
        let (plan, cancel) = (plan(&mut master, &program("drm88r", NEW)).unwrap(), master.cancel.clone());
        let result = block_on(upload(&mut master, &plan, &mut |progress| {
            if progress.stage == stage {
                cancel.request();
            }
        }));
        assert_eq!(
            result.err(),
            expected.map(|aftermath| UploadError { cause: LinkError::Cancelled, aftermath })
        );
        assert_eq!(stage.can_be_cancelled(), expected.is_some());
        assert_eq!(master.port.slave.machine.scenarios_enabled(), expected != Some(Aftermath::LeftStopped));
    }
}

/// Cuts an upload at every frame. No mixture may act, and the same upload must then mend it.
pub fn check_cuts(model: &str) {
    let (old, new) = (program(model, OLD), program(model, NEW));
    let mut whole = master(Machine::new(&old));
    run(&mut whole, &new).expect("an uncut upload");
    for (cut, power_cut) in (1..=whole.port.requests.len()).flat_map(|cut| [(cut, false), (cut, true)]) {
        let mut cut_short = master(Machine::new(&old));
        cut_short.port.unplug_after = cut;
        assert_eq!(run(&mut cut_short, &new).expect_err("a cut").cause, LinkError::Unplugged);
        let mut machine = cut_short.port.slave.machine;
        if power_cut {
            machine.restart();
        }
        machine.advance(500);
        assert_eq!(machine.read(Coil.at(8)), Ok(0), "{model}: a mixture acted after frame {cut}");
        let is_whole = [&old, &new].contains(&&machine.program());
        let is_held = decode_slot(machine.model(), &machine.program().slot(0)).starts_with("goto 0");
        // Until its restart, a held module may still be in the old program's loop.
        let only_old_runs = machine.program().differences(&old) == [0];
        let stands_still =
            !machine.scenarios_enabled() || (is_held && (machine.next_slot() == 0 || only_old_runs));
        assert!(is_whole || stands_still, "{model}: a mixture runs after frame {cut}");

        let mut again = master(machine);
        run(&mut again, &new).expect("a second upload");
        let machine = &again.port.slave.machine;
        assert_eq!(
            (&machine.program(), machine.scenarios_enabled(), machine.read(Coil.at(8))),
            (&new, true, Ok(0))
        );
    }
}

#[test]
fn a_cut_at_any_frame_leaves_no_mixture_running() {
    check_cuts("drm88r");
}
