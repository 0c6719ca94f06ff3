use scenarist_project::{Building, Fixtures, FloorPlan, Id, ModuleEntry};

use crate::project;

const LIGHTS: &str = "model drm88r@4.1
input door = button(1)
input raise = button(2)
input lower = button(3)
output hall = relay(1)
output blind_up = relay(2)
output blind_down = relay(3)
when door.short { hall = not hall }
window_blind(blind_up, blind_down, raise, lower, travel: 6s)
";

const HEATING: &str = "model drm88r@4.1
input floor = ntc(1, r25: 10000, beta: 3950)
output hall = relay(1)
output bed = relay(2)
parameter hall_day = 26°C in 15°C..35°C
parameter night = 20°C in 15°C..35°C
parameter day = 26°C in 15°C..35°C
heating_zone(hall, floor, day: hall_day, night: night, weekend: hall_day)
heating_zone(bed, floor, day: day, night: night, weekend: day)
";

fn entry(source: &str, rooms: &[(&str, &str)]) -> ModuleEntry {
    let rooms =
        rooms.iter().map(|(register, room)| (register.parse().expect("a register"), room.to_string()));
    ModuleEntry { rooms: rooms.collect(), ..ModuleEntry::new("", source) }
}

fn plan(building: &Building) -> FloorPlan {
    assert!(!building.has_errors());
    FloorPlan::of(&building.modules.iter().map(|it| (&*it.entry, &*it.analysis)).collect::<Vec<_>>())
}

fn names(fixtures: &[Fixtures]) -> Vec<String> {
    let of_module = |it: &Fixtures| {
        let terminals = it.terminals.iter().map(|it| it.name.clone());
        let blinds = it.blinds.iter().map(|index| format!("blind{index}"));
        let all: Vec<_> =
            terminals.chain(blinds).chain(it.parameters.iter().map(|it| it.name.clone())).collect();
        format!("{}: {}", it.module, all.join(" "))
    };
    fixtures.iter().map(of_module).collect()
}

#[test]
fn a_room_gathers_its_terminals_blinds_and_parameters_from_every_module() {
    let lights = entry(LIGHTS, &[("DI1", "Hall"), ("Co1", "Hall"), ("Co3", "Bedroom"), ("DI2", " ")]);
    let heating = entry(HEATING, &[("DI1", "hall "), ("Co1", "HALL"), ("Co2", "Bedroom")]);
    let modules = [("Lights", lights), ("Heating", heating)];
    let plan = plan(&project(modules.map(|(name, it)| ModuleEntry { name: name.into(), ..it })).build());
    assert_eq!(plan.rooms.iter().map(|room| &room.name).collect::<Vec<_>>(), ["Hall", "Bedroom"]);
    assert_eq!(names(&plan.rooms[0].fixtures), ["0: door hall", "1: floor hall hall_day"]);
    assert_eq!(names(&plan.rooms[1].fixtures), ["0: blind_down blind0", "1: bed day"]);
    assert_eq!(names(&plan.roomless), ["0: raise lower blind_up", "1: night"]);
}

#[test]
fn a_terminal_has_one_room_under_its_usual_register() {
    let building = project([entry(HEATING, &[("IR1", "Attic")])]).build();
    let module = building.get(Id(1)).expect("the module");
    let (model, floor) = (module.compiled().model, &module.analysis.house().terminals[0]);
    let mut changed = (*module.entry).clone();
    assert_eq!(changed.room_of(model, floor), Some("Attic"));
    changed.put_in_room(model, floor, " Hall ");
    assert_eq!(changed.rooms, entry("", &[("DI1", "Hall")]).rooms);
    changed.put_in_room(model, floor, "");
    assert!(changed.rooms.is_empty());
}

#[test]
fn two_lamps_that_change_relays_keep_their_rooms() {
    let source =
        |hall, porch| format!("model drm88r; output hall = relay({hall}); output porch = relay({porch})");
    let [before, after] = [source(1, 2), source(2, 1)].map(|source| scenarist_lang::analyse(&source));
    let coil = |number| scenarist_catalog::Space::Coil.at(number);
    let mut entry = ModuleEntry { rooms: [(coil(1), "Hall".to_owned())].into(), ..ModuleEntry::default() };
    entry.follow_program(&before, &after);
    assert_eq!(entry.rooms, [(coil(2), "Hall".to_owned())].into());
}
