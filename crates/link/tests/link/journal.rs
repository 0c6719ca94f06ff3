//! What is kept between connections.

use std::{cell::Cell, rc::Rc};

use futures::executor::block_on;
use scenarist_catalog::{Space::Holding, stored::tag};
use scenarist_link::{
    LinkError, Notice, Pending, Scaling, StateAfterFailure, Store, UploadError, follow_cut_move,
    merge_journals, recent_settings, remember_settings,
};
use scenarist_sim::Machine;
use scenarist_text::Explain;

use crate::{
    bus::{connect, master, memory, program},
    uploads::{NEW, OLD, assert_installed, plan, run},
};

const KEY: &str = "drm88r-000700000000000000000000";

fn module(serial: i64) -> Machine {
    Machine::new(&program("drm88r", OLD)).with_serial(serial)
}

#[test]
fn a_journal_of_version_1_opens_whole_and_only_for_its_module() {
    let store = memory();
    store.save(KEY, include_str!("../fixtures/journal-v1.json")).unwrap();
    let mut session = connect(master(module(7)), &store);
    let backup = session.backups().remove(0);
    assert_eq!(
        (backup.taken, backup.contents.program),
        (1_690_000_000, program("drm88r", "2: toggle(Co1, DI1)"))
    );
    assert_eq!(backup.contents.settings, [(Holding.at(2691), 1)].into());
    assert_eq!(session.unfinished().unwrap().program, program("drm88r", "goto 0"));
    assert!(session.is_master_paused());
    assert_eq!(block_on(session.write_register(Holding.at(2691), 1)), Err(LinkError::WouldRunMixture));

    let other = connect(master(module(8)), &store);
    assert_eq!((other.backups(), other.unfinished()), (Vec::new(), None));
}

#[test]
fn recent_settings_of_version_1_open_whole() {
    let store = memory();
    store.save("recent-settings", include_str!("../fixtures/recent-settings-v1.json")).unwrap();
    remember_settings(&*store, "5 9600 8E1".parse().unwrap());
    let recent: Vec<_> = recent_settings(&*store).iter().map(ToString::to_string).collect();
    assert_eq!(recent, ["5 9600 8E1", "77 19200 8N2"]);
}

#[test]
fn a_journal_that_cannot_be_read_is_told_and_set_aside() {
    let store = memory();
    store.save(KEY, r#"{"version":2}"#).unwrap();
    let mut session = connect(master(module(7)), &store);
    let notice = Notice::RecordIsUnknown { cause: LinkError::RecordIsDamaged.message() };
    assert_eq!(session.record_notice(), Some(notice.clone()));
    assert!(plan(&mut session, &program("drm88r", NEW)).unwrap().notices().contains(&notice));
    run(&mut session, &program("drm88r", NEW)).unwrap();
    assert_eq!(store.load(&format!("{KEY}-unreadable-1700000000")).unwrap(), r#"{"version":2}"#);
}

#[test]
fn nothing_is_written_without_a_backup() {
    struct Full;
    impl Store for Full {
        fn load(&self, _: &str) -> Option<String> {
            None
        }
        fn save(&self, _: &str, _: &str) -> Result<(), String> {
            Err("full".to_owned())
        }
        fn now(&self) -> i64 {
            0
        }
    }
    let mut session = connect(master(module(7)), &(Rc::new(Full) as Rc<dyn Store>));
    let cause = LinkError::CannotKeepBackup { detail: "full".to_owned() };
    assert_eq!(
        run(&mut session, &program("drm88r", NEW)),
        Err(UploadError { cause, aftermath: StateAfterFailure::Untouched })
    );
    assert_eq!(session.master.port.writes(), []);
}

/// Only what is committed is kept, and there is room for so many commits.
struct Disk {
    kept: Rc<dyn Store>,
    room: Cell<usize>,
}

impl Store for Disk {
    fn load(&self, _: &str) -> Option<String> {
        None
    }

    fn save(&self, _: &str, _: &str) -> Result<(), String> {
        Ok(())
    }

    fn now(&self) -> i64 {
        0
    }

    fn read<'a>(&'a self, key: &'a str) -> Pending<'a, Option<String>> {
        self.kept.read(key)
    }

    fn commit<'a>(&'a self, key: &'a str, text: &'a str) -> Pending<'a, ()> {
        Box::pin(async {
            self.room.set(self.room.get().checked_sub(1).ok_or("full")?);
            self.kept.save(key, text)
        })
    }
}

#[test]
fn a_record_that_cannot_be_closed_at_the_end_is_told() {
    let store: Rc<dyn Store> = Rc::new(Disk { kept: memory(), room: Cell::new(1) });
    let mut session = connect(master(module(7)), &store);
    let cause = LinkError::CannotUpdateRecord { detail: "full".to_owned() };
    let error = UploadError { cause, aftermath: StateAfterFailure::RecordOutdated };
    assert_eq!(run(&mut session, &program("drm88r", NEW)), Err(error));
    assert_installed(&mut session, &program("drm88r", NEW));
    assert_eq!(connect(master(module(7)), &store).backups()[0].contents.program, program("drm88r", OLD));
}

#[test]
fn a_journal_of_version_2_opens_whole() {
    let store = memory();
    store.save(KEY, include_str!("../fixtures/journal-v2.json")).unwrap();
    let mut remains = Machine::new(&program("drm88r", "2: toggle(Co1, DI1)")).with_serial(7);
    remains.force(Holding.at(2691), 0);
    let mut session = connect(master(remains), &store);
    let backup = session.backups().remove(0);
    assert_eq!(
        (backup.taken, backup.contents.program.stored_values()),
        (1_790_000_000, [(tag("total"), 4321)].into())
    );
    assert_eq!(
        session.unfinished().unwrap().program,
        program("drm88r", "2: toggle(Co1, DI1); toggle(Co2, DI1)")
    );
    assert_eq!(session.earlier_scalings(), [(1, Scaling { k: 3, n: 2, b: -1 })]);
    let next = plan(&mut session, &program("drm88r", "stored var total")).unwrap();
    assert_eq!(next.target.program.stored_values(), [(tag("total"), 4321)].into());
}

#[test]
fn address_changes_of_version_1_open_whole() {
    let store = memory();
    store.save("address-changes", include_str!("../fixtures/address-changes-v1.json")).unwrap();
    let mut master = master(module(7));
    master.port.slave.machine = module(7).at_unit(12);
    assert!(block_on(follow_cut_move(&mut master, &*store)).unwrap().is_some());
    assert_eq!(master.settings().unit, 12);
}

#[test]
fn a_record_from_an_earlier_release_goes_ahead_of_ours_and_loses_nothing_of_it() {
    let (released, own) =
        (include_str!("../fixtures/journal-v1.json"), include_str!("../fixtures/journal-v2.json"));
    let store = memory();
    store.save(KEY, &merge_journals(released, own).unwrap()).unwrap();
    let session = connect(master(module(7)), &store);
    assert_eq!(Vec::from_iter(session.backups().iter().map(|it| it.taken)), [1_690_000_000, 1_790_000_000]);
    assert_eq!((session.is_master_paused(), session.earlier_scalings().len()), (true, 1));
}
