//! Released names of what has since been renamed.

use crate::Machine;

impl Machine {
    #[deprecated(note = "use `advance_between_slots`")]
    pub fn linger(&mut self, milliseconds: u64) {
        self.advance_between_slots(milliseconds);
    }
}
