//! What an upload does to the building: its clock, its outputs, its counts, and how long it has no program.

use std::{cell::Cell, rc::Rc, time::Duration};

use futures::executor::block_on;
use scenarist_catalog::{
    Contents, Program,
    Space::{Coil, Holding, Input},
};
use scenarist_link::{LinkError, Notice, Port, Session, Settings, Stage, StateAfterFailure, caution};
use scenarist_sim::Machine;

use crate::{
    bus::{Bus, program, session, sound, written},
    uploads::{assert_installed, install, plan, run},
};

const OLD: &str = "IR500 = 1; IR501 = 1";
const NEW: &str = "IR500 = 2; IR501 = 2";

type Errand<'a> = &'a dyn Fn(&mut Session<Bus>);

fn module(model: &str, prepare: impl Fn(&mut Machine)) -> Machine {
    let mut machine = Machine::new(&program(model, OLD));
    prepare(&mut machine);
    machine
}

/// The module after an upload, a rollback, a restore and a visit, each from the same start, with the
/// milliseconds that each took.
fn after_each_errand(machine: &Machine) -> Vec<(Machine, u64)> {
    let new = program(&machine.model().id, NEW);
    let errands: [Errand; 4] = [
        &|session| run(session, &new).expect("success"),
        &|session| {
            run(session, &new).expect("success");
            install(session, session.backups().remove(0).contents).expect("success");
        },
        &|session| {
            let whole = block_on(session.read_whole(&mut |_| {})).expect("success");
            install(session, Contents { program: new.clone(), ..whole }).expect("success");
        },
        &|session| drop(block_on(session.run_probe(&new, &[Input.at(500)], &mut |_| {})).expect("success")),
    ];
    let after = |errand: Errand| {
        let mut session = session(machine.clone());
        errand(&mut session);
        assert!(session.master.port.slave.machine.restarts() > machine.restarts());
        (session.master.port.slave.machine.clone(), session.master.port.now().as_millis() as u64)
    };
    errands.map(after).into()
}

#[track_caller]
fn assert_same_time(machine: &Machine, mut untouched: Machine, elapsed_ms: u64) {
    untouched.advance(elapsed_ms);
    let [clock, due] = [machine, &untouched].map(|machine| machine.calendar());
    let [moment, due_moment] = [clock, due].map(|clock| clock.date_time().expect("a date"));
    let behind = due_moment.duration_since(moment).as_secs();
    // It stands still during each save, and a visit has four.
    assert!(
        (-1..=4).contains(&behind) && (clock.weekday == due.weekday || clock.day != due.day),
        "{clock:?} for {due:?}"
    );
}

/// An evening, and the seconds from its last minute on: into a new day, week, month and year.
const MOMENTS: [(&str, u64); 6] = [
    ("2026-01-06T23:59", 600),
    ("2026-01-04T23:59", 40_000),
    ("2026-01-31T23:59", 40_000),
    ("2026-01-31T23:59", 130_000),
    ("2026-12-31T23:59", 70),
    ("2026-01-07T11:59", 600),
];

fn module_at(model: &str, (evening, seconds): (&str, u64)) -> Machine {
    module(model, |machine| {
        machine.set_calendar(evening.parse::<jiff::civil::DateTime>().expect("a moment").into());
        machine.advance(seconds * 1000);
    })
}

#[test]
fn the_clock_comes_through() {
    for (model, moment) in
        ["drm88r", "ddl84r", "ddm845r"].into_iter().flat_map(|it| MOMENTS.map(|at| (it, at)))
    {
        let before = module_at(model, moment);
        for (after, elapsed) in after_each_errand(&before) {
            assert_same_time(&after, before.clone(), elapsed);
        }
    }
}

#[test]
fn midnight_may_fall_anywhere_in_an_upload() {
    for start_ms in (54_000..60_500).step_by(50) {
        let mut before = module_at("drm88r", ("2026-05-31T23:59", 0));
        before.advance(start_ms);
        let mut session = session(before.clone());
        run(&mut session, &program("drm88r", NEW)).unwrap();
        let port = &session.master.port;
        assert_same_time(&port.slave.machine, before, port.now().as_millis() as u64);
    }
}

