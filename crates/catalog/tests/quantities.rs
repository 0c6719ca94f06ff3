//! Values as the manuals of the valve and the RegMik give them.

use scenarist_catalog::{Shown, Space, ValueError, devices, model};
use scenarist_text::Language;

fn reading(id: &str, number: u16, word: i16) -> String {
    let info = model(id).and_then(|model| model.registers.info(Space::Holding.at(number)));
    info.expect("a register").reading(word, Language::English)
}

fn parse(id: &str, number: u16, text: &str) -> Result<i16, ValueError> {
    let register = Space::Holding.at(number);
    model(id).and_then(|model| model.registers.info(register)).expect("a register").parse(register, text)
}

#[test]
fn a_word_reads_in_its_unit_or_in_words() {
    assert_eq!(reading("valve", 0x0D, 0x0145), "32.5 °C");
    assert_eq!(reading("valve", 0x09, 25), "0.25 mm/s");
    assert_eq!(reading("valve", 0x33, 0x0450), "The valve is stuck; Flushing; Unknown warning 1024");
    assert_eq!(reading("valve", 0x20, 9), "Unknown value 9");
    assert_eq!(reading("regmik", 1, 0x01FC), "50.8 °C");
    assert_eq!(reading("regmik", 36, -5), "-0.5 °C");
    assert_eq!(reading("regmik", 7, 1), "0.001");
}

#[test]
fn no_register_of_a_regmik_shows_7ff5_as_a_number() {
    (0..=62).for_each(|number| assert_eq!(reading("regmik", number, 0x7FF5), "not available"));
}

#[test]
fn a_quantity_is_typed_with_a_point_or_a_comma_and_within_its_range() {
    assert_eq!(["30", "30,0", " 30.00 "].map(|text| parse("valve", 0x23, text)), [Ok(300), Ok(300), Ok(300)]);
    assert_eq!(parse("regmik", 2, "−99,9"), Ok(-999));
    let range = ValueError::QuantityOutOfRange { low: "1.0".into(), high: "100.0".into() };
    for text in ["100,1", "0", "6583.6", "1e300"] {
        assert_eq!(parse("valve", 0x23, text), Err(range.clone()));
    }
    assert_eq!(parse("valve", 0x23, "30,05"), Err(ValueError::QuantityTooFine { step: "0.1".into() }));
    assert_eq!(parse("valve", 0x23, "NaN"), Err(ValueError::NotAQuantity));
    assert_eq!(parse("valve", 0x21, "40,0"), Ok(40));
    assert_eq!(parse("valve", 0x31, "1"), Err(ValueError::NotAnOption { options: vec![0, 16] }));
}

#[test]
fn every_choice_has_a_name_of_its_own_in_both_languages() {
    let choices =
        devices().flat_map(|device| device.registers.all()).filter(|(_, info)| info.shown == Shown::Choice);
    for (register, info) in choices {
        for (option, language) in
            info.options().into_iter().flat_map(|it| Language::ALL.map(|language| (it, language)))
        {
            let unnamed = info.choice(-1).text(language).replace("-1", &option.to_string());
            assert_ne!(info.choice(option).text(language), unnamed, "{register}");
        }
    }
}
