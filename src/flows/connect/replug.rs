//! An adapter that is unplugged, and plugged in again.

use std::{rc::Rc, time::Duration};

use leptos::prelude::*;
use scenarist_link::{Cancel, Settings};

use crate::{
    browser::{serial::WebPort, time},
    state::bus::Bus,
};

const BETWEEN_TRIES: Duration = Duration::from_secs(1);

/// `None` once the bus is wanted for something else, or `cancel` is requested.
pub async fn wait_for_adapter(
    bus: Bus,
    settings: Settings,
    cancel: Cancel,
    unplugged: Rc<dyn Fn()>,
) -> Option<WebPort> {
    let other_use = bus.access.begin_wait();
    let is_wanted = || !cancel.is_requested() && !other_use.is_requested();
    // What follows opens dialogs, which must not take the place of one that is being read.
    let may_go_on = || is_wanted() && !untrack(|| bus.dialogs.is_open());
    while is_wanted() {
        time::sleep(BETWEEN_TRIES).await;
        if may_go_on()
            && let Some(mut adapter) = WebPort::open_last(settings, unplugged.clone()).await
        {
            if may_go_on() {
                return Some(adapter);
            }
            adapter.close().await;
        }
    }
    None
}
