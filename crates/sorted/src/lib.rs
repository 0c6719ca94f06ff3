//! A map and a set in a sorted vector, with as much of `BTreeMap`'s interface as Scenarist uses.
//!
//! The standard ones are compiled afresh for each kind of key and value, which is a twentieth of the page. Inserting
//! here moves what comes after, so keys that a file can supply by the hundred thousand, out of order, are for those.

mod map;
mod set;

pub use map::{Entry, SortedMap};
pub use set::SortedSet;
