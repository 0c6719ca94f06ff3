//! A TCP connection by way of `scenarist bridge`.

use std::{cell::RefCell, pin::pin, rc::Rc, time::Duration};

use futures::{
    FutureExt, StreamExt,
    channel::mpsc,
    future::{Either, select},
};
use gloo::events::EventListener;
use js_sys::Uint8Array;
use leptos::prelude::*;
use scenarist_link::{BridgeAccess, Closing, Endpoint, LinkError, Socket};
use wasm_bindgen::JsCast;
use web_sys::{BinaryType, CloseEvent, MessageEvent, WebSocket};

use super::time;

const BACKLOG_CHUNKS: usize = 256;
/// A browser slows down a page whose connections have failed, by up to five seconds.
const OPEN_TIMEOUT: Duration = Duration::from_secs(10);

pub struct Tunnel {
    /// Read at each connection, so that a bridge that was started again needs only pasting.
    access: RwSignal<Option<BridgeAccess>>,
    open: Option<Open>,
}

struct Open {
    socket: WebSocket,
    /// The first is empty, and says that the bridge has reached the target.
    chunks: mpsc::Receiver<Vec<u8>>,
    end: Rc<RefCell<LinkError>>,
    _listeners: [EventListener; 2],
}

impl Tunnel {
    pub fn new(access: RwSignal<Option<BridgeAccess>>) -> Self {
        Self { access, open: None }
    }
}

impl Open {
    fn start(url: &str, endpoint: Endpoint) -> Option<Self> {
        let (socket, end) = (WebSocket::new(url).ok()?, Rc::new(RefCell::new(LinkError::BridgeIsGone)));
        socket.set_binary_type(BinaryType::Arraybuffer);
        let (sender, chunks) = mpsc::channel(BACKLOG_CHUNKS);
        let listeners = ["message", "close"].map(|name| {
            let (mut sender, end) = (sender.clone(), end.clone());
            EventListener::new(&socket, name, move |event| match name {
                "message" => drop(
                    sender.try_send(Uint8Array::new(&event.unchecked_ref::<MessageEvent>().data()).to_vec()),
                ),
                _ => {
                    let event = event.unchecked_ref::<CloseEvent>();
                    end.replace(Closing::error(event.code(), event.reason(), endpoint));
                    sender.close_channel();
                }
            })
        });
        Some(Self { socket, chunks, end, _listeners: listeners })
    }

    /// `None` if nothing has come.
    async fn next(&mut self, timeout: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        // Even a timer of 0 would cost more than a request does.
        let next = match timeout.is_zero() {
            true => self.chunks.next().now_or_never(),
            false => match select(self.chunks.next(), pin!(time::sleep(timeout))).await {
                Either::Left((next, _)) => Some(next),
                Either::Right(_) => None,
            },
        };
        next.map(|chunk| chunk.ok_or_else(|| self.end.borrow().clone())).transpose()
    }
}

impl Drop for Open {
    fn drop(&mut self) {
        let _ = self.socket.close();
    }
}

impl Socket for Tunnel {
    async fn open(&mut self, endpoint: Endpoint) -> Result<(), LinkError> {
        let access = self.access.get_untracked().filter(|access| access.targets.contains(&endpoint));
        let url = access.ok_or_else(|| LinkError::not_bridged(endpoint))?.url(endpoint);
        let mut open = Open::start(&url, endpoint).ok_or(LinkError::BridgeIsGone)?;
        open.next(OPEN_TIMEOUT).await?.ok_or(LinkError::BridgeIsGone)?;
        self.open = Some(open);
        Ok(())
    }

    fn close(&mut self) {
        self.open = None;
    }

    fn send(&mut self, bytes: &[u8]) {
        self.open.as_ref().map(|open| open.socket.send_with_u8_array(bytes));
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        match &mut self.open {
            Some(open) => return Ok(open.next(timeout).await?.unwrap_or_default()),
            None if timeout.is_zero() => {}
            None => time::sleep(timeout).await,
        }
        Ok(Vec::new())
    }

    fn now(&self) -> Duration {
        time::now()
    }
}
