//! Bindings to `mqtt.ts`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    type Glue;
    pub type Client;

    #[wasm_bindgen(js_name = "import", catch)]
    async fn import(path: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(method, catch, js_name = connectBroker)]
    fn connect(
        this: &Glue,
        url: &str,
        user: &str,
        password: &str,
        on_state: &JsValue,
        on_message: &JsValue,
    ) -> Result<Client, JsValue>;

    /// False if it was not sent. It never will be.
    #[wasm_bindgen(method)]
    pub fn publish(this: &Client, topic: &str, payload: &str) -> bool;

    #[wasm_bindgen(method)]
    pub fn end(this: &Client);
}

pub enum News {
    Connected,
    /// The client has ended.
    Denied,
    /// With its WebSocket's code, or 0. The client tries again.
    Closed {
        code: u16,
        reason: String,
    },
    Published {
        topic: String,
        payload: String,
        is_retained: bool,
    },
}

impl Client {
    /// `None` if its script cannot be fetched, or the browser refuses the address.
    pub async fn connect(
        url: &str,
        user: &str,
        password: &str,
        hear: impl Fn(News) + Copy + 'static,
    ) -> Option<Self> {
        let glue: Glue = import("./mqtt.js").await.ok()?.unchecked_into();
        let on_state = Closure::<dyn Fn(String, u16, String)>::new(move |state: String, code, reason| {
            hear(match state.as_str() {
                "connected" => News::Connected,
                "denied" => News::Denied,
                _ => News::Closed { code, reason },
            });
        });
        let on_message = Closure::<dyn Fn(String, String, bool)>::new(move |topic, payload, is_retained| {
            hear(News::Published { topic, payload, is_retained });
        });
        glue.connect(url, user, password, &on_state.into_js_value(), &on_message.into_js_value()).ok()
    }
}
