//! Modes 2 and 3, in which each input works the output with its number, and no slot runs.

use scenarist_catalog::Role;

use super::{FULL_LEVEL, Machine};

const INPUTS_ARE_BUTTONS: i16 = 2;
const INPUTS_ARE_SWITCHES: i16 = 3;

/// A dimmer's button that is held for this long moves the level, by 1 in each step.
const HOLD_MS: u64 = 1000;
const STEP_MS: u64 = 10;
/// A tap does not remember a level this low.
const DIMMEST: i16 = 2;

/// What the modes remember of one input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Button {
    is_closed: bool,
    since: u64,
    brightens: bool,
    last_level: i16,
}

impl Machine {
    pub(super) fn reset_buttons(&mut self) {
        let outputs = self.count(Role::Relay).max(self.count(Role::Level));
        let button = |input: usize| Button {
            is_closed: self
                .behaviour
                .closed_before_start
                .checked_shr(input as u32)
                .is_some_and(|it| it & 1 == 1),
            since: 0,
            brightens: false,
            last_level: FULL_LEVEL,
        };
        self.buttons = (0..outputs.min(self.count(Role::Contact))).map(button).collect();
    }

    fn direct_mode(&self) -> Option<i16> {
        self.get(Role::Mode, 0).filter(|&mode| matches!(mode, INPUTS_ARE_BUTTONS | INPUTS_ARE_SWITCHES))
    }

    /// `open` is the mask of the inputs that read as open.
    pub(super) fn switch_relays_directly(&mut self, open: u8) {
        let Some(mode) = self.direct_mode() else { return };
        for input in 0..self.buttons.len().min(self.count(Role::Relay)) {
            let is_closed = open >> input & 1 == 0;
            let was_closed = std::mem::replace(&mut self.buttons[input].is_closed, is_closed);
            if is_closed != was_closed && mode == INPUTS_ARE_SWITCHES {
                self.switch_output(input, is_closed);
            } else if is_closed && !was_closed {
                self.switch_output(input, !self.is_output_on(input));
            }
        }
    }

    fn dimmer_buttons(&self) -> std::ops::Range<usize> {
        0..self.buttons.len().min(self.count(Role::Level))
    }

    pub(super) fn are_dimmer_buttons_busy(&self) -> bool {
        let Some(mode) = self.direct_mode() else { return false };
        self.dimmer_buttons().any(|input| {
            let is_closed = self.buttons[input].is_closed;
            is_closed != self.reads_closed(input) || (is_closed && mode == INPUTS_ARE_BUTTONS)
        })
    }

    pub(super) fn work_dimmers_directly(&mut self) {
        let is_awake = self.turns() >= self.behaviour.modes_wait_turns.into();
        let Some(mode) = self.direct_mode().filter(|_| is_awake) else { return };
        for input in self.dimmer_buttons() {
            let is_closed = self.reads_closed(input);
            let was_closed = std::mem::replace(&mut self.buttons[input].is_closed, is_closed);
            match (was_closed, is_closed) {
                (false, false) => {}
                (true, true) if mode == INPUTS_ARE_SWITCHES => {}
                _ if mode == INPUTS_ARE_SWITCHES => {
                    self.dim_to(input, if is_closed { FULL_LEVEL } else { 0 })
                }
                (false, true) => self.buttons[input].since = self.now,
                (true, true) => self.hold_button(input),
                (true, false) => self.release_button(input),
            }
        }
    }

    fn hold_button(&mut self, input: usize) {
        let (button, level) = (self.buttons[input], self.get(Role::Level, input).unwrap_or_default());
        let has_room = if button.brightens { level < FULL_LEVEL } else { level != 0 };
        if self.now - button.since >= HOLD_MS && has_room {
            self.dim_to(input, level.wrapping_add(if button.brightens { 1 } else { -1 }));
            self.buttons[input].since += STEP_MS;
        }
    }

    fn release_button(&mut self, input: usize) {
        let (mut button, mut level) = (self.buttons[input], self.get(Role::Level, input).unwrap_or_default());
        if self.now - button.since < HOLD_MS - STEP_MS {
            if level > DIMMEST {
                button.last_level = level;
            }
            button.brightens &= level != 0;
            level = if level == 0 { button.last_level } else { 0 };
            self.dim_to(input, level);
        }
        button.brightens = if button.brightens { level == 0 } else { level != FULL_LEVEL };
        self.buttons[input] = button;
    }

    fn dim_to(&mut self, channel: usize, level: i16) {
        if let Some(&(_, location)) = self.model.registers.with_role(Role::Level).get(channel) {
            // Nobody hears of a refusal.
            let _ = self.set_level(location, level);
        }
    }
}
