//! Keys for the whole page.

use gloo::utils::window;
use leptos::ev;
use leptos_use_event_listener::{UseEventListenerOptions, use_event_listener_with_options};
use web_sys::KeyboardEvent;

use super::crash;

/// `takes` gets keys such as `Ctrl+Shift+S` before the editor hears them, and says whether it has used them.
pub fn on_press(takes: impl Fn(&str) -> bool + 'static) {
    let hear = move |event: KeyboardEvent| {
        if !crash::has_happened() && name(&event).is_some_and(|keys| takes(&keys)) {
            event.prevent_default();
            event.stop_propagation();
        }
    };
    let options = UseEventListenerOptions::default().capture(true).passive(false);
    let _ = use_event_listener_with_options(window(), ev::keydown, hear, options);
}

/// Keys go by position, so that they work in a Russian layout too.
fn name(event: &KeyboardEvent) -> Option<String> {
    // Choosing from a field's suggestions sends a key event that has no key.
    let code = js_sys::Reflect::get(event, &"code".into()).ok()?.as_string()?;
    let modifiers = [
        (event.ctrl_key() || event.meta_key(), "Ctrl+"),
        (event.alt_key(), "Alt+"),
        (event.shift_key(), "Shift+"),
    ];
    let held: String = modifiers.into_iter().filter(|(is_held, _)| *is_held).map(|(_, name)| name).collect();
    Some(held + code.trim_start_matches("Key"))
}
