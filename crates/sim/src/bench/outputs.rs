//! What the outputs did in a run, and when a test can safely expect it. Times are in milliseconds.

use scenarist_catalog::script::Place;

use crate::world::World;

/// An output that goes on changing after this is looked at only when the rest are.
const MOST_STRETCHES: usize = 500;
/// A value that lasts less than this may fall between two passes at another scan rate.
const SHORTEST_MS: u64 = 40;

pub(super) struct Outputs(Vec<Output>);

struct Output {
    module: usize,
    index: usize,
    place: Place,
    /// The value at power-on, and then each later one.
    stretches: Vec<Stretch>,
}

/// A time in which an output was seen not to change.
#[derive(Clone, Copy)]
struct Stretch {
    reading: Reading,
    from: u64,
    to: u64,
}

#[derive(Clone, Copy, PartialEq)]
struct Reading {
    value: Option<i16>,
    /// It tells a pulse between two looks, and a dimmer's ramp.
    changed: Option<u64>,
}

impl Output {
    fn read(&self, world: &World) -> Reading {
        Reading {
            value: world.network.machines[self.module].read(self.place.register).ok(),
            changed: world.network.last_change(self.module, self.index).map(|(time, _)| time),
        }
    }
}

impl Outputs {
    /// Each has its module, its number there and its register.
    pub fn of(world: &World, watched: Vec<(usize, usize, Place)>) -> Self {
        let output = |(module, index, place)| Output { module, index, place, stretches: Vec::new() };
        let mut outputs = Self(watched.into_iter().map(output).collect());
        outputs.look(world);
        outputs
    }

    pub fn have_changed(&self, world: &World) -> bool {
        let mut followed = self.0.iter().filter(|output| output.stretches.len() < MOST_STRETCHES);
        followed.any(|output| output.stretches.last().is_some_and(|last| last.reading != output.read(world)))
    }

    pub fn look(&mut self, world: &World) {
        let now = world.time() / world.rate();
        for output in &mut self.0 {
            let reading = output.read(world);
            match output.stretches.last_mut() {
                Some(last) if last.reading == reading => last.to = now,
                _ => output.stretches.push(Stretch { reading, from: now, to: now }),
            }
        }
    }

    /// When to expect which value: `room` inside each end of a stretch, or else in its middle.
    pub fn expectations(&self, room: u64) -> Vec<(u64, Place, i16)> {
        let mut expectations = Vec::new();
        for output in self.0.iter().filter(|output| output.stretches.len() > 1) {
            for (index, &Stretch { reading, from, to }) in output.stretches.iter().enumerate() {
                let times = match to - from {
                    ..SHORTEST_MS => Vec::new(),
                    length if length <= 3 * room => vec![from + length / 2],
                    _ if index == 0 => vec![to - room],
                    _ if index + 1 == output.stretches.len() => vec![from + room],
                    _ => vec![from + room, to - room],
                };
                expectations
                    .extend(times.into_iter().filter_map(|time| Some((time, output.place, reading.value?))));
            }
        }
        expectations
    }
}
