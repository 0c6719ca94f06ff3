use scenarist_catalog::{Role, models};
use scenarist_lang::{analyse, apply, compile};

use crate::{Running, common::passes};

#[test]
fn nonsense_is_never_seen_by_the_program_and_is_put_right_in_the_register() {
    for model in models() {
        let source = "parameter p = 26°C in 15°C..35°C; var seen, worst; seen = p; worst = max(worst, p)";
        let mut running = Running::new(&model.id, source);
        for (written, seen) in [(9999, 350), (-1, 150), (200, 200), (i16::MIN, 150)] {
            running.machine.force(running.register("p"), written);
            running.machine.advance(1000);
            assert_eq!([running.get("seen"), running.get("p")], [seen; 2], "{}", model.id);
        }
        assert_eq!(running.get("worst"), 350, "{}", model.id);
    }
}

#[test]
fn a_choice_among_parameters_is_limited_too() {
    passes(
        "drm88r",
        r#"parameter a = 20°C in 15°C..35°C; parameter b = 25°C in 15°C..35°C; var pick, target
        if pick { target = a } else { target = b }
        test "t" { never target > 35°C; wait 1s; expect target == 25°C; set b = 99°C; wait 1s; expect target == 35°C
          set pick = 1; wait 1s; expect target == 20°C }"#,
    );
}

#[test]
fn a_parameter_outlasts_a_power_cut_and_is_saved_only_when_it_changes() {
    let mut running = Running::new("drm88r@4.1", "parameter p = 10min in 1min..30min; var seen; seen = p");
    let saves = running.compiled.model.registers.first(Role::Save).unwrap();
    let before = running.machine.peek(saves);
    running.machine.advance(600_000);
    assert_eq!(running.machine.peek(saves), before);
    running.machine.force(running.register("p"), 90);
    running.machine.advance(600_000);
    assert_eq!(running.machine.peek(saves), before + 1);
    running.machine.cut_power(true);
    running.machine.advance(1000);
    assert_eq!(running.get("seen"), 90);
}

#[test]
fn an_upload_keeps_the_owners_value_unless_it_would_mean_something_else() {
    let program = |lines: &str| compile(&format!("model drm88r; {lines}")).program.unwrap();
    let mut running = Running::new("drm88r", "parameter time = 10min in 1min..30min");
    running.machine.force(running.register("time"), 90);
    let kept = |lines| {
        program(lines).with_stored_values_of(&running.machine.program()).stored_values().into_values().max()
    };
    assert_eq!(kept("parameter first = on; parameter time = 5min in 1min..2h"), Some(90));
    assert_eq!(kept("parameter length was time = 5min in 1min..2h"), Some(90));
    // In minutes, 90 would be an hour and a half.
    assert_eq!(kept("parameter time = 5min in 1min..24h"), Some(5));
}

#[test]
fn pins_change_no_word_and_hold_whatever_is_added() {
    let source = "model drm88r\nstored var total\nparameter a = 1 in 0..5  # first\nparameter b = on\nCo1 = b and a > total\n";
    let (before, pinned) = (compile(source), apply(source, &analyse(source).pins()));
    assert!(
        pinned.contains("parameter a = 1 in 0..5 at HR2365  # first\nparameter b = on at HR2367\n"),
        "{pinned}"
    );
    assert_eq!(compile(&pinned).program, before.program);
    assert_eq!(analyse(&pinned).pins(), []);

    let more: String = (0..9).map(|n| format!("parameter new{n} = off\n")).collect();
    let after = compile(&pinned.replace("stored var total\n", &format!("{more}var total\n")));
    assert!(before.parameters.iter().all(|old| after.parameters.contains(old)));
}

#[test]
fn variables_can_be_pinned_and_code_runs_on_through_a_pinned_slot() {
    passes(
        "drm88r",
        r#"var a = 5 at HR3520, b at IR521; stored var c = 7 at HR163; parameter d = on at HR165
        b = a + c; b = b * 2; b = b + 1; b = b * 2; b = b + d; IR500 = b
        test "t" { wait 1s; expect IR520 == 5; expect HR163 == 7; expect IR500 == 51 }"#,
    );
}

#[test]
fn the_program_may_change_a_parameter_within_its_range() {
    passes(
        "drm88r",
        r#"input up = button(1); parameter p = 33°C in 15°C..35°C
        when up.short { p += 1°C; p += 0.5°C }
        test "t" { press up; wait 1s; expect p == 34.5°C; press up; wait 1s; expect HR2363 == 350 }"#,
    );
}

#[test]
fn no_test_is_expected_to_reach_the_line_of_a_parameter() {
    let analysis = scenarist_lang::analyse("model drm88r\nparameter most = 5 in 1..9\nCo1 = IR500 > most");
    assert_eq!(analysis.activity(|_| (true, false)).into_keys().collect::<Vec<_>>(), [3]);
}
