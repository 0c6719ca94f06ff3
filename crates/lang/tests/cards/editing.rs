use scenarist_lang::{Card, CardEdit, CardError};
use scenarist_text::Language::Russian;

use super::{EMPTY, Page};

const BATHROOM: &str = "# The bathroom.
model drm88r@4.1

input  door  = button(1)   # left of the door
output light = relay(1)
output fan   = relay(2)

# The children leave it on.
when door.short {   # one press
    light = not light
}
bathroom_fan(
    fan,
    light,        # not its switch
    delay: 30s,   # long enough to wash hands
)

test \"it works\" { press door; wait 1s; expect light }
";

#[test]
fn a_bathroom_is_built_from_nothing() {
    let mut page = Page::new(EMPTY);
    page.add_function("push_button_light").fill("Lamp", "Output 1");
    assert_eq!(page.text(), EMPTY, "an unfinished card stays out of the text");
    page.fill("Button", "Input 3").fill("Output 1: name", " Bath  light ");
    page.add_function("bathroom_fan")
        .fill("Fan", "Output 2")
        .fill("Light, or its switch", "“Bath light” is on");
    page.fill("Delay before it starts", "30 sec")
        .fill("Name of this card", "Air")
        .toggle_owner("Run-on after the light goes out");
    page.fill("Run-on after the light goes out", "2 minutes");
    assert_eq!(
        page.text(),
        "model drm88r@4.1

input Wall_button = button(3)
output Bath_light = relay(1)
output Fan = relay(2)

parameter Air_run_on = 2min in 0s..20min

push_button_light(Bath_light, button: Wall_button)

## Air
bathroom_fan(Fan, light: Bath_light, delay: 30s, run_on: Air_run_on)
"
    );
    page.toggle_owner("Run-on after the light goes out");
    assert!(
        page.text().contains("relay(2)\n\npush_button_light") && page.text().contains("run_on: 2min)"),
        "{}",
        page.text()
    );
}

#[test]
fn a_rule_is_built_in_russian_and_switches_back() {
    let mut page = Page { language: Russian, ..Page::new(EMPTY) };
    page.add_rule().fill("Когда", "На закате").fill("Раньше или позже на", "−15 минут").fill("Дни", "сб–вс");
    page.fill("Добавить действие…", "Включить").fill("Выход", "Выход 4");
    page.fill("Добавить действие…", "Подождать и").fill("Длительность", "1,5 часа");
    assert_eq!(page.analysis.compiled.program, None, "the place is asked for, and not guessed");
    page.fill("Ближайший город", "Казань").fill("Выход 4: название", "Свет у крыльца");
    assert_eq!(
        page.text(),
        "model drm88r@4.1
location 55.79, 49.12, utc: +3

output Свет_у_крыльца = relay(4)

at sunset - 15min Sat..Sun {
  Свет_у_крыльца = on
  wait 90min
  Свет_у_крыльца = off
}
"
    );
    assert_eq!(page.analysis.compiled.diagnostics, []);
}

#[test]
fn a_changed_value_is_all_that_changes_in_the_text() {
    let mut page = Page::new(BATHROOM);
    page.fill("When", "A button is held");
    page.open = 1;
    page.fill("Delay before it starts", "1 min").fill("Run-on after the light goes out", "10min");
    assert_eq!(
        page.text(),
        BATHROOM.replace("door.short", "door.long").replace("30s", "1min, run_on: 10min")
    );
    page.fill("Run-on after the light goes out", "").fill("Delay before it starts", "30 s");
    assert_eq!(page.text(), BATHROOM.replace("door.short", "door.long"));
}

#[test]
fn each_edit_and_its_opposite_give_the_text_back() {
    let mut page = Page::new(BATHROOM);
    for (index, card) in page.cards().into_iter().enumerate() {
        let [off, named] =
            [Card { is_on: false, ..card.clone() }, Card { name: "Ванная #1".into(), ..card.clone() }];
        for [there, back] in [
            [CardEdit::Replace(index, off), CardEdit::Replace(index, card.clone())],
            [CardEdit::Replace(index, named), CardEdit::Replace(index, card.clone())],
            [CardEdit::MoveDown(0), CardEdit::MoveDown(0)],
        ] {
            page.edit(&there).unwrap();
            assert_ne!(page.text(), BATHROOM);
            page.edit(&back).unwrap();
            assert_eq!(page.text(), BATHROOM, "{there:?}");
        }
    }
}

