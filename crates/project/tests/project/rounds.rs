use std::{cell::RefCell, rc::Rc, time::Duration};

use futures::executor::block_on;
use scenarist_catalog::{Space, model};
use scenarist_link::{LinkError, Master, MemoryStore, Port, Settings, StateAfterFailure};
use scenarist_project::{Finding, Id, ModuleEntry, ModuleStatus, Project, Round};
use scenarist_sim::{Machine, Slave};
use scenarist_text::Language;

use crate::{
    bus::{Bus, Wires, module},
    project,
};

const LAMP: &str = "model drm88r\ntoggle(Co1, DI1)\n";
const OTHER: &str = "model drm88r\ntoggle(Co2, DI1)\nCo3 = DI3\n";

fn bus(slaves: Vec<Slave>) -> (Bus, Round<Bus>) {
    let bus = Bus(Rc::new(RefCell::new(Wires { slaves, ..Wires::default() })));
    (bus.clone(), Round::new(Master::new(bus, Settings::default()), Rc::new(MemoryStore::new(|| 1000))))
}

fn entry(unit: u8, source: &str) -> ModuleEntry {
    ModuleEntry {
        bus: Some(Settings { unit, ..Settings::default() }),
        ..ModuleEntry::new(format!("at {unit}"), source)
    }
}

fn check(round: &mut Round<Bus>, project: &Project, id: u64) -> Finding {
    block_on(round.check(project, Id(id), &mut |_| ())).expect("an adapter")
}

fn read(round: &mut Round<Bus>, project: &mut Project, id: u64) -> Finding {
    let (finding, read) =
        block_on(round.read(project, Id(id), Language::English, &mut |_| ())).expect("an adapter");
    project.modules.extend(read.map(|entry| (Id(id), entry.into())));
    finding
}

#[test]
fn a_check_tells_how_each_module_stands_and_writes_nothing() {
    let mut stopped = module(7, 7, LAMP);
    stopped.machine.write(Space::Holding.at(2691), 0).unwrap();
    let dimmer = Slave::new(Machine::factory(model("ddl84r").unwrap()).at_unit(4));
    let (bus, mut round) = bus(vec![
        module(1, 1, LAMP),
        module(2, 2, LAMP),
        dimmer,
        module(5, 5, LAMP),
        module(6, 6, LAMP),
        stopped,
    ]);
    let expected = [
        (entry(1, LAMP), ModuleStatus::MatchesEntry),
        (
            entry(2, &format!("{OTHER}setting HR5 = 1")),
            ModuleStatus::DiffersFromEntry { slots: 2, settings: 1 },
        ),
        (entry(3, LAMP), ModuleStatus::IsSilent),
        (entry(4, LAMP), ModuleStatus::IsAnotherModel { model: "ddl84r@1.4" }),
        (entry(5, "model drm88r\n# nothing yet"), ModuleStatus::EntryIsBlank),
        (entry(6, "model drm88r\nCo1 ="), ModuleStatus::EntryHasErrors),
        (entry(7, LAMP), ModuleStatus::IsNotRunning),
        (entry(8, LAMP), ModuleStatus::SharesAddress),
        (entry(8, OTHER), ModuleStatus::SharesAddress),
        (ModuleEntry::new("nowhere", LAMP), ModuleStatus::HasNoAddress),
    ];
    let project = project(expected.iter().map(|(entry, _)| entry.clone()));
    for ((_, standing), id) in expected.into_iter().zip(1..) {
        let finding = check(&mut round, &project, id);
        assert_eq!((finding.standing, finding.plan.is_some()), (standing, [2, 7].contains(&id)));
    }
    assert_eq!(bus.0.borrow().writes, 0);
}

#[test]
fn reading_fills_in_a_blank_entry_and_never_replaces_a_written_one() {
    let (bus, mut round) = bus(vec![module(1, 1, LAMP), module(2, 2, LAMP)]);
    let mut project = project([entry(1, "model drm88r@4.1\n"), entry(2, OTHER)]);
    assert_eq!(read(&mut round, &mut project, 1).standing, ModuleStatus::MatchesEntry);
    assert_eq!(project.modules[&Id(1)].source, "model drm88r@4.1\n\ntoggle(Co1, DI1)\n");
    read(&mut round, &mut project, 2);
    assert!(read(&mut round, &mut project, 2).other_program().is_some());
    let kept = &project.modules[&Id(2)];
    assert_eq!((&*kept.source, kept.backups.len(), bus.0.borrow().writes), (OTHER, 1, 0));

    // The two change places.
    bus.0.borrow_mut().slaves = vec![module(1, 2, LAMP), module(2, 1, LAMP)];
    assert_eq!(
        check(&mut round, &project, 1).standing,
        ModuleStatus::IsAnotherEntry { name: "at 2".to_owned() }
    );
}

