//! What a backup holds, as the manuals and the observed firmwares give it.

use scenarist_catalog::{Group, Role, Space, catalog, model, models};

/// Runs of holding registers, such as `0..7 75`.
fn backed_up(id: &str) -> String {
    let mut numbers: Vec<u16> = model(id).expect("a model").settings().map(|it| it.number).collect();
    numbers.sort_unstable();
    let runs = numbers.chunk_by(|a, b| *a + 1 == *b).map(|run| match run {
        [only] => only.to_string(),
        _ => format!("{}..{}", run[0], run[run.len() - 1]),
    });
    runs.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_backup_holds_every_setting_and_nothing_else() {
    let counters = "2700..2707 2720..2727 2740..2747 2760..2791 2840..2847";
    for (ids, settings) in [
        ("drm88r@4.1 drm88r@compact", format!("0..7 10..27 40..63 75 2691 {counters}")),
        ("ddl84r@1.4", format!("0..1 3..4 10..15 40..51 75 2691 {counters}")),
        ("ddm845r@3.31", "0..1 30..37 46..69 75 82..91 2691".to_owned()),
        ("drm21r@compact", "0..4 10..45 75 2691".to_owned()),
        ("drm88r@classic", "0..1 4 10..63 75".to_owned()),
        ("drm21r@classic", "0..4 10..45 75".to_owned()),
        ("ddl44r dsu44r", "0..1 4 10..51 75".to_owned()),
        ("drm88er dcm40er dcm200er", "0..27 40..63 75..76 82..92 2691 2908 2970..2977".to_owned()),
        ("ddl04er ddm84er dsu44er", "0..29 39..63 75..76 82..92 2691 2908 2970..2977".to_owned()),
        ("valve", "0..3 6..8 10 16 32..42 45..47 49 53..54".to_owned()),
        ("regmik", "2..35 37..62".to_owned()),
    ] {
        for id in ids.split(' ') {
            assert_eq!(backed_up(id), settings, "{id}");
        }
    }
}

/// A `setting` line can name only a register that has a group.
#[test]
fn every_coefficient_of_an_ethernet_model_is_in_a_form() {
    for model in models().filter(|model| model.has_ethernet()) {
        for number in 40..=63 {
            let group = model.registers.info(Space::Holding.at(number)).and_then(|info| info.group);
            assert!(group.is_some(), "{}: HR{number}", model.id);
        }
    }
}

#[test]
fn a_model_with_a_calibration_page_has_all_that_it_needs() {
    for model in catalog() {
        if model.registers.in_group(Group::Scaling).next().is_some() {
            let count = |role| model.registers.with_role(role).len();
            let for_each_input = [Role::Scaled, Role::ScaleK, Role::ScaleN, Role::ScaleB];
            assert_eq!(for_each_input.map(count), [count(Role::Adc); 4], "{}", model.id);
            let calculator = [Role::CalibrationChannel, Role::CalibrationValue, Role::CalibrationAdc];
            assert_eq!(calculator.map(count), [1, 2, 2], "{}", model.id);
        }
    }
}
