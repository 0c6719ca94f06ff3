//! The simulator behind the panel, kept in step with the document and the wall clock.

use std::{sync::Arc, time::Duration};

use gloo::timers::callback::Interval;
use leptos::prelude::*;
use scenarist_catalog::{Model, Register};
use scenarist_lang::Compiled;
use scenarist_sim::{Bench, Machine};

use crate::{browser::time, document::Document};

const FRAME_MS: u32 = 33;
/// After a longer gap, such as a sleeping laptop, simulated time falls behind instead of freezing the page.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub struct Simulator {
    bench: RwSignal<Option<Bench>, LocalStorage>,
    /// The wall-clock time up to which the bench has run.
    reached: StoredValue<Duration>,
    /// The last text without errors, which is what the bench runs.
    pub source: RwSignal<Arc<Compiled>>,
    pub document: Document,
}

impl Simulator {
    pub fn start(document: Document) -> Self {
        let source = RwSignal::new(document.compiled.get_untracked());
        let simulator = Self {
            bench: RwSignal::new_local(None),
            reached: StoredValue::new(time::now()),
            source,
            document,
        };
        Effect::new(move || {
            let Some(program) = document.compiled.read().program.clone() else { return };
            let peers = document.compiled.read().peers.clone();
            source.set(document.compiled.get());
            simulator.bench.update(|bench| {
                let bench = bench
                    .get_or_insert_with(|| Bench::new(program.clone(), peers.clone(), time::local().into()));
                bench.load(program, peers);
                bench.set_settings(&document.compiled.read().settings);
            });
        });
        Interval::new(FRAME_MS, move || simulator.act(|_| {})).forget();
        simulator
    }

    /// Brings the bench up to the present, and then does something to it.
    pub fn act(self, action: impl FnOnce(&mut Bench)) {
        let due =
            Duration::from_millis((time::now().saturating_sub(self.reached.get_value())).as_millis() as u64);
        self.reached.update_value(|reached| *reached += due);
        if let Some(bench) = self.bench.write().as_mut() {
            bench.advance(due.min(LONGEST_CATCH_UP).as_millis() as u64);
            action(bench);
        }
    }

    pub fn watch<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        look: impl Fn(&Bench) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.bench.read().as_ref().map(&look).unwrap_or_default())
    }

    pub fn watch_module<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        module: usize,
        look: impl Fn(&Machine) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        self.watch(move |bench| bench.machines().get(module).map(&look).unwrap_or_default())
    }

    pub fn value(self, module: usize, register: Register) -> Memo<Option<i16>> {
        self.watch_module(module, move |machine| machine.read(register).ok())
    }

    /// The program's model, and then those of its peers. Empty until there has been a program.
    pub fn models(self) -> Memo<Vec<&'static Model>> {
        self.watch(|bench| bench.machines().iter().map(Machine::model).collect())
    }

    /// Only while the text is what runs: the lines of an older version may have moved.
    pub fn line_of(self, slot: usize) -> Option<usize> {
        self.document.compiled.with(|compiled| compiled.program.as_ref().and(compiled.line_of(slot)))
    }

    /// A peer's registers have no names.
    pub fn name_of(self, module: usize, registers: Vec<Register>) -> Memo<Option<String>> {
        Memo::new(move |_| {
            let compiled = self.source.read();
            registers
                .iter()
                .find_map(|&register| compiled.name_of(register))
                .filter(|_| module == 0)
                .map(str::to_owned)
        })
    }
}
