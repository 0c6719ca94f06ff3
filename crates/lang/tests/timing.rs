//! How long a pass takes, and the warnings about slots that take time and inputs that come late.

mod marked;

use marked::check;
use scenarist_lang::{apply, compile};

/// In turns, and whether that is a bound.
fn pass(source: &str) -> (u64, bool) {
    let pass = compile(&format!("model drm88r\n{source}")).pass.expect("a program");
    (pass.turns, pass.is_bounded)
}

/// The expected turns are counted by hand, from 114 slots.
#[test]
fn a_pass_counts_every_slot_on_its_longest_way() {
    assert_eq!(pass("Co1 = 1"), (114, true));
    assert_eq!(pass("Co1 = 1; goto 0"), (2, true));
    assert_eq!(pass("if DI1 { goto 100 }; Co1 = 1; goto 0"), (15, true));
    // Each of 8 rounds has the loop's slot, the body and the jump back. The last visit to the loop skips two.
    assert_eq!(pass("for i in 1..8 { Co[i] = 0 }"), (8 * 3 + 112, true));
    let calls = compile("model ddm845r\ncall 50; call 50; goto 0; 50: IR500 = 1; return()").pass;
    assert_eq!(calls.map(|pass| pass.turns), Some(7));
    assert!(!pass("Co1 = 1; again: IR500 += 1; if IR500 < IR501 { goto again }").1);
}

#[test]
fn each_model_has_its_own_speed() {
    for (model, milliseconds) in [("drm88r", 28), ("ddl84r", 11), ("ddm845r", 2)] {
        let compiled = compile(&format!("model {model}\nIR500 = 1"));
        assert_eq!(compiled.pass.unwrap().milliseconds(compiled.model) as u32, milliseconds, "{model}");
    }
}

#[test]
fn loops_that_can_miss_a_press() {
    check("model drm88r\nfor i in 1..30 { IR[500 + i] = 0 }\ntoggle(Co1, DI1)");
    check("model drm88r\n«for i in 1..200 { IR[500 + i] = 0 }» # long-pass\ntoggle(Co1, DI1)");
    check("model ddm845r\nfor i in 1..200 { IR[500 + i] = 0 }");
    check("model drm88r\ntoggle(Co1, DI1)\nagain: IR500 += 1\n«if IR500 < IR501 { goto again }» # open-loop");
}

#[test]
fn inputs_that_are_read_before_they_are_measured() {
    let measuring = "model drm88r\nsetting HR5 = 254\n";
    check(&format!("{measuring}if «IR11» < 900 {{ Co1 = 1 }} # reads-too-early"));
    check(&format!("{measuring}if IR11 < 900 {{ Co1 = 1 }} else if IR11 > 1100 {{ Co1 = 0 }}"));
    check(&format!("{measuring}setting HR75 = 9\n10: if IR11 < 900 {{ Co1 = 1 }}"));
    check("model drm88r\nwhen 1 { HR5 = 254 }\nIR500 = «IR11» * 2 + 1 # adc-starts-late");
    check("model ddm845r\nwhen «DI8» == 1 { Co0 = 1 } # reads-too-early");
    check("model ddm845r\nwhen DI1 == 1 { Co0 = 1 }");
}

#[test]
fn a_full_program_is_warned_of_what_no_longer_fits() {
    let filled = |slots: usize| "IR600 += 1\n".repeat(slots);
    let early = "model drm88r\nsetting HR5 = 254\nIR500 = «IR11» * 2 + 1 # reads-too-early\n";
    check(&(early.to_owned() + &filled(110)));
    let twice = "model drm88r\n«IR500 = IR501 * 2 + IR501» # reads-twice\n";
    check(&(twice.to_owned() + &filled(112)));
    check(&(twice.replace(['«', '»'], "") + &filled(111)));
}

#[test]
fn with_no_room_for_a_wait_a_shorter_average_is_offered() {
    let source =
        format!("model drm88r\nsetting HR5 = 254\n{}IR500 = IR11 * 2 + 1", "IR600 += 1\n".repeat(111));
    let fixed = apply(&source, &compile(&source).diagnostics[0].fixes[0].edits);
    assert!(fixed.contains("setting HR75 = 110"), "{fixed}");
    assert_eq!(compile(&fixed).diagnostics, []);
}

#[test]
fn registers_that_do_not_follow_the_terminals() {
    check("model drm88r\nIR500 = «IR19» * 2 + 1 # mask-flickers");
    check("model drm88r\nsetting HR7 = 0\nIR500 = IR19 * 2 + 1");
    check("model ddm845r\nIR500 = «IR21» # input-is-unfilled");
    check("model ddl84r\nIR500 = «IR25» # input-is-unfilled");
}

#[test]
fn writes_that_the_mains_dimmer_takes_badly() {
    check("model ddm845r\n«HR40 = IR500» # ramp-is-stuck");
    check("model ddm845r\nsetting HR34 = 1\nHR40 = IR500");
    check("model ddl84r\nHR30 = IR500");
    check("model ddm845r\nstored var total\nwhen IR500 { «total += 1» } # save-can-wipe");
    check("model drm88r\nstored var total\nwhen IR500 { total += 1 }");
}
