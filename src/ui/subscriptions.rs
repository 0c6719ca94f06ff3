//! Leptos leaves a memo or an effect on the lists of the signals that it has read, even after it is gone. A view that
//! is drawn afresh at every key would so leak, and slow those signals down. These two take it off again.

use leptos::{
    prelude::*,
    reactive::graph::{Observer, Source, Subscriber, ToAnySource},
};

/// For a memo that is part of such a view, and reads state that lasts as long as the page.
pub fn short_lived_memo<T: PartialEq + Send + Sync + 'static>(
    compute: impl Fn() -> T + Send + Sync + 'static,
) -> Memo<T> {
    Memo::new(move |_| {
        if let Some(memo) = Observer::get() {
            on_cleanup(move || memo.clear_sources(&memo));
        }
        compute()
    })
}

/// For a signal that any view may read. Call it beside each read.
pub fn unsubscribe_on_cleanup(signal: &impl ToAnySource) {
    if let Some(reader) = Observer::get() {
        let signal = signal.to_any_source();
        on_cleanup(move || signal.remove_subscriber(&reader));
    }
}
