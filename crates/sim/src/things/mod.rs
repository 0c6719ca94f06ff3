//! What a module's wires lead to. These are plain sketches for trying a program on, not measured models.

mod plants;

use scenarist_catalog::{Role, Takes, Thing, ThingKind, Wire};

use crate::{FULL_SCALE, Machine};
use plants::Plant;

#[derive(Clone, Debug, PartialEq)]
pub struct Things {
    things: Vec<Thing>,
    progress: Progress,
    period_ms: Option<u64>,
}

/// Where the things are after an update.
#[derive(Clone, Debug, PartialEq)]
struct Progress {
    /// One for each thing.
    plants: Vec<Plant>,
    /// For how long each output had been on.
    times_on: Vec<f64>,
}

/// A terminal, and the level that a thing puts on it.
type Level = (usize, i16);

/// What a thing is doing, for the page to draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThingState {
    pub kind: ThingKind,
    /// Degrees Celsius for what is heated, and otherwise per cent.
    pub value: f64,
    /// A blind has been driven both ways at once, or a tank is running over.
    pub is_in_trouble: bool,
}

/// A thing's wires during one update.
struct Wiring<'a> {
    thing: &'a Thing,
    machine: &'a Machine,
    levels: &'a mut Vec<Level>,
    /// The share of the time since the last update for which each output was on.
    duties: &'a [f64],
    milliseconds: f64,
}

impl Things {
    pub fn new(things: &[Thing], machine: &mut Machine) -> Self {
        let plants: Vec<_> = things.iter().map(Plant::new).collect();
        let period_ms = plants.iter().filter_map(Plant::period_ms).min();
        let outputs = machine.count(Role::Relay).max(machine.count(Role::Level));
        let mut things = Self {
            things: things.to_vec(),
            progress: Progress { plants, times_on: vec![0.0; outputs] },
            period_ms,
        };
        things.update(machine, 0);
        things
    }

    /// How often they have to be updated.
    pub fn period_ms(&self) -> Option<u64> {
        self.period_ms
    }

    pub fn update(&mut self, machine: &mut Machine, milliseconds: u64) {
        for (terminal, level) in self.progress.move_on(&self.things, machine, machine.time(), milliseconds) {
            machine.set_input_level(terminal, level);
        }
    }

    /// Makes the update of a later time at once, if the machine would notice nothing of it. Its outputs must stay as
    /// they are until then.
    pub fn update_ahead(&mut self, machine: &Machine, time: u64, milliseconds: u64) -> bool {
        // Daylight goes by the machine's clock, which has not come so far.
        if self.things.iter().any(|thing| thing.kind == ThingKind::Daylight) {
            return false;
        }
        let mut progress = self.progress.clone();
        let levels = progress.move_on(&self.things, machine, time, milliseconds);
        let is_unnoticed = levels.iter().all(|&(terminal, level)| machine.input_level(terminal) == level);
        if is_unnoticed {
            self.progress = progress;
        }
        is_unnoticed
    }

    /// For how many milliseconds the contact on a terminal bounces.
    pub fn bounce_ms(&self, terminal: usize) -> u64 {
        let mut buttons = self.things.iter().filter(|thing| thing.kind == ThingKind::Button);
        let wired = buttons.find(|button| button.get("input") == Some(terminal as i64));
        wired.and_then(|button| button.get("bounce")).unwrap_or_default() as u64
    }

    pub fn drives(&self, terminal: usize) -> bool {
        let things = self.things.iter().filter(|thing| thing.kind != ThingKind::Button);
        things.flat_map(|thing| thing.kind.parameters().iter().zip(&thing.values)).any(
            |(parameter, value)| {
                matches!(parameter.takes, Takes::Wire { to: Wire::Contact | Wire::Analogue, .. })
                    && *value == Some(terminal as i64)
            },
        )
    }

    pub fn states(&self) -> Vec<ThingState> {
        self.things.iter().zip(&self.progress.plants).map(|(thing, plant)| plant.state(thing.kind)).collect()
    }
}

impl Progress {
    /// By so many milliseconds, up to a time.
    fn move_on(&mut self, things: &[Thing], machine: &Machine, time: u64, milliseconds: u64) -> Vec<Level> {
        let slots = (milliseconds * machine.rate()).max(1) as f64;
        let mut duties = [0.0; 16];
        for (output, (before, duty)) in self.times_on.iter_mut().zip(&mut duties).enumerate() {
            let now = machine.time_on(output, time);
            *duty = (now - std::mem::replace(before, now)) / slots;
        }
        let (mut levels, milliseconds) = (Vec::new(), milliseconds as f64);
        for (thing, plant) in things.iter().zip(&mut self.plants) {
            plant.update(&mut Wiring { thing, machine, levels: &mut levels, duties: &duties, milliseconds });
        }
        levels
    }
}

impl Wiring<'_> {
    fn number(&self, name: &str) -> f64 {
        self.thing.get(name).unwrap_or_default() as f64
    }

    /// How much of a duration the update is.
    fn share_of(&self, duration: &str) -> f64 {
        self.milliseconds / self.number(duration).max(1.0)
    }

    fn duty(&self, output: &str) -> f64 {
        self.thing
            .get(output)
            .and_then(|output| self.duties.get(output as usize))
            .copied()
            .unwrap_or_default()
    }

    fn close(&mut self, contact: &str, is_closed: bool) {
        let terminal = self.thing.get(contact).map(|terminal| terminal as usize);
        if let Some(terminal) = terminal.filter(|&terminal| !self.machine.is_level_held(terminal)) {
            self.levels.push((terminal, if is_closed { 0 } else { FULL_SCALE }));
        }
    }

    /// The sensor is taken to be calibrated: the program gets this reading, as far as the ADC reaches.
    fn sense(&mut self, reading: f64) {
        let terminal = self.number("sensor") as usize;
        let level = match &self.thing.curve {
            Some(curve) => curve.reading_for(reading.round() as i16),
            None => self.level_for_scaled(terminal, reading),
        };
        if !self.machine.is_level_held(terminal) {
            self.levels.push((terminal, level));
        }
    }

    fn level_for_scaled(&self, terminal: usize, reading: f64) -> i16 {
        let [k, n, b] = self.machine.scaling(terminal).map(f64::from);
        let exact = (reading.round() - b) * n / k;
        // The module's division drops the fraction, so a fine scale needs the next level up.
        let level = if n.abs() > k.abs() { exact.ceil() } else { exact.round() };
        level.clamp(0.0, FULL_SCALE.into()) as i16
    }
}
