//! One series of random steps and faults.

mod checks;

use std::{
    cell::{RefCell, RefMut},
    collections::BTreeSet,
    rc::Rc,
};

use fastrand::Rng;
use futures::executor::block_on;
use scenarist_catalog::{Contents, Model, Program, Role, slot_address, stored::tag};
use scenarist_lang::compile;
use scenarist_link::{MemoryStore, Session, Settings, Store};
use scenarist_project::{Install, Origin, Pause, Project, install};

use super::{
    line::{Fault, Line, Module, Unit, Wires, without_values},
    user::{User, connect},
};

#[derive(Clone, Copy, Debug)]
enum Step {
    Upload(usize),
    RollBack,
    Finish,
    SaveFile,
    Restore,
    ChangeAddress(u8, u32),
    Count(i16),
    PowerCut,
    Swap,
    SwapDuringPreview(usize),
    LookFromAnotherComputer,
}

/// What the test knows of one module.
struct Expected {
    /// The values that `total` may have. There is one, unless a restore was cut after its program had started.
    totals: BTreeSet<i16>,
    /// What it held before the uploads that are unfinished.
    settled: Program,
    /// What the user was last told that it holds, and whether that runs.
    claim: Option<(Contents, bool)>,
    /// Where the user last reached it.
    place: Settings,
}

struct Series<M> {
    model: &'static Model,
    rng: Rng,
    programs: Vec<Contents>,
    wires: Rc<RefCell<Wires<M>>>,
    store: Rc<dyn Store>,
    /// With the module that it was opened on.
    session: Option<(Session<Line<M>>, usize)>,
    expected: [Expected; 2],
    files: Vec<Contents>,
    has_serial: bool,
}

/// They differ in scattered slots, in where `total` is kept, in a setting, and the last two only in a constant.
fn programs(model: &Model) -> Vec<Contents> {
    let run = |first: usize, count: usize, value: usize| {
        (first..first + count).map(|slot| format!("{slot}: IR{} = {value}\n", 500 + slot)).collect::<String>()
    };
    let sources = [
        format!("stored var total\n{}{}", run(0, 14, 1), run(30, 2, 1)),
        format!("stored var a, b, c, d, e, f, g, h, i, total\nsetting HR75 = 7\n{}goto 3", run(0, 20, 2)),
        format!("stored var total\nsetting HR75 = 9\n{}{}", run(8, 2, 3), run(model.slots - 4, 3, 3)),
        format!("stored var a, total\n{}{}", run(0, 3, 4), run(40, 1, 4)),
        format!("stored var a, total\n{}{}", run(0, 3, 4), run(40, 1, 5)),
    ];
    let compiled = sources.map(|source| compile(&format!("model {}\n{source}", model.id)));
    compiled.iter().map(|it| it.contents().unwrap_or_else(|| panic!("{:?}", it.diagnostics))).collect()
}

/// `make` gives a module at unit 1 that runs the program. Serial number 0 is none.
pub fn series<M: Module>(model: &'static Model, seed: u64, steps: usize, make: impl Fn(&Program, i64) -> M) {
    let (mut rng, programs) = (Rng::with_seed(seed), programs(model));
    // A wipe takes a module to another address, and then only a serial number leads to its record.
    let has_serial = model.behaviour.cut_save_wipes || rng.u8(..4) > 0;
    let first = [0, 3].map(|index| &programs[index].program);
    let units =
        [0, 1].map(|index| Unit::new(make(first[index], if has_serial { index as i64 + 1 } else { 0 })));
    let whole = programs.iter().map(|it| without_values(&it.program)).collect();
    let mut series = Series {
        model,
        rng,
        wires: Rc::new(RefCell::new(Wires::new(units, whole))),
        store: Rc::new(MemoryStore::new(|| 1000)),
        session: None,
        expected: first.map(|program| Expected {
            totals: [0].into(),
            settled: without_values(program),
            claim: None,
            place: Settings::default(),
        }),
        files: Vec::new(),
        has_serial,
        programs,
    };
    let mut story = Vec::new();
    let script =
        (0..steps).map(|_| None).chain([Some(Step::Upload(seed as usize % 5)), Some(Step::PowerCut)]);
    for (number, given) in script.enumerate() {
        let step = given.unwrap_or_else(|| if number == 0 { Step::Count(4321) } else { series.any_step() });
        let fault = if given.is_none() { series.any_fault() } else { None };
        story.push(format!("{step:?} {fault:?}"));
        if let Err(wrong) = series.take(step, fault).and_then(|()| series.check()) {
            panic!("{}, SCENARIST_SEED={seed}: {wrong}\n{}", model.id, story.join("\n"));
        }
    }
    assert!(series.expected().claim.is_some(), "SCENARIST_SEED={seed}: no way back\n{}", story.join("\n"));
}

