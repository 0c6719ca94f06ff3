//! The simulator behind the panel, kept in step with the document and the wall clock.

mod stops;
mod why;

use std::{sync::Arc, time::Duration};

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::{Gauge, ModelRef, Register, Role};
use scenarist_lang::{Analysis, Breakpoint, Breakpoints, Compiled, House, HouseTerminal, TerminalKind};
use scenarist_sim::{Action, Bench, Machine, Mark, Setup, Speed, Stop, Terminal};
use scenarist_text::{Message, ids};
pub use why::Answer;

use super::document::Document;
use crate::{
    browser::time,
    ui::{static_ref::StaticRef, subscriptions::short_lived_memo, words::language},
};

const FRAME: Duration = Duration::from_millis(33);
/// At full speed the page is drawn less often, and has the processor back after each slice.
const BUSY_FRAME: Duration = Duration::from_millis(100);
const SLICE: Duration = Duration::from_millis(8);
/// What an input waits for the bench to catch up.
const GLANCE: Duration = Duration::from_millis(1);
/// Slots between looks at the real clock.
const EFFORT: u64 = 10_000;
/// Long enough for a branch that is taken once to be seen.
const MARKS_LAST: Duration = Duration::from_millis(400);

pub type Simulator = StaticRef<SimulatorState>;

pub struct SimulatorState {
    bench: RwSignal<Option<Bench>, LocalStorage>,
    /// The wall-clock time that the bench has been told of.
    reached: StoredValue<Duration>,
    /// The last text without errors, which is what the bench runs.
    pub source: RwSignal<Arc<Compiled>>,
    /// The same, with all that is known of it.
    pub running: RwSignal<Arc<Analysis>>,
    /// What that says is wired to the module.
    pub house: RwSignal<Arc<House>>,
    pub document: Document,
    /// Slots a millisecond, if the user has chosen.
    pub rate: RwSignal<Option<u64>>,
    pub breakpoints: RwSignal<Breakpoints>,
    /// As they were last stored, and under which name.
    kept_breakpoints: StoredValue<(Option<String>, Vec<Breakpoint>)>,
    /// The registers whose change stops the program.
    pub watched: RwSignal<Vec<Register>>,
    /// How the slots were lately gone through.
    pub marks: RwSignal<Vec<Mark>>,
    pub answer: RwSignal<Option<Answer>>,
    pub is_recording: RwSignal<bool>,
    /// The user has pressed Pause, and not Run since.
    is_paused_by_user: StoredValue<bool>,
    /// The panel shows the connected module instead.
    pub is_hidden: RwSignal<bool>,
}

/// What the simulator was last brought in step with.
#[derive(PartialEq)]
struct Followed {
    openings: u64,
    analysis: Arc<Analysis>,
    rate: Option<u64>,
}

/// `None` if the source has errors.
pub fn setup_of(compiled: &Compiled) -> Option<Setup> {
    let Compiled { program, settings, peers, peer_programs, things, .. } = compiled.clone();
    Some(Setup { program: program?, settings, peers, peer_programs, things, rate: None })
}

/// The inputs that have only now got a push button or a meter.
fn new_buttons(before: &House, now: &House) -> Vec<usize> {
    let springs_back = |it: &HouseTerminal| matches!(it.kind, TerminalKind::Button(_) | TerminalKind::Meter);
    let inputs = now.terminals.iter().filter(|it| springs_back(it)).map(|it| it.index);
    inputs.filter(|&input| !before.terminal(false, input).is_some_and(springs_back)).collect()
}

impl Simulator {
    pub fn start(document: Document) -> Self {
        let simulator = StaticRef::of(SimulatorState {
            bench: RwSignal::new_local(None),
            reached: StoredValue::new(time::now()),
            source: RwSignal::new(document.compiled.get_untracked()),
            running: RwSignal::new(document.analysis.get_untracked()),
            house: RwSignal::default(),
            document,
            rate: RwSignal::default(),
            breakpoints: RwSignal::default(),
            kept_breakpoints: StoredValue::default(),
            watched: RwSignal::default(),
            marks: RwSignal::default(),
            answer: RwSignal::default(),
            is_recording: RwSignal::default(),
            is_paused_by_user: StoredValue::default(),
            is_hidden: RwSignal::default(),
        });
        // One effect, so that a program never runs for a moment with the stops of another.
        Effect::new(move |before| simulator.follow_document(before));
        spawn_local(simulator.run());
        simulator
    }

