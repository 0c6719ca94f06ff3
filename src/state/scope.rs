//! Which registers are plotted, and what part of them is looked at. It outlives the pane.

use std::collections::BTreeMap;

use leptos::prelude::*;
use scenarist_catalog::{Gauge, ModelRef, Register, RegisterInfo};
use scenarist_sim::{Bench, Calendar, Recording, View, show_elapsed};
use scenarist_text::{Message, ids};

use super::{live::Live, simulator::Simulator};
use crate::{
    browser::time,
    ui::{
        static_ref::StaticRef,
        words::{language, text},
    },
};

/// So many of the program's own registers are shown unasked.
const MOST_SUGGESTED: usize = 8;
const MOST_TRACES: usize = 24;

pub type Scope = StaticRef<ScopeState>;

pub struct ScopeState {
    pub simulator: Simulator,
    pub live: Live,
    pub registers: Memo<Vec<Register>>,
    /// What the user has added or, with `false`, taken away.
    choices: RwSignal<Vec<(Register, bool)>>,
    pub view: RwSignal<View>,
    /// Up to two times, the newer last.
    pub cursors: RwSignal<Vec<f64>>,
}

impl Scope {
    pub fn start(simulator: Simulator, live: Live) -> Self {
        let choices = RwSignal::<Vec<(Register, bool)>>::default();
        let registers = Memo::new(move |_| {
            let (source, choices) = (simulator.source.read(), choices.read());
            let model = live.shown_model().map_or_else(|| source.model_ref(), ModelRef::from);
            let suggested = if model == source.model_ref() {
                source.telling_registers()
            } else {
                model.charted().collect()
            };
            let suggested = suggested.into_iter().take(MOST_SUGGESTED);
            let suggested = suggested.filter(|register| choices.iter().all(|(chosen, _)| chosen != register));
            let added = choices.iter().filter(|(_, is_shown)| *is_shown).map(|&(register, _)| register);
            suggested
                .chain(added)
                .filter(|&register| model.registers.locate(register).is_some())
                .take(MOST_TRACES)
                .collect::<Vec<_>>()
        });
        let scope = StaticRef::of(ScopeState {
            simulator,
            live,
            registers,
            choices,
            view: RwSignal::default(),
            cursors: RwSignal::default(),
        });
        let (models, openings) = (simulator.models(), simulator.document.openings);
        Effect::new(move || {
            models.track();
            match scope.is_live() {
                true => live.recording.write_value().follow(&registers.read()),
                false => simulator.act(|bench| bench.trace(&registers.read())),
            }
            registers.track();
        });
        Effect::new(move || {
            openings.track();
            scope.is_live();
            scope.view.set(View::default());
            scope.cursors.set(Vec::new());
        });
        Effect::new(move || {
            openings.track();
            choices.set(Vec::new());
        });
        scope
    }

    pub fn is_live(self) -> bool {
        self.live.shown_model().is_some()
    }

    /// What a device's register is. A module's goes by the program's name for it, and by its counts.
    fn device_info(self, register: Register) -> Option<RegisterInfo> {
        let model =
            self.live.shown_model().map_or_else(|| self.simulator.source.read().model_ref(), ModelRef::from);
        model.registers.info(register).filter(|_| model.is_device()).cloned()
    }

    pub fn name(self, register: Register) -> String {
        self.device_info(register)
            .map_or_else(|| self.simulator.label(register), |info| text(&info.name(register)))
    }

    /// The title of a column of counts.
    pub fn column(self, register: Register) -> String {
        let scale = self
            .device_info(register)
            .filter(|info| info.scale != 1.0)
            .map(|info| format!(" ({register}, × {})", info.reading(1, language())));
        let unit = self.gauge(register).map(|gauge| gauge.unit.symbol_of_amount());
        let unit = unit.filter(|symbol| !symbol.is_empty()).map(|symbol| format!(", {symbol}"));
        self.name(register) + &scale.or(unit).unwrap_or_default()
    }

