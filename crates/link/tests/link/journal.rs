//! What is kept between connections.

use std::rc::Rc;

use futures::executor::block_on;
use scenarist_catalog::Space::Holding;
use scenarist_link::{LinkError, StateAfterFailure, Store, UploadError, recent_settings, remember_settings};
use scenarist_sim::Machine;

use crate::{
    bus::{connect, master, memory, program},
    uploads::{NEW, OLD, run},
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
fn a_journal_that_cannot_be_read_is_set_aside() {
    let store = memory();
    store.save(KEY, r#"{"version":2}"#).unwrap();
    run(&mut connect(master(module(7)), &store), &program("drm88r", NEW)).unwrap();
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
