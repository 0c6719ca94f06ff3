use scenarist_catalog::models;
use scenarist_lang::{analyse, compile};
use scenarist_sim::{Outcome, run_test};

use crate::{Running, common::passes};

#[test]
fn each_use_has_its_own_variables_timers_and_events() {
    for model in models() {
        passes(
            &model.id,
            r#"var a, b, x, y, late_x, late_y, count = 50
            block counter(total: output, go: flag, step: number = 1) { var count; when go { count += step }; total = count }
            block both(total: output, late: output, go: flag, time: time = 2s) { counter(total, go, step: 10); late = held(go, time) }
            both(x, late_x, a)
            both(go: b, late: late_y, total: y, time: 5s)
            test "t" { wait 1s; set a = 1; set b = 1; wait 3s; expect late_x and not late_y
              set a = 0; wait 1s; set a = 1; wait 1500ms; expect late_y and not late_x
              expect x == 20; expect y == 10; expect count == 50 }"#,
        );
    }
}

#[test]
fn a_never_line_guards_each_use_and_fails_at_that_use() {
    let compiled = compile(
        "model drm88r\nblock pair(a: output, b: output) {\n  never a and b\n  a = on\n}\npair(Co1, Co2)\npair(Co3, Co4)\n\
         test \"t\" { wait 1s; set Co4 = 1; wait 1s }",
    );
    assert!(matches!(
        run_test(&compiled.program.unwrap(), &compiled.tests[0]),
        Outcome::Failed { line: 7, .. }
    ));
}

#[test]
fn what_a_use_leaves_out_takes_no_slot() {
    let source = "model drm88r
        block fan(motor: output, light: flag, damp: percent = none, bell: output = none) {
          var is_damp
          if damp > 70% { is_damp = on } else if damp < 60% { is_damp = off }
          motor = light or is_damp
          when motor { bell = on; wait 1s; bell = off }
        }
        fan(Co1, Co2)
        fan(Co3, Co4, damp: IR500, bell: Co5)";
    let costs = analyse(source).costs_of_uses();
    assert_eq!(costs[0], (8, 1));
    assert!(costs[1].1 > 10);
}

#[test]
fn a_stored_variable_of_a_use_stays_with_its_terminal() {
    let block = "block tally(lamp: output, first: number) { stored var count = first; lamp = count > 5 }";
    let running = Running::new("drm88r", &format!("{block}; output a = relay(1); tally(a, 7)"));
    let later = format!(
        "model drm88r; {block}; output new = relay(2); output renamed = relay(1); tally(new, 1); tally(renamed, 2)"
    );
    let kept = compile(&later).program.unwrap().with_stored_values_of(&running.machine.program());
    let mut values: Vec<_> = kept.stored_values().into_values().collect();
    values.sort_unstable();
    assert_eq!(values, [1, 7]);
}

#[test]
fn a_breakpoint_in_a_block_stops_in_every_use_and_only_when_its_line_acts() {
    let analysis = analyse(
        "model drm88r\ninput b = button(1)\nblock dark(a: output, c: output, key: button) {\n  when key.long {\n    a = off\n    c = off\n  }\n}\n\
         dark(Co1, Co2, b)\ndark(Co3, Co4, b)",
    );
    let stops = analysis.stops_of_line(6);
    assert_eq!(stops.iter().map(|stop| stop.acts).collect::<Vec<_>>(), [Some(true); 2]);
    let program = analysis.compiled.program.as_ref().unwrap();
    let written =
        stops.iter().map(|stop| scenarist_lang::decode_slot(program.model, &program.slot(stop.slot)));
    assert!(written.zip(["Co2 = 0", "Co4 = 0"]).all(|(slot, write)| slot.contains(write)));
    assert_eq!(analysis.compiled.line_of(stops[1].slot), Some(6));
}
