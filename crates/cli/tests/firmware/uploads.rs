//! What the restart of an upload, a rollback and a restore leaves of the building.

use jiff::civil::DateTime;
use scenarist_catalog::{
    Space::{Coil, Holding, Input},
    model,
};
use serde_json::json;

use crate::module::Module;

/// `prepare` and `check` are called round each of the three.
fn round_each_errand(id: &str, prepare: impl Fn(&mut Module), check: impl Fn(&mut Module)) {
    for errand in [["upload", "program.scn"].as_slice(), &["rollback"], &["restore", "backup.toml"]] {
        let mut module = Module::new(model(id).expect("a model"));
        module.upload(&format!("model {id}\nIR500 = 1; IR501 = 1"));
        module.scenarist(&["backup", "backup.toml"]);
        module.upload(&format!("model {id}\nIR500 = 2; IR501 = 2"));
        module.write_file("program.scn", &format!("model {id}\nIR500 = 1; IR501 = 1"));
        prepare(&mut module);
        module.scenarist(&[errand, &["--yes"]].concat());
        module.run(200);
        assert_eq!(module.get(Input.at(500)), 1, "{id}, {errand:?}");
        check(&mut module);
    }
}

/// Saturday 31 January ends, and then Sunday 4 January.
#[test]
fn the_clock_keeps_its_new_day_month_and_week() {
    for id in ["drm88r@4.1", "ddl84r@1.4"] {
        for (evening, expected) in
            [("2026-01-31T23:59:58", [1, 7, 2, 2026, 0]), ("2026-01-04T23:59:58", [5, 1, 1, 2026, 0])]
        {
            let prepare = |module: &mut Module| {
                module.set_clock(evening.parse::<DateTime>().unwrap());
                module.run(4000);
            };
            round_each_errand(id, prepare, |module| {
                assert_eq!(
                    module.get_all(&[9004, 9005, 9006, 9007, 9008].map(|it| Input.at(it))),
                    expected,
                    "{id}"
                );
            });
        }
    }
}

#[test]
fn relays_and_counts_stay_as_they_were() {
    let prepare = |module: &mut Module| {
        module.set(Coil.at(1), 1);
        module.set(Holding.at(9), 0b100);
        for level in [0, 4095, 0, 4095] {
            module.set_level(0, level);
            module.run(20);
        }
        module.edges();
    };
    round_each_errand("drm88r@4.1", prepare, |module| {
        assert!(!module.edges().1.iter().any(|&(_, relay, level)| relay == 1 && level == Some(1)));
        assert_eq!([1, 3].map(|relay| module.ask::<u8>(&json!(["pin", relay]))), [0, 1]);
        assert_eq!(module.get(Input.at(100)), 2);
    });
}

#[test]
fn a_lit_lamp_comes_back_and_a_dark_one_stays_dark() {
    for (id, level, master) in [("ddm845r@3.31", 40, 44), ("ddl84r@1.4", 30, 34)] {
        for is_lit in [true, false] {
            let prepare = |module: &mut Module| {
                if !is_lit {
                    module.set(Holding.at(master), 0);
                }
                module.set(Holding.at(level), 200);
                module.run(1000);
            };
            round_each_errand(id, prepare, |module| {
                module.run(1000);
                assert_eq!(module.ask::<u16>(&json!(["pin", 1])) > 0, is_lit, "{id}");
                assert_eq!(module.get(Holding.at(level)), 200, "{id}");
            });
        }
    }
}

#[test]
fn a_frame_that_starts_no_save_is_noticed_and_saved_by_the_next_upload() {
    let source = include_str!("../../../../tests/firmware/unsaved-frame.scn");
    let mut module = Module::new(model("ddm845r@3.31").unwrap());
    module.write_file("program.scn", source);
    let said = module.try_scenarist(&["upload", "program.scn", "--yes"]).unwrap_err();
    assert!(said.contains("lost the change"), "{said}");
    module.upload(source);
    module.cut_power(true);
    assert!(Some(module.program()) == scenarist_lang::compile(source).program);
}
