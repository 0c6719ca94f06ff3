//! A Web Serial port.

use std::{cell::RefCell, pin::pin, rc::Rc, time::Duration};

use futures::{
    StreamExt,
    channel::mpsc,
    future::{Either, select},
};
use gloo::utils::window;
use js_sys::Uint8Array;
use scenarist_link::{Format, LinkError, Parity, Port, Settings, parity_runs};
use scenarist_text::{Explain, Message, ids};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    DomException, ParityType, ReadableStreamDefaultReader, ReadableStreamReadResult, SerialOptions,
    SerialOutputSignals, SerialPort, WritableStreamDefaultWriter,
};

use super::time;

/// The default of 255 is less than one long reply.
const BUFFER_BYTES: u32 = 8192;
/// Chunks that wait unread. Beyond these, a busy bus is dropped while nobody listens.
const BACKLOG_CHUNKS: usize = 1024;
const WRITE_TIMEOUT: Duration = Duration::from_secs(5);

/// Line errors, after which the port offers a new stream.
const RECOVERABLE: [&str; 4] = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

/// The reader in use. `None` once the port is being closed on purpose.
type Reading = Rc<RefCell<Option<ReadableStreamDefaultReader>>>;

thread_local! {
    static LAST: RefCell<Option<Chosen>> = const { RefCell::new(None) };
}

#[derive(Clone)]
struct Chosen {
    port: SerialPort,
    /// The page was allowed these as well, and they are other adapters.
    others: Vec<SerialPort>,
}

pub struct WebPort {
    port: SerialPort,
    settings: Settings,
    writer: WritableStreamDefaultWriter,
    reading: Reading,
    chunks: mpsc::Receiver<Vec<u8>>,
    unplugged: Rc<dyn Fn()>,
}

/// Why this page cannot use serial ports, if it cannot.
pub fn why_unavailable() -> Option<Message> {
    if !window().is_secure_context() {
        return Some(Message::of(ids::INSECURE_PAGE));
    }
    window().navigator().serial().is_undefined().then(|| Message::of(ids::NO_WEB_SERIAL))
}

impl WebPort {
    /// Lets the user choose a port, unless the last one `may_serve` and opens. `unplugged` is called if it goes away.
    pub async fn choose(
        settings: Settings,
        may_serve: bool,
        unplugged: Rc<dyn Fn()>,
    ) -> Result<Self, Message> {
        if let Some(why) = why_unavailable() {
            return Err(why);
        } else if may_serve && let Some(opened) = Self::open_last(settings, unplugged.clone()).await {
            return Ok(opened);
        }
        let port = match JsFuture::from(window().navigator().serial().request_port()).await {
            Ok(port) if !port.is_undefined() => port,
            Err(error) if name(&error) != "NotFoundError" => return Err(Message::of(ids::PORTS_BLOCKED)),
            _ => return Err(Message::of(ids::NO_PORT_CHOSEN)),
        };
        let others = allowed_ports().await.into_iter().filter(|other| *other != port).collect();
        LAST.set(Some(Chosen { port: port.clone(), others }));
        Self::open(port, settings, unplugged).await.map_err(|error| error.message())
    }

    /// An adapter that is plugged in again is a new port to the browser, which tells only its make.
    pub async fn open_last(settings: Settings, unplugged: Rc<dyn Fn()>) -> Option<Self> {
        let Chosen { port: last, others } = LAST.with_borrow(Clone::clone)?;
        let is_new = |port: &SerialPort| *port != last && !others.contains(port) && make(port) == make(&last);
        let returned: Vec<_> = allowed_ports().await.into_iter().filter(is_new).collect();
        for port in [last].into_iter().chain(returned) {
            if let Ok(opened) = Self::open(port.clone(), settings, unplugged.clone()).await {
                LAST.set(Some(Chosen { port, others }));
                return Some(opened);
            }
        }
        None
    }

    async fn open(port: SerialPort, settings: Settings, unplugged: Rc<dyn Fn()>) -> Result<Self, LinkError> {
        let cannot_open = |error: JsValue| LinkError::CannotOpen { detail: name(&error) };
        JsFuture::from(port.open(&options(settings))).await.map_err(cannot_open)?;
        let writer = WritableStreamDefaultWriter::new(&port.writable()).map_err(cannot_open)?;
        let reader = ReadableStreamDefaultReader::new(&port.readable()).map_err(cannot_open)?;
        let reading = Rc::new(RefCell::new(Some(reader)));
        let (sender, chunks) = mpsc::channel(BACKLOG_CHUNKS);
        spawn_local(read_all(port.clone(), reading.clone(), sender, unplugged.clone()));
        Ok(Self { port, settings, writer, reading, chunks, unplugged })
    }

    pub fn is_set_to(&self, settings: Settings) -> bool {
        (self.settings.baud, self.settings.format) == (settings.baud, settings.format)
    }

