//! Keeps the bench in step with the open program, or with its whole project.

use std::sync::Arc;

use leptos::prelude::*;
use scenarist_lang::{Analysis, Compiled, HouseTerminal, TerminalKind};
use scenarist_project::{Building, BuiltModule, Id};
use scenarist_sim::{Action, Bench, Setup, Stop, Terminal};

use super::{SimulatedModule, Simulator};
use crate::browser::time;

/// What the simulator was last brought in step with.
#[derive(Clone, PartialEq)]
pub(super) struct Followed {
    openings: u64,
    analysis: Arc<Analysis>,
    rate: Option<u64>,
    /// The project, if the open program is one of its several modules.
    project: Option<Id>,
    /// Its modules and its tests, unless the program is to run alone.
    house: Option<(Arc<Building>, String)>,
}

impl Followed {
    /// Only names, notes and the like have changed, so hundreds of modules need not be set up again.
    fn runs_as(&self, other: &Self) -> bool {
        let (Some((ours, tests)), Some((theirs, their_tests))) = (&self.house, &other.house) else {
            return false;
        };
        let is_same = |(a, b): (&BuiltModule, &BuiltModule)| {
            (a.id, a.unit) == (b.id, b.unit)
                && Arc::ptr_eq(&a.analysis, &b.analysis)
                && a.compiled().program.is_some()
        };
        // A name matters to the project's tests.
        tests.is_empty()
            && (self.openings, self.rate, self.project, tests)
                == (other.openings, other.rate, other.project, their_tests)
            && ours.modules.len() == theirs.modules.len()
            && ours.modules.iter().zip(&theirs.modules).all(is_same)
    }
}

/// `None` if the source has errors.
pub fn setup_of(compiled: &Compiled) -> Option<Setup> {
    let Compiled { program, settings, peers, peer_programs, things, .. } = compiled.clone();
    Some(Setup { program: program?, settings, peers, peer_programs, things, rate: None })
}

/// The inputs that have only now got a push button or a meter.
fn new_buttons(before: &[SimulatedModule], now: &[SimulatedModule]) -> Vec<Terminal> {
    let springs_back = |it: &HouseTerminal| matches!(it.kind, TerminalKind::Button(_) | TerminalKind::Meter);
    let mut buttons = Vec::new();
    for (module, own) in now.iter().enumerate() {
        let earlier = before.iter().find(|it| it.id == own.id);
        for input in own.house.terminals.iter().filter(|it| springs_back(it)).map(|it| it.index) {
            if !earlier.and_then(|it| it.house.terminal(false, input)).is_some_and(springs_back) {
                buttons.push(Terminal { module, input });
            }
        }
    }
    buttons
}

impl Simulator {
    pub(super) fn follow_document(self) {
        let (now, before) = (self.to_follow(), self.followed.get_value());
        let same_opening = before.as_ref().filter(|before| before.openings == now.openings);
        let is_opened = same_opening.is_none();
        let is_new = before.as_ref().is_none_or(|before| before.project != now.project)
            || (is_opened && now.project.is_none());
        match same_opening {
            Some(before) if before.analysis.source() != now.analysis.source() => {
                self.breakpoints.write().follow_edit(before.analysis.source(), now.analysis.source());
                self.is_attended.set_value(false);
            }
            Some(_) => {}
            None => self.restore_breakpoints(),
        }
        if is_new {
            self.watched.set(Vec::new());
            *self.subjects.write() += 1;
        }
        if let Some((building, _)) = now.house.as_ref().filter(|_| before.iter().any(|it| it.runs_as(&now))) {
            untrack(|| self.take_names(building));
        } else if before.as_ref() != Some(&now) {
            untrack(|| {
                match &now.house {
                    Some((building, _)) => self.load_house(&now, building, is_opened, is_new),
                    None => self.load_program(&now, is_new),
                }
                self.restore_other_breakpoints();
            });
        }
        self.followed.set_value(Some(now));
        self.keep_breakpoints();
        self.set_stops();
    }

    fn to_follow(self) -> Followed {
        let (document, store) = (self.document, self.document.store);
        let (openings, open) = (document.openings.get(), document.module.get());
        let is_among_several = {
            let project = store.project.read();
            project.modules.len() > 1 && open.is_some_and(|id| project.modules.contains_key(&id))
        };
        let is_whole = is_among_several && self.alone_in.get() != Some(openings);
        Followed {
            openings,
            analysis: document.analysis.get(),
            rate: self.rate.get(),
            project: is_among_several.then(|| store.id()),
            house: is_whole.then(|| (store.building.get(), store.project.read().tests.clone())),
        }
    }

    /// Takes the open module apart from its project until another is opened, or puts it back. It is done at once.
    pub fn run_alone(self, is_alone: bool) {
        self.alone_in.set(is_alone.then(|| self.document.openings.get_untracked()));
        untrack(|| self.follow_document());
    }

