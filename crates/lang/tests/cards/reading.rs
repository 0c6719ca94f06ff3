use scenarist_lang::{CardBody, CardNote, analyse, gallery, library};
use scenarist_text::Language::{self, English, Russian};

use super::{EMPTY, Page};

const WIRED: &str = "model drm88r@4.1
input door = button(1)
input window = contact(2)
input floor = ntc(3, r25: 10000, beta: 3950)
output hall_light = relay(1)
output fan = relay(2)
";

fn page(cards: &str) -> Page {
    Page::new(&format!("{WIRED}\n{cards}\n"))
}

fn notes(page: &Page) -> Vec<Vec<String>> {
    let text = |note| match note {
        CardNote::Error(it) | CardNote::Warning(it) | CardNote::Remark(it) => it.text(English),
    };
    let (views, _) = page.analysis.card_views(English).expect("cards");
    views.into_iter().map(|view| view.notes.into_iter().map(text).collect()).collect()
}

#[test]
fn a_rule_reads_back_as_a_sentence() {
    for (rule, sentence) in [
        (
            "when door.short { hall_light = not hall_light }",
            "When “door” is pressed briefly: switch “hall light” over.",
        ),
        ("at 23:00 Mon..Fri { fan = off }", "At 23:00 on Mon–Fri: switch “fan” off."),
        (
            "when not window { if during 22:00..06:00 and not fan { hall_light = on; wait 90s; hall_light = off } }",
            "When “window” opens, if at that moment it is between 22:00 and 06:00 and “fan” is off: switch “hall light” on, wait 90 s, switch “hall light” off.",
        ),
        (
            "when floor.ok and floor > 30°C {\n fan = on # now\n}",
            "When “floor” rises above 30 °C: switch “fan” on.",
        ),
        (
            "bathroom_fan(fan, hall_light, delay: 30s)",
            "“fan” starts 30 s after “hall light” is on, and runs on for 5 min when that ends.",
        ),
    ] {
        assert_eq!(page(rule).sentences(), [sentence]);
    }
}

#[test]
fn what_is_more_than_a_card_can_show_stays_code() {
    for code in [
        "when door.short { fan = on } else { fan = off }",
        "when door.short { fan = not hall_light }",
        "when door.short { if window { fan = on }; hall_light = on }",
        "when door.short { if window or fan { fan = on } }",
        "when door.short or window { fan = on }",
        "when floor > 30°C { fan = on }",
        "when door.short { }",
        "at 07:00 day 1 { fan = on }",
        "5: when door.short { fan = on }",
        "var seen; when door.short { fan = on }",
        "push_button_light(fan)",
        "push_button_light(fan, door, colour: 3)",
        "block scene(lamp: output) { lamp = on }\nscene(fan)",
        "if off { when door.short { fan = on }; fan = off }",
        "sub flip\n{\n  fan = not fan\n}",
    ] {
        assert_eq!(
            page(code).cards().iter().map(|it| &it.body).collect::<Vec<_>>(),
            [&CardBody::Code(code.to_owned())]
        );
    }
}

#[test]
fn a_line_that_cannot_be_read_leaves_no_cards_to_edit() {
    assert_eq!(page("when door.short {").analysis.cards(), None);
}

#[test]
fn two_cards_that_drive_one_output_both_say_so() {
    let page = page(
        "## Hall\npush_button_light(hall_light, door)\n\nat 23:00 { fan = off }\n\nwhen window { Co1 = 0 }",
    );
    assert_eq!(
        notes(&page),
        [
            vec!["“hall light” is also switched by “Code” (card 3 from the top)."],
            vec![],
            vec!["“hall light” is also switched by “Hall” (card 1 from the top)."]
        ]
    );
}

#[test]
fn a_card_that_is_off_takes_no_slots_and_drives_nothing() {
    let rule = "at 23:00 { fan = off }";
    let with = page(&format!(
        "{rule}\n\nif off {{\n  when door.long {{ fan = on; wait 1min; fan = off }}\n}}\n\nif off {{ bathroom_fan(fan, window) }}"
    ));
    assert_eq!(with.cards().iter().map(|card| card.is_on).collect::<Vec<_>>(), [true, false, false]);
    assert!(with.analysis.compiled.program.is_some());
    assert_eq!(with.analysis.compiled.program, page(rule).analysis.compiled.program);
    assert_eq!(notes(&with)[0], [""; 0]);
}

#[test]
fn a_terminal_that_code_uses_by_its_register_is_not_free() {
    let analysis = analyse("model drm88r@4.1\nCo3 = DI2\nIR500 = IR15\n");
    let used: Vec<_> =
        analysis.wiring(English).into_iter().filter(|row| !row.is_free).map(|row| row.title).collect();
    assert_eq!(used, ["Input 2", "Input 5", "Output 3"]);
}

#[test]
fn the_gallery_is_searched_by_everyday_words() {
    let first = |search, language| gallery(search, language).first().map(|(block, ..)| block.name);
    assert_eq!(gallery("", English).len(), library().len());
    assert_eq!(first("FAN", English), Some("bathroom_fan"));
    assert_eq!(first("shutters", English), Some("window_blind"));
    assert_eq!(first("теплого пола", Russian), Some("heating_zone"));
    assert_eq!(first("вытяжка", Russian), Some("bathroom_fan"));
    assert_eq!(first("teleport", English), None);
}

#[test]
fn every_function_can_be_added_to_an_empty_module_from_its_lists_alone() {
    for (block, language) in library().iter().flat_map(|block| Language::ALL.map(|it| (block, it))) {
        let model = if block.name.ends_with("dimmer") { "model ddm845r@3.31\n" } else { EMPTY };
        let mut page = Page { language, ..Page::new(model) };
        page.add_function(block.name);
        let missing: Vec<_> = page.fields().into_iter().filter(|field| field.is_missing).collect();
        for (count, field) in missing.iter().enumerate() {
            // Each takes a terminal of its own.
            let choices = field.choices.iter().flatten().filter(|it| !it.value.starts_with("not "));
            let mut choices =
                choices.filter(|it| it.is_new || it.value == "var()").collect::<Vec<_>>().into_iter().cycle();
            page.enter(&field.target, &choices.nth(count).expect(&field.label).value).expect(&field.label);
        }
        if let Some(city) = page.analysis.location_fields(language).first() {
            page.enter(&city.target, "55.75, 37.62, +3").expect("a place");
        }
        assert_eq!(page.analysis.compiled.diagnostics, [], "{}", page.text());
        let [sentence] = &page.sentences()[..] else { panic!("{}", page.text()) };
        assert!(
            sentence.ends_with('.') && !sentence.contains(['{', '…']) && !sentence.contains("none"),
            "{sentence}"
        );
        assert!(
            gallery("", language).iter().any(|(it, _, about)| it.name == block.name && about.ends_with('.'))
        );
    }
}
