//! A second fault while the first is being mended, and what is said of a module meanwhile.

use std::rc::Rc;

use futures::executor::block_on;
use scenarist_catalog::{Contents, Program, Space::Holding, stored::tag};
use scenarist_lang::{compile, read_backup, write_backup};
use scenarist_link::{LinkError, Notice, Session, StateAfterFailure, Store};
use scenarist_sim::Machine;
use scenarist_text::Language;

use crate::{
    bus::{Bus, connect, master, memory, program, session, sound, with_crc, written},
    uploads::{NEW, OLD, assert_installed, install, plan, run},
};

const MODELS: [&str; 4] = ["drm88r", "ddm845r", "drm88r@classic", "ddl04er"];

fn many(model: &str, value: usize) -> Program {
    program(model, &(0..36).map(|slot| format!("IR{} = {value}\n", 500 + slot)).collect::<String>())
}

fn is_of_slots(request: &[u8]) -> bool {
    request[1] == 16 && request.len() > 30 && written(request).is_some_and(|(register, _)| register >= 100)
}

/// Nothing answers once so many frames of slots have been written. Gives the module as it is left.
fn cut_after(mut session: Session<Bus>, target: Contents, frames: usize) -> Machine {
    let mut left = frames;
    session.master.port.wire = Box::new(move |request, slave| {
        let reply = if left > 0 { sound(request, slave) } else { Vec::new() };
        left -= usize::from(left > 0 && is_of_slots(request));
        reply
    });
    install(&mut session, target).expect_err("a cut");
    session.master.port.slave.machine
}

fn half_written(model: &str, store: &Rc<dyn Store>) -> Session<Bus> {
    let first = connect(master(Machine::new(&many(model, 1))), store);
    connect(master(cut_after(first, many(model, 2).into(), 3)), store)
}

fn previous(session: &Session<Bus>) -> Contents {
    session.backups().remove(0).contents
}

fn machine(session: &mut Session<Bus>) -> &mut Machine {
    &mut session.master.port.slave.machine
}

#[test]
fn cut_rollbacks_of_a_cut_upload_still_end_in_the_old_program() {
    for model in MODELS {
        let store = memory();
        let mut session = half_written(model, &store);
        for _ in 0..2 {
            let back = previous(&session);
            session = connect(master(cut_after(session, back, 1)), &store);
        }
        let back = previous(&session);
        install(&mut session, back).unwrap();
        assert_installed(&mut session, &many(model, 1));
        assert_eq!(
            Vec::from_iter(session.backups().into_iter().map(|it| it.contents.program)),
            [many(model, 1)]
        );
    }
}

#[test]
fn remains_are_not_started_even_if_they_are_read_and_uploaded() {
    let mut session = half_written("drm88r", &memory());
    let remains = block_on(session.read(&mut |_| ())).unwrap().program;
    assert_eq!(plan(&mut session, &remains), Err(LinkError::WouldRunMixture));
}

#[test]
fn what_another_computer_has_uploaded_since_the_cut_is_backed_up() {
    let store = memory();
    let mut elsewhere = session(half_written("drm88r", &store).master.port.slave.machine);
    run(&mut elsewhere, &program("drm88r", OLD)).unwrap();
    let mut here = connect(master(elsewhere.master.port.slave.machine), &store);
    run(&mut here, &program("drm88r", NEW)).unwrap();
    let backups: Vec<_> = here.backups().into_iter().map(|it| it.contents.program).collect();
    assert_eq!(backups, [program("drm88r", OLD), many("drm88r", 1)]);
}