    fn follow_document(self, before: Option<Followed>) -> Followed {
        let document = self.document;
        let now = Followed {
            openings: document.openings.get(),
            analysis: document.analysis.get(),
            rate: self.rate.get(),
        };
        let before = before.filter(|before| before.openings == now.openings);
        match &before {
            Some(before) if before.analysis != now.analysis => {
                self.breakpoints.write().follow_edit(before.analysis.source(), now.analysis.source());
            }
            Some(_) => {}
            None => self.restore_breakpoints(),
        }
        if before.as_ref() != Some(&now) {
            self.load(&now, before.is_none());
        }
        self.keep_breakpoints();
        let stops = self.stops();
        if let Some(bench) = self.bench.write().as_mut() {
            bench.stops = stops;
        }
        now
    }

    fn load(self, Followed { analysis, rate, .. }: &Followed, is_opened: bool) {
        let Some(setup) = setup_of(&analysis.compiled) else { return };
        let setup = Setup { rate: *rate, ..setup };
        self.source.set(self.document.compiled.get_untracked());
        self.running.set(analysis.clone());
        let house = analysis.house();
        let blinds = house.drives();
        let new_buttons = new_buttons(&self.house.read_untracked(), &house);
        if **self.house.read_untracked() != house {
            self.house.set(Arc::new(house));
        }
        let mut bench = self.bench.write();
        let bench = bench.get_or_insert_with(|| Bench::with_setup(setup.clone(), time::local().into()));
        // What has stopped the last program says nothing of this one. The user's own pause does.
        let starts = (is_opened && !self.is_paused_by_user.get_value())
            || matches!(bench.stop(), Some(Stop::Invariant { .. }));
        let has_changed = bench.set_up(setup);
        bench.set_sensors(&analysis.compiled.gauges);
        bench.set_blinds(blinds);
        if is_opened && !has_changed {
            bench.reset();
        }
        // The inputs outlast a program, but a push button does not stay down as the switch in its place did.
        for input in new_buttons {
            if bench.machine().is_closed(input) {
                bench.act(Action::Close(Terminal { module: 0, input }, false));
            }
        }
        if is_opened || has_changed {
            self.marks.set(Vec::new());
            self.answer.set(None);
            if starts {
                self.is_paused_by_user.set_value(false);
                bench.set_running(true);
            }
        }
        if is_opened {
            self.is_recording.set(false);
        } else if has_changed {
            self.tell_if_recording();
        }
    }

    pub fn set_running(self, running: bool) {
        self.is_paused_by_user.set_value(!running);
        self.act(|bench| bench.set_running(running));
    }

    pub fn reset(self) {
        self.act(Bench::reset);
        self.tell_if_recording();
    }

    fn tell_if_recording(self) {
        if self.is_recording.get_untracked() {
            self.document.dialogs.announce(vec![Message::of(ids::RECORDING_RESTARTED)]);
        }
    }

    async fn run(self) {
        let (mut drawn, mut marked) = (Duration::ZERO, Duration::ZERO);
        loop {
            let was_running = self.look(Bench::is_running);
            let has_more = self.work(SLICE);
            if was_running && (!has_more || time::now() - drawn > BUSY_FRAME) {
                drawn = time::now();
                self.bench.notify();
            }
            if time::now() - marked > MARKS_LAST {
                marked = time::now();
                self.take_marks();
            }
            if has_more { time::give_way().await } else { time::sleep_while_visible(FRAME).await }
        }
    }

