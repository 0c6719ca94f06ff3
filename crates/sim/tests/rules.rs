//! Rules of the observed firmware and of the manuals that no trace covers.

use scenarist_catalog::{Register, Role, Space::*};
use scenarist_sim::{
    Bench, BenchState, Calendar, ChangedSetting, Failure, Fault, FaultKind, Machine, Outcome, Terminal,
    TestRun, run_test,
};
use scenarist_text::Message;
use strum::VariantNames;

mod common;
use common::{passes, program};

fn fault(source: &str) -> Option<FaultKind> {
    let mut machine = Machine::new(&program("drm88r", source));
    machine.advance(50);
    machine.fault().map(|fault| fault.kind)
}

#[test]
fn stray_memory_is_a_named_fault() {
    let (read, write) =
        (|register| FaultKind::StrayRead { register }, |register| FaultKind::StrayWrite { register });
    for (source, expected) in [
        ("Co0 = 1", write(Coil.at(0))),
        ("IR500 = Co0", read(Coil.at(0))),
        ("IR500 = Co24", read(Coil.at(24))),
        ("IR500 = HR10000", read(Holding.at(10000))),
        ("timer(Tim16, period: 1s) { Co1 = 1 }", write(Timer.at(16))),
        ("loop(IR1024, from: 0, to: 5, exit: 0)", write(Input.at(1024))),
        ("WORDS 20 1 500 0 0 1 1 1 1 501 502 503 -1", write(Input.at(65535))),
        ("WORDS 1 4 500 6 1", FaultKind::UndefinedOperand { code: 6 }),
        ("IR500 = select(-1, 1, 2, 3, 4)", FaultKind::NegativeIndex { index: -1 }),
        ("return()", FaultKind::ReturnWithoutCall),
        ("call 0", FaultKind::StackOverflow { depth: 128 }),
    ] {
        assert_eq!(fault(source), Some(expected), "{source}");
    }
}

#[test]
fn junk_that_is_never_used_is_no_fault() {
    for source in [
        "IR500 = 5 spare(R6: 6)",
        "if 0 == 1 { Co0 = 1 }",
        "Co24 = 1",
        "none = Co0",
        "ifand(1 == 1, Co0 == 1) { Co1 = 1 }",
    ] {
        assert_eq!(fault(source), None, "{source}");
    }
}

#[test]
fn a_fault_fails_the_test_on_the_line_of_its_slot() {
    let compiled = scenarist_lang::compile("model drm88r\nCo1 = 1\nCo0 = 1\ntest \"t\" { wait 1000d }");
    let outcome = run_test(compiled.program.as_ref().unwrap(), &compiled.tests[0]);
    assert_eq!(outcome.failure(|slot| compiled.line_of(slot)).unwrap().0, 3);
}

#[test]
fn a_failed_expectation_gives_its_line_and_both_values() {
    let compiled = scenarist_lang::compile(
        "model drm88r\nIR500 = 7; IR501 += 1\ntest \"t\" {\nwait 3s\nexpect IR500 > 9 }",
    );
    let mut run = TestRun::new(compiled.program.as_ref().unwrap(), &compiled.tests[0]);
    assert_eq!([run.proceed(10), run.proceed(10)], [None, None]);
    let failure =
        Failure::Unexpected { subject: "IR500".to_owned(), comparison: ">", expected: 9, actual: 7 };
    assert_eq!(run.proceed(4000), Some(Outcome::Failed { line: 5, failure }));
}

#[test]
fn numbers_wrap_and_only_the_low_byte_of_a_type_counts() {
    passes(
        "drm88r",
        r#"Tim19 = 7; IR1524 = 8; IR501 = Tim35; WORDS 1 260 502 256 9; IR503 = HR5000; IR100 = 5
        test "t" { step 6; expect Tim3 == 7; expect IR500 == 8; expect IR501 == 7; expect IR502 == 9
          expect IR503 == -1; expect IR100 == 0 }"#,
    );
}

#[test]
fn a_rewritten_slot_inherits_hidden_state() {
    passes(
        "drm88r",
        r#"when IR500 == 0 { IR501 = 1 }; goto 0
        test "TRG over a fired IF toggles" {
          step 2
          set HR100 = 14; set HR101 = 1; set HR102 = 1; set HR103 = 4; set HR104 = 500; set HR105 = 1
          step 2; expect Co1 == 1 }"#,
    );
}

#[test]
fn saving_and_restarting() {
    passes(
        "drm88r",
        r#"IR500++
        test "a restart brings back what was saved, and keeps relays and the clock" {
          clock 2026-01-05 07:00:10; set Co1 = 1; set Co9 = 1; set Tim0 = 99; step 3
          set HR121 = 5; expect IR9018 == 1
          set HR92 = 1; expect HR92 == 1; expect IR9018 == 1
          set HR121 = 6; set HR2691 = 0; set HR5678 = 1
          expect HR121 == 5; expect HR2691 == 1; expect IR500 == 0; expect Tim0 == 0; expect PC == 0
          expect Co1 == 1; expect Co9 == 0; expect IR9008 == 7 }
        test "the minute saves a change" {
          clock 2026-01-05 07:00:58; set HR121 = 5; wait 3s; expect HR92 == 1; expect IR9018 == 0
          wait 1min; expect HR92 == 1 }
        test "the mode alone is no change" { set HR2691 = 7; expect HR2691 == 7; expect IR9018 == 0 }
        test "timers run while stopped" { set HR2691 = 0; set Tim0 = 5; wait 1s; expect Tim0 == 0 }
        test "the clock is set part by part" { set HR97 = 5; set HR97 = 24; expect IR9008 == 5; set HR96 = 27; expect IR9007 == 2027 }"#,
    );
}

