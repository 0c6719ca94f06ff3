//! Where a blind is, going by how long its motor has run. A module has no other way to know.

use scenarist_catalog::BlindDrive;

use crate::Machine;

/// A motor reverses at most once in this time, but for a twitch.
const PERIOD_MS: u64 = 1000;
/// A run that is timed by polling seems a little short, so this much doubt is allowed.
const MOST_DOUBT: f64 = 0.1;

/// The lowest and the highest that a blind may be, from 0 for lowered to 1 for raised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlindPosition([f64; 2]);

impl BlindPosition {
    pub const UNKNOWN: Self = Self([0.0, 1.0]);
    pub const LOWERED: Self = Self([0.0, 0.0]);

    /// After so many milliseconds upwards, or downwards if that is negative. Its end switches stop it.
    pub fn after(self, milliseconds: f64, travel_ms: Option<u64>) -> Self {
        match travel_ms {
            Some(travel) => {
                Self(self.0.map(|end| (end + milliseconds / travel.max(1) as f64).clamp(0.0, 1.0)))
            }
            None => Self::UNKNOWN,
        }
    }

    /// In per cent. `None` while there is too much doubt.
    pub fn raised(self) -> Option<f64> {
        match self.0 {
            [low, high] if high - low > MOST_DOUBT => None,
            [_, 1.0] => Some(100.0),
            [0.0, _] => Some(0.0),
            [low, high] => Some(low.midpoint(high) * 100.0),
        }
    }
}

/// The blinds of one module. They start lowered, and act on nothing.
#[derive(Clone, Default)]
pub struct Blinds {
    blinds: Vec<Blind>,
    pub updated: u64,
}

#[derive(Clone, Copy)]
struct Blind {
    drive: BlindDrive,
    position: BlindPosition,
    /// For how long its two outputs had been on at that position.
    times_on: [f64; 2],
}

impl Blind {
    fn at(self, time: u64, machine: &Machine) -> Self {
        let outputs = [self.drive.up, self.drive.down];
        let times_on = outputs.map(|output| machine.time_on(output, time));
        let [up, down] = [0, 1].map(|way| (times_on[way] - self.times_on[way]) / machine.rate() as f64);
        // The order matters at an end.
        let [up_changed, down_changed] = outputs.map(|it| machine.last_change(it).map(|(time, _)| time));
        let runs = if up_changed > down_changed { [-down, up] } else { [up, -down] };
        let travel = self.drive.travel;
        let travel_ms = travel.milliseconds(travel.register().and_then(|it| machine.inspect(it)));
        let position = runs.into_iter().fold(self.position, |position, run| position.after(run, travel_ms));
        Self { position, times_on, ..self }
    }
}

impl Blinds {
    /// At power-on.
    pub fn new(drives: &[BlindDrive]) -> Self {
        let blind = |&drive| Blind { drive, position: BlindPosition::LOWERED, times_on: [0.0; 2] };
        Self { blinds: drives.iter().map(blind).collect(), updated: 0 }
    }

    pub fn next_update(&self, machine: &Machine) -> Option<u64> {
        (!self.blinds.is_empty()).then(|| self.updated + PERIOD_MS * machine.rate())
    }

    /// Up to a time until which the outputs stay as they are.
    pub fn update_until(&mut self, machine: &Machine, end: u64) {
        while let Some(time) = self.next_update(machine).filter(|&time| time <= end) {
            self.blinds.iter_mut().for_each(|blind| *blind = blind.at(time, machine));
            self.updated = time;
        }
    }

    pub fn position(&self, index: usize, machine: &Machine) -> Option<BlindPosition> {
        Some(self.blinds.get(index)?.at(machine.time(), machine).position)
    }
}
