//! Released names for the standard ordered map and set. No other crate of Scenarist uses them.

#![allow(deprecated)]

mod set;

use std::collections::{BTreeMap, btree_map};

pub use set::SortedSet;

#[deprecated(note = "use `std::collections::BTreeMap`")]
pub type SortedMap<K, V> = BTreeMap<K, V>;

#[deprecated(note = "use `std::collections::btree_map::Entry`")]
pub type Entry<'a, K, V> = btree_map::Entry<'a, K, V>;
