use scenarist_catalog::models;

#[test]
fn every_register_and_unit_is_named_in_both_languages() {
    for model in models() {
        for (register, info) in model.registers.all().filter(|(register, info)| *register == info.first) {
            assert!(info.name(register).is_translated(), "{}", info.kind);
            assert!(info.unit_name().is_none_or(|unit| unit.is_translated()), "{:?}", info.unit);
        }
    }
}
