//! What a compiled master sends, given to the real firmware of the modules that it names.
//!
//! There is no image of a master, so that side is the simulator's.

use jiff::civil::date;
use scenarist_catalog::{
    Space::{Coil, Holding, Input},
    model,
    script::Peer,
};
use scenarist_link::Settings;
use scenarist_project::{Id, ModuleEntry, Project};
use scenarist_sim::{Machine, Network};
use serde_json::json;

use crate::module::Module;

const MASTER: &str = "model drm88er@extended
clocks Other
when now == 23:50 { Other.lamp = on; Other.count = -7; Other.comfort = 21°C }";

#[test]
fn the_firmware_takes_a_masters_writes_and_its_time() {
    for (id, output) in [("drm88r@4.1", "relay"), ("ddl84r@1.4", "channel"), ("ddm845r@3.31", "channel")] {
        let source = format!(
            "model {id}\noutput lamp = {output}(1)\nvar count\nparameter comfort = 26°C in 15°C..35°C"
        );
        let mut project = Project::default();
        for (unit, name, source) in [(1, "Master", MASTER), (2, "Other", &source)] {
            let bus = Some(Settings { unit, ..Settings::default() });
            project.add(Id(unit.into()), ModuleEntry { bus, ..ModuleEntry::new(name, source) });
        }
        let building = project.build();
        let members = building.members().expect("no errors");
        let mut master = Machine::new(&members[0].program).with_settings(&members[0].settings);
        master.set_calendar(date(2027, 3, 31).at(23, 50, 10, 0).into());
        let twin = Peer { unit: 2, model: members[1].program.model };
        let mut network = Network::with_programs(master, &[twin], &[(2, members[1].program.clone())]);

        let mut module = Module::new(model(id).expect("a model"));
        module.upload(&source);
        // A month that has no 31st.
        module.set_clock(date(2025, 2, 3).at(4, 5, 6, 0));
        relay(&mut network, &mut module, 8000);
        let named =
            |name| building.modules[1].compiled().names.iter().find(|it| it.0 == name).expect("a name").1;
        let full = if output == "relay" { 1 } else { 1023 };
        assert_eq!(module.get_all(&["lamp", "count", "comfort"].map(named)), [full, -7, 210], "{id}");
        let clock = module.get_all(&(9004..=9010).map(|number| Input.at(number)).collect::<Vec<_>>());
        assert_eq!(clock[..6], [31, 3, 3, 2027, 23, 50], "{id}");
        assert!(clock[6].abs_diff(18) <= 1, "{id}: {clock:?}");
    }
}

/// Gives the firmware each request as it leaves the simulated master.
fn relay(network: &mut Network, module: &mut Module, milliseconds: u64) {
    let (mut was_sending, mut behind) = (false, 0);
    for _ in 0..milliseconds {
        network.advance(1);
        behind += 1;
        let [function, number, value, status] =
            [2902, 2903, 2904, 2907].map(|it| network.main().peek(Holding.at(it)));
        if status == 1 && !was_sending {
            module.run(std::mem::take(&mut behind));
            match function {
                3 => _ = module.get(Holding.at(number as u16)),
                5 => module.set(Coil.at(number as u16), value),
                _ => module.tell(&json!(["try_to_set", number, value])),
            }
        }
        was_sending = status == 1;
    }
    module.run(behind);
}

/// The Ethernet models have no battery either, and this is the nearest firmware to theirs.
#[test]
fn a_clock_that_has_lost_its_power_shows_a_year_that_a_master_does_not_pass_on() {
    let mut module = Module::new(model("ddm845r@3.31").expect("a model"));
    module.set_clock(date(2027, 3, 31).at(12, 0, 0, 0));
    module.cut_power(false);
    module.run(2000);
    let year = module.get(Input.at(9007));
    assert!(year < 2025 && year % 100 < 25, "{year}");
}
