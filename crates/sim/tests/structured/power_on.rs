//! Programs that read their inputs from the first moment after power-on.

use scenarist_catalog::{Program, Role, Space, WAIT_SLOTS, models};
use scenarist_lang::{Diagnostic, Problem, apply, compile, decode};
use scenarist_sim::{Machine, Outcome, run_test};

/// One of each kind of firmware, with analogue inputs.
const MEASURING: [&str; 5] =
    ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31", "drm88r@classic", "drm88er@extended"];

fn build(source: &str) -> Program {
    let compiled = compile(source);
    compiled.program.unwrap_or_else(|| panic!("{source}\n{:?}", compiled.diagnostics))
}

fn is_early(found: &Diagnostic) -> bool {
    matches!(found.problem, Problem::ReadsTooEarly { .. })
}

/// The lowest that IR500 reads after its first write, over a start and a power cut, with every terminal at 1000.
fn lowest(program: &Program, samples: Option<i16>) -> i16 {
    let mut machine = Machine::new(program);
    for terminal in 0..8 {
        machine.enable_adc(terminal);
        machine.set_input_level(terminal, 1000);
    }
    if let Some((setting, samples)) = program.model.registers.first(Role::Averaging).zip(samples) {
        machine.force(setting, samples);
        machine.advance(61_000);
    }
    machine.cut_power(true);
    machine.advance(20_000);
    assert_eq!(machine.peek(Space::Input.at(501)), 1, "the program never started");
    machine.peek(Space::Input.at(500))
}

/// It reads the last input, whose first average is the latest.
fn running_minimum(id: &str) -> String {
    let inputs = scenarist_catalog::model(id).expect("a model").registers.with_role(Role::Adc);
    let last = inputs[inputs.len() - 1].0;
    format!("model {id}\nif IR501 == 0 {{ IR500 = 9999; IR501 = 1 }}\nIR500 = min(IR500, {last})")
}

#[test]
fn a_running_minimum_sees_no_false_reading_on_any_model() {
    for model in models().filter(|model| model.registers.first(Role::Adc).is_some()) {
        assert_eq!(lowest(&build(&running_minimum(&model.id)), None), 1000, "{}", model.id);
    }
}

#[test]
fn the_wait_holds_whatever_the_averaging_is_set_to() {
    for id in MEASURING {
        let program = build(&running_minimum(id));
        for samples in [1, 2, 3, 4, 5, 50, 99, 100, 101, 248, 249] {
            assert_eq!(lowest(&program, Some(samples)), 1000, "{id}, {samples} samples");
        }
    }
}

#[test]
fn the_wait_takes_three_slots_and_is_not_added_twice() {
    for id in MEASURING {
        let source = running_minimum(id);
        let (program, without) = (build(&source), build(&source.replace("IR500, IR", "IR500, IR60")));
        assert_eq!(program.used().count(), without.used().count() + WAIT_SLOTS, "{id}");
        let again = compile(&decode(&program));
        assert!(again.program == Some(program) && !again.diagnostics.iter().any(is_early), "{id}");
    }
}

#[test]
fn where_no_slot_may_be_added_a_quick_fix_writes_the_wait_in() {
    let sources = [
        "if IR501 == 0 { IR500 = 9999 }\nIR501 = 1\nIR500 = min(IR500, IR1)",
        "if IR501 != 0 { goto 3 }\nIR500 = 9999\nIR501 = 1\n3: IR500 = min(IR500, IR1)",
        "0: if IR501 == 0 { IR500 = 9999; IR501 = 1 }\n4: IR500 = min(IR500, IR1)",
    ];
    // On the classic set these lines take several slots, so that the compiler adds its wait.
    let cases = MEASURING.into_iter().filter(|id| !id.ends_with("classic"));
    let classic = ("drm88r@classic", "when IR501 == 0 { IR500 = 9999 }\nIR501 = 1\nIR500 = min(IR500, IR1)");
    for (id, source) in cases.flat_map(|id| sources.map(|source| (id, source))).chain([classic]) {
        let source = format!("model {id}\n{source}");
        let compiled = compile(&source);
        let warning = compiled.diagnostics.iter().find(|found| is_early(found)).expect(&source);
        assert_eq!(lowest(compiled.program.as_ref().unwrap(), None), 0, "{source}");

        let fixed = apply(&source, &warning.fixes[0].edits);
        assert!(!compile(&fixed).diagnostics.iter().any(is_early), "{fixed}");
        assert_eq!(lowest(&build(&fixed), None), 1000, "{fixed}");
    }
}

#[test]
fn nothing_acts_on_an_input_before_it_is_measured() {
    let sources = [
        r#"model drm88r@4.1
        setting HR5 = 251
        if IR13 < 900 { Co4 = 1 } else if IR13 > 1100 { Co4 = 0 }
        test "in its band it rests" { set IR3 = 1000; never Co4; wait 1s; outage; wait 1s }
        test "it heats a cold room" { set IR3 = 800; wait 100ms; expect Co4 == 1 }"#,
        r#"model drm88r@4.1
        setting HR5 = 251
        every 1h { IR500 = IR3; IR501 += 1 }
        test "the first reading is real" { set IR3 = 1000; wait 1s; expect IR500 == 1000; expect IR501 == 1 }"#,
        r#"model ddm845r@3.31
        when DI8 == 1 { IR500 += 1; Co0 = 1 }
        when DI1 == 0 { IR500 += 1; Co1 = 1 }
        test "no press is made up" { set DI1 = 1; never IR500; wait 1s; outage; wait 1s }"#,
    ];
    for source in sources {
        let compiled = compile(source);
        assert_eq!(compiled.diagnostics, [], "{source}");
        for test in &compiled.tests {
            assert_eq!(run_test(compiled.program.as_ref().unwrap(), test), Outcome::Passed, "{}", test.name);
        }
    }
}
