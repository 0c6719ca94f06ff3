//! The one upload workflow, as each of its three callers sets it up.

use std::{cell::RefCell, rc::Rc};

use futures::executor::block_on;
use scenarist_catalog::{Program, Register, Role, Space, model, slot_address};
use scenarist_lang::compile;
use scenarist_link::{Master, MemoryStore, Plan, Progress, Session, Settings, StateAfterFailure, identify};
use scenarist_project::{
    Id, Install, InstallError, Installed, Mismatch, ModuleEntry, ModuleStatus, Origin, Pause, Project,
    Question, Round, Shell, install,
};
use scenarist_text::Message;

use crate::{
    bus::{Bus, Fault, Wires, module},
    project,
};

const OLD: &str = "model drm88r\ntoggle(Co1, DI1)\n";
const NEW: &str = "model drm88r\ntoggle(Co2, DI1)\nCo3 = DI3\n";
/// For a model that has a master mode.
const MASTER_OLD: &str = "model ddl04er\nIR500 = 1\n";
const MASTER_NEW: &str = "model ddl04er\nIR501 = IR502 + 1\nIR503 = 2\n";
const CALLERS: [Caller; 3] = [Caller::Page, Caller::Round, Caller::CommandLine];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Caller {
    Page,
    Round,
    CommandLine,
}

/// Says yes to everything. While the review is open, something may happen on the bus.
struct User<'a> {
    session: Session<Bus>,
    meanwhile: &'a dyn Fn(),
    accepts: bool,
    asked: Vec<Question>,
    warned_of: Option<Mismatch>,
}

impl Shell for User<'_> {
    type Port = Bus;

    async fn lend<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Session<Bus>, &mut dyn FnMut(Progress)) -> T,
    ) -> Option<T> {
        Some(work(&mut self.session, &mut |_| ()).await)
    }

    async fn ask(&mut self, question: Question) -> Option<bool> {
        self.asked.push(question);
        Some(true)
    }

    async fn accepts(&mut self, _: &Plan, mismatch: Option<Mismatch>) -> bool {
        self.warned_of = mismatch;
        (self.meanwhile)();
        self.accepts
    }
}

fn master_switch() -> Register {
    model("ddl04er").and_then(|model| model.registers.first(Role::BusMaster)).expect("master mode")
}

fn program(source: &str) -> Program {
    compile(source).program.expect("a program")
}

fn writes(request: &[u8], register: Register) -> Option<u8> {
    let is_there = matches!(request[1], 6 | 16) && request[2..4] == register.number.to_be_bytes();
    is_there.then(|| request[request.len() - 3])
}

impl Bus {
    fn holding(source: &str) -> Self {
        Self(Rc::new(RefCell::new(Wires { slaves: vec![module(1, 1, source)], ..Wires::default() })))
    }

    fn with_master_mode() -> Self {
        let bus = Self::holding(MASTER_OLD);
        bus.poke(master_switch(), 1);
        bus
    }

    fn peek(&self, register: Register) -> i16 {
        self.0.borrow().slaves[0].machine.peek(register)
    }

    fn poke(&self, register: Register, value: i16) {
        self.0.borrow_mut().slaves[0].machine.write(register, value).expect("a register that can be written");
    }

    fn holds(&self, source: &str) -> bool {
        program(source).used().all(|(slot, words)| {
            (0..)
                .zip(words)
                .all(|(word, &value)| self.peek(Space::Holding.at(slot_address(slot).number + word)) == value)
        })
    }

    fn spoil(&self, fault: impl FnMut(&[u8]) -> Fault + 'static) {
        self.0.borrow_mut().fault = Some(Box::new(fault));
    }