type Checked<T = ()> = Result<T, String>;

fn ensure(holds: bool, wrong: impl ToString) -> Checked {
    if holds { Ok(()) } else { Err(wrong.to_string()) }
}

impl<M: Module> Series<M> {
    fn wires(&self) -> RefMut<'_, Wires<M>> {
        self.wires.borrow_mut()
    }

    fn expected(&mut self) -> &mut Expected {
        let present = self.wires().present;
        &mut self.expected[present]
    }

    fn any_step(&mut self) -> Step {
        let rng = &mut self.rng;
        match rng.u8(..26) {
            0..=6 => Step::Upload(rng.usize(..5)),
            7..=10 => Step::RollBack,
            11 | 12 => Step::Finish,
            13 | 14 => Step::SaveFile,
            15 | 16 => Step::Restore,
            17 | 18 => Step::ChangeAddress(rng.u8(1..4), [9600, 9600, 19200][rng.usize(..3)]),
            19 | 20 => Step::Count(rng.i16(1..)),
            21 if self.has_serial => Step::Swap,
            22 if self.has_serial => Step::SwapDuringPreview(rng.usize(..5)),
            23 => Step::LookFromAnotherComputer,
            _ => Step::PowerCut,
        }
    }

    fn any_fault(&mut self) -> Option<(usize, Fault)> {
        let fault = match self.rng.u8(..16) {
            0..=2 => Fault::CutBefore,
            3..=7 => Fault::CutAfter,
            8 | 9 => Fault::PowerDip,
            10 => Fault::ReplyLost,
            11 => Fault::Busy(self.rng.u8(5..=6)),
            12 if self.has_serial => Fault::Swap,
            _ => return None,
        };
        let longest = [20, 50, 80][self.rng.usize(..3)];
        Some((self.rng.usize(..longest), fault))
    }

    /// At the address that the user knows. Only after a wipe is the module looked for elsewhere.
    fn connect(&mut self, store: Rc<dyn Store>, place: Settings) -> Checked<Session<Line<M>>> {
        let was_wiped = std::mem::take(&mut self.wires().unit().was_wiped);
        let place = if was_wiped { self.wires().unit().place } else { place };
        let connected = block_on(connect(Line(self.wires.clone()), place, self.model, store));
        connected.map_err(|error| format!("the module is lost: {error:?}"))
    }

    fn take(&mut self, step: Step, fault: Option<(usize, Fault)>) -> Checked {
        match step {
            Step::Count(value) => self.count(value),
            Step::PowerCut => self.wires().unit().cut_power(),
            Step::Swap => self.wires().swap(),
            Step::LookFromAnotherComputer => {
                let (place, was_wiped) = self.wires.with(|it| (it.unit().place, it.unit().was_wiped));
                let mut session = self.connect(Rc::new(MemoryStore::new(|| 0)), place)?;
                self.wires().unit().was_wiped = was_wiped;
                self.save_file(&mut session)?;
            }
            _ => return self.work(step, fault),
        }
        Ok(())
    }

    /// The program, if it runs, gives `total` a new value. It is saved, as it would be within a minute.
    fn count(&mut self, value: i16) {
        let counted = self.wires.with(|wires| {
            let (unit, model) = (wires.unit(), self.model);
            let program = unit.module.program();
            let mut tags = program
                .storage_slots()
                .into_iter()
                .flat_map(|slot| (2..19).step_by(2).map(move |at| (slot, at)));
            let (slot, at) = tags
                .find(|&(slot, at)| program.slot(slot)[at] == tag("total"))
                .filter(|_| unit.is_running())?;
            unit.module.set(slot_address(slot).plus(at as u16 + 1), value);
            model.registers.first(Role::Save).into_iter().for_each(|save| unit.module.set(save, 1));
            unit.module.run(1500);
            Some(())
        });
        if counted.is_some() {
            self.expected().totals = [value].into();
        }
    }

    fn work(&mut self, step: Step, fault: Option<(usize, Fault)>) -> Checked {
        let present = self.wires().present;
        let (mut session, owner) = match self.session.take() {
            Some(open) if self.rng.bool() && fault.is_some() => open,
            _ => {
                let place = self.expected().place;
                (self.connect(self.store.clone(), place)?, present)
            }
        };
        self.expected[owner].place = session.master.settings();
        let others_writes = self.wires().units[1 - owner].writes;
        self.wires.with(|it| (it.fault, it.has_lost_power) = (fault, false));
        let is_done = self.act(step, &mut session, owner)?;
        // A fault that has come is gone from the line.
        let has_come = fault.is_some() && self.wires().fault.take().is_none();
        let is_harmless = !has_come || matches!(fault, Some((_, Fault::Busy(_) | Fault::ReplyLost)));
        let is_reached =
            self.wires.with(|it| it.present == owner && it.unit().place == session.master.settings());
        ensure(is_done || !is_harmless || !is_reached || owner != present, "it failed for no reason")?;
        ensure(self.wires().units[1 - owner].writes == others_writes, "another module was written to")?;
        for backup in session.backups() {
            self.check_backup(&backup.contents, owner, false)?;
        }
        if !std::mem::take(&mut self.wires().is_cut) && is_done {
            self.expected[owner].place = session.master.settings();
            self.session = Some((session, owner));
        }
        Ok(())
    }

    /// False if the user was told of a failure.
    fn act(&mut self, step: Step, session: &mut Session<Line<M>>, owner: usize) -> Checked<bool> {
        let target = match step {
            Step::Upload(index) | Step::SwapDuringPreview(index) => Some(self.programs[index].clone()),
            Step::RollBack => session.backups().into_iter().next().map(|it| it.contents),
            Step::Finish => session.unfinished(),
            Step::Restore => self.rng.choice(&self.files).cloned(),
            Step::ChangeAddress(unit, baud) => {
                let new = Settings { unit, baud, ..Settings::default() };
                let claim = self.expected[owner].claim.take();
                let is_done = block_on(session.change_port(new)).is_ok();
                ensure(!is_done || self.wires().units[owner].place == new, "it has not moved")?;
                self.expected[owner].claim = claim.filter(|_| is_done);
                return Ok(is_done);
            }
            _ => return self.save_file(session),
        };
        let Some(target) = target else { return Ok(true) };
        let is_going_back = matches!(step, Step::RollBack)
            && session
                .unfinished()
                .is_some_and(|it| without_values(&it.program) != self.expected[owner].settled);
        ensure(
            !is_going_back || without_values(&target.program) == self.expected[owner].settled,
            "going back does not lead to the previous program",
        )?;
        let (wires, before) = (self.wires.clone(), self.state(owner));
        let meanwhile =
            || matches!(step, Step::SwapDuringPreview(_)).then(|| wires.borrow_mut().swap()).unwrap_or(());
        let (project, origin) = (&Project::default(), Origin::Journal);
        let job = Install { target: target.clone(), origin, project, pause: Pause::No, agreed: None };
        let outcome = block_on(install(job, &mut User { session, meanwhile: &meanwhile }));
        self.judge(&outcome, target, owner, before, session)
    }

    fn save_file(&mut self, session: &mut Session<Line<M>>) -> Checked<bool> {
        let owner = self.wires().present;
        let Ok((contents, doubt)) = block_on(session.read_backup(&mut |_| ())) else { return Ok(false) };
        ensure(self.wires().present == owner, "a backup was read from two modules")?;
        self.check_backup(&contents, owner, doubt.is_some_and(|doubt| doubt.is_of_mixture()))?;
        self.files.push(contents);
        Ok(true)
    }
}

trait With<T> {
    fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R;
}

impl<T> With<T> for RefCell<T> {
    fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.borrow_mut())
    }
}
