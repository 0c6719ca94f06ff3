//! Any series of edits gives a text that reads back as the same cards. `SCENARIST_SEED` picks other series.

use fastrand::Rng;
use scenarist_lang::{Card, CardBody, CardChange, CardEdit, Declared, Field, Target, library};
use scenarist_text::Language;

use super::Page;

const SERIES: u64 = 24;
const STEPS: usize = 60;

const STARTS: [&str; 4] = [
    "model drm88r@4.1",
    "model ddm845r@3.31\n",
    "# kept 1\nmodel drm88r@4.1 # kept 2\ninput door = button(1)\noutput lamp = relay(1) # kept 3\nvar count\n\
     count += 1\n# own 1\nwhen door.long { # own 2\n\tlamp = on; wait 3s # own 3\n}\nIR500 = count\n\n# kept 4\n\n\
     staircase_light(lamp, # own 4\n  door, run_time: 1min,\n)\nIR501 = 2\n# kept 5\ntest \"t\" { wait 1s }",
    "model drm88r@4.1\r\n\r\noutput lamp = relay(1)\r\n\r\n## Night\r\nat 23:00 { lamp = off }\r\n",
];

const TYPED: [&str; 16] = [
    "",
    "0",
    "7",
    "-3",
    "21,5",
    "80 %",
    "30 s",
    "2 мин",
    "1.5 h",
    "06:45",
    "закат - 10 мин",
    "sunrise",
    "-20 min",
    "Свет в зале",
    "Hall # 2",
    "0..5",
];

fn entry_for(field: &Field, random: &mut Rng) -> String {
    match &field.choices {
        Some(choices) => random.choice(choices).expect("a choice").value.clone(),
        None => random.choice(TYPED).expect("a text").to_owned(),
    }
}

/// A new terminal's figures go into the wiring, and are not the card's.
fn without_figures(value: &str) -> String {
    let (start, rest) = value.split_once(", ").unwrap_or((value, ""));
    start.to_owned() + rest.find(')').map_or("", |end| &rest[end..])
}

/// Its fields as they read. A terminal or a parameter that it has asked for gets its name on the way into the text,
/// so a list's line is told by the terminal that it stands for.
fn as_it_reads(page: &Page, card: &Card) -> Vec<String> {
    let wiring = page.analysis.wiring(page.language);
    let terminal_of = |word: &str| {
        let row = wiring
            .iter()
            .find(|row| row.name.as_ref().is_some_and(|name| name.value.replace(' ', "_") == word))?;
        Some(format!("{}({}", row.kind.value, row.terminal.number))
    };
    let is_parameter =
        |word: &str| word.starts_with("parameter(") || page.text().contains(&format!("parameter {word} "));
    let word = |word: &str| {
        let (name, member) = word.split_once('.').unwrap_or((word, ""));
        match terminal_of(name) {
            _ if is_parameter(word) => "parameter".to_owned(),
            _ if word == "var()" || page.text().lines().any(|line| line.trim() == format!("var {word}")) => {
                "total".to_owned()
            }
            terminal => {
                format!("{} {member}", terminal.unwrap_or(name.trim_end_matches([')', ',']).to_owned()))
            }
        }
    };
    let fields = page.analysis.card_fields(card, page.language).into_iter().flat_map(|row| row.fields);
    let read = fields.map(|field| match field.choices {
        Some(_) => without_figures(&field.value).split(' ').map(word).collect(),
        None => format!("{} {:?}", field.value, field.owner.map(|(_, is_set)| is_set)),
    });
    read.chain([card.is_on.to_string()]).collect()
}

fn change_open_card(page: &mut Page, random: &mut Rng) {
    let rows = page.analysis.card_fields(&page.card(), page.language);
    let fields: Vec<_> = rows.iter().flat_map(|row| &row.fields).collect();
    let field = fields.iter().find(|it| it.is_missing).or(random.choice(&fields)).expect("a field");
    let (target, entered) =
        match (random.u8(..8), field.owner, random.choice(&rows).and_then(|row| row.removal.clone())) {
            (0 | 1, Some((change, _)), _) => (Target::Card(change), String::new()),
            (2, _, Some(removal)) => (removal, String::new()),
            _ => (field.target.clone(), entry_for(field, random)),
        };
    let (mut expected, text) = (page.cards(), page.text().to_owned());
    let wanted = match target {
        Target::Card(change) => {
            page.analysis.change_card(&page.card(), change, &entered).ok().filter(Card::is_complete)
        }
        Target::Declaration(_) => None,
    };
    let reads = wanted.as_ref().map(|card| as_it_reads(page, card));
    if page.enter(&target, &entered).is_err() {
        assert_eq!(page.text(), text);
    } else if let Some(reads) = reads {
        let got = page.cards().get(page.open).cloned().unwrap_or_else(|| panic!("{}", page.text()));
        assert_eq!(as_it_reads(page, &got), reads, "{wanted:?}\n{}", page.text());
        expected.splice(page.open..expected.len().min(page.open + 1), [got]);
    }
    assert_eq!(page.cards(), expected, "{target:?} {entered}\n{text}\n{}", page.text());
}

