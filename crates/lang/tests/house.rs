//! The words of the house: what is wrong with them, and what the editor knows of them.

mod marked;

use marked::check;
use scenarist_lang::{Paragraph, Problem, analyse, apply, compile, convert, format};
use scenarist_text::{Explain, Language};

const TERMINALS: &str = "model drm88r
    input door = button(1); input floor = ntc(2, r25: 10000, beta: 3950); input damp = sensor(3, from: 0V..3V, to: 0%..100%)
    output lamp = relay(1); parameter comfort = 26°C in 15°C..35°C";

fn fixed(line: &str) -> String {
    let source = format!("{TERMINALS}\n{line}");
    let fix = compile(&source).diagnostics.remove(0).fixes.remove(0);
    let mended = apply(&source, &fix.edits);
    assert!(compile(&mended).program.is_some(), "{mended}");
    mended.lines().last().unwrap_or_default().to_owned()
}

fn first_text(source: &str) -> String {
    compile(source).diagnostics[0].problem.message().text(Language::English)
}

#[test]
fn errors_in_terminals() {
    check(
        "model drm88r
        input door = button(1)
        input a = «DI2» # expected-wiring
        input b = «switch»(2) # unknown-wiring
        «output» c = contact(2) # wrong-heading
        input d = contact(«DI2») # needs-terminal-number
        input e = contact(«9») # no-such-terminal
        output f = channel(«1») # no-such-terminal
        input g = contact(«1») # terminal-taken
        input h = «ntc»(2, r25: 10000) # missing-argument
        input i = ntc(3, r25: 10000, beta: 3950, range: «20°C») # needs-two-ends
        input j = ntc(4, r25: 10000, beta: 3950, range: «-30°C..40°C») # cannot-measure
        input k = «sensor»(5, from: 1V..1V, to: 0%..100%) # cannot-fit
        input l = button(6, long: «100ms») # outside-range
        input m = ntc(7, r25: 10000, beta: 3950)
        setting HR5 = «255» # setting-contradicts
        setting HR58 = «1» # setting-contradicts
        when door.«shrot» { «door» = on } # unknown-member writes-input
        peer drm88r at 5 { input «n» = ntc(1, r25: 10000, beta: 3950) } # sensor-in-peer
        test \"t\" { press «m»; set «now» = 07:00; set m = «400°C» } # needs-button cannot-be-set cannot-measure",
    );
}

#[test]
fn errors_in_units_and_parameters() {
    check(&format!(
        "{TERMINALS}
        lamp = floor > «25» # needs-unit
        lamp = floor > «50%» # mixed-units
        lamp = floor > «damp» # mixed-units
        lamp = «10%» # mixed-units
        IR500 = «floor * damp» # bad-unit-arithmetic
        IR500 = «21.55°C» # bad-quantity
        parameter fine = 0.5s in 0.1s..5s; parameter long = 1h in 1s..9h
        lamp = «fine > long» # time-steps-differ
        lamp = held(door, «long * 2») # may-overflow
        toggle(lamp, «door») # guess
        parameter a = «5°C» # needs-range
        parameter b = «5°C» in 10°C..20°C # outside-range
        parameter c = 15°C in «10»..20°C # needs-unit
        parameter d = «floor» in 10°C..20°C # needs-fixed-value
        parameter e = on at «HR3500» # bad-stored-pin
        var f at «HR2363» # bad-variable-pin
        parameter g = on at HR2365
        parameter h = on at «HR2365» # pin-taken"
    ));
}

#[test]
fn errors_in_time() {
    check(
        "model drm88r
        «location 55.75»; Co1 = during «5» # bad-location needs-period
        at «sunset» { } # needs-location
        Co1 = IR9005 == «Sat» # period-as-value
        Co1 = «IR9008» >= 23:00 # not-the-time-of-day
        var start; at «start» { } # needs-time-of-day-value
        if Co1 { «wait 5s» } # wait-outside-event
        for i in 1..2 { every 1s { «wait 5s» } } # wait-outside-event",
    );
    check(
        "model drm88r\nlocation 69, 33, utc: +3\n«location 1, 2, utc: 0» # second-location\nIR500 = «sunset» # no-sunset",
    );
    check("model drm88r\n«location 65.6, 40, utc: +3» # sun-is-rough\nIR500 = sunset");
}