#[test]
fn a_replacement_is_noticed_and_gets_the_program_and_the_settings() {
    let (bus, mut round) = bus(vec![module(9, 1, &format!("{LAMP}setting HR5 = 254"))]);
    let mut project = project([entry(9, LAMP)]);
    read(&mut round, &mut project, 1);
    bus.0.borrow_mut().slaves = vec![module(9, 2, "model drm88r")];

    let before = project.clone();
    let finding = read(&mut round, &mut project, 1);
    assert!(finding.is_swapped && project == before);
    project.change(Id(1), |entry| entry.serial = finding.serial);
    let finding = read(&mut round, &mut project, 1);
    assert!(finding.changes_settings() && !finding.is_routine(0));
    assert_eq!(project.modules[&Id(1)].backups, before.modules[&Id(1)].backups);
    assert!(block_on(round.install(&project, Id(1), &finding, &mut |_| ())).unwrap().is_settled());
    let machine = &mut bus.0.borrow_mut().slaves[0].machine;
    machine.cut_power(false);
    assert_eq!([0, 5, 100].map(|number| machine.peek(Space::Holding.at(number))), [9, 254, 14]);
}

#[test]
fn modules_and_devices_share_a_round_each_in_its_own_dialect() {
    let listed = "model modbus\nregister HR7 \"Level\"\n";
    let sources = [LAMP, "model regmik\n", "model valve\n", listed];
    let (bus, mut round) =
        bus(sources.iter().zip(1..).map(|(source, unit)| module(unit, 1, source)).collect());
    let mut project = project(sources.iter().zip(1..).map(|(source, unit)| entry(unit, source)));
    for (id, number) in [(2, 37), (3, 35), (4, 7)] {
        let register = Space::Holding.at(number);
        assert_eq!(read(&mut round, &mut project, id).standing, ModuleStatus::MatchesEntry);
        let before = bus.0.borrow().slaves[id as usize - 1].machine.peek(register);
        bus.0.borrow_mut().slaves[id as usize - 1].machine.write(register, 333).unwrap();
        let finding = check(&mut round, &project, id);
        assert_eq!(finding.standing, ModuleStatus::DiffersFromEntry { slots: 0, settings: 1 });
        assert!(block_on(round.install(&project, Id(id), &finding, &mut |_| ())).unwrap().is_settled());
        assert_eq!(bus.0.borrow().slaves[id as usize - 1].machine.peek(register), before);
        assert!(check(&mut round, &project, 1).is_settled());
    }
    project.change(Id(2), |entry| entry.source = LAMP.to_owned());
    assert_eq!(check(&mut round, &project, 2).standing, ModuleStatus::IsAnotherModel { model: "regmik" });
}

#[test]
fn a_damaged_backup_is_told_until_a_read_makes_a_new_one() {
    let (_, mut round) = bus(vec![module(1, 1, LAMP)]);
    let mut project = project([entry(1, LAMP)]);
    read(&mut round, &mut project, 1);
    project.change(Id(1), |entry| entry.backups[0].file.truncate(60));
    assert_eq!(check(&mut round, &project, 1).standing, ModuleStatus::BackupIsDamaged);
    assert_eq!(read(&mut round, &mut project, 1).standing, ModuleStatus::MatchesEntry);
}

#[test]
fn nothing_is_written_to_a_module_that_has_changed_since_the_review() {
    for changed in [module(1, 2, LAMP), module(1, 1, "model drm88r; Co8 = 1")] {
        let (bus, mut round) = bus(vec![module(1, 1, LAMP)]);
        let project = project([entry(1, OTHER)]);
        let agreed = check(&mut round, &project, 1);
        bus.0.borrow_mut().slaves = vec![changed];
        assert!(!block_on(round.install(&project, Id(1), &agreed, &mut |_| ())).unwrap().is_settled());
        assert_eq!(bus.0.borrow().writes, 0);
    }
}

#[test]
fn a_cut_upload_is_told_and_the_next_round_finishes_it() {
    let (bus, mut round) = bus(vec![module(1, 1, LAMP)]);
    let mut project = project([entry(1, OTHER)]);
    let agreed = check(&mut round, &project, 1);
    bus.0.borrow_mut().unplug_after_writes = Some(3);
    let error = block_on(round.install(&project, Id(1), &agreed, &mut |_| ())).unwrap_err();
    assert_eq!((error.cause, error.state), (LinkError::Unplugged, Some(StateAfterFailure::LeftStopped)));

    bus.0.borrow_mut().unplug_after_writes = None;
    let agreed = read(&mut round, &mut project, 1);
    assert_eq!((&agreed.standing, project.modules[&Id(1)].backups.len()), (&ModuleStatus::UploadWasCut, 0));
    block_on(round.install(&project, Id(1), &agreed, &mut |_| ())).unwrap();
    assert!(check(&mut round, &project, 1).is_settled());
}

