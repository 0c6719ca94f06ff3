use scenarist_catalog::{catalog, models};

#[test]
fn every_register_and_unit_is_named_in_both_languages() {
    for model in catalog() {
        for (register, info) in model.registers.all().filter(|(register, info)| *register == info.first) {
            assert!(info.name(register).is_translated(), "{}", info.kind);
            assert!(info.unit_name().is_none_or(|unit| unit.is_translated()), "{:?}", info.unit);
        }
    }
}

#[test]
fn every_instruction_and_basis_is_described_in_both_languages() {
    for model in catalog() {
        assert!(model.basis_note().is_translated());
        for instruction in model.instructions.values() {
            assert!(instruction.description().is_translated(), "{}", instruction.id);
        }
    }
}

#[test]
fn the_table_of_models_in_the_manual_is_the_catalog() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/reference/models.md"))
            .unwrap();
    for model in models() {
        let row = manual.lines().find(|line| line.starts_with(&format!("| `{}`", model.id)));
        let cells: Vec<_> = row.unwrap_or_else(|| panic!("{} has no row", model.id)).split(" | ").collect();
        assert_eq!(
            (cells[0].contains("default"), cells[1], cells[2]),
            (model.default, &*model.set, &*model.slots.to_string())
        );
    }
}
