use super::Page;

const ZONE: &str = "model drm88r@4.1
location 55.75, 37.62, utc: +3
input floor = ntc(1, r25: 10000, beta: 3950)
input damp = sensor(2, from: 0V..3V, to: 0%..100%)
input door = button(3)
output heater = relay(1)
parameter warm_floor = 26°C in 15°C..35°C
heating_zone(heater, floor, day: 20°C, night: 18°C)
bathroom_fan(heater, door, humidity: damp)
";

fn written(card: usize, label: &str, hole: &str, typed: &str) -> Option<String> {
    let mut page = Page { open: card, ..Page::new(ZONE) };
    page.try_fill(label, typed).ok()?;
    Some(page.text().split(&format!(" {hole}: ")).nth(1)?.split([',', ')']).next()?.to_owned())
}

#[test]
fn values_are_typed_as_people_write_them() {
    let cases = |card, label, hole, cases: &[(&str, Option<&str>)]| {
        for (typed, text) in cases {
            assert_eq!(written(card, label, hole, typed).as_deref(), *text, "{typed}");
        }
    };
    let degrees = [("21,5", Some("21.5°C")), ("−5 °С", Some("-5°C")), ("warm floor", Some("warm_floor"))];
    cases(0, "Day set point", "day", &degrees);
    cases(
        0,
        "Day set point",
        "day",
        &[("", None), ("21.55", None), ("40%", None), ("floor", None), ("1); x(", None)],
    );
    let times =
        [("7.30", Some("07:30")), ("Закат + 1 ч", Some("sunset + 1h")), ("sunrise-0s", Some("sunrise"))];
    cases(0, "Night begins", "night_from", &times);
    cases(
        0,
        "Night begins",
        "night_from",
        &[("24:00", None), ("7", None), ("7.5", None), ("sunset + 5", None)],
    );
    let delay = "Delay before it starts";
    cases(
        1,
        delay,
        "delay",
        &[
            ("1 min 30 s", Some("90s")),
            ("45 сек.", Some("45s")),
            ("0", Some("0s")),
            ("500 мс", Some("500ms")),
        ],
    );
    cases(
        1,
        delay,
        "delay",
        &[
            ("30", None),
            ("-5 s", None),
            ("min", None),
            ("2 months", None),
            ("1 сутки", Some("1d")),
            ("99999999999999999999 d", None),
        ],
    );
    cases(1, "Start above this humidity", "damp_above", &[("85", Some("85%")), ("150", None)]);
}

#[test]
fn a_list_offers_only_terminals_of_the_right_kind() {
    let own = |card, label| {
        let choices = Page { open: card, ..Page::new(ZONE) }.field(label).choices.expect(label);
        choices.into_iter().filter(|it| !it.is_new).map(|it| it.label).collect::<Vec<_>>()
    };
    assert_eq!(own(0, "Temperature sensor"), ["floor"]);
    assert_eq!(own(0, "Heater or valve"), ["heater"]);
    assert_eq!(own(1, "Humidity sensor"), ["Not used", "damp"]);
}

#[test]
fn a_level_follows_the_unit_of_its_sensor() {
    let mut page = Page::new(ZONE);
    page.add_rule().fill("When", "A reading rises").fill("Sensor", "floor").fill("Level", "30");
    page.fill("Add a step…", "Switch off").fill("Output", "heater");
    assert!(page.text().ends_with("when floor.ok and floor > 30°C { heater = off }\n"), "{}", page.text());
    page.fill("Sensor", "damp");
    assert!(page.text().ends_with("when damp.ok and damp > 50% { heater = off }\n"), "{}", page.text());
}

#[test]
fn a_field_waits_until_what_it_goes_with_is_given() {
    let mut page = Page::new(ZONE);
    let has_night = |page: &Page| page.fields().iter().any(|field| field.label == "Night begins");
    assert!(has_night(&page));
    assert!(!has_night(page.fill("Night set point", "")));
}