#[test]
fn the_clock_is_right_even_if_the_connection_ends_at_the_restart() {
    for moment in MOMENTS {
        let before = module_at("drm88r", moment);
        let mut whole = session(before.clone());
        run(&mut whole, &program("drm88r", NEW)).unwrap();
        let is_restart = |request: &Vec<u8>| written(request) == Some((5678, 1));
        let mut session = session(before.clone());
        session.master.port.unplug_after =
            whole.master.port.requests.iter().position(is_restart).unwrap() + 1;
        run(&mut session, &program("drm88r", NEW)).unwrap_err();
        let port = &session.master.port;
        assert_eq!(port.slave.machine.restarts(), 1);
        assert_same_time(&port.slave.machine, before, port.now().as_millis() as u64);
    }
}

#[test]
fn a_relay_that_was_switched_off_by_the_mask_stays_off() {
    let before = module("drm88r", |machine| {
        machine.force(Coil.at(1), 1);
        machine.force(Holding.at(9), 0b100);
    });
    for (after, _) in after_each_errand(&before) {
        assert_eq!([1, 3].map(|relay| after.peek(Coil.at(relay))), [0, 1]);
    }
}

#[test]
fn lamps_stay_as_they_are() {
    for (model, level, master) in [("ddm845r", 40, 44), ("ddl84r", 30, 34)] {
        for (percent, light) in [(None, 800), (Some(50), 400), (Some(0), 0)] {
            let before = module(model, |machine| {
                percent.into_iter().for_each(|percent| machine.force(Holding.at(master), percent));
                machine.force(Holding.at(level), 800);
            });
            for (mut after, _) in after_each_errand(&before) {
                after.advance(4000);
                assert_eq!((after.output_level(0), after.peek(Holding.at(level))), (light, 800), "{model}");
                assert_eq!(after.output_level(1), 0, "{model}");
            }
        }
    }
}

#[test]
fn counts_do_not_fall_back() {
    let before = module("drm88r", |machine| {
        for is_closed in [false, true, false, true, false] {
            machine.set_closed(0, is_closed);
            machine.advance(50);
        }
    });
    for (after, _) in after_each_errand(&before) {
        assert_eq!(after.peek(Input.at(100)), 2);
    }
}

#[test]
fn a_clock_that_cannot_be_put_right_is_told_of_and_the_program_still_runs() {
    let (mut session, new) = (session(module_at("drm88r", MOMENTS[0])), program("drm88r", NEW));
    session.master.port.wire = Box::new(|request, slave| match written(request) {
        Some((93, _)) => sound(request, &mut slave.clone()),
        _ => sound(request, slave),
    });
    let error = run(&mut session, &new).unwrap_err();
    assert_eq!(error.cause, LinkError::NotStored { register: Holding.at(93) });
    assert_eq!((error.aftermath, session.unfinished()), (StateAfterFailure::NotAsFound, None));
    assert_installed(&mut session, &new);
}

/// Sixty slots, of which three that lie apart depend on `variant`.
fn sixty_slots(model: &str, variant: usize) -> Program {
    let line = |slot: usize| format!("IR{} = {}", 500 + slot, if slot % 20 == 7 { variant } else { 0 });
    program(model, &(0..60).map(line).collect::<Vec<_>>().join("\n"))
}