#[test]
fn errors_in_blocks_are_at_the_use_and_in_its_names() {
    let warm = "block warm(load: output, sensor: temperature, key: button = none) { load = sensor < 20°C }";
    check(&format!(
        "{TERMINALS}; {warm}
        warm(lamp, «damp») # mixed-units
        warm(«5», floor) # wrong-kind
        warm(lamp, floor, «floor») # wrong-kind
        «warm»(lamp) # missing-argument
        warm(lamp, floor, «kye»: door) # unknown-argument
        for i in 1..2 {{ «warm(lamp, floor)» }} # block-in-loop
        lamp = «warm» # block-has-no-value
        block dim(load: output) {{ load = 10% }}
        «dim(lamp)» # in-block
        block twice(a: flag) {{ var «a» }} # name-taken-in-block
        block odd(a: «lamp») {{ }} # expected-kind
        block one() {{ two() }}
        block two() {{ «one()» }} # block-cycle"
    ));
    check("model drm88r\nblock «spare_part»() { } # block-unused");
    assert_eq!(
        first_text(&format!("{TERMINALS}\nblock dim(load: output) {{\n load = 10%\n}}\ndim(lamp)")),
        "10% is a percentage, but “lamp” is on or off. That is on line 5, in “dim”."
    );
}

#[test]
fn a_variable_inside_a_block_is_not_suggested_outside_it() {
    let found =
        compile("model ddl84r; block b() { var bottom; IR500 = bottom }; b(); IR501 = botom").diagnostics;
    assert!(matches!(found[0].problem, Problem::UnknownName { nearest: None, .. }), "{found:?}");
}

#[test]
fn blocks_that_would_grow_beyond_the_limits_are_refused() {
    let chain = |length: usize, uses: usize| {
        let blocks =
            (1..=length).map(|n| format!("block b{n}() {{ {} }}\n", format!("b{}(); ", n - 1).repeat(uses)));
        let source =
            format!("model drm88r\nblock b0() {{ Co1 = on }}\n{}b{length}()", blocks.collect::<String>());
        compile(&source).diagnostics.into_iter().map(|found| found.problem).collect::<Vec<_>>()
    };
    assert_eq!(chain(15, 1), []);
    assert!(chain(5000, 1).contains(&Problem::BlocksTooDeep { most: 16 }));
    assert!(chain(15, 10).contains(&Problem::BlocksTooLarge { most: 20_000 }));
}

#[test]
fn a_house_that_does_not_fit_names_what_costs_most() {
    let sum = format!("IR500 = IR501{}", " + IR502".repeat(55));
    let source = format!(
        "model ddl84r\ninput a = button(1)\nblock big() {{ {sum} }}\nbig()\nwhen a.double {{ big() }}"
    );
    let costs = compile(&source).diagnostics.into_iter().filter_map(|found| match found.problem {
        Problem::CostlyPart { slots, advice } => Some((&source[found.span.range()], slots, advice)),
        _ => None,
    });
    let costs: Vec<_> = costs.collect();
    assert_eq!(
        costs,
        [("a", 10, "button"), ("big()", 55, "statement"), ("when a.double { big() }", 56, "statement")]
    );
}

#[test]
fn quick_fixes_give_the_unit() {
    assert_eq!(fixed("lamp = floor > 25"), "lamp = floor > 25°C");
    assert_eq!(fixed("lamp = 50% < floor"), "lamp = 50°C < floor");
    assert_eq!(fixed("lamp = damp > 70"), "lamp = damp > 70%");
    assert_eq!(fixed("when door.shrot { lamp = on }"), "when door.short { lamp = on }");
    assert_eq!(fixed("lamp = held(door, 30 s)"), "lamp = held(door, 30s)");
    assert_eq!(fixed("lamp = floor > 21.5 °C"), "lamp = floor > 21.5°C");
    assert_eq!(fixed("after 1,5s since door { lamp = off }"), "after 1.5s since door { lamp = off }");
    assert_eq!(fixed("если door { lamp = on }"), "if door { lamp = on }");
    assert_eq!(fixed("lamp = вкл"), "lamp = on");
}

#[test]
fn quick_fixes_mend_what_is_written_otherwise_elsewhere() {
    assert_eq!(fixed("when door pressed { lamp = on }"), "when door.pressed { lamp = on }");
    assert_eq!(fixed("when door.short { toggle lamp }"), "when door.short { lamp = not lamp }");
    assert_eq!(fixed("lamp = during 21:00..23.00"), "lamp = during 21:00..23:00");
    assert_eq!(fixed("lamp = during June..Aug"), "lamp = during Jun..Aug");
    assert_eq!(fixed("lamp = held(door, 30 sec)"), "lamp = held(door, 30s)");
    assert_eq!(
        fixed("input air = ntc(4, r25: 4.7k, beta: 3950)"),
        "input air = ntc(4, r25: 4700, beta: 3950)"
    );
    assert_eq!(fixed("выход fan = relay(2)"), "output fan = relay(2)");
    assert_eq!(fixed("if door { lamp = not lamp }"), "when door { lamp = not lamp }");
    check(&format!("{TERMINALS}\nif door {{ «lamp = not lamp» }} # output-chatters"));
    check(&format!("{TERMINALS}\nlamp = «bathroom_fan»(door, 30s) # block-has-no-value"));
}

