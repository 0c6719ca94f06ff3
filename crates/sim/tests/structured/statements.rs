//! What the random programs do not reach: long times, power cuts, and changes in the middle of a pass.

use scenarist_catalog::{Space, models};
use scenarist_lang::compile;
use scenarist_sim::{Calendar, Machine, Outcome, run_test};

use crate::run::{FIRMWARES, SAMPLING_MS, pass_wait};

fn passes(source: &str) {
    for model in FIRMWARES {
        let compiled = compile(&format!("model {model}\n{source}"));
        let program =
            compiled.program.as_ref().unwrap_or_else(|| panic!("{model}: {:?}", compiled.diagnostics));
        assert!(!compiled.tests.is_empty());
        for test in &compiled.tests {
            assert_eq!(run_test(program, test), Outcome::Passed, "{model}: {}", test.name);
        }
    }
}

fn machine(model: &str, source: &str) -> Machine {
    Machine::new(&compile(&format!("model {model}\n{source}")).program.expect("a program"))
}

fn variable(machine: &Machine, number: u16) -> i16 {
    machine.read(Space::Input.at(number)).expect("a variable")
}

/// Hours of a module's time, with a few passes on every tick.
fn skim(machine: &mut Machine, seconds: u64) {
    for _ in 0..seconds * 10 {
        machine.advance_between_slots(100);
        machine.step(130);
    }
}

#[test]
fn times_beyond_one_timer_are_exact() {
    for model in FIRMWARES {
        let source =
            "every 2h { IR500 += 1 }; after 90min since IR503 { IR501 += 1 }; IR502 = recently(IR503, 1h)";
        let mut machine = machine(model, source);
        let state = |machine: &Machine| [500, 501, 502].map(|number| variable(machine, number));
        for (trigger, expected) in [(0, [1, 0, 0]), (1, [1, 0, 1])] {
            machine.force(Space::Input.at(503), trigger);
            machine.step(500);
            assert_eq!(state(&machine), expected, "{model}");
        }
        machine.force(Space::Input.at(503), 0);
        let moments = [
            (3599, [1, 0, 1]),
            (2, [1, 0, 0]),
            (1798, [1, 0, 0]),
            (2, [1, 1, 0]),
            (1798, [1, 1, 0]),
            (2, [2, 1, 0]),
        ];
        for (seconds, expected) in moments {
            skim(&mut machine, seconds);
            assert_eq!(state(&machine), expected, "{model} at {} ms", machine.uptime_ms());
        }
    }
}

#[test]
fn a_time_may_come_from_a_variable() {
    passes(
        r#"var seconds = 3
        every seconds * 1s { IR500 += 1 }
        after seconds * 1s since IR502 { IR501 += 1 }
        test "t" {
          wait 5s; expect IR500 == 2; expect IR501 == 0
          set IR502 = 1; wait 100ms; set IR502 = 0
          wait 2800ms; expect IR501 == 0
          wait 400ms; expect IR501 == 1
        }"#,
    );
}

#[test]
fn a_variable_time_out_of_range_does_not_act_on_every_pass() {
    passes(
        r#"var many = 55, zero
        every many * 1min { IR500 += 1 }
        every zero * 1s { IR501 += 1 }
        test "t" { wait 2500ms; expect IR500 == 1; expect IR501 == 3 }"#,
    );
}

#[test]
fn instructions_take_expressions_and_whole_blocks() {
    passes(
        r#"threshold(IR500, IR510 - IR511, at: IR512 * 2, band: 4)
        timer(Tim0, period: 1s) { IR501 += 1; IR502 = IR501 * 10 }
        IR503 = select(IR510 > 50, IR510 + 1, 7) + 1
        test "t" {
          set IR510 = 40; set IR511 = 10; set IR512 = 20; wait 2500ms
          expect IR500 == 0; expect IR502 == 30; expect IR503 == 42
          set IR510 = 60; wait 100ms
          expect IR500 == 1; expect IR503 == 8
        }"#,
    );
}

#[test]
fn labels_serve_loops_and_slots_that_jump() {
    passes(
        r#"IR500 = 0
        again: IR500 += 1
        if IR500 < 5 { goto again }
        IR501 = IR500
        top: loop(IR502, from: 1, to: 3, exit: done)
        IR503 = max(IR503, IR502)
        goto top
        done:
        50: IR504 = 1
        test "t" { wait 50ms; expect IR501 == 5; expect IR503 == 3; expect IR504 == 1 }"#,
    );
}

