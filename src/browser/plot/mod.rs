//! Bindings to `plot.ts`, which is loaded after the rest of the page.

use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

const SCRIPT: &str = "./plot.js";

#[wasm_bindgen]
extern "C" {
    type Glue;
    pub type Plot;

    #[wasm_bindgen(js_name = "import", catch)]
    async fn import(path: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(method, js_name = createPlot)]
    fn create_plot(this: &Glue, host: &HtmlElement, label: &JsValue, listener: &JsValue) -> Plot;

    #[wasm_bindgen(method)]
    pub fn draw(this: &Plot, from: f64, to: f64, times: &[f64], heights: &[f64]);

    #[wasm_bindgen(method)]
    pub fn width(this: &Plot) -> usize;

    #[wasm_bindgen(method)]
    pub fn destroy(this: &Plot);
}

/// What the pointer did. A place is a share of the plot's width.
pub enum Gesture {
    Hover(Option<f64>),
    Click(f64),
    Select(f64, f64),
    Wheel { place: f64, is_inward: bool },
}

pub async fn preload() {
    let _ = import(SCRIPT).await;
}

impl Plot {
    /// `None` if its files cannot be fetched. `label` gets a tick's time, and the step between ticks.
    pub async fn load(
        host: &HtmlElement,
        label: impl Fn(f64, f64) -> String + 'static,
        on: impl Fn(Gesture) + 'static,
    ) -> Option<Self> {
        let glue: Glue = import(SCRIPT).await.ok()?.unchecked_into();
        let listener = Closure::<dyn Fn(String, f64, f64)>::new(move |what: String, first, second| {
            on(match what.as_str() {
                "click" => Gesture::Click(first),
                "select" => Gesture::Select(first, second),
                "wheel" => Gesture::Wheel { place: first, is_inward: second < 0.0 },
                what => Gesture::Hover((what == "hover").then_some(first)),
            });
        });
        let label = Closure::<dyn Fn(f64, f64) -> String>::new(label);
        Some(glue.create_plot(host, &label.into_js_value(), &listener.into_js_value()))
    }
}
