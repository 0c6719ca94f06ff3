//! The window: its address, its language and theme, the clipboard and printing.

use gloo::utils::{body, document_element, window};
use leptos::{ev, prelude::Signal};
use leptos_use_event_listener::use_event_listener;
use leptos_use_preferences::use_preferred_dark;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use super::crash;

pub fn origin() -> String {
    window().location().origin().unwrap_or_default()
}

pub fn is_https() -> bool {
    window().location().protocol().is_ok_and(|protocol| protocol == "https:")
}

/// Without its fragment.
pub fn address() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
}

/// From its `#` on.
pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn clear_fragment() {
    if let Ok(history) = window().history() {
        let _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&address()));
    }
}

pub fn on_fragment_change(listener: impl Fn() + 'static) {
    let _ = use_event_listener(window(), ev::hashchange, move |_| listener());
}

pub fn ask_before_leaving(would_lose: impl Fn() -> bool + 'static) {
    let _ = use_event_listener(window(), ev::beforeunload, move |event| {
        if !crash::has_happened() && would_lose() {
            event.prevent_default();
        }
    });
}

pub fn preferred_locale() -> Option<String> {
    window().navigator().language()
}

pub fn prefers_dark() -> Signal<bool> {
    use_preferred_dark()
}

pub fn set_root_attribute(name: &str, value: &str) {
    let _ = document_element().set_attribute(name, value);
}

/// An empty value takes it away.
pub fn set_style_variable(name: &str, value: &str) {
    let _ = body().style().set_property(&format!("--{name}"), value);
}

/// False if the browser refuses.
pub async fn copy_to_clipboard(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

pub fn print() {
    let _ = window().print();
}

pub fn random_word() -> u16 {
    (js_sys::Math::random() * f64::from(u16::MAX)) as u16
}
