//! Random programs that mostly wait: for timers, the clock, holds and inputs.

use fastrand::Rng;
use scenarist_catalog::{Model, Program};
use scenarist_lang::compile;

const LINES: &str = "when R C N { W = N }
    when R C R { W = R }
    if R C N { W = N } else { W = N }
    if T C D { W = N }
    when T C D { V += 1 }
    when D C T { T = D }
    when I == B { T = D }
    if I == B { T = D }
    when I { T = -32760 }
    if I == B { T = D }; if T > N { V = 1 } else { V = 0 }
    V = R + N
    V = 1; V = V + I; V = V * 2
    W = R > N
    V = IR[9007 + (V & 3)]
    V = Tim[V & 1]
    V = IR9020 & 0
    V = HR99
    every D { V += 1 }
    every D { O = !O }
    after D since I == B { V += 1 }
    O = recently(I, D)
    at 07:00:0S { V += 1; O = 1 }
    at 06:59:5S Mon { O = 0 }
    rtc(minutely, second: S) { V = N }
    rtc(hourly, minute: 0, second: S) { goto 0 }
    rtc_second(S) { V += 1 }
    timer(T, period: D) { V = R }
    for i in 1..3 { IR[500 + i] = I }
    when IR9009 == 0 { V += 1 }
    when IR9008 == 7 { V += 1 }
    if R C N { goto 0 }
    toggle(O, I)
    toggle(O, I, at: 1, delay: D)
    threshold(W, IR11, at: 900, band: 50)
    key(I, short: Co1, long: Co2, hold: D)
    key(V, short: Co1, hold: D) { V = N }
    blind(I, at: 1, open: Co1, close: Co2, run: D)
    blind(V, at: 1, open: Co3, close: Co4, run: D)
    dimmer(W, up: DI1, down: DI2)
    dim(W, I, at: 1, hold: D, min: 0, max: 1023)
    follow(W, R)
    pid(Co1, IR11, target: 0, kp: 0, ki: 0, kd: 0, cycle: S, p: IR510, i: IR511, d: IR512, result: IR513)
    bus_read(IR11, unit: 5, count: 1, every: D, into: IR502)
    when I { HR2908 = 1 }
    when I == B { HR209 = R }
    HR209 = 1
    when I == B { HR30 = 40; HR5 = 40; HR40 = 40 }
    when I == B { HR99 = 57 }
    when V > 3 { HR5678 = 1 }
    when V > 5 { HR2691 = 0 }
    V = IR200 + IR9022 + IR9018";

fn word(random: &mut Rng, letter: char) -> Option<String> {
    let choices: &[&str] = match letter {
        'V' => &["IR500", "IR501", "IR502"],
        'T' => &["Tim0", "Tim1"],
        'I' => &["DI1", "DI2"],
        'O' => &["Co1", "Co2"],
        'W' => &["IR500", "IR501", "Co1", "Co2", "Co9", "HR30", "Tim0"],
        'R' => &["IR500", "IR501", "DI1", "Co1", "Tim0", "Tim1", "HR2980", "IR9010", "IR9009", "IR11"],
        'C' => &["==", "!=", "<", ">", "<=", ">="],
        'D' => &["100ms", "300ms", "1s", "2500ms", "7s"],
        'N' => &["0", "1", "2", "5", "-1"],
        'B' => &["0", "1"],
        'S' => &["0", "2", "7"],
        _ => return None,
    };
    random.choice(choices).map(|&choice| choice.to_owned())
}

/// A capital that stands alone is a blank to fill in.
fn line(random: &mut Rng) -> String {
    let template: Vec<char> =
        random.choice(LINES.lines().collect::<Vec<_>>()).expect("a line").chars().collect();
    let is_letter = |place: usize| template.get(place).is_some_and(|it| it.is_alphabetic());
    let filled = template.iter().enumerate().map(|(place, &letter)| {
        let is_blank = !is_letter(place.wrapping_sub(1)) && !is_letter(place + 1);
        word(random, letter).filter(|_| is_blank).unwrap_or(letter.to_string())
    });
    filled.collect()
}

pub fn program(random: &mut Rng, model: &Model) -> (String, Program) {
    let mut source = format!("model {}\n", model.id);
    for _ in 0..random.usize(1..7) {
        let longer = format!("{source}{}\n", line(random).trim());
        if compile(&longer).program.is_some() {
            source = longer;
        }
    }
    let program = compile(&source).program.expect("a program");
    (source, program)
}