#[test]
fn a_schedule_may_jump() {
    passes(
        r#"at 07:00 { IR500 += 1; goto done }
        IR501 = 1
        done:
        test "t" { clock 2026-01-05 06:59:58; wait 5s; expect IR500 == 1 }"#,
    );
}

#[test]
fn a_guard_keeps_an_index_from_stray_memory() {
    passes(
        r#"IR500 = 99
        IR501 = IR500 < 4 && Co[IR500]
        when IR500 > 4 || Co[IR500] { IR502 = 1 }
        test "t" { wait 100ms; expect IR501 == 0; expect IR502 == 1 }"#,
    );
}

#[test]
fn routines_take_a_gap_when_the_last_slot_is_pinned() {
    passes(
        r#"sub count { when IR500 { IR501 += 1; IR502 += 2 } }
        call count; call count
        66: IR503 = 1
        stored var kept = 4
        test "t" { set IR500 = 1; wait 100ms; expect IR501 == 1; expect IR503 == 1; expect kept == 4 }"#,
    );
}

#[test]
fn a_stored_variable_survives_a_power_cut_and_a_plain_one_does_not() {
    for model in models() {
        let compiled = compile(&format!(
            "model {}; stored var total = 10; var count; when IR500 {{ total += 1; count += 1 }}",
            model.id
        ));
        let mut machine = Machine::new(compiled.program.as_ref().unwrap());
        let values = |machine: &Machine| [0, 1].map(|name| machine.read(compiled.names[name].1).unwrap());
        machine.force(Space::Input.at(500), 1);
        machine.advance(61_000);
        assert_eq!((values(&machine), machine.saves()), ([11, 1], 1), "{}", model.id);
        machine.restart();
        assert_eq!(values(&machine), [11, 0], "{}", model.id);
    }
}

#[test]
fn exactly_one_branch_runs_wherever_in_the_pass_an_input_changes() {
    for (model, moment) in FIRMWARES.into_iter().flat_map(|model| (0..30).map(move |moment| (model, moment)))
    {
        let mut machine = machine(
            model,
            "if DI1 == 0 { IR500 += 1; IR501 += 1 } else { IR502 += 1; IR503 += 1 }; stop: goto stop",
        );
        pass_wait(&mut machine);
        machine.step(moment / 2);
        machine.set_closed(0, moment % 2 == 0);
        machine.advance_between_slots(SAMPLING_MS);
        machine.step(1);
        machine.set_closed(0, moment % 2 == 1);
        machine.advance_between_slots(SAMPLING_MS);
        machine.step(100);
        let counts = [500, 501, 502, 503].map(|number| variable(&machine, number));
        assert!(counts == [1, 1, 0, 0] || counts == [0, 0, 1, 1], "{model} {moment}: {counts:?}");
    }
}

/// The DDM845R's clock is read a register at a time.
#[test]
fn a_minute_that_ends_between_two_slots_fires_no_schedule() {
    let source = "at 07:00 { IR500 = 1 }; at 08:00:59 { IR500 = 1 }; at 07:59 { IR500 = 1 }; at 07:00:59 { IR500 = 1 }";
    for slots_before in 0..16 {
        let mut machine = machine("ddm845r", source);
        machine.set_calendar(Calendar::from(jiff::civil::date(2026, 1, 5).at(7, 59, 59, 0)));
        machine.step(slots_before);
        machine.advance_between_slots(1000);
        machine.step(300);
        assert_eq!(variable(&machine, 500), 0, "{slots_before}");
    }
}

#[test]
fn the_programs_in_the_reference_build_cleanly_and_pass_their_tests() {
    let reference = include_str!("../../../../docs/reference/language.md");
    let programs: Vec<_> =
        reference.split("```scn\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(programs.len() > 10);
    for (source, compiled) in programs.into_iter().map(|source| (source, compile(source))) {
        assert_eq!(compiled.diagnostics, [], "{source}");
        for test in &compiled.tests {
            assert_eq!(run_test(compiled.program.as_ref().unwrap(), test), Outcome::Passed, "{}", test.name);
        }
    }
}