    /// One slice of what is due. True if there is more.
    fn work(self, slice: Duration) -> bool {
        let (start, mut bench) = (time::now(), self.bench.write_untracked());
        let passed = start.saturating_sub(std::mem::replace(&mut self.reached.write_value(), start));
        let Some(bench) = bench.as_mut() else { return false };
        bench.allow(passed.as_secs_f64() * 1000.0);
        while bench.work(EFFORT) {
            if time::now() - start > slice {
                return true;
            }
        }
        false
    }

    /// While nothing runs, the marks of the last step stay.
    fn take_marks(self) {
        let marks = self.bench.write_untracked().as_mut().map(Bench::take_marks).unwrap_or_default();
        if marks.iter().any(|mark| mark.visited) && *self.marks.read_untracked() != marks {
            self.marks.set(marks);
        }
    }

    /// Brings the bench up to the present, and then does something to it.
    pub fn act(self, action: impl FnOnce(&mut Bench)) {
        if !self.look(Bench::is_busy) {
            self.work(GLANCE);
        }
        self.bench.write_untracked().as_mut().map(action);
        self.work(GLANCE);
        self.bench.notify();
    }

    pub fn start_recording(self) {
        self.act(|bench| {
            bench.reset();
            bench.set_speed(Speed::Times(1.0));
            bench.set_running(true);
        });
        self.is_paused_by_user.set_value(false);
        self.is_recording.set(true);
    }

    /// Without following later changes.
    pub fn look<T: Default>(self, look: impl FnOnce(&Bench) -> T) -> T {
        self.bench.read_untracked().as_ref().map(look).unwrap_or_default()
    }

    pub fn watch<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        look: impl Fn(&Bench) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        short_lived_memo(move || self.bench.read().as_ref().map(&look).unwrap_or_default())
    }

    pub fn watch_module<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        module: usize,
        look: impl Fn(&Machine) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        self.watch(move |bench| bench.machines().get(module).map(&look).unwrap_or_default())
    }

    pub fn value(self, module: usize, register: Register) -> Memo<Option<i16>> {
        self.watch_module(module, move |machine| machine.inspect(register))
    }

    /// The program's model, and then those of its peers. Empty until there has been a program.
    pub fn models(self) -> Memo<Vec<ModelRef>> {
        self.watch(|bench| bench.machines().iter().map(Machine::model_ref).cloned().collect())
    }

    /// Only while the text is what runs: the lines of an older version may have moved.
    pub fn line_of(self, slot: usize) -> Option<usize> {
        self.document.compiled.with(|compiled| compiled.program.as_ref().and(compiled.line_of(slot)))
    }

    /// `lamp (Co1)`, or just the register.
    pub fn label(self, register: Register) -> String {
        self.source
            .read()
            .name_of(register)
            .map_or_else(|| register.to_string(), |name| format!("{name} ({register})"))
    }

    /// The same for an output's coil. A dimmer channel may have its name on its level instead.
    pub fn output_label(self, coil: Register) -> String {
        let source = self.source.read();
        let registers = &source.model.registers;
        let channel = registers.locate(coil).filter(|at| at.role == Role::Channel);
        let level = channel.and_then(|at| registers.nth(Role::Level, at.index.into()));
        self.label(
            level
                .filter(|&level| source.name_of(coil).is_none() && source.name_of(level).is_some())
                .unwrap_or(coil),
        )
    }

    /// A word in the unit that the program gives it.
    pub fn show(self, module: usize, register: Register, word: i16) -> String {
        if module == 0 { self.source.read().show(register, word, language()) } else { word.to_string() }
    }

    /// How the program reads a register of its own module.
    pub fn gauge(self, module: usize, register: Register) -> Memo<Option<Gauge>> {
        short_lived_memo(move || self.source.read().gauges.get(&register).filter(|_| module == 0).cloned())
    }

    /// A peer's registers have no names.
    pub fn name_of(self, module: usize, registers: Vec<Register>) -> Memo<Option<String>> {
        short_lived_memo(move || self.source.read().name_among(&registers).filter(|_| module == 0))
    }
}