#[test]
fn a_setting_that_a_cut_upload_has_changed_goes_back_with_any_other_program() {
    let (store, averaging) = (memory(), Holding.at(75));
    let mut first = connect(master(Machine::new(&program("drm88r", OLD))), &store);
    first.master.port.wire = Box::new(|request, slave| match slave.machine.peek(Holding.at(75)) {
        7 => Vec::new(),
        _ => sound(request, slave),
    });
    let factory = machine(&mut first).peek(averaging);
    install(&mut first, compile("model drm88r; setting HR75 = 7; Co1 = 1").contents().unwrap()).unwrap_err();
    let mut second = connect(master(first.master.port.slave.machine), &store);
    let notices = plan(&mut second, &program("drm88r", NEW)).unwrap().notices();
    assert!(notices.contains(&Notice::PutsSettingsBack { registers: vec![averaging] }));
    run(&mut second, &program("drm88r", NEW)).unwrap();
    assert_eq!(machine(&mut second).peek(averaging), factory);
}

#[test]
fn a_stored_value_whose_slot_a_cut_upload_has_overwritten_comes_from_the_record() {
    let old = "stored var total = 4321; IR501 = total";
    let new =
        "stored var a, b, c, d, e, total; IR501 = total; 107: IR502++; IR503++; IR504++; IR505++; IR506++";
    for (frames, goes_back) in [(1, false), (2, false), (2, true)] {
        let store = memory();
        let first = connect(master(Machine::new(&program("drm88r", old))), &store);
        let mut second = connect(master(cut_after(first, program("drm88r", new).into(), frames)), &store);
        let target = if goes_back { previous(&second) } else { program("drm88r", new).into() };
        install(&mut second, target).unwrap();
        assert_eq!(machine(&mut second).program().stored_values()[&tag("total")], 4321, "{frames}");
    }
}

#[test]
fn a_half_written_module_is_never_read_as_whole_with_or_without_its_record() {
    for model in MODELS {
        let mut here = half_written(model, &memory());
        let mut elsewhere = session(machine(&mut here).clone());
        for (session, doubt) in [(&mut here, Notice::HoldsRemains), (&mut elsewhere, Notice::MayBeMixture)] {
            let (contents, found) = block_on(session.read_backup(&mut |_| ())).unwrap();
            assert_eq!(found, Some(doubt), "{model}");
            let file = write_backup(&contents, &session.origin(), Language::English);
            assert!(file.contains("# Doubtful"), "{model}");

            let mut blank = crate::bus::session(Machine::new(&program(model, "")));
            let plan = block_on(blank.plan(read_backup(&file).unwrap(), &mut |_| ())).unwrap();
            block_on(blank.upload(&plan, &mut |_| ())).unwrap();
            assert!(plan.notices().contains(&Notice::BackupMayBeMixture), "{model}");
            assert_eq!(plan.success().id(), "restored-but-idle", "{model}");
            assert!(!block_on(blank.read(&mut |_| ())).unwrap().is_running(), "{model}");
        }
        run(&mut elsewhere, &program(model, NEW)).unwrap();
        assert!(previous(&elsewhere).may_be_mixture(), "{model}");
    }
}

#[test]
fn a_module_that_loses_its_power_for_a_moment_gets_no_further_slot_while_it_runs() {
    let (old, new) = (many("drm88r", 1), many("drm88r", 2));
    let (mut session, mut frames, whole) = (session(Machine::new(&old)), 0, old.clone());
    session.master.port.wire = Box::new(move |request, slave| {
        frames += usize::from(is_of_slots(request));
        if frames == 3 && is_of_slots(request) {
            slave.machine.cut_power(true);
            return Vec::new();
        }
        let reply = sound(request, slave);
        assert!(!slave.machine.scenarios_enabled() || slave.machine.program() == whole || frames > 6);
        reply
    });
    let error = run(&mut session, &new).unwrap_err();
    assert_eq!((error.cause, error.aftermath), (LinkError::StartedAgain, StateAfterFailure::LeftStopped));
    run(&mut session, &new).unwrap();
    assert_installed(&mut session, &new);
}

