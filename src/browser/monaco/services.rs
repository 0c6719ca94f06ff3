//! What Monaco asks of a language. `services.ts` has the shape of each answer.

use serde::Deserialize;
use serde_json::Value;
use wasm_bindgen::prelude::*;

use crate::browser::glue::to_js;

/// Both count from 1.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Cursor {
    pub line_number: usize,
    pub column: usize,
}

pub enum Request {
    Complete(Cursor),
    Hover(Cursor),
    Signatures(Cursor),
    Definition(Cursor),
    References(Cursor),
    Renamable(Cursor),
    Rename(Cursor, String),
    Fixes,
    Format,
    ToggleBreakpoint { line: usize },
    ShowHelp { topic: String },
}

#[wasm_bindgen]
pub struct Services(Box<dyn Fn(Request) -> Value>);

impl Services {
    pub fn new(answer: impl Fn(Request) -> Value + 'static) -> Self {
        Self(Box::new(answer))
    }

    fn ask(&self, request: Request) -> JsValue {
        to_js(&self.0(request))
    }
}

#[wasm_bindgen]
impl Services {
    pub fn complete(&self, at: JsValue) -> JsValue {
        self.ask(Request::Complete(cursor(at)))
    }

    pub fn hover(&self, at: JsValue) -> JsValue {
        self.ask(Request::Hover(cursor(at)))
    }

    pub fn signatures(&self, at: JsValue) -> JsValue {
        self.ask(Request::Signatures(cursor(at)))
    }

    pub fn definition(&self, at: JsValue) -> JsValue {
        self.ask(Request::Definition(cursor(at)))
    }

    pub fn references(&self, at: JsValue) -> JsValue {
        self.ask(Request::References(cursor(at)))
    }

    pub fn renamable(&self, at: JsValue) -> JsValue {
        self.ask(Request::Renamable(cursor(at)))
    }

    pub fn rename(&self, at: JsValue, name: String) -> JsValue {
        self.ask(Request::Rename(cursor(at), name))
    }

    pub fn fixes(&self) -> JsValue {
        self.ask(Request::Fixes)
    }

    pub fn format(&self) -> JsValue {
        self.ask(Request::Format)
    }

    #[wasm_bindgen(js_name = toggleBreakpoint)]
    pub fn toggle_breakpoint(&self, line: usize) {
        self.ask(Request::ToggleBreakpoint { line });
    }

    #[wasm_bindgen(js_name = showHelp)]
    pub fn show_help(&self, topic: String) {
        self.ask(Request::ShowHelp { topic });
    }
}

fn cursor(position: JsValue) -> Cursor {
    serde_wasm_bindgen::from_value(position).unwrap_or_default()
}
