//! Released names of what has since been renamed.

#![allow(non_upper_case_globals)]

use crate::NoWait;

impl NoWait {
    #[deprecated(note = "use `SingleSlot`")]
    pub const Spelled: Self = Self::SingleSlot;
}