fn rearrange(page: &mut Page, random: &mut Rng) {
    let (mut expected, text) = (page.cards(), page.text().to_owned());
    let Some(index) = random.choice(0..expected.len()) else { return };
    let (card, has_next) = (expected[index].clone(), index + 1 < expected.len());
    let is_code = matches!(card.body, CardBody::Code(_));
    let edit = match random.u8(..6) {
        0 if !is_code => {
            expected.insert(index, card);
            CardEdit::Copy(index)
        }
        1 | 2 if has_next => {
            expected.swap(index, index + 1);
            CardEdit::MoveDown(index)
        }
        3 if !is_code => {
            expected[index].is_on = !card.is_on;
            CardEdit::Replace(index, expected[index].clone())
        }
        4 => {
            expected.remove(index);
            CardEdit::Delete(index)
        }
        _ => {
            expected[index] = page
                .analysis
                .change_card(&card, CardChange::Name, TYPED[random.usize(..TYPED.len())])
                .expect("a name");
            CardEdit::Replace(index, expected[index].clone())
        }
    };
    page.edit(&edit).expect(&text);
    assert_eq!(page.cards(), expected, "{edit:?}\n{text}\n{}", page.text());
    if !matches!(edit, CardEdit::Delete(_)) {
        assert_comments_survive("# own", &text, page.text());
    }
}

/// The cards stay the same, but for a name.
fn rewire(page: &mut Page, random: &mut Rng) {
    let mut fields = page.analysis.location_fields(page.language);
    for row in
        page.analysis.wiring(page.language).into_iter().filter(|row| !row.is_free || row.terminal.number == 2)
    {
        fields.extend([row.place, Some(row.kind), row.name].into_iter().flatten().chain(row.details));
    }
    let (field, before) = (random.choice(fields).expect("a field"), page.cards());
    let entered = entry_for(&field, random);
    let is_done = page.enter(&field.target, &entered).is_ok();
    let shape = |cards: Vec<Card>| {
        cards.into_iter().map(|it| (it.name, it.is_on, std::mem::discriminant(&it.body))).collect::<Vec<_>>()
    };
    match field.target {
        Target::Declaration(Declared::Name(old)) if is_done => {
            assert_eq!(shape(page.cards()), shape(before.clone()));
            page.enter(&Target::Declaration(Declared::Name(entered.replace(' ', "_"))), &old).expect(&old);
            assert_eq!(page.cards(), before, "{}", page.text());
        }
        _ => assert_eq!(page.cards(), before, "{:?} {entered}\n{}", field.target, page.text()),
    }
}

fn assert_comments_survive(start: &str, before: &str, after: &str) {
    for (at, _) in before.match_indices(start) {
        let comment = &before[at..at + start.len() + 2];
        assert!(after.contains(comment), "{comment}\n{before}\n{after}");
    }
}

#[test]
fn any_series_of_edits_reads_back_as_the_same_cards() {
    let first: u64 = std::env::var("SCENARIST_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut cards_left = 0;
    for seed in first..first + SERIES {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let start = STARTS[seed as usize % STARTS.len()];
        let mut page = Page { language: random.choice(Language::ALL).unwrap(), ..Page::new(start) };
        for _ in 0..STEPS {
            let count = page.cards().len();
            match random.u8(..10) {
                _ if page.unfinished.is_some() && random.u8(..12) > 0 => {
                    change_open_card(&mut page, &mut random)
                }
                0 => _ = page.add_function(random.choice(library()).unwrap().name),
                1 => _ = page.add_rule(),
                2 => rewire(&mut page, &mut random),
                3..7 if count > 0 => {
                    (page.open, page.unfinished) = (random.usize(..count), None);
                    let before = page.text().to_owned();
                    change_open_card(&mut page, &mut random);
                    assert_comments_survive("# own", &before, page.text());
                }
                _ => {
                    page.unfinished = None;
                    rearrange(&mut page, &mut random);
                }
            }
            assert_comments_survive("# kept", start, page.text());
        }
        cards_left += page.cards().len();
    }
    assert!(cards_left as u64 > 2 * SERIES, "the series build little: {cards_left}");
}