#[test]
fn a_device_that_is_busy_at_any_frame_is_waited_for() {
    let new = program("drm88r", NEW);
    let mut whole = session(Machine::new(&program("drm88r", OLD)));
    whole.master.port.requests.clear();
    run(&mut whole, &new).unwrap();
    let frames = 0..whole.master.port.requests.len();
    for (first, (code, times)) in
        frames.flat_map(|first| [(6, 1), (6, 12), (5, 1), (5, 12)].map(|it| (first, it)))
    {
        let (mut session, mut sent) = (session(Machine::new(&program("drm88r", OLD))), 0..);
        session.master.port.wire = Box::new(move |request, slave| match sent.next() {
            Some(frame) if (first..first + times).contains(&frame) => {
                vec![(20, with_crc(&[1, request[1] | 0x80, code]))]
            }
            _ => sound(request, slave),
        });
        assert_eq!(run(&mut session, &new), Ok(()), "exception {code}, {times} times from frame {first}");
        assert_installed(&mut session, &new);
    }
}

#[test]
fn one_that_stays_busy_is_given_up_on() {
    let mut session = session(Machine::new(&program("drm88r", OLD)));
    session.master.port.wire = Box::new(|request, _| vec![(20, with_crc(&[1, request[1] | 0x80, 6]))]);
    assert!(matches!(plan(&mut session, &program("drm88r", NEW)), Err(LinkError::Refused { code: 6, .. })));
}

#[test]
fn success_says_running_only_of_a_program_that_runs() {
    for (mode, state) in [(0, "HR2691 = 0"), (2, "HR2691 = 2")] {
        let mut session = session(Machine::new(&program("drm88r", OLD)));
        machine(&mut session).force(Holding.at(2691), mode);
        let stopped = block_on(session.read_whole(&mut |_| ())).unwrap();
        let needless = block_on(session.plan(stopped, &mut |_| ())).unwrap();
        assert!(!needless.is_needed());
        run(&mut session, &program("drm88r", NEW)).unwrap();
        let back = previous(&session);
        let rollback = block_on(session.plan(back, &mut |_| ())).unwrap();
        for text in [needless.needless(), rollback.success()].map(|it| it.text(Language::English)) {
            assert!(
                text.contains(state) && !text.contains("and running") && !text.contains("already runs"),
                "{text}"
            );
        }
    }
}

/// Seen in the firmware: a write to HR34..37 alone is lost at a restart.
#[test]
fn a_setting_that_starts_no_save_is_saved_all_the_same() {
    let ramp = Holding.at(34);
    let mut session = session(Machine::new(&program("ddm845r", "IR500 = 1")));
    block_on(session.write_register(ramp, 8)).unwrap();
    machine(&mut session).advance(3000);
    machine(&mut session).restart();
    assert_eq!(machine(&mut session).peek(ramp), 3);
    block_on(session.write_settings(&[(ramp, 9)].into())).unwrap();
    machine(&mut session).restart();
    assert_eq!(machine(&mut session).peek(ramp), 9);
    install(&mut session, compile("model ddm845r; setting HR34 = 1; IR500 = 1").contents().unwrap()).unwrap();
    assert_eq!(machine(&mut session).peek(ramp), 1);
}

#[test]
fn finishing_after_a_cut_rollback_still_brings_the_new_program() {
    let store = memory();
    let session = half_written("drm88r", &store);
    let back = previous(&session);
    let session = connect(master(cut_after(session, back, 1)), &store);
    assert_eq!(session.unfinished().unwrap().program, many("drm88r", 2));
}

#[test]
fn a_cut_that_another_computer_has_mended_is_no_longer_offered() {
    let store = memory();
    let first = connect(master(Machine::new(&many("drm88r", 1)).with_serial(7)), &store);
    let mut elsewhere = session(cut_after(first, many("drm88r", 2).into(), 3));
    assert_eq!(block_on(elsewhere.stopped_notice()), Ok(Some(Notice::IsStopped)));
    run(&mut elsewhere, &program("drm88r", OLD)).unwrap();
    assert_eq!(block_on(elsewhere.stopped_notice()), Ok(None));
    let mut here = connect(master(elsewhere.master.port.slave.machine), &store);
    block_on(here.read(&mut |_| ())).unwrap();
    assert_eq!((here.unfinished(), previous(&here).program), (None, many("drm88r", 1)));
}