/// From the request that stops the program to the reply after which it runs on undisturbed.
#[test]
fn three_slots_of_sixty_stop_the_program_briefly_and_for_as_long_as_was_said() {
    for (model, runs_at) in [("drm88r", 92), ("ddl84r", 92), ("ddm845r", 2691)] {
        let mut session = session(Machine::new(&sixty_slots(model, 1)));
        let save_ms = u64::from(session.module.model.behaviour.save_ms[1]);
        let plan = plan(&mut session, &sixty_slots(model, 2)).unwrap();
        session.master.port.wire = Box::new(move |request, slave| {
            let reply = slave.receive(request);
            let wire = Settings::default().wire_time(request.len() + reply.len()).as_millis() as u64;
            let saving = if written(request) == Some((92, 1)) { save_ms } else { 0 };
            vec![(wire + 10 + saving, reply)]
        });
        let first = session.master.port.requests.len();
        block_on(session.upload(&plan, &mut |_| {})).unwrap();

        let port = &session.master.port;
        let writes_to = |register| {
            let sent = port.requests.iter().zip(&port.sent_at).skip(first);
            sent.filter(move |(request, _)| written(request).is_some_and(|(to, _)| to == register))
        };
        let (start, last) = (writes_to(2691).next().unwrap().1, writes_to(runs_at).next_back().unwrap().1);
        let stop = Duration::from_millis(last - start + if runs_at == 92 { save_ms } else { 0 } + 30);
        assert!(stop <= Duration::from_millis(2500), "{model}: {stop:?}");
        assert!(plan.stop_time().abs_diff(stop) < stop / 5, "{model}: {:?} for {stop:?}", plan.stop_time());
    }
}

#[test]
fn a_program_that_edits_itself_up_to_the_stop_leaves_nothing_behind() {
    for old in ["when IR500 { HR1500 = 9 }", "IR501 = 1500; when IR500 { HR[IR501] = 9 }"] {
        let (mut session, new) = (session(Machine::new(&program("drm88r", old))), program("drm88r", NEW));
        let plan = plan(&mut session, &new).unwrap();
        let is_stopping = Rc::new(Cell::new(false));
        let has_read_all = is_stopping.clone();
        session.master.port.wire = Box::new(move |request, slave| {
            if has_read_all.take() {
                slave.machine.force(Input.at(500), 1);
                slave.machine.advance(100);
            }
            sound(request, slave)
        });
        let mut report =
            |progress: scenarist_link::Progress| is_stopping.set(progress.stage == Stage::Stopping);
        block_on(session.upload(&plan, &mut report)).unwrap();
        assert_installed(&mut session, &new);
    }
}

#[test]
fn the_plan_says_what_the_restart_does_to_each_kind_of_output() {
    let wanted = [Notice::RelaysDrop, Notice::LampsDip, Notice::KeepPowerOn];
    for (model, expected) in
        [("drm88r", [true, false, false]), ("ddl84r", [false, true, false]), ("ddm845r", [false, true, true])]
    {
        let notices = plan(&mut session(module(model, |_| {})), &program(model, NEW)).unwrap().notices();
        assert_eq!(wanted.each_ref().map(|notice| notices.contains(notice)), expected, "{model}");
    }
}

#[test]
fn the_plan_explains_a_wait_that_is_new() {
    let (mut session, new) = (session(module("drm88r", |_| {})), program("drm88r", "IR500 = IR1 * 2 + 1"));
    let explained = Notice::StartsWithWait { first: 0, last: 2 };
    assert!(plan(&mut session, &new).unwrap().notices().contains(&explained));
    run(&mut session, &new).unwrap();
    let changed = plan(&mut session, &program("drm88r", "IR500 = IR1 * 2 + 5")).unwrap();
    assert_eq!((changed.notices().contains(&explained), changed.in_place()), (false, Some(4)));
}

#[test]
fn a_format_with_parity_is_asked_about_and_can_be_left_out() {
    for model in ["drm88r", "ddl84r", "ddm845r"] {
        let mut session = session(module(model, |_| {}));
        let mut plan_for = |word: i16| {
            let settings = [(Holding.at(0), 7), (Holding.at(1), word)].into();
            block_on(session.plan(Contents { program: program(model, OLD), settings }, &mut |_| {})).unwrap()
        };
        let asked =
            [0x0000, 0x0100, 0x0200, 0x0300, 0x0400, 0x0500].map(|word| plan_for(word).parity_question());
        assert_eq!(asked.each_ref().map(Option::is_some), [false, false, true, true, true, true], "{model}");
        assert_eq!(caution(program(model, "").model, Holding.at(1), 0x0300), asked[3]);

        let mut plan = plan_for(0x0300);
        plan.keep_format();
        block_on(session.upload(&plan, &mut |_| {})).unwrap();
        assert_eq!(block_on(session.master.read(Holding.at(0), 2)), Ok(vec![7, 0]), "{model}");
    }
}