    /// Frees the port for other programs. Each step may fail on a port that is gone, and the rest still matter.
    pub async fn close(&mut self) {
        if let Some(reader) = self.reading.take() {
            let _ = JsFuture::from(reader.cancel()).await;
        }
        while self.chunks.next().await.is_some() {}
        let _ = JsFuture::from(self.writer.abort()).await;
        self.writer.release_lock();
        let _ = JsFuture::from(self.port.close()).await;
    }

    /// Web Serial has no mark or space parity, so each run of bytes gets the even or odd one that gives the same bit.
    /// The reply is heard with no parity, because no one parity would fit all its bytes.
    async fn send_marked(&mut self, frame: &[u8]) -> Result<(), LinkError> {
        let own = self.settings;
        for (parity, run) in parity_runs(frame) {
            self.configure(Settings { format: Format { parity, ..own.format }, ..own }).await?;
            self.set_terminal_ready(false).await;
            self.write(&run).await?;
            // Closing the stream waits for its bytes to leave, as closing the port does not.
            let _ = select(JsFuture::from(self.writer.close()), pin!(time::sleep(WRITE_TIMEOUT))).await;
        }
        self.configure(own).await?;
        self.set_terminal_ready(true).await;
        Ok(())
    }

    /// An adapter with no DTR line switches its direction by itself.
    async fn set_terminal_ready(&self, is_ready: bool) {
        let signals = SerialOutputSignals::new();
        signals.set_data_terminal_ready(is_ready);
        let _ = JsFuture::from(self.port.set_signals_with_signals(&signals)).await;
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        let written = JsFuture::from(self.writer.write_with_chunk(&Uint8Array::from(bytes)));
        match select(written, pin!(time::sleep(WRITE_TIMEOUT))).await {
            Either::Left((Ok(_), _)) => Ok(()),
            _ => Err(LinkError::Unplugged),
        }
    }
}

impl Port for WebPort {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        if self.settings.format == Format::MARKED {
            self.send_marked(bytes).await
        } else {
            self.write(bytes).await
        }
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        let mut backlog = (&mut self.chunks).ready_chunks(BACKLOG_CHUNKS + 1);
        match select(backlog.next(), pin!(time::sleep(timeout))).await {
            Either::Left((chunks, _)) => chunks.map(|chunks| chunks.concat()).ok_or(LinkError::Unplugged),
            Either::Right(_) => Ok(Vec::new()),
        }
    }

    /// Web Serial can change its settings only by closing and opening again.
    async fn configure(&mut self, settings: Settings) -> Result<(), LinkError> {
        self.close().await;
        *self = Self::open(self.port.clone(), settings, self.unplugged.clone())
            .await
            .inspect_err(|_| (self.unplugged)())?;
        Ok(())
    }

    fn now(&self) -> Duration {
        time::now()
    }
}

/// The one loop that reads the port. A read that was raced against a timer would swallow the next chunk.
async fn read_all(
    port: SerialPort,
    reading: Reading,
    mut chunks: mpsc::Sender<Vec<u8>>,
    unplugged: Rc<dyn Fn()>,
) {
    let mut current = reading.borrow().clone();
    while let Some(reader) = current.take() {
        let error = loop {
            match JsFuture::from(reader.read()).await.map(JsCast::unchecked_into::<ReadableStreamReadResult>)
            {
                Ok(read) if read.get_done() == Some(true) => break String::new(),
                Ok(read) => drop(chunks.try_send(read.get_value().unchecked_into::<Uint8Array>().to_vec())),
                Err(error) => break name(&error),
            }
        };
        reader.release_lock();
        if reading.take().is_none() {
            return;
        } else if RECOVERABLE.contains(&error.as_str()) {
            current = ReadableStreamDefaultReader::new(&port.readable()).ok();
            reading.replace(current.clone());
        }
    }
    unplugged();
}

async fn allowed_ports() -> Vec<SerialPort> {
    let ports = JsFuture::from(window().navigator().serial().get_ports()).await;
    ports.map(|ports| ports.to_vec()).unwrap_or_default()
}

fn make(port: &SerialPort) -> [Option<u16>; 2] {
    [port.get_info().get_usb_vendor_id(), port.get_info().get_usb_product_id()]
}

fn options(settings: Settings) -> SerialOptions {
    let options = SerialOptions::new(settings.baud);
    options.set_buffer_size(BUFFER_BYTES);
    options.set_stop_bits(settings.format.stop_bits);
    options.set_parity(match settings.format.parity {
        Parity::None | Parity::Marked => ParityType::None,
        Parity::Even => ParityType::Even,
        Parity::Odd => ParityType::Odd,
    });
    options
}

fn name(error: &JsValue) -> String {
    error.dyn_ref::<DomException>().map(DomException::name).unwrap_or_default()
}
