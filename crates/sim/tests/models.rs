//! How the other models differ from the DRM88R, outside their instructions.

use scenarist_catalog::Space::{Coil, Holding};
use scenarist_sim::{FaultKind, Machine, Refusal};

mod common;
use common::{passes, program};

#[test]
fn ddm845r_saves_by_itself_and_keeps_written_levels() {
    passes(
        "ddm845r",
        r#"test "a restart straight after a change loses it" { set HR121 = 5; set HR5678 = 1; expect HR121 == 0 }
        test "a later one does not" { set HR121 = 5; set HR2691 = 9; wait 1s; set HR5678 = 1
          expect HR121 == 5; expect HR2691 == 2; expect IR9018 == -1 }
        test "levels" { set HR40 = 300; set Co1 = 1; set HR5678 = 1; expect HR40 == 300; expect Co1 == 0; expect HR41 == 0 }
        test "timers stand still while stopped" { set HR2691 = 0; set Tim0 = 5; wait 1s; expect Tim0 == 5 }
        test "every IR is a variable" { set IR100 = 4; expect IR100 == 4 }
        test "a closed input reads 1" { expect DI1 == 0; set DI1 = 1; wait 20ms; expect DI1 == 1; expect IR1 == 0 }
        test "the clock is edited through a copy" {
          clock 2026-01-05 07:00:00; expect HR97 == 7; wait 5s
          set HR93 = 6; expect IR9010 == 0; expect IR9005 == 2 }"#,
    );
}

/// As seen on the stock image, with its pins watched.
#[test]
fn ddm845r_never_ramps_to_a_level_that_is_written_on_every_pass() {
    for (source, light) in [("HR40 = 500; goto 0", 0), ("when 1 != 0 { HR40 = 500 }", 500)] {
        let mut machine = Machine::new(&program("ddm845r", source));
        machine.advance(5000);
        assert_eq!(machine.output_level(0), light, "{source}");
    }
}

#[test]
fn ddm845r_is_wiped_by_a_power_cut_in_a_save() {
    for (milliseconds, is_wiped) in [(50, true), (1000, false)] {
        let mut machine = Machine::new(&program("ddm845r", "IR500 = 1")).at_unit(5);
        machine.force(Holding.at(82), 7);
        machine.advance(milliseconds);
        machine.cut_power(true);
        let state = (machine.was_wiped(), machine.program().used().count(), machine.peek(Holding.at(82)));
        assert_eq!(state, if is_wiped { (true, 0, 0) } else { (false, 1, 7) });
    }
}

#[test]
fn drm88r_stands_still_while_it_saves() {
    passes(
        "drm88r",
        r#"IR500 = 1
        test "no slot runs, and its timers lose the time" {
          set Tim0 = 100; set HR92 = 1; wait 150ms; expect IR500 == 0; wait 900ms; expect Tim0 == 92 }"#,
    );
}

#[test]
fn ddm845r_refuses_what_the_others_drop() {
    let mut machine = Machine::factory(program("ddm845r", "").model);
    assert_eq!([0, 2691].map(|number| machine.read(Holding.at(number))), [Ok(34), Ok(0)]);
    for number in [92, 94, 2660, 32768] {
        assert_eq!(machine.write(Holding.at(number), 1), Err(Refusal::IllegalAddress), "HR{number}");
    }
    assert_eq!(
        [(97, 24), (96, 5000), (40, -2)]
            .map(|(number, value)| machine.write(Holding.at(number), value).err()),
        [Some(Refusal::IllegalValue), None, Some(Refusal::IllegalValue)]
    );
    assert_eq!(machine.read(Holding.at(40)), Ok(-2));

    let mut machine = Machine::new(&program("ddm845r", "HR32768 = 1"));
    machine.step(1);
    assert_eq!(
        machine.fault().map(|fault| fault.kind),
        Some(FaultKind::StrayWrite { register: Holding.at(32768) })
    );
}

#[test]
fn ddl84r_marks_its_mode_unsaved_and_ramps() {
    assert_eq!(Machine::new(&program("ddl84r", "")).read(Coil.at(0)), Err(Refusal::IllegalAddress));
    passes(
        "ddl84r",
        r#"test "mode" { set HR2691 = 9; expect HR2691 == 3; expect IR9018 == 1 }
        test "a restart keeps the level last written" { set HR30 = 300; set Co1 = 0; set HR5678 = 1; expect HR30 == 300 }
        test "levels have two addresses" { set HR6 = 200; expect HR31 == 200 }
        test "a step of 10 ms reaches 1000 in 10 s" {
          set HR10 = 10; set HR30 = 1000; wait 5s; expect IR9022 == 500; wait 5s; expect IR9022 == 1000
          set HR34 = 50; wait 10ms; expect IR9022 == 999; wait 5s; expect IR9022 == 500 }"#,
    );
}

#[test]
fn sweeps_rise_fall_and_end_at_a_written_level() {
    for (model, level, mode, time) in
        [("ddm845r", "HR40", "HR26", "HR33"), ("ddl04er", "HR30", "HR35", "HR39")]
    {
        let source = format!(
            r#"test "up, then down" {{ set {time} = 2; set {mode} = 1; wait 1s; expect {level} == 500; wait 2s
              expect {level} == 1023; set {mode} = 2; wait 3s; expect {level} == 0 }}
            test "to and fro" {{ set {time} = 1; set {mode} = 3; wait 1123ms; expect {level} == 923
              set {level} = 7; wait 100ms; expect {mode} == 0; expect {level} == 7 }}"#
        );
        passes(model, &source);
    }
}

#[test]
fn two_point_calibration_follows_the_manuals_formula() {
    passes(
        "drm21r@classic",
        r#"test "1000 is 20, and 3000 is 80" {
          set HR70 = 2; set IR2 = 1000; wait 100ms; set HR71 = 20; set IR2 = 3000; wait 100ms; set HR72 = 80
          expect HR43 == 60; expect HR44 == 2000; expect HR45 == -10
          set IR2 = 2000; wait 1s; expect IR12 == 50 }"#,
    );
}

#[test]
fn classic_models_have_no_mode_and_a_stack_that_ifg_cannot_overflow() {
    passes(
        "ddl44r",
        r#"if 1 == 1 { call 5 }; 5: IR500 = Co2; goto 0
        test "t" { set HR2691 = 0; set HR6 = 400; wait 1s; expect HR2691 == -1; expect IR500 == 1
          clock 2026-01-05 07:00; expect IR9007 == 26; set HR10 = 3; wait 1s; set HR5678 = 1; expect HR10 == 3 }"#,
    );
}

#[test]
fn an_absent_unit_does_not_shut_other_requests_out() {
    passes(
        "dcm40er",
        r#"peer drm88r at 5
        bus_read(IR0, unit: 9, count: 1, every: 100ms, into: IR500)
        bus_read(IR9003, unit: 5, count: 1, every: 100ms, into: IR501)
        test "t" { set HR2908 = 1; wait 2s; expect IR501 == 7 }"#,
    );
}
