//! A conversion that lists nothing gives the same outputs for the same presses.

use fastrand::Rng;
use scenarist_catalog::{Model, Wire, models};
use scenarist_lang::{Difference, analyse, convert};
use scenarist_sim::{Outcome, Terminal, run_test};

use crate::{analysed, bench};

/// `O` is an output, and `P` is what a pressed contact reads.
const LINES: [&str; 26] = [
    "when DI1 == P { O = !O }",
    "when DI1 != P { O = !O }",
    "when DI1 { O = !O }",
    "when !DI1 { O = !O }",
    "O = DI1",
    "O = !DI1 && DI2",
    "O = DI1 == DI2",
    "O = (DI1 + DI2 * 2) & 2",
    "O = DI1 > 0",
    "if (0 == (DI1)) { O = 1 } else { O = 0 }",
    "let button = DI1; let down = button == P; when down { O = !O }",
    "let PRESSED = P; O = DI1 == PRESSED",
    "O = recently(DI1 == P, 2s)",
    "when DI1 == P { O = 1 }; after 2s since DI1 == P { O = 0 }",
    "var n; when DI2 == P { n += 1 }; O = n % 3 == 1",
    "stored var n; when DI2 == P { n += 1 }; O = n & 1",
    "sub s { O = DI2 }; if DI1 == P { s() }",
    "toggle(O, DI1)",
    "toggle(O, DI1 && DI2)",
    "key(DI1, short: Co9, long: Co10, hold: 2s); O = Co9 != Co10",
    "threshold(O, DI1 * 100, at: 50, band: 10)",
    "ifand(DI1 == P, DI2 == P) { O = 1 }; when DI1 != P { O = 0 }",
    "dimmer(IR500, up: DI1, down: DI2); O = IR500 > 0",
    "O = IR21",
    "O = IR11 > 2000",
    "O = select(DI1, 0, 1, 1, 1)",
];

/// The output after each change of a contact, and every 1.5 s between them.
fn outputs(source: &str, output: scenarist_catalog::Register) -> Vec<bool> {
    let (mut bench, mut random) = (bench(&analysed(source)), Rng::with_seed(7));
    let step = |_| {
        bench.advance(1500);
        let is_on = bench.machine().peek(output) != 0;
        bench.set_closed(Terminal { module: 0, input: random.usize(..2) }, random.bool());
        is_on
    };
    (0..24).map(step).collect()
}

fn programs(model: &Model, output: &str) -> Vec<String> {
    let pressed = if model.behaviour.pressed_reads_zero { "0" } else { "1" };
    let line = |line: &str| line.replace('O', output).replace(" P ", &format!(" {pressed} "));
    let ends = |line: String| {
        [",", ";", ")"]
            .iter()
            .fold(line, |it, end| it.replace(&format!(" P{end}"), &format!(" {pressed}{end}")))
    };
    let sources = LINES.iter().map(|it| format!("model {}\n{}", model.id, ends(line(it))));
    sources.filter(|source| analyse(source).compiled.program.is_some()).collect()
}

#[test]
fn between_any_two_models() {
    let modules: Vec<_> = models().filter(|model| !model.is_device()).collect();
    let (mut compared, mut turned, mut wrong) = (0, 0, Vec::new());
    for &from in &modules {
        // A variable means the same on every model, so most programs that set it have nothing listed.
        for output in Wire::Output.registers(from).into_iter().take(1).chain(["IR600".parse().unwrap()]) {
            for source in programs(from, &output.to_string()) {
                let expected = outputs(&source, output);
                for &to in modules.iter().filter(|&&to| to != from) {
                    let converted = convert(&source, to).unwrap();
                    // The simulator makes the same assumption.
                    if converted
                        .findings
                        .iter()
                        .all(|it| matches!(it.difference, Difference::PolarityAssumed { .. }))
                    {
                        compared += 1;
                        turned +=
                            usize::from(from.behaviour.pressed_reads_zero != to.behaviour.pressed_reads_zero);
                        wrong.extend(
                            (outputs(&converted.source, output) != expected)
                                .then(|| format!("{source:?} to {:?}", converted.source)),
                        );
                    }
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{} of {compared}:\n{}", wrong.len(), wrong.join("\n"));
    assert!(compared > 3000 && turned > 300, "{compared}, {turned}");
}

#[test]
fn a_test_goes_on_pressing_and_goes_on_passing() {
    let source = "model drm88r\nlet button = DI1\nwhen button == 0 { IR500++ }\nnever DI1 == 0 && DI2 == 0\n\
        test \"t\" { wait 1s; expect IR500 == 0; set button = 0; wait 1s; expect IR500 == 1; expect DI1 == 0; release DI1 }";
    let converted = convert(source, scenarist_catalog::model("ddm845r").unwrap()).unwrap();
    let compiled = analysed(&converted.source).compiled;
    assert_eq!(run_test(&compiled.program.unwrap(), &compiled.tests[0]), Outcome::Passed);
    assert!(converted.source.contains("when button == 1") && converted.source.contains("set button = 1"));
}