    /// The program's, if that is for the module on show.
    fn gauge(self, register: Register) -> Option<Gauge> {
        let source = self.simulator.source.read();
        let is_its_model =
            self.live.shown_model().is_none_or(|model| ModelRef::from(model) == source.model_ref());
        source.gauges.get(&register).filter(|_| is_its_model).cloned()
    }

    /// What is plotted for each register's counts. A sensor with no reading leaves a gap.
    pub fn plotted(self) -> impl Fn(Register, i32) -> Option<i32> {
        let gauges: BTreeMap<_, _> =
            self.registers.read().iter().filter_map(|&it| Some((it, self.gauge(it)?))).collect();
        move |register, counts| {
            gauges.get(&register).map_or(Some(counts), |gauge| gauge.value(counts as i16).map(i32::from))
        }
    }

    /// A plotted value, with its unit.
    pub fn height(self, register: Register, plotted: i32) -> String {
        self.gauge(register)
            .map_or_else(|| self.quantity(register, plotted), |it| it.unit.show(plotted as i16, language()))
    }

    /// A bare number for a spreadsheet.
    pub fn cell(self, register: Register, counts: i32) -> String {
        let Some(gauge) = self.gauge(register) else { return counts.to_string() };
        gauge.value(counts as i16).map(|value| gauge.unit.amount(value).to_string()).unwrap_or_default()
    }

    pub fn quantity(self, register: Register, counts: i32) -> String {
        match self.gauge(register) {
            Some(gauge) => gauge.show(counts as i16, language()),
            None => self.device_info(register).map_or(counts.to_string(), |info| info.quantity(counts)),
        }
    }

    pub fn is_full(self) -> bool {
        self.registers.read().len() >= MOST_TRACES
    }

    pub fn show(self, register: Register) {
        if !self.registers.read_untracked().contains(&register) {
            self.choose(register, true);
        }
    }

    pub fn choose(self, register: Register, is_shown: bool) {
        self.choices.update(|choices| {
            choices.retain(|(other, _)| *other != register);
            choices.push((register, is_shown));
        });
    }

    pub fn look<T: Default>(self, look: impl FnOnce(&Recording) -> T) -> T {
        match untrack(|| self.is_live()) {
            true => look(&self.live.recording.read_value()),
            false => self.simulator.look(|bench| look(bench.recording())),
        }
    }

    /// The millisecond up to which there is anything to show.
    pub fn end(self) -> f64 {
        if untrack(|| self.is_live()) {
            self.live.recorded_ms()
        } else {
            self.simulator.look(Bench::recorded_ms)
        }
    }

    /// Where the simulator stands, which may be in the past.
    pub fn present(self) -> f64 {
        if untrack(|| self.is_live()) {
            self.end()
        } else {
            self.simulator.look(|bench| bench.machine().milliseconds())
        }
    }

    /// What to add to a time to have it from the start of a Monday. `None` if the clock was set on the way.
    pub fn origin(self) -> Option<f64> {
        match untrack(|| self.is_live()) {
            true => Some(
                Calendar::from(time::local()).origin(self.end(), (time::unix_milliseconds() % 1000) as f64),
            ),
            false => self.simulator.look(Bench::clock_origin),
        }
    }

    /// A time by the clock if possible, as finely as `step` milliseconds need.
    pub fn label(self, time: f64, step: f64) -> String {
        let Some(origin) = self.origin() else { return show_elapsed(time) };
        let whole = (time + origin).round() as u64;
        let time = format!(
            "{:02}:{:02}:{:02}.{:03}",
            whole / 3_600_000 % 24,
            whole / 60_000 % 60,
            whole / 1000 % 60,
            whole % 1000
        );
        let clock = |length: usize| {
            Message::of(ids::CLOCK_TIME)
                .with("weekday", (whole / 86_400_000 % 7 + 1) as usize)
                .with("time", &time[..length])
        };
        match step {
            ..1000.0 => time.clone(),
            ..60_000.0 => untrack(|| text(&clock("00:00:00".len()))),
            _ => untrack(|| text(&clock("00:00".len()))),
        }
    }
}
