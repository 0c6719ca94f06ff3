//! State that lasts as long as the page does.

use std::ops::Deref;

/// Hundreds of closures hold a copy of such state. As one pointer it takes far less code than as its signals.
pub struct Lasting<T: 'static>(&'static T);

impl<T> Lasting<T> {
    /// It is never freed.
    pub fn of(state: T) -> Self {
        Self(Box::leak(Box::new(state)))
    }
}

impl<T> Clone for Lasting<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Lasting<T> {}

impl<T> Deref for Lasting<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0
    }
}
