//! Seeded junk and damaged programs. Nothing may panic, and formatting may change no word.

use fastrand::Rng;
use scenarist_lang::{SlotEdit, analyse, apply, compile, format, highlight};

const PIECES: &str = "model drm88r ; \n \n let a b = = Co1 DI1 IR500 Tim0 IR[ ] ( ) { } { } if when else goto call 5: , : .. \
    07:00 1.5s 5min 2h - − + * << && || == > ! ~ ++ += \" « test set wait expect clock 2026 WORDS spare R1 rtc weekly key # é 😀 \
    99999999999999999999 0 1 -1 32767 none toggle at every after since for in sub return var stored was setting recently min \
    limit never thing behaviour peer outage Mon MATH THEN \t \u{a0} Со1 input output parameter block location button ntc relay \
    channel sensor pulses contact on off and or not during held sunset sunrise now day May 21.5°C 40% 3V 10l . .short .double .ok press \
    flag time temperature heating_zone scene HR2363";

const SOUND: [&str; 9] = [
    "behaviour returns = to_caller \n thing room ( heater : Co1 , sensor : IR11 ) \n never Co1 && ! Co2 \n peer drm88r at 5 { Co1 = DI1 }",
    "var a , b = 2 \n stored var c was d \n let e = a + 1 # note \n when DI1 == 0 && e > - 1 { a += 1 ; Co1 = ! Co1 } else { b = - a }",
    "sub s { if Co1 { return } \n a : for i in 1 .. 3 { Co [ i ] = ( i & 1 ) } } \n call s \n every 2 * 1s { s ( ) } \n 40 : WORDS 1 -2 3",
    "at 07:00 Mon .. Fri { Tim0 = 5s } \n after 1min since Tim0 > 0 { goto a } \n a : key ( DI1 , short : Co1 , hold : 1s ) { IR500 = 1 }",
    "setting HR5 = 254 \n Co1 = recently ( IR11 > 5 , 2h ) \n MATH IR 5 = 7 \n test \"t\" { clock 2026 - 01 - 05 06:00 ; set Co1 = - 1 }",
    "input a = button ( 1 , long : 2s ) \n var b = off \n when a .double { b = on ; wait 2min ; b = off } \n test \"t\" { press a for 1s }",
    "input a = ntc ( 2 , r25 : 10000 , beta : 3950 ) \n parameter b = 26°C in 15°C .. 35°C \n var c \n heating_zone ( c , a , b )",
    "location 55.75 , 37.62 , utc : +3 \n parameter a = 06:00 \n var b = off \n b = during sunset - 15min .. a May .. Sep and not held ( b , 1h )",
    "block b ( a : output , c : time = 1s , d : flag = none ) { var e \n when d { e += 1 } \n a = recently ( e > 2 , c ) } \n b ( IR500 , d : DI1 )",
];

fn source(random: &mut Rng) -> String {
    let pieces: Vec<_> = PIECES.split(' ').collect();
    let is_junk = random.u8(..4) == 0;
    let mut words: Vec<_> =
        if is_junk { Vec::new() } else { SOUND[random.usize(..SOUND.len())].split(' ').collect() };
    for _ in 0..random.usize(..if is_junk { 25 } else { 3 }) {
        let place = random.usize(..=words.len());
        let end = words.len().min(place + random.usize(..2));
        words.splice(place..end, random.choice(&pieces).copied());
    }
    let model = random.choice(["drm88r", "ddl84r", "ddm845r", "drm88r@classic"]).expect("a model");
    let is_word = |c: char| c.is_alphanumeric();
    words.into_iter().fold(format!("model {model}\n"), |text, word| {
        let must_part = text.ends_with(is_word) && word.starts_with(is_word) && !is_junk;
        text + ["", " ", " ", " \t"][random.usize(usize::from(must_part)..4)] + word
    })
}

#[test]
fn nothing_panics_and_formatting_is_idempotent_and_changes_no_word() {
    let (mut random, mut formatted_programs) = (Rng::with_seed(2), 0);
    for _ in 0..10_000 {
        let source = source(&mut random);
        let analysis = analyse(&source);
        let compiled = &analysis.compiled;
        assert!(
            compiled.diagnostics.iter().all(|found| source.get(found.span.range()).is_some()),
            "{source}"
        );
        assert_eq!(
            compiled.program.is_none(),
            compiled.diagnostics.iter().any(|found| found.is_error()),
            "{source}"
        );

        let offset =
            source.char_indices().map(|(offset, _)| offset).nth(random.usize(..300)).unwrap_or(source.len());
        let _ = (
            analysis.completions(offset),
            analysis.hover(offset),
            analysis.signatures(offset),
            highlight(&source),
        );
        let _ = (
            analysis.rename(offset, "z"),
            analysis.slot_rows(),
            analysis.slot_form(random.usize(..4)).is_some(),
        );
        let edits = [SlotEdit::Delete, SlotEdit::Copy, SlotEdit::MoveUp, SlotEdit::MoveDown];
        let _ = analysis.edit_slots(&edits[random.usize(..4)](random.usize(..6))).is_ok();
        compiled
            .diagnostics
            .iter()
            .flat_map(|found| &found.fixes)
            .for_each(|fix| drop(apply(&source, &fix.edits)));

        let Some(formatted) = format(&source) else { continue };
        assert_eq!(format(&formatted).as_ref(), Some(&formatted), "{source}");
        let after = compile(&formatted);
        assert_eq!(
            (&after.program, &after.settings),
            (&compiled.program, &compiled.settings),
            "{source}\n{formatted}"
        );
        assert_eq!(formatted.matches('#').count(), source.matches('#').count(), "{source}");
        formatted_programs += usize::from(after.program.is_some());
    }
    assert!(formatted_programs > 1500, "only {formatted_programs} sources were programs");
}