#[test]
fn a_comment_whose_line_is_rewritten_moves_above_its_card() {
    let mut page = Page::new(BATHROOM);
    page.fill("Add a condition…", "An output is off").fill("Output", "light");
    assert_eq!(page.text(), BATHROOM, "the condition still lacks its output");
    let condition = page.fields().into_iter().find(|field| field.is_missing).unwrap();
    page.enter(&condition.target, "fan").unwrap();
    assert!(
        page.text().contains("# The children leave it on.\n# one press\nwhen door.short {\n  if not fan {"),
        "{}",
        page.text()
    );
}

#[test]
fn wiring_that_cards_need_is_not_taken_from_them() {
    let mut page = Page::new(BATHROOM);
    let used = CardError::CardNameIsUsed { name: "fan".into(), line: 13 };
    assert_eq!(page.try_fill("Output 2: what is connected", "Nothing"), Err(used));
    let refusal = page.try_fill("Input 1: what is connected", "Thermistor");
    assert!(matches!(refusal, Err(CardError::CardWouldBreak { line: 9, .. })), "{refusal:?}");
    assert_eq!(page.text(), BATHROOM);

    page.fill("Output 2: move to another terminal", "Output 1");
    assert!(page.text().contains("output light = relay(2)\noutput fan   = relay(1)"));
    page.fill("Output 1: move to another terminal", "Output 2")
        .fill("Input 5: what is connected", "Voltage sensor");
    page.fill("What they mean", "0..10 bar").fill("Two voltages", "0,5 … 2,5");
    assert!(
        page.text().contains("door\ninput Reading_5 = sensor(5, from: 0.5V..2.5V, to: 0bar..10bar)\n"),
        "{}",
        page.text()
    );
    page.fill("Input 5: what is connected", "Nothing");
    assert_eq!(page.text(), BATHROOM);
}

#[test]
fn a_name_that_would_mean_something_else_is_refused() {
    let mut page = Page::new(BATHROOM);
    for name in ["", "2 floor", "a-b", "Co1", "Со1", "x # y", "a\"b"] {
        assert!(
            matches!(page.try_fill("Output 2: name", name), Err(CardError::CardNameIsWrong { .. })),
            "{name}"
        );
    }
    for name in ["light", "off", "When", "not", "Sun", "May", "sunset", "wait", "held", "scene"] {
        assert!(
            matches!(page.try_fill("Output 2: name", name), Err(CardError::CardNameIsTaken { .. })),
            "{name}"
        );
    }
    assert_eq!(page.text(), BATHROOM);
}

#[test]
fn one_terminal_is_not_wired_twice() {
    let mut page = Page::new(EMPTY);
    page.add_function("leak_shutoff")
        .fill("Valve, on while open", "Output 1")
        .fill("A leak is sensed", "Input 1 is closed");
    assert_eq!(page.try_fill("Reset button", "Input 1"), Err(CardError::CardTerminalIsTaken { number: 1 }));
}

#[test]
fn code_that_jumps_by_number_is_not_shifted_under_its_jumps() {
    let source = "model drm88r@4.1\nif DI1 { goto 2 }\nCo1 = 1\nCo2 = 1\n";
    let mut page = Page::new(source);
    page.add_function("push_button_light").fill("Lamp", "Output 3");
    assert_eq!(page.try_fill("Button", "Input 2"), Err(CardError::CardWouldMoveSlots));
}

#[test]
fn a_second_choice_of_terminal_leaves_no_first_one_behind_unless_that_has_been_named() {
    let mut page = Page::new(EMPTY);
    page.add_function("push_button_light").fill("Lamp", "Output 1").fill("Button", "Input 1");
    page.fill("Lamp", "Output 4").fill("Input 1: name", "Door").fill("Button", "Input 2");
    let wiring = "input Door = button(1)\ninput Wall_button = button(2)\noutput Light = relay(4)\n\n";
    assert!(page.text().contains(&format!("\n\n{wiring}")), "{}", page.text());
}

#[test]
fn a_terminal_that_was_named_in_code_keeps_its_name_when_it_is_wired() {
    let mut page = Page::new("model drm88r@4.1\nCo3 = DI2\n");
    page.fill("Output 3: name", "Garden pump").fill("Input 2: name", "Float");
    page.fill("Output 3: what is connected", "Relay").fill("Input 2: what is connected", "Switch");
    for line in [
        "output Garden_pump = relay(3)",
        "let Float = DI2",
        "input Float_2 = contact(2)",
        "Garden_pump = Float",
    ] {
        assert!(page.text().lines().any(|it| it == line), "{line}\n{}", page.text());
    }
}
