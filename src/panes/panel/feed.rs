use std::sync::Arc;

use leptos::prelude::*;
use scenarist_catalog::Register;
use scenarist_lang::{Analysis, House};

use crate::state::{
    live::{Live, Reading},
    simulator::Simulator,
};

/// Whose values the panel shows. The names and units always come from one of the simulator's programs.
#[derive(Clone, Copy)]
pub enum Feed {
    /// With the module's place on the bench.
    Simulated(Simulator, usize),
    Live(Simulator, Live),
}

impl Feed {
    pub fn simulator(self) -> Simulator {
        let (Self::Simulated(simulator, _) | Self::Live(simulator, _)) = self;
        simulator
    }

    pub fn program(self) -> Arc<Analysis> {
        match self {
            Self::Simulated(simulator, module) if let Some(own) = simulator.module(module) => own.analysis,
            _ => self.simulator().running.get(),
        }
    }

    pub fn house(self) -> Arc<House> {
        match self {
            Self::Simulated(simulator, module) => {
                simulator.module(module).map(|it| it.house).unwrap_or_default()
            }
            Self::Live(simulator, _) => simulator.house.get(),
        }
    }

    pub fn reading(self, register: Register) -> Memo<Reading> {
        match self {
            Self::Simulated(simulator, module) => simulator.watch_module(module, move |machine| Reading {
                value: machine.inspect(register),
                is_stale: false,
            }),
            Self::Live(_, live) => live.watch(register),
        }
    }
}
