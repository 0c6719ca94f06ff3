//! Bindings to `editor.ts`, which is loaded after the first paint.

use scenarist_text::Language;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

#[wasm_bindgen]
extern "C" {
    type Glue;
    pub type Monaco;

    #[wasm_bindgen(js_name = "import", catch)]
    async fn import(path: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(method, js_name = createEditor)]
    fn create_editor(
        this: &Glue,
        host: &HtmlElement,
        text: &str,
        tokenize: &JsValue,
        on_edit: &JsValue,
        services: JsValue,
    ) -> Monaco;

    /// Shows another program. Undo must not bring the earlier one back, so it is forgotten.
    #[wasm_bindgen(method)]
    pub fn open(this: &Monaco, text: &str);

    /// A change that can be undone. It leaves alone the cursor and the text that stays the same.
    #[wasm_bindgen(method)]
    pub fn edit(this: &Monaco, text: &str);

    #[wasm_bindgen(method)]
    pub fn undo(this: &Monaco);

    #[wasm_bindgen(method)]
    pub fn redo(this: &Monaco);

    #[wasm_bindgen(method, js_name = setSlotNumbers)]
    fn set_slot_numbers_raw(this: &Monaco, numbers: JsValue);

    #[wasm_bindgen(method, js_name = setLines)]
    fn set_lines_raw(this: &Monaco, layer: &str, lines: JsValue);

    #[wasm_bindgen(method, js_name = setValues)]
    fn set_values_raw(this: &Monaco, values: JsValue);

    /// Where editing has moved them, in the order in which they were set.
    #[wasm_bindgen(method, js_name = breakpointLines)]
    pub fn breakpoint_lines(this: &Monaco) -> Vec<usize>;

    #[wasm_bindgen(method, js_name = setLabel)]
    pub fn set_label(this: &Monaco, label: &str);

    #[wasm_bindgen(method, js_name = setMarkers)]
    fn set_markers_raw(this: &Monaco, markers: JsValue);

    #[wasm_bindgen(method, js_name = markLine)]
    pub fn mark_line(this: &Monaco, line: Option<usize>, class: &str);

    #[wasm_bindgen(method, js_name = goToLine)]
    pub fn go_to_line(this: &Monaco, line: usize);
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Token {
    start_index: usize,
    scopes: &'static str,
}

impl Monaco {
    /// `None` if the editor's files cannot be fetched. `text` is asked for once they have arrived.
    pub async fn load(
        host: &HtmlElement,
        language: Language,
        text: impl FnOnce() -> String,
        on_edit: impl Fn(String) + 'static,
        services: JsValue,
    ) -> Option<Self> {
        // Monaco reads its own menus' language once, as it loads.
        if language == Language::Russian {
            let _ = import("./monaco/russian.js").await;
        }
        let glue: Glue = import("./monaco/editor.js").await.ok()?.unchecked_into();
        let tokenize = Closure::<dyn Fn(String) -> JsValue>::new(|line: String| to_js(&tokens(&line)));
        let on_edit = Closure::<dyn Fn(String)>::new(on_edit);
        Some(glue.create_editor(host, &text(), &tokenize.into_js_value(), &on_edit.into_js_value(), services))
    }

    pub fn set_markers(&self, markers: &impl Serialize) {
        self.set_markers_raw(to_js(markers));
    }

    /// Gives lines a class, in one of the layers of `debugging.ts`.
    pub fn set_lines(&self, layer: &str, lines: &[(usize, &str)]) {
        self.set_lines_raw(layer, to_js(lines));
    }

    pub fn set_values(&self, values: &[(usize, String)]) {
        self.set_values_raw(to_js(values));
    }

    pub fn set_slot_numbers(&self, numbers: &[(usize, String)]) {
        self.set_slot_numbers_raw(to_js(numbers));
    }
}

fn tokens(line: &str) -> Vec<Token> {
    let (mut offset, mut start_index) = (0, 0);
    let tokens = scenarist_lang::highlight(line).into_iter().map(|(span, highlight)| {
        start_index += line[std::mem::replace(&mut offset, span.start)..span.start].encode_utf16().count();
        Token { start_index, scopes: highlight.into() }
    });
    tokens.collect()
}

pub fn to_js(value: &(impl Serialize + ?Sized)) -> JsValue {
    value
        .serialize(&serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true))
        .unwrap_or_default()
}