#[test]
fn an_unknown_name_is_offered_as_a_free_terminal() {
    for (line, declaration) in
        [("fan = door", "output fan = relay(2)"), ("when gate.short { lamp = on }", "input gate = button(4)")]
    {
        let source = format!("{TERMINALS}\n{line}");
        let fix = compile(&source).diagnostics.remove(0).fixes.remove(0);
        let mended = apply(&source, &fix.edits);
        assert_eq!((mended.lines().nth(1), &compile(&mended).diagnostics[..]), (Some(declaration), &[][..]));
    }
}

#[test]
fn a_thermistor_that_is_compared_must_be_checked_somewhere() {
    let head = "model drm88r; output heater = relay(1); input floor = ntc(1, r25: 10000, beta: 3950)";
    for (rest, is_warned_of) in [
        ("heater = floor < 22°C", true),
        ("let felt = floor + 1°C; heater = felt < 22°C; never not floor.ok", true),
        ("block warm(t: temperature) { heater = t < 22°C }; warm(floor)", true),
        ("heater = floor.ok and floor < 22°C", false),
        ("let sound = floor.ok; heater = sound and floor < 22°C", false),
        ("heating_zone(heater, floor, 22°C)", false),
        ("IR500 = floor", false),
    ] {
        let found: Vec<_> =
            compile(&format!("{head}; {rest}")).diagnostics.into_iter().map(|it| it.problem).collect();
        let warning = is_warned_of.then(|| Problem::SensorIsUnchecked { name: "floor".to_owned() });
        assert_eq!(found, Vec::from_iter(warning), "{rest}");
    }
}

#[test]
fn first_guesses_get_a_hint_that_leads_to_what_works() {
    for (line, lead) in [
        ("key(DI1, short: Co1, double: Co2, hold: 1s)", "door.double"),
        ("when pressed(DI1) { Co1 = on }", "button(1)"),
        ("Co1 = time in 23:00..06:00", "during"),
        ("every 30d { Co1 = 1 }", "day 1"),
        ("every 1month { Co1 = 1 }", "day 1"),
        ("at 05:00 { Co1 = 1 for 10min }", "wait 10min"),
        ("when DI1 == 0 for 2min { Co1 = 1 }", "held("),
        ("IR500 = ntc(IR1)", "input floor"),
        ("include \"common.scn\"", "library"),
        ("stored var sp[4]", "block"),
        ("when DI1 { Co1@5 = 0 }", "bus_write"),
        ("setting HR2908 = 1", "Registers"),
        ("peer drm88r at 1 { setting HR5 = 240 }", "HR5@1"),
        ("peer \"unit1.scn\" at 1", "braces"),
        ("Co1 = delay(DI1, 30s)", "recently("),
    ] {
        let problem = compile(&format!("model drm88er\n{line}")).diagnostics.remove(0).problem;
        assert!(matches!(problem, Problem::Guess { .. }), "{line}: {problem:?}");
        assert!(problem.message().hint(Language::English).unwrap().contains(lead), "{line}");
    }
    check(
        "model ddl84r
        if «DI1» { IR500 = 1 } else { IR500 = 0 } # closed-reads-zero
        when DI1 == 0 { HR30 = «10» } # faint-level
        for i in 1..4 { when «DI[i] == 0» { IR501 += 1 } } # event-in-loop",
    );
}

#[test]
fn tidying_up_keeps_the_meaning() {
    let untidy = "model drm88r\nlocation -33.9,151.2,utc:+10\ninput b=button(1)\ninput floor = ntc(2,r25:10000,beta:3950)\n\
        parameter p=-5°C in -10°C..5°C at HR2363\nblock x(a:output,t:time=1s){\nwhen b . short and not(floor>p){a=on;wait t;a=off}\n}\nx(Co1)\n";
    let tidy = "model drm88r\nlocation -33.9, 151.2, utc: +10\ninput b     = button(1)\ninput floor = ntc(2, r25: 10000, beta: 3950)\n\
        parameter p = -5°C in -10°C..5°C at HR2363\nblock x(a: output, t: time = 1s) {\n  when b.short and not (floor > p) { a = on; wait t; a = off }\n}\nx(Co1)\n";
    assert_eq!(format(untidy).as_deref(), Some(tidy));
    assert!(compile(tidy).program.is_some() && compile(tidy).program == compile(untidy).program);
}

fn at_cursor<T>(marked: &str, ask: impl FnOnce(&scenarist_lang::Analysis, usize) -> T) -> T {
    let source = format!("{TERMINALS}\n{marked}");
    ask(&analyse(&source.replace('‸', "")), source.find('‸').expect("a cursor"))
}

