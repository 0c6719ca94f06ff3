//! The simulator behind the panel, kept in step with the wall clock. It runs the open program, or the whole project
//! that the program is part of.

mod loading;
mod modules;
mod stops;
mod why;

use std::{sync::Arc, time::Duration};

use leptos::{prelude::*, task::spawn_local};
use loading::Followed;
pub use loading::setup_of;
pub use modules::{Reach, SimulatedModule};
use scenarist_catalog::{ModelRef, Register};
use scenarist_lang::{Analysis, Breakpoint, Breakpoints, Compiled, House};
use scenarist_project::{Id, Runnable};
use scenarist_sim::{Bench, Machine, Mark, Speed, TestRun};
use scenarist_text::{Message, ids};
pub use why::Answer;

use super::document::Document;
use crate::{
    browser::time,
    ui::{static_ref::StaticRef, subscriptions::short_lived_memo},
};

const FRAME: Duration = Duration::from_millis(33);
/// At full speed the page is drawn less often, and has the processor back after each slice.
const BUSY_FRAME: Duration = Duration::from_millis(100);
/// A large house is slow to draw, so it is left to run for this many times as long as that took.
const RUNS_PER_DRAWING: u32 = 4;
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
    followed: StoredValue<Option<Followed>>,
    /// The bench's modules, in its order. Any further machines that it has are peers.
    pub modules: RwSignal<Vec<SimulatedModule>>,
    /// Which of them is open. `None` if that one is left out.
    pub focus: RwSignal<Option<usize>>,
    /// What the bench has of the project. `None` while it runs one program.
    pub house_run: RwSignal<Option<Runnable>>,
    /// The project's modules that are not on the bench, because they have errors.
    pub left_out: RwSignal<Vec<(Id, String)>>,
    /// The opening of the document in which it runs apart from its project, for a test of its own.
    alone_in: RwSignal<Option<u64>>,
    /// It rises when the bench turns to another program or project.
    pub subjects: RwSignal<u64>,
    /// `None` until the user has chosen.
    pub chosen_reach: RwSignal<Option<Reach>>,
    /// The open program's last text without errors, which is what the bench runs.
    pub source: RwSignal<Arc<Compiled>>,
    /// The same, with all that is known of it.
    pub running: RwSignal<Arc<Analysis>>,
    /// What that says is wired to the module.
    pub house: RwSignal<Arc<House>>,
    pub document: Document,
    /// Slots a millisecond, if the user has chosen.
    pub rate: RwSignal<Option<u64>>,
    /// Those of the open program.
    pub breakpoints: RwSignal<Breakpoints>,
    /// Those of the bench's other modules, by their places on it.
    pub other_breakpoints: RwSignal<Vec<(usize, Breakpoints)>>,
    /// The user has worked the simulator since last typing, so a stop may open another module.
    is_attended: StoredValue<bool>,
    /// As they were last stored, and under which name.
    kept_breakpoints: StoredValue<(Option<String>, Vec<Breakpoint>)>,
    /// The registers whose change stops the program, each with its module's id.
    pub watched: RwSignal<Vec<(Option<Id>, Register)>>,
    /// How each module's slots were lately gone through.
    pub marks: RwSignal<Vec<Vec<Mark>>>,
    pub answer: RwSignal<Option<Answer>>,
    pub is_recording: RwSignal<bool>,
    /// The user has pressed Pause, and not Run since.
    is_paused_by_user: StoredValue<bool>,
    /// The panel shows the connected module instead.
    pub is_hidden: RwSignal<bool>,
}

impl Simulator {
    pub fn start(document: Document) -> Self {
        let simulator = StaticRef::of(SimulatorState {
            bench: RwSignal::new_local(None),
            reached: StoredValue::new(time::now()),
            followed: StoredValue::default(),
            modules: RwSignal::default(),
            focus: RwSignal::default(),
            house_run: RwSignal::default(),
            left_out: RwSignal::default(),
            alone_in: RwSignal::default(),
            subjects: RwSignal::default(),
            chosen_reach: RwSignal::default(),
            source: RwSignal::new(document.compiled.get_untracked()),
            running: RwSignal::new(document.analysis.get_untracked()),
            house: RwSignal::default(),
            document,
            rate: RwSignal::default(),
            breakpoints: RwSignal::default(),
            other_breakpoints: RwSignal::default(),
            is_attended: StoredValue::default(),
            kept_breakpoints: StoredValue::default(),
            watched: RwSignal::default(),
            marks: RwSignal::default(),
            answer: RwSignal::default(),
            is_recording: RwSignal::default(),
            is_paused_by_user: StoredValue::default(),
            is_hidden: RwSignal::default(),
        });
        // One effect, so that a program never runs for a moment with the stops of another.
        Effect::new(move || simulator.follow_document());
        spawn_local(simulator.run());
        simulator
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
        let (mut next_drawing, mut marked) = (Duration::ZERO, Duration::ZERO);
        loop {
            let was_running = self.look(Bench::is_running);
            let has_more = self.work(SLICE);
            let worked = time::now();
            let draws = was_running && (!has_more || worked > next_drawing);
            if draws {
                self.bench.notify();
            }
            if time::now() - marked > MARKS_LAST {
                marked = time::now();
                self.take_marks();
            }
            if has_more {
                time::give_way().await
            } else {
                time::sleep_while_visible(FRAME).await
            }
            if draws && has_more {
                next_drawing = time::now() + BUSY_FRAME.max((time::now() - worked) * RUNS_PER_DRAWING);
            }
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
        let modules = 0..self.modules.read_untracked().len();
        let of_all =
            |bench: &mut Bench| modules.map(|module| bench.take_marks_of(module)).collect::<Vec<_>>();
        let marks = self.bench.write_untracked().as_mut().map(of_all).unwrap_or_default();
        if marks.iter().flatten().any(|mark| mark.visited) && *self.marks.read_untracked() != marks {
            self.marks.set(marks);
        }
    }

    /// Does something to the bench at the user's wish.
    pub fn act(self, action: impl FnOnce(&mut Bench)) {
        self.is_attended.set_value(true);
        self.adjust(action);
    }

    /// Brings the bench up to the present, and then does something to it.
    pub fn adjust(self, action: impl FnOnce(&mut Bench)) {
        if !self.look(Bench::is_busy) {
            self.work(GLANCE);
        }
        self.bench.write_untracked().as_mut().map(action);
        self.work(GLANCE);
        self.bench.notify();
    }

    /// Runs a test again, as far as it got: in the whole project, or in the open program alone.
    pub fn replay(self, run: &TestRun) {
        self.run_alone(!run.is_in_building());
        let focus = self.focus.get_untracked().unwrap_or_default();
        self.act(|bench| {
            bench.replay(run);
            bench.focus(focus);
        });
    }

    /// What is done with the whole house on show becomes a test of the project. Otherwise it is the module's own.
    pub fn start_recording(self) {
        let needs_others = self.document.compiled.read_untracked().bus.is_some();
        self.run_alone(!needs_others && untrack(|| self.reach()) == Reach::OpenModule);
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

    /// The model of each module and peer. Empty until there has been a program.
    pub fn models(self) -> Memo<Vec<ModelRef>> {
        self.watch(|bench| bench.machines().iter().map(Machine::model_ref).cloned().collect())
    }
}
