//! The owner of the models that are made at run time and are needed for good.

use std::sync::LazyLock;

use elsa::sync::FrozenVec;

use crate::Model;

static KEPT: LazyLock<FrozenVec<Box<Model>>> = LazyLock::new(FrozenVec::new);

/// The one that `is_it`, which is made only the first time.
pub fn keep(is_it: impl Fn(&Model) -> bool, make: impl FnOnce() -> Model) -> &'static Model {
    KEPT.iter().find(|model| is_it(model)).unwrap_or_else(|| KEPT.push_get(Box::new(make())))
}
