//! How each kind of thing moves.

use std::f64::consts::PI;

use scenarist_catalog::{Thing, ThingKind};

use super::{ThingState, Wiring};

/// A heater warms up this many times faster than what it heats.
const HEATER_IS_QUICKER: f64 = 20.0;
/// The shares of a tank from which its two switches are closed.
const LOW_SWITCH: f64 = 0.2;
const HIGH_SWITCH: f64 = 0.8;
const DAY_MS: f64 = 86_400_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plant {
    /// `warmth` is the share of its full power that the heater gives off.
    Heated {
        temperature: f64,
        warmth: f64,
    },
    Blind {
        raised: f64,
        was_fought_over: bool,
    },
    Tank {
        level: f64,
    },
    Daylight {
        light: f64,
    },
    Button,
}

impl Plant {
    pub fn new(thing: &Thing) -> Self {
        match thing.kind {
            ThingKind::Room | ThingKind::Floor => {
                Self::Heated { temperature: thing.get("start").unwrap_or_default() as f64, warmth: 0.0 }
            }
            ThingKind::Blind => Self::Blind { raised: 0.0, was_fought_over: false },
            ThingKind::Tank => Self::Tank { level: 0.5 },
            ThingKind::Daylight => Self::Daylight { light: 0.0 },
            ThingKind::Button => Self::Button,
        }
    }

    pub fn period_ms(&self) -> Option<u64> {
        match self {
            Self::Heated { .. } | Self::Daylight { .. } => Some(1000),
            Self::Blind { .. } | Self::Tank { .. } => Some(100),
            Self::Button => None,
        }
    }

    pub(super) fn update(&mut self, wiring: &mut Wiring) {
        match self {
            Self::Heated { temperature, warmth } => {
                let approach = |speed: f64| -libm::expm1(-speed * wiring.share_of("inertia"));
                *warmth += (wiring.duty("heater") - *warmth) * approach(HEATER_IS_QUICKER);
                let (cold, hot) = (wiring.number("cold"), wiring.number("hot"));
                *temperature += (cold + (hot - cold) * *warmth - *temperature) * approach(1.0);
                wiring.sense(*temperature * 10.0);
            }
            Self::Blind { raised, was_fought_over } => {
                let (up, down) = (wiring.duty("up"), wiring.duty("down"));
                // A change of direction inside one slot leaves both on for no time at all.
                *was_fought_over |= up + down > 1.01;
                *raised = (*raised + (up - down) * wiring.share_of("travel")).clamp(0.0, 1.0);
                wiring.close("top", *raised > 1.0 - 1e-9);
                wiring.close("bottom", *raised < 1e-9);
            }
            Self::Tank { level } => {
                let inflow = wiring.duty("pump") * wiring.share_of("fills");
                *level = (*level + inflow - wiring.share_of("empties")).clamp(0.0, 1.0);
                wiring.close("low", *level >= LOW_SWITCH);
                wiring.close("high", *level >= HIGH_SWITCH);
            }
            Self::Daylight { light } => {
                let clock = wiring.machine.calendar();
                let now = ((f64::from(clock.hour) * 60.0 + f64::from(clock.minute)) * 60.0
                    + f64::from(clock.second))
                    * 1000.0;
                let after_sunrise = |moment: f64| (moment - wiring.number("sunrise")).rem_euclid(DAY_MS);
                let share = after_sunrise(now) / after_sunrise(wiring.number("sunset"));
                *light = if share < 1.0 { libm::sin(PI * share) } else { 0.0 };
                wiring.sense(*light * wiring.number("noon"));
            }
            Self::Button => {}
        }
    }

    pub fn state(&self, kind: ThingKind) -> ThingState {
        let (value, is_in_trouble) = match *self {
            Self::Heated { temperature, .. } => (temperature, false),
            Self::Blind { raised, was_fought_over } => (raised * 100.0, was_fought_over),
            Self::Tank { level } => (level * 100.0, level >= 1.0),
            Self::Daylight { light } => (light * 100.0, false),
            Self::Button => (0.0, false),
        };
        ThingState { kind, value, is_in_trouble }
    }
}
