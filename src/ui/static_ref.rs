//! State that lasts as long as the page does.

use std::ops::Deref;

/// A `Copy` handle, so that any closure can take it. Each kind of state is made once, as the page starts.
pub struct StaticRef<T: 'static>(&'static T);

impl<T> StaticRef<T> {
    /// It is never freed.
    pub fn of(state: T) -> Self {
        Self(Box::leak(Box::new(state)))
    }
}

impl<T> Clone for StaticRef<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for StaticRef<T> {}

impl<T> Deref for StaticRef<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}
