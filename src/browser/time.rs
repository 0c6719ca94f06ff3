use std::time::Duration;

use gloo::{
    timers::future::TimeoutFuture,
    utils::{document, window},
};
use js_sys::{Date, Promise};
use scenarist_sim::Calendar;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::MessageChannel;

/// The time since the page opened.
pub fn now() -> Duration {
    Duration::from_secs_f64(window().performance().map_or(0.0, |performance| performance.now()) / 1000.0)
}

pub fn local_calendar() -> Calendar {
    let date = Date::new_0();
    Calendar {
        day: date.get_date() as i16,
        weekday: (date.get_day() as i16 + 6) % 7 + 1,
        month: date.get_month() as i16 + 1,
        year: date.get_full_year() as i16,
        hour: date.get_hours() as i16,
        minute: date.get_minutes() as i16,
        second: date.get_seconds() as i16,
    }
}

/// A hidden tab's timers fire once a second, which would slow a transfer to a frame a second.
/// Messages are not held back, so short waits use those there.
pub async fn sleep(time: Duration) {
    const SHORT: Duration = Duration::from_millis(50);
    if time < SHORT && document().hidden() {
        let end = now() + time;
        while next_task().await.is_ok() && now() < end {}
    } else {
        TimeoutFuture::new(time.as_micros().div_ceil(1000) as u32).await;
    }
}

async fn next_task() -> Result<JsValue, JsValue> {
    let channel = MessageChannel::new()?;
    let delivered = Promise::new(&mut |resolve, _| channel.port1().set_onmessage(Some(&resolve)));
    channel.port2().post_message(&JsValue::NULL)?;
    let result = JsFuture::from(delivered).await;
    channel.port1().close();
    result
}
