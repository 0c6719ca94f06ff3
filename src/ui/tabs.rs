//! A row of tabs. It is one stop for the Tab key, and the arrow keys move within it.

use leptos::{ev, prelude::*};

use crate::browser::dom;

/// `is_current` is true of one tab in a row. While the row `is_folded`, that tab is not shown as selected.
#[component]
pub fn Tab(
    is_current: Signal<bool>,
    #[prop(optional, into)] is_folded: Signal<bool>,
    #[prop(optional)] class: &'static str,
    choose: Callback<()>,
    children: Children,
) -> impl IntoView {
    let key = |event: ev::KeyboardEvent| {
        let place: fn(usize, usize) -> usize = match event.key().as_str() {
            // With Alt, an arrow is the browser's Back or Forward.
            _ if event.alt_key() => return,
            "ArrowRight" => |own, count| (own + 1) % count,
            "ArrowLeft" => |own, count| (own + count - 1) % count,
            "Home" => |_, _| 0,
            "End" => |_, count| count - 1,
            _ => return,
        };
        event.prevent_default();
        dom::press_sibling(&event, place);
    };
    view! {
        <button
            role="tab"
            class=class
            aria-selected=move || (is_current.get() && !is_folded.get()).to_string()
            tabindex=move || if is_current.get() { "0" } else { "-1" }
            on:click=move |_| choose.run(())
            on:keydown=key
        >
            {children()}
        </button>
    }
}