#[test]
fn completion_offers_members_free_terminals_and_blocks() {
    let snippets = |marked| {
        at_cursor(marked, |it, at| it.completions(at).1.into_iter().map(|it| it.snippet).collect::<Vec<_>>())
    };
    assert_eq!(snippets("when door.‸"), ["short", "long", "double", "pressed", "released"]);
    assert_eq!(snippets("if floor.‸"), ["ok"]);
    assert_eq!(snippets("output fan = ‸"), ["relay(${1:2})"]);
    assert!(snippets("input x = ‸").contains(&"contact(${1:4})".to_owned()));
    assert!(snippets("‸").iter().any(|it| it.starts_with("push_button_light(")));
    assert!(snippets("block own(fan: output) { lamp = ‸ }").contains(&"fan".to_owned()));
    assert!(
        snippets("block own(fan: output, time: time = 1s) { }\nown(lamp, ‸)").contains(&"time: ".to_owned())
    );
}

#[test]
fn hover_says_what_is_assumed_and_what_things_cost() {
    let hover = |marked| {
        let text = |paragraph| match paragraph {
            Paragraph::Code(code) => code,
            Paragraph::Text(message) => message.text(Language::English),
        };
        at_cursor(marked, |it, at| {
            it.hover(at).unwrap().paragraphs.into_iter().map(text).collect::<Vec<_>>().join("\n")
        })
    };
    assert!(hover("lamp = flo‸or < comfort").contains("assumed to have 22 kΩ up to 5 V"));
    assert!(hover("lamp = floor < com‸fort").contains("HR2363, where 26°C is the number 260"));
    assert!(hover("lamp = floor < com‸fort").contains("10,000 saves"));
    assert!(hover("push_but‸ton_light(lamp, door)").contains("This use takes 2 slots"));
}

#[test]
fn renaming_follows_blocks_and_keeps_stored_values() {
    let renamed = |marked: &str, name: &str| {
        at_cursor(marked, |it, at| it.rename(at, name).map(|edits| apply(it.source(), &edits)))
    };
    let text = |marked: &str, name: &str| renamed(marked, name).unwrap();
    let blocks = "block a(lamp: output) { lamp = on }; block b() { lamp = off }; a(lamp: lamp); when door.long { b() }";
    assert!(
        text(&blocks.replacen("lamp = on", "la‸mp = on", 1), "load")
            .contains("a(load: output) { load = on }; block b() { lamp = off }; a(load: lamp)")
    );
    assert!(
        text(&blocks.replacen("lamp = off", "la‸mp = off", 1), "hall")
            .contains("a(lamp: output) { lamp = on }; block b() { hall = off }; a(lamp: hall)")
    );
    assert!(
        text(&blocks.replacen("{ b()", "{ ‸b()", 1), "dark")
            .ends_with("block dark() { lamp = off }; a(lamp: lamp); when door.long { dark() }")
    );
    assert!(text("lamp = floor < com‸fort", "warm").contains("parameter warm was comfort = 26°C"));
    // Each of these would still build, and mean something else.
    assert!(renamed("var x; block c(a: output) { a = ‸x }; c(lamp)", "a").is_err());
    assert!(renamed("var x; lamp = on; ‸x = 5", "on").is_err());
}

#[test]
fn a_library_block_can_be_copied_into_the_program() {
    let analysis = analyse(&format!("{TERMINALS}\npush_button_light(lamp, door)"));
    let copied = analyse(&apply(analysis.source(), &analysis.copies_of_library_blocks()[0].1.edits));
    assert!(
        copied.source().contains("block push_button_light(") && copied.copies_of_library_blocks().is_empty()
    );
    assert_eq!(copied.compiled.program, analysis.compiled.program);
}

#[test]
fn a_house_converts_by_its_model_line_but_registers_in_its_blocks_are_turned_round() {
    let source = "model ddl84r@1.4\nlocation 55.75, 37.62, utc: +3\ninput a = button(1)\ninput b = button(2)\ninput c = button(3)\n\
        input t = ntc(4, r25: 10000, beta: 3950)\noutput lamp = channel(1)\n\
        when a.short or b.short or c.short { lamp = during sunset..23:00 and t > 20°C }\nblock raw() { IR500 = DI5 == 0 }\nraw()\n";
    let converted = convert(source, scenarist_catalog::model("ddm845r").unwrap()).unwrap();
    assert_eq!(
        converted.source,
        source.replace("ddl84r@1.4", "ddm845r@3.31").replace("DI5 == 0", "DI5 == 1")
    );
    assert_eq!(converted.findings, []);
}