    /// The open program is one of several in a project, but runs without the rest.
    pub fn is_alone(self) -> bool {
        !self.is_whole() && self.modules.read().first().is_some_and(|only| only.id.is_some())
    }

    fn load_program(self, now: &Followed, is_new: bool) {
        let was_whole = self.is_whole();
        if was_whole {
            self.house_run.set(None);
            self.left_out.set(Vec::new());
            self.is_recording.set(false);
        }
        let Some(setup) = setup_of(&now.analysis.compiled) else {
            if was_whole {
                self.clear();
            }
            return;
        };
        let setup = Setup { rate: now.rate, ..setup };
        let id = now.project.and(self.document.module.get());
        let modules = vec![SimulatedModule::new(id, self.document.name.get(), now.analysis.clone())];
        if self.bench.read().is_none() {
            self.bench.set(Some(Bench::with_setup(setup.clone(), time::local().into())));
        }
        self.load(modules, Some(0), is_new, &|bench| bench.set_up(setup.clone()));
    }

    fn load_house(self, now: &Followed, building: &Building, is_opened: bool, is_new: bool) {
        let open = self.document.module.get();
        // Every half-typed line has an error, which must not take the module off the bus.
        let is_half_typed = !is_opened && now.analysis.compiled.program.is_none();
        if is_half_typed && self.is_whole() && self.focus.get().is_some() {
            return;
        }
        let (mut modules, mut left_out) = (Vec::new(), Vec::new());
        for module in &building.modules {
            let name = module.name().to_owned();
            match module.compiled().program {
                Some(_) => modules.push(SimulatedModule::new(Some(module.id), name, module.analysis.clone())),
                None => left_out.push((module.id, name)),
            }
        }
        if !self.is_whole() {
            self.is_recording.set(false);
        }
        let run = self.document.store.project.read().runnable(building);
        let members = run.members.clone();
        self.house_run.set(Some(run));
        self.left_out.set(left_out);
        if members.is_empty() {
            return self.clear();
        }
        if self.bench.read().is_none() {
            self.bench.set(Some(Bench::in_building(&members, now.rate, time::local().into())));
        }
        let focus = modules.iter().position(|module| module.id == open);
        self.load(modules, focus, is_new, &|bench| bench.set_members(&members, now.rate));
    }

    fn take_names(self, building: &Building) {
        self.modules.maybe_update(|modules| {
            let renamed =
                modules.iter_mut().zip(&building.modules).filter(|(own, built)| own.name != built.name());
            renamed.map(|(own, built)| own.name = built.name().to_owned()).count() > 0
        });
    }

    /// There is nothing to run.
    fn clear(self) {
        self.bench.set(None);
        self.modules.set(Vec::new());
        self.show_open(None);
    }

    fn show_open(self, focus: Option<usize>) {
        let open = focus.and_then(|focus| self.modules.read().get(focus).cloned());
        let house = open.map(|open| open.house).unwrap_or_default();
        if *self.house.read() != house {
            self.house.set(house);
        }
        if self.focus.get() != focus {
            self.focus.set(focus);
        }
        self.source.set(self.document.compiled.get());
        self.running.set(self.document.analysis.get());
    }

    /// `set_up` says whether the bench has started afresh.
    fn load(
        self,
        modules: Vec<SimulatedModule>,
        focus: Option<usize>,
        is_new: bool,
        set_up: &dyn Fn(&mut Bench) -> bool,
    ) {
        let new_buttons = new_buttons(&self.modules.read(), &modules);
        self.modules.set(modules.clone());
        self.show_open(focus);
        let mut bench = self.bench.write();
        let Some(bench) = bench.as_mut() else { return };
        // What has stopped the last program says nothing of this one. The user's own pause does.
        let starts = (is_new && !self.is_paused_by_user.get_value())
            || matches!(bench.stop(), Some(Stop::Invariant { .. }));
        let has_changed = set_up(bench);
        bench.focus(focus.unwrap_or_default());
        for (index, module) in modules.iter().enumerate() {
            bench.set_sensors_of(index, &module.analysis.compiled.gauges);
            bench.set_blinds_of(index, module.house.drives());
        }
        if is_new && !has_changed {
            bench.reset();
        }
        // The inputs outlast a program, but a push button does not stay down as the switch in its place did.
        for terminal in new_buttons {
            if bench.machines().get(terminal.module).is_some_and(|it| it.is_closed(terminal.input)) {
                bench.act(Action::Close(terminal, false));
            }
        }
        if is_new || has_changed {
            self.marks.set(Vec::new());
            self.answer.set(None);
            if starts {
                self.is_paused_by_user.set_value(false);
                bench.set_running(true);
            }
        }
        if is_new {
            self.is_recording.set(false);
        } else if has_changed {
            self.tell_if_recording();
        }
    }
}