    fn user<'a>(&self, meanwhile: &'a dyn Fn()) -> User<'a> {
        let mut master = Master::new(self.clone(), Settings::default());
        let module = block_on(identify(&mut master))
            .and_then(|it| it.settle(Some(self.0.borrow().slaves[0].machine.model())))
            .expect("a module");
        let session = block_on(Session::open(master, module, Rc::new(MemoryStore::new(|| 1000))));
        User {
            session: session.ok().expect("a session"),
            meanwhile,
            accepts: true,
            asked: Vec::new(),
            warned_of: None,
        }
    }
}

fn placed(name: &str, unit: u8, source: &str) -> ModuleEntry {
    ModuleEntry { bus: Some(Settings { unit, ..Settings::default() }), ..ModuleEntry::new(name, source) }
}

fn job<'a>(source: &str, origin: Origin, project: &'a Project, pause: Pause) -> Install<'a> {
    Install { target: compile(source).contents().expect("a program"), origin, project, pause, agreed: None }
}

/// True if the source was uploaded.
fn upload(caller: Caller, bus: &Bus, source: &str, meanwhile: &dyn Fn()) -> Result<bool, InstallError> {
    let (project, nothing) = (project([placed("Hall", 1, source)]), Project::default());
    let job = match caller {
        Caller::Page => job(source, Origin::Program(Some(Id(1))), &project, Pause::Yes),
        Caller::CommandLine => job(source, Origin::Program(None), &nothing, Pause::Ask),
        Caller::Round => {
            let mut round =
                Round::new(Master::new(bus.clone(), Settings::default()), Rc::new(MemoryStore::new(|| 1000)));
            let agreed = block_on(round.check(&project, Id(1), &mut |_| ())).expect("an adapter");
            meanwhile();
            return block_on(round.install(&project, Id(1), &agreed, &mut |_| ()))
                .map(|found| found.is_settled());
        }
    };
    block_on(install(job, &mut bus.user(meanwhile)))
        .map(|installed| matches!(installed, Installed::Uploaded(_)))
}

fn ids(error: &InstallError) -> Vec<String> {
    error.messages().iter().map(Message::id).map(str::to_owned).collect()
}

#[test]
fn master_mode_is_on_during_the_review_off_while_slots_are_written_and_on_afterwards() {
    for caller in CALLERS {
        let (bus, order) = (Bus::with_master_mode(), Rc::new(RefCell::new(Vec::new())));
        let review = || {
            assert_eq!(bus.peek(master_switch()), 1, "{caller:?}");
            let order = order.clone();
            bus.spoil(move |request| {
                order
                    .borrow_mut()
                    .extend(writes(request, master_switch()).map(|on| ["pause", "resume"][usize::from(on)]));
                order.borrow_mut().extend(writes(request, slot_address(0)).map(|_| "slots"));
                Fault::None
            });
        };
        assert_eq!(upload(caller, &bus, MASTER_NEW, &review), Ok(true), "{caller:?}");
        order.borrow_mut().dedup();
        assert_eq!(*order.borrow(), ["pause", "slots", "resume"], "{caller:?}");
        bus.0.borrow_mut().slaves[0].machine.cut_power(false);
        assert!(bus.holds(MASTER_NEW) && bus.peek(master_switch()) == 1, "{caller:?}");
    }
}

#[test]
fn nothing_is_written_to_a_module_that_changed_during_the_review() {
    type Change = fn(&Bus);
    let with_setting = format!("{NEW}setting HR5 = 1");
    let changes: [(&str, Change); 4] = [
        ("another module with the same program", |bus| bus.0.borrow_mut().slaves = vec![module(1, 2, OLD)]),
        ("another program", |bus| bus.0.borrow_mut().slaves = vec![module(1, 1, "model drm88r; Co8 = 1")]),
        ("one word of a late slot", |bus| bus.poke(Space::Holding.at(slot_address(90).number + 1), 7)),
        ("a setting that was to change", |bus| bus.poke(Space::Holding.at(5), 3)),
    ];
    for (caller, (what, change)) in CALLERS.into_iter().flat_map(|caller| changes.map(|it| (caller, it))) {
        let bus = Bus::holding(OLD);
        assert_eq!(upload(caller, &bus, &with_setting, &|| change(&bus)), Ok(false), "{caller:?}: {what}");
        assert_eq!(bus.0.borrow().writes, 0, "{caller:?}: {what}");
    }
}

