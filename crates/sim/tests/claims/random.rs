//! Random programs, of the lines that people write and that modules hold.

use fastrand::Rng;
use scenarist_catalog::{Model, Role};
use scenarist_lang::compile;

/// `¦` parts the lines of one piece, and `L` is a label of its own.
const PIECES: &str = "when C { O = !O }
    when C { O = B }
    when C { O = 1 } else { O = 0 }
    when C && C { O = B; O = !O }
    when C { O = 1; O = 0 }
    when C { V = !V }
    when C { V += 1 }
    when C { V = B; if V { O = 1 } }
    if C { O = B }
    if C { O = 1 } else { O = 0 }
    if C { O = 0 } else if C { O = 1 }
    if C || C { when C { O = !O } }
    if C { V = 1 } else { V = 2 }
    O = C
    O = I
    O = I != I
    O = !V
    O = I & I
    O = 1 - I
    O = invert(I, I)
    O = select(I, 1, 0, 1, 1)
    V = I¦O = V
    V = C¦V = V | I¦O = !V
    V = 0¦if C { V = 1 }¦when V { O = !O }
    V = IR11 / 4¦V += 5¦if V > 750 { O = 1 } else { O = 0 }
    if C { goto L }¦O = I¦L:
    if C { goto L }¦if C { goto L }¦O = B¦L:
    if C { goto L }¦when C { O = !O }¦L:
    when C { goto L }¦goto 0¦L:¦O = !O
    if C { goto 0 }
    when C { call L }¦goto 0¦L:¦O = !O¦return()
    if C { call L }¦goto 0¦L:¦O = B¦return()
    ifand(K, K) { O = B }
    ifor(K, K) { O = B }
    toggle(O, I)
    toggle(O, I, at: 1, delay: D)
    threshold(O, IR1, at: 3000, band: 51)
    threshold(O, IR1, at: 3000, band: 50, invert: 1)
    key(I, short: O, long: O, hold: 1s)
    key(I, short: O, hold: 1s) { O = B }
    key(I, short: O, hold: 1s) { HR9 &= ~3 }
    blind(I, at: 1, open: O, close: O, run: D)
    blind(I, at: 1, open: Co3, close: Co4, run: D)
    dimmer(O, up: DI1, down: DI2)
    follow(O, I, invert: B)
    timer(Tim3, period: 5s) { V = B }
    every 5s { O = !O }
    after D since C { O = B }
    O = recently(C, D)
    O = held(C, D)
    when C { Tim1 = D }¦O = Tim1 > 0
    when C { O = 1; wait D; O = 0 }
    at 07:00 Mon..Wed { O = !O }
    at 23:00 { O = B }
    rtc(monthly, day: 3, at: 07:00) { O = B }
    rtc(hourly, minute: 5, second: 7) { O = B }
    rtc_second(9) { O = B }
    O = during 07:00..09:00 May..Jun
    when C { HR9 = 5 }
    when C { for n in 1..2 { Co[n] = B } }
    sub L { if C { return }; O = !O }¦when C { call L }
    block L(lamp: output, go: flag = none) { when go { lamp = not lamp } }¦L(O, C)¦L(O)
    if IR510 > I { O = !O }¦IR510 = DI1
    IR511 = IR512¦IR512 = I¦if IR511 < IR512 { O = !O }
    when C { H = 700 }
    H = IR1 / 4";

fn word(random: &mut Rng, letter: char, model: &Model) -> Option<String> {
    let some = |random: &mut Rng, role| {
        let registers = model.registers.with_role(role);
        registers.get(random.usize(..registers.len().clamp(1, 4))).map(|(register, _)| register.to_string())
    };
    let choices: &[&str] = match letter {
        'I' => return some(random, Role::Contact),
        'O' => return some(random, Role::Relay).or(some(random, Role::Channel)),
        'H' => return some(random, Role::Level),
        'C' => &["K", "K", "K", "I", "!I", "V", "O", "O == 1", "IR1 > 3000", "3000 >= IR1", "IR21 == 0"],
        'K' => &["I == B", "I == B", "I != B", "I > 0", "V == 1"],
        'V' => &["IR500", "IR501", "IR502"],
        'D' => &["1s", "2s", "5s"],
        'B' => &["0", "1"],
        _ => return None,
    };
    Some(filled(choices[random.usize(..choices.len())], random, model))
}

/// A capital that stands alone is a blank to fill in.
fn filled(template: &str, random: &mut Rng, model: &Model) -> String {
    let letters: Vec<char> = template.chars().collect();
    let is_letter = |place: usize| letters.get(place).is_some_and(|it| it.is_alphabetic());
    let each = letters.iter().enumerate().map(|(place, &letter)| {
        let is_blank = !is_letter(place.wrapping_sub(1)) && !is_letter(place + 1);
        is_blank.then(|| word(random, letter, model)).flatten().unwrap_or(letter.to_string())
    });
    each.collect()
}

pub fn source(random: &mut Rng, model: &Model) -> String {
    let (pieces, mut source): (Vec<_>, _) = (PIECES.lines().collect(), format!("model {}\n", model.id));
    for number in 0..random.usize(2..7) {
        let piece = pieces[random.usize(..pieces.len())]
            .trim()
            .replace('L', &format!("part{number}"))
            .replace('¦', "\n");
        let longer = format!("{source}{}\n", filled(&piece, random, model));
        if compile(&longer).program.is_some() {
            source = longer;
        }
    }
    source
}
