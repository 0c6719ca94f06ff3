use leptos::prelude::*;
use scenarist_catalog::Register;

use crate::state::{
    live::{Live, Reading},
    simulator::Simulator,
};

/// Whose values the panel shows. The names and units always come from the simulator's program.
#[derive(Clone, Copy)]
pub enum Feed {
    Simulated(Simulator),
    Live(Simulator, Live),
}

impl Feed {
    pub fn simulator(self) -> Simulator {
        let (Self::Simulated(simulator) | Self::Live(simulator, _)) = self;
        simulator
    }

    pub fn reading(self, register: Register) -> Memo<Reading> {
        match self {
            Self::Simulated(simulator) => simulator.watch_module(0, move |machine| Reading {
                value: machine.inspect(register),
                is_stale: false,
            }),
            Self::Live(_, live) => live.watch(register),
        }
    }
}
