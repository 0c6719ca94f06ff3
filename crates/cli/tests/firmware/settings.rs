//! A backup holds all that the firmware keeps. Which registers those are is asked of the firmware, and not the catalog.

use std::ops::RangeInclusive;

use scenarist_catalog::{
    Space::{Holding, Input},
    model,
};
use scenarist_link::{Point, Scaling};
use serde_json::json;

use crate::module::Module;

/// The address and the port are set apart from these. What lies between is the clock, the save and the slots.
const TRIED: [RangeInclusive<u16>; 2] = [2..=91, 2692..=2979];

/// Second addresses for other things, which must not be written blindly: slot 0, the hours run and the checksum.
fn is_no_setting(id: &str, number: u16) -> bool {
    (id.starts_with("ddl") && (52..=63).contains(&number)) || (2792..=2823).contains(&number)
}

fn tried(id: &str) -> Vec<u16> {
    TRIED.into_iter().flatten().filter(|&number| !is_no_setting(id, number)).collect()
}

/// With no battery, so that only the flash counts.
fn after_power_cut(module: &mut Module) -> Vec<(u16, i16)> {
    module.run(1500);
    module.cut_power(false);
    let numbers = [vec![0, 1, 2691], tried(&module.model.id)].concat();
    let values = module.get_all(&numbers.iter().map(|&number| Holding.at(number)).collect::<Vec<_>>());
    numbers.into_iter().zip(values).collect()
}

#[test]
fn all_that_survives_a_restart_comes_back_from_a_backup() {
    for id in ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31"] {
        let [mut original, mut blank] = [(); 2].map(|()| Module::new(model(id).expect("a model")));
        original.upload(&format!("model {id}\nIR500 = 1"));
        let factory = after_power_cut(&mut original);
        for number in tried(id) {
            original.tell(&json!(["change", number]));
        }
        [(0, 12), (1, 0x0100), (2691, 0)]
            .into_iter()
            .for_each(|(number, value)| original.set(Holding.at(number), value));
        original.tell(&json!(["try_to_set", 92, 1]));
        let kept = after_power_cut(&mut original);
        let changed = kept.iter().zip(&factory).filter(|(now, was)| now != was).count();
        println!("{id}: {changed} registers keep a new value");
        assert!(changed > 40, "{id}");

        original.scenarist(&["backup", "backup.toml"]);
        blank.write_file("backup.toml", &original.read_file("backup.toml"));
        blank.scenarist(&["restore", "backup.toml", "--yes"]);
        let differing: Vec<_> =
            after_power_cut(&mut blank).into_iter().zip(kept).filter(|(new, old)| new != old).collect();
        assert_eq!((differing, blank.program()), (Vec::new(), original.program()), "{id}");
    }
}

#[test]
fn a_ramp_time_alone_is_saved() {
    let mut module = Module::new(model("ddm845r@3.31").expect("a model"));
    module.upload("model ddm845r@3.31\nIR500 = 1");
    module.upload("model ddm845r@3.31\nsetting HR34 = 9\nIR500 = 1");
    module.cut_power(false);
    assert_eq!(module.get(Holding.at(34)), 9);
}

#[test]
fn two_points_give_the_coefficients_that_the_firmware_works_out() {
    let mut module = Module::new(model("drm88r@4.1").expect("a model"));
    module.set(Holding.at(5), 0);
    for points in [[(1000, 100), (3000, 505)], [(3217, -153), (411, 877)], [(7, 30), (4090, -2001)]] {
        module.set(Holding.at(70), 1);
        let [first, second] = [0, 1].map(|index| {
            let (level, value) = points[usize::from(index)];
            module.set_level(0, level);
            module.run(200);
            module.set(Holding.at(71 + index), value);
            Point { reading: module.get(Input.at(1)), value }
        });
        let Scaling { k, n, b } = Scaling::through(first, second).expect("a calibration");
        assert_eq!(module.get_all(&[40, 41, 42].map(|number| Holding.at(number))), [k, n, b]);
    }
}
