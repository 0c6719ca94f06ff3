//! Bindings to `mqtt.ts`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    type Glue;
    type Handle;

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
    ) -> Result<Handle, JsValue>;

    #[wasm_bindgen(method)]
    fn publish(this: &Handle, topic: &str, payload: &str) -> bool;

    #[wasm_bindgen(method)]
    fn end(this: &Handle);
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

/// Dropping it ends the connection.
pub struct Client {
    handle: Handle,
    _on_state: Closure<dyn Fn(String, u16, String)>,
    _on_message: Closure<dyn Fn(String, String, bool)>,
}

impl Drop for Client {
    fn drop(&mut self) {
        self.handle.end();
    }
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
        let handle = glue.connect(url, user, password, on_state.as_ref(), on_message.as_ref()).ok()?;
        Some(Self { handle, _on_state: on_state, _on_message: on_message })
    }

    /// False if it was not sent. It never will be.
    pub fn publish(&self, topic: &str, payload: &str) -> bool {
        self.handle.publish(topic, payload)
    }
}