#[test]
fn what_a_running_program_changes_by_itself_does_not_hold_an_upload_up() {
    let counting = "model drm88r\nstored var hours\nevery 1s { hours += 1 }\n";
    let editing = "model drm88r\nIR500 = 0\nHR106 = Tim1\nif Tim1 == 0 { Tim1 = 600 }\n";
    for (caller, old) in CALLERS.into_iter().flat_map(|caller| [(caller, counting), (caller, editing)]) {
        let bus = Bus::holding(old);
        let words = || (100..2380).map(|number| bus.peek(Space::Holding.at(number))).collect::<Vec<_>>();
        let wait = || {
            let before = words();
            bus.0.borrow_mut().slaves[0].machine.advance(5000);
            assert_ne!(words(), before, "{old}");
        };
        assert_eq!(upload(caller, &bus, &format!("{old}Co3 = DI3"), &wait), Ok(true), "{caller:?}: {old}");
    }
}

#[test]
fn master_mode_is_resumed_after_a_pause_that_took_effect_unheard() {
    for caller in CALLERS {
        let bus = Bus::with_master_mode();
        let mut is_paused = false;
        let lose_replies = move |request: &[u8]| {
            is_paused = writes(request, master_switch()).map_or(is_paused, |on| on == 0);
            let is_about_it = request[2..4] == master_switch().number.to_be_bytes();
            if is_paused && is_about_it { Fault::ReplyLost } else { Fault::None }
        };
        let outcome = upload(caller, &bus, MASTER_NEW, &|| bus.spoil(lose_replies));
        assert!(outcome.map_or_else(|error| error.is_harmless(), |is_uploaded| !is_uploaded), "{caller:?}");
        assert!(bus.holds(MASTER_OLD) && bus.peek(master_switch()) == 1, "{caller:?}");
    }
}

#[test]
fn a_failed_resume_is_told_beside_a_failed_upload() {
    for caller in CALLERS {
        let bus = Bus::with_master_mode();
        let mut is_cut = false;
        let cut = move |request: &[u8]| {
            is_cut |= writes(request, slot_address(0)).is_some();
            if is_cut { Fault::RequestLost } else { Fault::None }
        };
        let error = upload(caller, &bus, MASTER_NEW, &|| bus.spoil(cut)).unwrap_err();
        assert!(
            ids(&error).ends_with(&["maybe-stopped".to_owned(), "master-left-paused".to_owned()]),
            "{caller:?}"
        );
        assert_eq!(bus.peek(master_switch()), 0);
    }
}

#[test]
fn a_failed_resume_is_told_after_a_whole_upload() {
    for caller in CALLERS {
        let bus = Bus::with_master_mode();
        let lose_resume = |request: &[u8]| {
            if writes(request, master_switch()) == Some(1) { Fault::RequestLost } else { Fault::None }
        };
        let error = upload(caller, &bus, MASTER_NEW, &|| bus.spoil(lose_resume)).unwrap_err();
        assert_eq!(
            (error.state, bus.holds(MASTER_NEW)),
            (Some(StateAfterFailure::MasterLeftPaused), true),
            "{caller:?}"
        );
    }
}

#[test]
fn the_command_line_asks_about_master_mode_last_and_a_refusal_writes_nothing() {
    let (bus, nothing) = (Bus::with_master_mode(), Project::default());
    let mut user = User { accepts: false, ..bus.user(&|| ()) };
    let upload = |user: &mut User| {
        block_on(install(job(MASTER_NEW, Origin::Program(None), &nothing, Pause::Ask), user))
    };
    assert_eq!((upload(&mut user), user.asked.len(), bus.0.borrow().writes), (Ok(Installed::Declined), 0, 0));
    user.accepts = true;
    assert!(matches!(upload(&mut user), Ok(Installed::Uploaded(_))));
    assert!(matches!(upload(&mut user), Ok(Installed::NotNeeded(_))));
    assert_eq!(user.asked, [Question::PauseMaster]);
}

