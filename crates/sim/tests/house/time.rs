use jiff::civil::datetime;
use scenarist_catalog::models;

use crate::{Running, common::passes};

#[test]
fn periods_include_their_start_and_not_their_end() {
    for model in models() {
        passes(
            &model.id,
            r#"parameter from = 22:00; parameter until = 06:00; var night, work, season, winter, own, first
            night = during 23:00..06:00
            work = during 07:00..09:00 Mon..Fri
            season = during May..Sep; winter = during Nov..Feb
            own = during from..until
            first = during day 1
            test "night" { clock 2026-01-05 22:59:58; wait 1s; expect not night; wait 2s; expect night
              clock 2026-01-06 05:59:58; wait 1s; expect night; wait 2s; expect not night }
            test "work" { clock 2026-01-09 07:00:00; wait 1s; expect work; clock 2026-01-10 07:00:00; wait 1s; expect not work }
            test "months" { clock 2026-09-30 23:59:58; wait 1s; expect season and not first; wait 2s; expect first and not season
              expect not winter; clock 2026-02-10 12:00:00; wait 1s; expect winter }
            test "own" { clock 2026-01-05 03:00:00; wait 1s; expect own; set from = 04:00; wait 1s; expect not own
              set from = 02:00; wait 1s; expect own; set until = 02:00; wait 1s; expect not own }"#,
        );
    }
}

#[test]
fn no_pass_sees_half_of_one_moment_and_half_of_the_next() {
    for padding in 0..40 {
        let source = format!(
            "var wrong\nif during 22:00..00:00 Sat or now == 23:00 {{ wrong = on }}\n{}",
            "IR500 = 1\n".repeat(padding)
        );
        let mut running = Running::new("drm88r", &source);
        running.machine.advance(padding as u64);
        running.machine.set_calendar(datetime(2026, 1, 9, 23, 59, 59, 0).into());
        running.machine.advance(3000);
        assert_eq!(running.get("wrong"), 0, "{padding}");
    }
}

#[test]
fn at_takes_months_days_and_times_that_are_worked_out() {
    for model in models() {
        passes(
            &model.id,
            r#"parameter wake = 06:30; var a, b, c
            at 05:00 May..Sep { a += 1 }
            at 03:00 day 1 { b += 1 }
            at wake - 15min Mon..Fri { c += 1 }
            test "months" { clock 2026-04-30 04:59:00; wait 2d; expect a == 1; expect b == 1; expect c == 2 }
            test "weekend" { clock 2026-01-10 06:00:00; wait 1h; expect c == 0 }"#,
        );
    }
}

#[test]
fn held_starts_over_at_a_break_and_at_power_on() {
    for model in models() {
        passes(
            &model.id,
            r#"parameter long = 2h in 1min..8h; var x, a, b, c
            a = held(x, 10s); b = held(x, 90min); c = held(x, long)
            test "break" { set x = 1; wait 9s; set x = 0; wait 1s; set x = 1; wait 9s; expect not a; wait 2s; expect a }
            test "hours" { set x = 1; wait 89min; expect not b; wait 2min; expect b; wait 28min; expect not c; wait 2min; expect c
              set x = 0; wait 1s; expect not (a or b or c) }"#,
        );
    }
    passes(
        "drm88r",
        r#"input door = contact(1); var x; x = held(door, 5s)
        test "t" { set door = on; wait 6s; expect x; outage; never x; wait 4s }"#,
    );
}

#[test]
fn a_wait_pauses_its_block_alone_and_ignores_its_event() {
    for model in models() {
        passes(
            &model.id,
            r#"var go, allowed = 1, stage, starts, other, round
            if allowed { when go { starts += 1; stage = 1; wait 5s; if other { stage = 2; wait 2h }; stage = 3 } }
            round = other
            test "ignored" { wait 1s; set go = 1; wait 1s; set go = 0; wait 1s; set go = 1; wait 2s; expect stage == 1
              wait 2s; expect stage == 3; expect starts == 1 }
            test "the rest runs on" { wait 1s; set go = 1; wait 1s; set other = 1; set allowed = 0; wait 1s; expect round == 1
              wait 119min; expect stage == 2; wait 2min; expect stage == 3 }
            test "a power cut ends it" { wait 1s; set go = 1; wait 1s; outage; wait 10s; expect stage == 0 }"#,
        );
    }
}

#[test]
fn a_part_of_a_time_keeps_its_tenths() {
    passes(
        "drm88r",
        r#"parameter p = 30s in 10s..2min; parameter q = 10min in 1min..1h; var beats, ratio
        every p / 100 { beats += 1 }
        ratio = q / p
        test "t" { wait 2950ms; expect beats == 10; expect ratio == 20 }"#,
    );
}

#[test]
fn a_loop_may_wait_and_a_power_cut_leaves_none_of_its_relays_on() {
    passes(
        "drm88r",
        r#"at 05:00 { for i in 1..3 { Co[i] = on; wait 1min; Co[i] = off } }
        test "in turn" { clock 2026-06-01 04:59:30; wait 1min; expect HR9 == 1; wait 1min; expect HR9 == 2
          wait 1min; expect HR9 == 4; wait 1min; expect HR9 == 0 }
        test "cut" { clock 2026-06-01 04:59:30; wait 2min; outage; wait 1s; expect HR9 == 0 }"#,
    );
}

#[test]
fn delays_beyond_the_sixteen_timers_keep_their_times() {
    for model in models().filter(|model| model.slots > 100 && model.set != "classic") {
        let delays: String = (1..=30).map(|n| format!("IR{} = recently(x, {n}s)\n", 800 + n)).collect();
        let mut running = Running::new(&model.id, &format!("var x\n{delays}"));
        running.machine.force(running.register("x"), 1);
        running.machine.advance(1000);
        running.machine.force(running.register("x"), 0);
        running.machine.advance(500);
        for gone in 0..=30 {
            let still_on =
                (801..=830).filter(|&n| running.machine.peek(scenarist_catalog::Space::Input.at(n)) == 1);
            assert_eq!(still_on.count(), 30 - gone, "{}", model.id);
            running.machine.advance(1000);
        }
    }
}
