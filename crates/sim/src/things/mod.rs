//! What a module's wires lead to. These are plain sketches for trying a program on, not measured models.

mod plants;

use scenarist_catalog::{Role, Takes, Thing, ThingKind, Wire};

use crate::{FULL_SCALE, Machine};
use plants::Plant;

#[derive(Clone, Debug, PartialEq)]
pub struct Things {
    plants: Vec<(Thing, Plant)>,
    /// For how long each output had been on at the last update.
    times_on: Vec<f64>,
    period_ms: Option<u64>,
}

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
    machine: &'a mut Machine,
    /// The share of the time since the last update for which each output was on.
    duties: &'a [f64],
    milliseconds: f64,
}

impl Things {
    pub fn new(things: &[Thing], machine: &mut Machine) -> Self {
        let plants: Vec<_> = things.iter().map(|thing| (thing.clone(), Plant::new(thing))).collect();
        let period_ms = plants.iter().filter_map(|(_, plant)| plant.period_ms()).min();
        let outputs = machine.count(Role::Relay).max(machine.count(Role::Level));
        let mut things = Self { plants, times_on: vec![0.0; outputs], period_ms };
        things.update(machine, 0);
        things
    }

    /// How often they have to be updated.
    pub fn period_ms(&self) -> Option<u64> {
        self.period_ms
    }

    pub fn update(&mut self, machine: &mut Machine, milliseconds: u64) {
        let slots = (milliseconds * machine.rate()).max(1) as f64;
        let mut duties = [0.0; 16];
        for (output, (before, duty)) in self.times_on.iter_mut().zip(&mut duties).enumerate() {
            let now = machine.time_on(output);
            *duty = (now - std::mem::replace(before, now)) / slots;
        }
        for (thing, plant) in &mut self.plants {
            plant.update(&mut Wiring { thing, machine, duties: &duties, milliseconds: milliseconds as f64 });
        }
    }

    /// For how many milliseconds the contact on a terminal bounces.
    pub fn bounce_ms(&self, terminal: usize) -> u64 {
        let mut buttons =
            self.plants.iter().map(|(thing, _)| thing).filter(|thing| thing.kind == ThingKind::Button);
        let wired = buttons.find(|button| button.get("input") == Some(terminal as i64));
        wired.and_then(|button| button.get("bounce")).unwrap_or_default() as u64
    }

    pub fn drives(&self, terminal: usize) -> bool {
        let things =
            self.plants.iter().map(|(thing, _)| thing).filter(|thing| thing.kind != ThingKind::Button);
        things.flat_map(|thing| thing.kind.parameters().iter().zip(&thing.values)).any(
            |(parameter, value)| {
                matches!(parameter.takes, Takes::Wire { to: Wire::Contact | Wire::Analogue, .. })
                    && *value == Some(terminal as i64)
            },
        )
    }

    pub fn states(&self) -> Vec<ThingState> {
        self.plants.iter().map(|(thing, plant)| plant.state(thing.kind)).collect()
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
            self.machine.set_closed(terminal, is_closed);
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
            self.machine.set_input_level(terminal, level);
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
