//! Two-point calibration of an analogue input.
//!
//! A module can work out K, N and B by itself, but it uses them at once and saves them unasked. So they are worked out
//! here, by the same formula, and written only when the user has seen them.

use scenarist_catalog::{Register, Role};
use serde::{Deserialize, Serialize};

use super::Session;
use crate::{LinkError, Port};

/// An input's value is its reading × K / N + B.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scaling {
    pub k: i16,
    pub n: i16,
    pub b: i16,
}

/// What an input read, and what it should have shown then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub reading: i16,
    pub value: i16,
}

impl Point {
    /// Noise of a few counts would then change the slope by over a tenth.
    pub fn is_close_to(self, other: Self) -> bool {
        self.reading.abs_diff(other.reading) < 50
    }
}

impl Scaling {
    pub fn through(first: Point, second: Point) -> Result<Self, LinkError> {
        let [a1, p1, a2, p2] = [first.reading, first.value, second.reading, second.value].map(i64::from);
        if a1 == a2 {
            return Err(LinkError::SameReading);
        } else if p1 == p2 {
            return Err(LinkError::SameTrueValue);
        }
        let word = |number: i64| i16::try_from(number).map_err(|_| LinkError::PointsTooSteep);
        Ok(Self { k: word(p2 - p1)?, n: word(a2 - a1)?, b: word((a1 * p2 - a2 * p1) / (a1 - a2))? })
    }
}

impl<P: Port> Session<P> {
    /// It only reads.
    pub async fn take_point(&mut self, input: usize, value: i16) -> Result<Point, LinkError> {
        self.check_module().await?;
        if let Ok(mask) = self.nth(Role::AdcOffMask, 0)
            && self.master.read_one(mask).await? >> input & 1 == 1
        {
            return Err(LinkError::NotMeasuring);
        }
        Ok(Point { reading: self.master.read_one(self.nth(Role::Adc, input)?).await?, value })
    }

    pub async fn read_scaling(&mut self, input: usize) -> Result<Scaling, LinkError> {
        let [k, n, b] = self.scaling_registers(input)?;
        let master = &mut self.master;
        Ok(Scaling {
            k: master.read_one(k).await?,
            n: master.read_one(n).await?,
            b: master.read_one(b).await?,
        })
    }

    /// What it replaces is put on record first.
    pub async fn write_scaling(&mut self, input: usize, new: Scaling) -> Result<(), LinkError> {
        self.check_module().await?;
        let old = self.read_scaling(input).await?;
        if old != new {
            self.note(|record| record.keep_scaling(input, old)).await?;
        }
        let registers = self.scaling_registers(input)?;
        self.write_settings(&registers.into_iter().zip([new.k, new.n, new.b]).collect()).await
    }

    /// What inputs had before they were calibrated, the latest first.
    pub fn earlier_scalings(&self) -> Vec<(usize, Scaling)> {
        self.journal.record.scalings.iter().rev().copied().collect()
    }

    fn scaling_registers(&self, input: usize) -> Result<[Register; 3], LinkError> {
        Ok([self.nth(Role::ScaleK, input)?, self.nth(Role::ScaleN, input)?, self.nth(Role::ScaleB, input)?])
    }

    /// Both steps with no look in between. Point 0 comes first, and point 1 writes and saves K, N and B.
    pub async fn calibrate(&mut self, input: usize, point: usize, value: i16) -> Result<(), LinkError> {
        let taken = self.take_point(input, value).await?;
        if point == 0 {
            self.first_point = Some((input, taken));
            return Ok(());
        }
        let (_, first) = self.first_point.filter(|&(own, _)| own == input).ok_or(LinkError::NoFirstPoint)?;
        self.write_scaling(input, Scaling::through(first, taken)?).await
    }
}
