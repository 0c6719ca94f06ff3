//! A finger that presses the buttons of one module, by the simulated clock.

use std::collections::{BTreeMap, VecDeque};

use scenarist_catalog::PressTimes;

use crate::Machine;

const USUAL_PRESS_MS: u64 = 200;
const USUAL_GAP_MS: u64 = 150;
/// Added to a time that has to be passed. A program may see it end a tick and a pass late.
const MARGIN_MS: u64 = 300;
/// A button that is down at power-on makes no event, so the module gets this long to start.
const START_MS: u64 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Press {
    Short,
    Long,
    Double,
}

/// A contact closes or opens.
#[derive(Clone, Copy)]
pub struct Change {
    pub time: u64,
    pub input: usize,
    pub is_closed: bool,
    press: Press,
}

#[derive(Clone, Default)]
pub struct Presses {
    /// In order of time.
    changes: VecDeque<Change>,
    /// When each input was last let go, or will be.
    releases: BTreeMap<usize, u64>,
}

impl Press {
    pub const ALL: [Self; 3] = [Self::Short, Self::Long, Self::Double];

    /// The milliseconds after its start at which the contact closes and opens in turn.
    fn edges(self, PressTimes { long_ms, double_ms }: PressTimes) -> Vec<u64> {
        // The shortest `long` is 300 ms and may be seen at 200 ms. The shortest `double` is 100 ms.
        let (down, gap) = (USUAL_PRESS_MS.min(long_ms * 2 / 5), USUAL_GAP_MS.min(double_ms * 9 / 10));
        match self {
            Self::Short => vec![0, down],
            Self::Long => vec![0, long_ms + MARGIN_MS],
            Self::Double => vec![0, down, down + gap, 2 * down + gap],
        }
    }
}

impl Presses {
    /// It waits until the button's last press is well over, so that two short ones never make a double one.
    pub fn add(&mut self, machine: &Machine, input: usize, press: Press, times: PressTimes) {
        let rate = machine.rate();
        // On a whole millisecond, where a recorded test can do the same.
        let now = machine.time() / rate + 1;
        if machine.is_closed(input) && self.under_way(input).is_none() {
            self.changes.push_back(Change { time: now * rate, input, is_closed: false, press });
            self.releases.insert(input, now * rate);
        }
        let rested = self.releases.get(&input).map_or(0, |time| time / rate + times.double_ms + MARGIN_MS);
        let start = rested.max(now + START_MS.saturating_sub(machine.uptime_ms()));
        for (index, edge) in press.edges(times).into_iter().enumerate() {
            let time = (start + edge) * rate;
            self.changes.push_back(Change { time, input, is_closed: index % 2 == 0, press });
            self.releases.insert(input, time);
        }
        self.changes.make_contiguous().sort_by_key(|change| change.time);
    }

    /// Something else has taken the input over.
    pub fn give_up(&mut self, input: usize, now: u64) {
        self.changes.retain(|change| change.input != input);
        self.releases.insert(input, now);
    }

    pub fn under_way(&self, input: usize) -> Option<Press> {
        self.changes.iter().find(|change| change.input == input).map(|change| change.press)
    }

    pub fn next_time(&self) -> Option<u64> {
        self.changes.front().map(|change| change.time)
    }

    pub fn until(&self, time: u64) -> impl Iterator<Item = &Change> {
        self.changes.iter().take_while(move |change| change.time <= time)
    }

    pub fn take_due(&mut self, now: u64) -> Option<Change> {
        if self.next_time()? <= now { self.changes.pop_front() } else { None }
    }
}
