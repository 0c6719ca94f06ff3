//! Bindings to `glue/crash.ts`, which takes the page over after a panic. By then no Rust can be trusted to run, so it
//! is told beforehand all that it has to say.

use std::panic;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::glue::to_js;

#[wasm_bindgen(raw_module = "glue")]
extern "C" {
    #[wasm_bindgen(js_name = hasCrashed)]
    pub fn has_happened() -> bool;
    #[wasm_bindgen(js_name = showCrash)]
    fn show(cause: &str);
    #[wasm_bindgen(js_name = offerAfterCrash)]
    fn offer(file_name: &str, text: &str);
    #[wasm_bindgen(js_name = setCrashTexts)]
    fn set_texts_raw(texts: JsValue);

    /// What to say of the module if the page crashes now. Empty while the bus is not in use.
    #[wasm_bindgen(js_name = setCrashWarning)]
    pub fn set_warning(warning: &str);
}

/// `Texts` in `crash.ts`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Texts {
    pub title: String,
    pub explanation: String,
    pub program: String,
    pub download_program: String,
    pub download_project: String,
    pub report: String,
    pub copy_report: String,
    pub copied: String,
    pub reload: String,
}

pub fn set_texts(texts: &Texts) {
    set_texts_raw(to_js(texts));
}

pub fn show_panics() {
    panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        show(&format!("Scenarist {}\n{panic}", env!("CARGO_PKG_VERSION")));
    }));
}

/// `rescue` gives a file's name and text. It runs after the crash is on show, because it may well fail too.
pub fn offer_file_after_panic(rescue: impl Fn() -> Option<(String, String)> + Send + Sync + 'static) {
    let show = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        show(panic);
        if let Some((name, text)) = rescue() {
            offer(&name, &text);
        }
    }));
}
