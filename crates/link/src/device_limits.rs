//! How the master talks to one kind of device.

use scenarist_catalog::{Dialect, Model, Register, Space};

use crate::frame::{MAX_READ, MAX_WRITE};

const WRITE_HOLDINGS: u8 = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct DeviceLimits {
    pub dialect: Dialect,
    pub longest_read: u16,
    pub longest_write: usize,
    pub reports_bad_crc: bool,
    /// It answers a read of up to so many registers from here.
    pub probe: (Register, u16),
}

impl DeviceLimits {
    pub const OF_MODULES: Self = Self {
        dialect: Dialect::Standard,
        longest_read: MAX_READ,
        longest_write: MAX_WRITE,
        reports_bad_crc: false,
        probe: (Space::Input.at(9000), 20),
    };

    pub fn of(model: &Model) -> Self {
        let words = model
            .registers
            .all()
            .map(|(register, _)| register)
            .find(|it| matches!(it.space, Space::Holding | Space::Input));
        let Some(first) = words.or(model.listed().next().map(|it| it.register)).filter(|_| model.is_device())
        else {
            return Self::OF_MODULES;
        };
        let longest_read = model.bus.longest_read.unwrap_or(MAX_READ);
        // Replies to reads of up to eight bits are all alike.
        let most = if words.is_some() { longest_read.min(Self::OF_MODULES.probe.1) } else { 1 };
        let run = (first.number..=u16::MAX)
            .take(most.into())
            .take_while(|&number| model.registers.locate(first.space.at(number)).is_some());
        Self {
            dialect: model.bus.dialect,
            longest_read,
            longest_write: if model.bus.has_function(WRITE_HOLDINGS) { MAX_WRITE } else { 1 },
            reports_bad_crc: model.bus.reports_bad_crc,
            probe: (first, run.count() as u16),
        }
    }
}
