//! Random structured programs on the firmware and in the simulator, turn for turn.

use fastrand::Rng;
use jiff::civil::date;
use scenarist_catalog::{Model, Register, Role, model};
use scenarist_lang::{Compiled, compile};
use scenarist_sim::Machine;
use serde_json::json;

use crate::{
    module::Module,
    random::{self, WRITTEN},
    source::{PASSES, TABLE},
};

const PROGRAMS: usize = 20;
const ROUNDS: usize = 200;
const OPEN: i16 = 4095;

struct Pair {
    machine: Machine,
    module: Module,
}

impl Pair {
    /// Half a tick passes first, so that the ticks of both fall in the same waits.
    fn power_on(&mut self, has_battery: bool, random: &mut Rng) {
        let start = date(2026, 1, random.i8(9..=10)).at(23, 59, 55, 0);
        self.machine.cut_power(has_battery);
        self.module.cut_power(has_battery);
        self.advance_between_slots(50);
        self.machine.set_calendar(start.into());
        self.module.set_clock(start);
    }

    fn advance_between_slots(&mut self, milliseconds: u64) {
        self.machine.advance_between_slots(milliseconds);
        self.module.tell(&json!(["linger", milliseconds]));
    }

    fn step(&mut self, turns: u64) {
        self.machine.step(turns);
        self.module.tell(&json!(["step", turns]));
    }

    fn set_level(&mut self, terminal: usize, level: i16) {
        self.machine.set_input_level(terminal, level);
        self.module.set_level(terminal, level);
    }
}

/// With input 1 measuring. Firmware that a power cut can wipe is given no stored variable to change.
fn random_source(random: &mut Rng, model: &'static Model) -> (String, Compiled) {
    let mut written = WRITTEN.to_vec();
    written.retain(|&name| name != "kept" || !model.behaviour.cut_save_wipes);
    let setting = model.registers.first(Role::AdcOffMask).map(|mask| format!("setting {mask} = 254\n"));
    loop {
        let source =
            format!("{}{}", random::program(random, &model.id, &written), setting.as_deref().unwrap_or(""));
        let compiled = compile(&source);
        if compiled.program.is_some() {
            return (source, compiled);
        }
    }
}

fn compare(model: &'static Model, random: &mut Rng) {
    let (source, compiled) = random_source(random, model);
    let mut module = Module::new(model);
    module.upload(&source);
    module.cut_power(false);
    let (held, built) = (module.program(), compiled.program.clone().expect("a program"));
    assert!(held == built.with_stored_values_of(&held), "{source}\nThe module holds other words.");

    let register = |name: &str| {
        let named = compiled.names.iter().find(|(given, _)| given == name);
        named.map_or_else(|| name.parse().expect("a register"), |&(_, register)| register)
    };
    let names = [&WRITTEN[..], &random::INPUTS, &TABLE, &[PASSES]].concat();
    let watched: Vec<Register> = names.iter().map(|name| register(name)).collect();
    let mut pair = Pair { machine: Machine::new(&held).with_settings(&compiled.settings), module };
    pair.power_on(false, random);
    let mut most_passes = 0;
    for round in 0..ROUNDS {
        match random.u8(..100) {
            0 => pair.power_on(random.bool(), random),
            1..=80 => {
                let terminal = random.usize(..2);
                pair.set_level(terminal, if random.bool() { OPEN } else { random.i16(0..4) });
                // The DDM845R counts its ticks in the main loop, which must turn between any two.
                pair.advance_between_slots(100);
            }
            _ => {}
        }
        let longest = if random.bool() { 20 } else { 8 * model.slots as u64 };
        pair.step(random.u64(1..longest));
        let simulated: Vec<i16> =
            watched.iter().map(|&register| pair.machine.read(register).unwrap()).collect();
        assert_eq!(pair.module.get_all(&watched), simulated, "{source}\nround {round}, {names:?}");
        most_passes = most_passes.max(pair.machine.peek(register(PASSES)));
    }
    assert!(most_passes > 10, "{source}\nIt hardly ran.");
}

#[test]
fn random_programs_agree_with_the_simulator() {
    let seed = std::env::var("SCENARIST_SEED").map_or(5, |seed| seed.parse().expect("a number"));
    let mut random = Rng::with_seed(seed);
    for id in ["ddm845r@3.31", "ddl84r@1.4", "drm88r@4.1"] {
        (0..PROGRAMS).for_each(|_| compare(model(id).unwrap(), &mut random));
        println!("{id}: {PROGRAMS} random programs agree, with seed {seed}");
    }
}
