//! Uploads that are cut off at every frame, with and without a power cut.

use std::rc::Rc;

use scenarist_catalog::{Program, Space::Coil};
use scenarist_lang::decode_slot;
use scenarist_link::{LinkError, Store};
use scenarist_sim::Machine;

use crate::{
    bus::{connect, master, memory, program, session},
    uploads::{NEW, OLD, assert_installed, install, run},
};

/// The module and the store as a cut leaves them, and whether anything was written.
fn cut_off(old: &Program, new: &Program, frames: usize, power_cut: bool) -> (Machine, Rc<dyn Store>, bool) {
    let store = memory();
    let mut session = connect(master(Machine::new(old)), &store);
    session.master.port.requests.clear();
    session.master.port.unplug_after = frames;
    assert_eq!(run(&mut session, new).expect_err("a cut").cause, LinkError::Unplugged);
    let has_written = !session.master.port.writes().is_empty();
    let mut machine = session.master.port.slave.machine;
    if power_cut {
        machine.restart();
    }
    machine.advance(500);
    (machine, store, has_written)
}

fn runs_no_mixture(machine: &Machine, old: &Program, new: &Program) -> bool {
    let is_whole = [old, new].contains(&&machine.program());
    let is_held = decode_slot(machine.model(), &machine.program().slot(0)).starts_with("goto 0");
    // Until its restart, a held module may still be in the old program's loop.
    let only_old_runs = machine.program().differences(old) == [0];
    // Nothing can guard such firmware against a power cut in the middle of a save.
    let is_empty = machine.was_wiped() && machine.program().used().next().is_none();
    let stands_still =
        !machine.scenarios_enabled() || (is_held && (machine.next_slot() == 0 || only_old_runs));
    machine.read(Coil.at(8)) == Ok(0) && (is_whole || stands_still || is_empty)
}

fn check_cuts(model: &str, old: &str, new: &str) {
    let (old, new) = (program(model, old), program(model, new));
    let mut whole = session(Machine::new(&old));
    whole.master.port.requests.clear();
    run(&mut whole, &new).expect("an uncut upload");
    for (cut, power_cut) in (1..=whole.master.port.requests.len()).flat_map(|cut| [(cut, false), (cut, true)])
    {
        let place = format!("{model}, frame {cut}, power cut {power_cut}");
        let (machine, store, has_written) = cut_off(&old, &new, cut, power_cut);
        assert!(runs_no_mixture(&machine, &old, &new), "{place}");

        let mut finishing = connect(master(machine), &store);
        if has_written {
            assert_eq!(finishing.unfinished().expect(&place).program, new);
        }
        run(&mut finishing, &new).expect(&place);
        assert_eq!(finishing.master.port.slave.machine.read(Coil.at(8)), Ok(0), "{place}");
        assert_installed(&mut finishing, &new);
        let backups: Vec<_> = finishing.backups().into_iter().map(|backup| backup.contents.program).collect();
        assert_eq!((backups, finishing.unfinished()), (vec![old.clone()], None), "{place}");

        if has_written {
            let (machine, store, _) = cut_off(&old, &new, cut, power_cut);
            let mut going_back = connect(master(machine), &store);
            let previous = going_back.backups().remove(0).contents;
            install(&mut going_back, previous).expect(&place);
            assert_installed(&mut going_back, &old);
        }
    }
}

#[test]
fn compact() {
    ["drm88r", "ddm845r", "drm88r@compact"].into_iter().for_each(|model| check_cuts(model, OLD, NEW));
}

#[test]
fn classic() {
    check_cuts("drm88r@classic", OLD, NEW);
}

#[test]
fn extended() {
    check_cuts("ddl04er", OLD, NEW);
}

#[test]
fn in_place() {
    check_cuts("drm88r", "IR500 = 5", "IR500 = 6");
}