#[test]
fn inputs_follow_the_firmware() {
    passes(
        "drm88r",
        r#"IR1 = 77
        test "released reads 1" { set HR7 = 0; wait 100ms; expect DI8 == 1; expect IR28 == 0; expect IR19 == 255 }
        test "pressed reads 0" { set HR7 = 0; set DI3 = 0; wait 1s; expect DI3 == 0; expect IR23 == 0; expect IR19 == 251 }
        test "a held input outlasts the program's write" { set HR5 = 0; set IR1 = 500; wait 100ms; expect IR11 == 500 }
        test "scaling" { set HR5 = 0; set IR2 = 2000; set HR43 = 3; set HR44 = 4; set HR45 = -100; wait 100ms; expect IR12 == 1400 }
        test "the threshold, and its inverse" {
          set HR5 = 0; set IR2 = 2000; wait 100ms; expect IR22 == 1
          set HR6 = 2500; wait 100ms; expect IR22 == 0; set HR6 = -2500; wait 100ms; expect IR22 == 1 }
        test "an ADC measures only when switched on" {
          wait 100ms; expect IR2 == 0; set HR5 = 253; wait 100ms; expect IR2 == 4095 }
        test "counters" {
          set HR2741 = 2; set HR2764 = 100; set HR2701 = 60; wait 10ms
          set DI2 = 0; wait 10ms; set DI2 = 1; wait 10ms; set DI2 = 0; wait 10ms; set DI2 = 1
          expect IR104 == 2; expect IR304 == 101
          wait 1100ms; expect IR201 == 2; expect IR401 == 120
          set HR2860 = 1; expect IR104 == 2; set HR2860 = 2860; expect IR104 == 0 }
        test "a measured input does not count" { set HR5 = 0; wait 10ms; set DI2 = 0; wait 10ms; expect IR104 == 0 }
        test "inputs as buttons" {
          set HR2691 = 2; set DI4 = 0; wait 10ms; set DI4 = 1; wait 10ms; expect Co4 == 1
          set DI4 = 0; wait 10ms; expect Co4 == 0 }
        test "inputs as switches" {
          set HR2691 = 3; set DI4 = 0; wait 10ms; expect Co4 == 1; set DI4 = 1; wait 10ms; expect Co4 == 0 }"#,
    );
}

#[test]
fn the_bench_sees_the_quickest_click_steps_over_gaps_and_keeps_its_wiring() {
    let value = |bench: &Bench, register: Register| bench.machine().read(register).unwrap();
    let terminal = |input| Terminal { module: 0, input };
    let mut bench =
        Bench::new(program("drm88r", "toggle(Co1, DI1); 50: IR500 = IR12"), Vec::new(), Calendar::default());
    bench.advance(1);
    bench.set_closed(terminal(0), true);
    bench.set_closed(terminal(0), false);
    assert_eq!(value(&bench, Coil.at(1)), 1);

    bench.set_level(terminal(1), 1234);
    assert_eq!(
        bench.changed_settings(0),
        [ChangedSetting { role: Role::AdcOffMask, register: Holding.at(5), value: 253 }]
    );
    bench.reset();
    bench.step();
    assert_eq!((bench.state(), value(&bench, Coil.at(1))), (BenchState::Paused { next_slot: 50 }, 0));
    // The first pass reads the input before its first average.
    for reading in [0, 1234] {
        bench.step();
        assert_eq!(
            (bench.state(), value(&bench, Input.at(500))),
            (BenchState::Paused { next_slot: 0 }, reading)
        );
        bench.step();
    }

    bench.load(program("drm88r", "3: return()"), Vec::new());
    bench.step();
    assert_eq!(bench.state(), BenchState::Faulted(Fault { slot: 3, kind: FaultKind::ReturnWithoutCall }));
}

#[test]
fn arbitrary_words_never_panic() {
    let mut random = fastrand::Rng::with_seed(3);
    for model in scenarist_catalog::models() {
        let mut unfaulted = 0;
        for _ in 0..300 {
            let mut program = scenarist_catalog::Program::empty(model);
            let extremes = [i16::MIN, -1, 92, 99, 100, 101, 2691, 2900, 5678, i16::MAX];
            for slot in 0..4 {
                let mut word = || {
                    if random.u8(0..5) == 0 {
                        extremes[random.usize(..extremes.len())]
                    } else {
                        random.i16(0..8)
                    }
                };
                let mut words: [i16; 20] = std::array::from_fn(|_| word());
                words[0] = random.i16(0..model.instructions.len() as i16);
                program.set(slot, &words);
            }
            let mut machine = Machine::new(&program);
            machine.advance(120);
            assert!(machine.next_slot() < model.slots);
            unfaulted += usize::from(machine.fault().is_none());
        }
        assert!(unfaulted > 10, "{}", model.id);
    }
}

#[test]
fn faults_and_failures_have_texts() {
    for id in FaultKind::VARIANTS.iter().chain(Failure::VARIANTS) {
        assert!(Message::new(*id).is_translated(), "{id}");
    }
}