#[test]
fn a_dashboard_reads_and_writes_only_the_entrys_own_module() {
    let at = |unit, serial: &str| ModuleEntry {
        bus: Some(Settings { unit, ..Settings::default() }),
        serial: Some(serial.to_owned()),
        ..ModuleEntry::new("", "model drm88r")
    };
    let (bus, mut round) = bus(vec![module(1, 1, LAMP), module(2, 2, LAMP)]);
    let own = block_on(round.check(&project([at(1, "")]), Id(1), &mut |_| {})).unwrap().serial.unwrap();
    let (project, coil) = (project([at(1, &own), at(2, "another"), at(3, "absent")]), Space::Coil.at(4));
    let set = [1, 2, 3].map(|id| block_on(round.set(&project, Id(id), coil, 1)).unwrap());
    assert_eq!(set, [Ok(()), Err(ModuleStatus::IsReplacement), Err(ModuleStatus::IsSilent)]);
    assert_eq!(bus.0.borrow().writes, 1);

    let before = bus.now();
    let sampled = [1, 2, 3].map(|id| block_on(round.sample(&project, Id(id), &[coil])).unwrap().ok());
    assert_eq!(sampled, [Some(vec![(coil, Some(1))]), None, None]);
    assert!(bus.now() - before < Duration::from_millis(50), "the silent one is not waited for again");
}

#[test]
fn a_variable_that_has_moved_since_the_upload_is_not_written() {
    let widgets = scenarist_project::read_project(crate::widget_names::FLOOR).unwrap().0.widgets();
    let (source, lacks) = (
        "model drm88r; let wanted = IR500; Co1 = wanted > 40",
        ModuleStatus::LacksVariable { name: "wanted".to_owned() },
    );
    for (edit, outcome) in
        [(["", ""], Ok(())), (["Co1", "Co2 = 1; Co1"], Ok(())), (["IR500", "IR501"], Err(lacks))]
    {
        let (_bus, mut round) = bus(vec![module(1, 1, source)]);
        let project = project([ModuleEntry {
            widgets: vec![widgets[0].2.clone()],
            ..entry(1, &source.replacen(edit[0], edit[1], 1))
        }]);
        assert_eq!(block_on(round.set(&project, Id(1), Space::Input.at(500), 42)), Ok(outcome));
    }
}

#[test]
fn a_parameter_is_written_only_where_the_module_keeps_it() {
    let source = "model drm88r; parameter wanted = 40 in 0..99 at HR2363; Co1 = wanted > 40";
    let widget = scenarist_project::read_project(crate::widget_names::FLOOR).unwrap().0.widgets().remove(0).2;
    let register = Space::Holding.at(2363);
    let project = project([ModuleEntry {
        widgets: vec![scenarist_project::Widget { register, ..widget }],
        ..entry(1, source)
    }]);
    let lacks = Err(ModuleStatus::LacksVariable { name: "wanted".to_owned() });
    for (held, outcome) in [
        (source.to_owned(), Ok(())),
        (source.replace("wanted", "other"), lacks.clone()),
        (source.replace("2363", "2365"), lacks),
    ] {
        let (_bus, mut round) = bus(vec![module(1, 1, &held)]);
        assert_eq!(block_on(round.set(&project, Id(1), register, 42)), Ok(outcome), "{held}");
    }
}

#[test]
fn a_master_is_quiet_from_before_the_first_upload_until_after_the_last() {
    let (switch, master) = (Space::Holding.at(2908), "model drm88er\nwhen DI1 { at_2.lamp = off }");
    let mut talking = module(1, 1, "model drm88er\nCo1 = DI1");
    talking.machine.write(switch, 1).unwrap();
    let (bus, mut round) = bus(vec![talking, module(2, 2, LAMP)]);
    let project = project([entry(1, master), entry(2, "model drm88r\noutput lamp = relay(3)\nlamp = DI1")]);
    let agreed = [1, 2].map(|id| check(&mut round, &project, id));
    let mode = || bus.0.borrow().slaves[0].machine.peek(switch);

    let paused = block_on(round.pause_masters(&project)).unwrap();
    assert_eq!(paused, [Id(1)]);
    for id in project.build().upload_order() {
        assert_eq!(mode(), 0);
        let finding = block_on(round.install(&project, id, &agreed[id.0 as usize - 1], &mut |_| ())).unwrap();
        assert_eq!(finding.standing, ModuleStatus::MatchesEntry);
    }
    assert_eq!((block_on(round.resume_masters(&project, &paused)), mode()), (vec![], 1));
    assert_eq!(check(&mut round, &project, 1).standing, ModuleStatus::MatchesEntry);

    // A cancel does not keep it paused, and a master that has gone silent is named.
    let paused = block_on(round.pause_masters(&project)).unwrap();
    assert_eq!(check(&mut round, &project, 1).standing, ModuleStatus::MatchesEntry);
    round.cancel.request();
    assert_eq!((block_on(round.resume_masters(&project, &paused)), mode()), (vec![], 1));
    round.cancel = Default::default();
    let paused = block_on(round.pause_masters(&project)).unwrap();
    let master = bus.0.borrow_mut().slaves.remove(0);
    let [(id, cause)] = &block_on(round.resume_masters(&project, &paused))[..] else { panic!("one failure") };
    assert!(*id == Id(1) && matches!(cause, LinkError::NoReply { .. }), "{cause:?}");
    bus.0.borrow_mut().slaves.push(master);
    assert_eq!(check(&mut round, &project, 1).standing, ModuleStatus::MasterIsPaused);
}