#[test]
fn a_module_that_was_swapped_since_connecting_is_not_even_paused() {
    let (bus, nothing) = (Bus::holding(MASTER_OLD), Project::default());
    let mut user = bus.user(&|| ());
    bus.0.borrow_mut().slaves = vec![module(1, 2, MASTER_OLD)];
    bus.poke(master_switch(), 1);
    let installed = block_on(install(job(MASTER_NEW, Origin::Journal, &nothing, Pause::Yes), &mut user));
    assert_eq!((installed, bus.0.borrow().writes), (Ok(Installed::AnotherModuleAnswers), 0));
}

#[test]
fn a_backup_of_another_module_is_warned_of_like_its_program() {
    let (bus, project) = (Bus::holding(OLD), project([placed("Hall", 1, OLD), placed("Boiler", 2, NEW)]));
    let mut user = User { accepts: false, ..bus.user(&|| ()) };
    let (own, other) = (user.session.serial.clone(), "00AB".to_owned());
    for (origin, warning) in [
        (Origin::Program(Some(Id(1))), None),
        (Origin::Program(Some(Id(2))), Some(Mismatch::ModuleIsAnother { name: "Hall".to_owned() })),
        (Origin::KeptBackup(Id(1)), None),
        (Origin::KeptBackup(Id(2)), Some(Mismatch::BackupIsOfAnotherEntry { name: "Boiler".to_owned() })),
        (Origin::BackupFile(own), None),
        (Origin::BackupFile(Some(other.clone())), Some(Mismatch::BackupIsOfAnotherSerial { serial: other })),
        (Origin::Journal, None),
    ] {
        block_on(install(job(NEW, origin.clone(), &project, Pause::No), &mut user)).unwrap();
        assert_eq!(user.warned_of, warning, "{origin:?}");
    }
}

#[test]
fn a_round_does_not_suggest_ending_a_direct_mode_or_starting_a_stopped_module() {
    let (mode, differs) = (Space::Holding.at(2691), ModuleStatus::DiffersFromEntry { slots: 2, settings: 0 });
    for (value, source, status) in [
        (2, OLD, ModuleStatus::IsInDirectMode { mode: 2 }),
        (3, NEW, differs),
        (0, OLD, ModuleStatus::IsNotRunning),
    ] {
        let bus = Bus::holding(OLD);
        bus.poke(mode, value);
        let mut round = Round::new(Master::new(bus, Settings::default()), Rc::new(MemoryStore::new(|| 1000)));
        let found = block_on(round.check(&project([placed("Hall", 1, source)]), Id(1), &mut |_| ())).unwrap();
        assert_eq!((&found.standing, found.is_routine(0), found.cautions().len()), (&status, false, 1));
    }
}

#[test]
fn a_round_tells_two_modules_with_one_serial_number_apart_and_leaves_one_that_would_move() {
    let bus = Bus::holding(OLD);
    bus.0.borrow_mut().slaves.push(module(2, 1, NEW));
    let serial = bus.user(&|| ()).session.serial;
    let entries = [placed("Hall", 1, OLD), placed("Yard", 2, NEW)];
    let project = project(entries.map(|entry| ModuleEntry { serial: serial.clone(), ..entry }));
    let mut round =
        Round::new(Master::new(bus.clone(), Settings::default()), Rc::new(MemoryStore::new(|| 1000)));
    let mut check = |id| block_on(round.check(&project, Id(id), &mut |_| ())).unwrap();
    assert!(check(1).is_settled() && check(2).is_settled());
    bus.poke(Space::Holding.at(0), 12);
    assert_eq!((check(1).standing, check(1).plan), (ModuleStatus::AddressIsUnsettled, None));
}
