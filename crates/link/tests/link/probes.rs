//! "Check my module": a probe program visits, and the module is left as it was found.

use futures::executor::block_on;
use scenarist_catalog::{Model, Program, Space, TRAITS, model, models};
use scenarist_lang::{Observation, Probe, analyse, compile};
use scenarist_link::{Notice, Session, StateAfterFailure};
use scenarist_sim::{Machine, Outcome, run_test};

use crate::{
    bus::{Bus, connect, master, memory, program, session},
    uploads::{assert_installed, install, plan},
};

const OWN: &str = "stored var total = 42; when DI1 == 7 { Co1 = 1 }; 30: nop spare(R1: 5)";
const OBSERVED: [&str; 3] = ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31"];

fn observe(session: &mut Session<Bus>) -> (Vec<Observation>, String) {
    let probe = Probe::new(session.module.model).expect("a probe");
    let values =
        block_on(session.run_probe(&probe.program, &probe.registers(), &mut |_| {})).expect("a visit");
    (probe.observations(&values).expect("a whole run"), probe.trace(&values, "a virtual module"))
}

/// A module that says it is one model, and runs its slots like another.
fn impostor(claimed: &str, real: &str) -> Session<Bus> {
    let [claimed, real]: [&'static Model; 2] = [claimed, real].map(|id| model(id).expect("a model"));
    let mut behaviour = claimed.behaviour;
    TRAITS.iter().for_each(|known| assert!(known.set(&mut behaviour, known.of(&real.behaviour))));
    session(Machine::new(&Program::empty(claimed.behaving(behaviour))))
}

#[test]
fn every_model_shows_its_catalog_behaviour_and_is_left_as_it_was_found() {
    for model in models() {
        let own = program(&model.id, OWN);
        let mut session = session(Machine::new(&own));
        let before = block_on(session.read_whole(&mut |_| {})).unwrap();
        let (observations, _) = observe(&mut session);
        assert!(
            observations.len() >= 4 && !observations.iter().any(Observation::differs),
            "{}: {observations:?}",
            model.id
        );
        assert_eq!(
            (block_on(session.read_whole(&mut |_| {})).unwrap(), session.unfinished()),
            (before, None)
        );
        assert_eq!(
            session.backups().into_iter().map(|it| it.contents.program).collect::<Vec<_>>(),
            std::slice::from_ref(&own)
        );
        assert_installed(&mut session, &own);
    }
}

#[test]
fn a_probe_names_nothing_but_spare_variables_and_jumps_only_inside_itself() {
    for model in models() {
        let probe = Probe::new(model).unwrap().program;
        for (slot, words) in probe.used() {
            let instruction = probe.instruction(slot).unwrap();
            assert!(
                instruction
                    .registers(words)
                    .iter()
                    .all(|it| it.space == Space::Input && (900..920).contains(&it.number))
            );
            assert!(instruction.jump(words).is_none_or(|jump| (jump.slot as usize) < probe.used().count()));
        }
    }
}

/// The differences are those of the recordings of the three firmwares.
#[test]
fn the_three_observed_firmwares_are_told_apart() {
    let differing = |claimed, real| {
        let (observations, trace) = observe(&mut impostor(claimed, real));
        let compiled = compile(&trace);
        assert_eq!(
            run_test(compiled.program.as_ref().unwrap(), &compiled.tests[0]),
            Outcome::Passed,
            "{trace}"
        );
        observations.into_iter().filter(Observation::differs).map(|it| it.name).collect::<Vec<_>>()
    };
    for (claimed, real) in OBSERVED.into_iter().flat_map(|claimed| OBSERVED.map(|real| (claimed, real))) {
        assert_eq!(differing(claimed, real).is_empty(), claimed == real, "{real} as {claimed}");
    }
    assert_eq!(differing("drm88r", "ddl84r"), ["second_comparison_counts", "math_has_powers", "float_works"]);
}

#[test]
fn what_was_found_changes_the_slots_and_an_upload_says_so() {
    let mut session = impostor("drm88r", "ddm845r");
    let source = "model drm88r\nbehaviour float_works = no\nwhen DI1 == 0 && DI2 == 0 { Co1 = 1 }";
    let adopted = compile(&analyse(source).with_behaviours(&observe(&mut session).0));
    let program = adopted.program.unwrap();
    assert!(adopted.adopted.contains(&("returns", "to_caller")) && program.model.behaviour.float_works);
    assert_eq!((program.used().count(), program.instruction(0).unwrap().name.as_str()), (1, "IFAND"));
    assert!(
        plan(&mut session, &program)
            .unwrap()
            .notices()
            .iter()
            .any(|it| matches!(it, Notice::AssumesBehaviour { .. }))
    );
}

#[test]
fn a_stopped_module_is_left_stopped() {
    let mut session = session(Machine::factory(model("ddm845r").unwrap()));
    observe(&mut session);
    let machine = &session.master.port.slave.machine;
    assert_eq!((machine.scenarios_enabled(), machine.program().used().count()), (false, 0));
}

#[test]
fn a_check_that_is_cut_at_any_frame_is_mended_like_an_upload() {
    for (id, power_cut) in [("drm88r", false), ("drm88r", true), ("drm88r@classic", true)] {
        let (own, probe) = (program(id, OWN), Probe::new(model(id).unwrap()).unwrap());
        for cut in 1.. {
            let store = memory();
            let mut first = connect(master(Machine::new(&own)), &store);
            first.master.port.unplug_after = first.master.port.requests.len() + cut;
            let Err(error) = block_on(first.run_probe(&probe.program, &probe.registers(), &mut |_| {}))
            else {
                break;
            };
            let mut machine = first.master.port.slave.machine;
            power_cut.then(|| machine.restart());
            let mut second = connect(master(machine), &store);
            assert_eq!(
                second.unfinished().is_none(),
                error.aftermath == StateAfterFailure::Untouched,
                "{id} {cut}"
            );
            second.unfinished().into_iter().for_each(|own| install(&mut second, own).unwrap());
            assert!(second.backups().iter().all(|backup| backup.contents.program == own), "{id} {cut}");
            assert_installed(&mut second, &own);
        }
    }
}
