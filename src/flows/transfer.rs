//! Running work on the connected module, and telling the user if it fails.

use leptos::prelude::*;
use scenarist_link::{Cancel, LinkError, Progress, Stage};
use scenarist_text::{Explain, Message, MessageId, ids};

use super::progress::with_progress;
use crate::state::bus::{Bus, connection::Link};

/// Why a piece of work failed, and anything more that there is to say.
pub struct Failure(pub LinkError, pub Option<Message>);

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Self {
        Self(error, None)
    }
}

/// The paragraphs to show. There are none for a cancel that has left nothing to tell.
type Outcome<T> = Result<T, Vec<Message>>;

/// For work that is over in a frame or two. It shows no dialog unless it fails.
pub async fn run_without_progress<T>(
    bus: Bus,
    work: impl AsyncFnOnce(&mut Link) -> Result<T, LinkError>,
) -> Option<T> {
    let explained =
        async |link: &mut Link| work(link).await.map_err(|error| explain(bus, link, error.into()));
    conclude(bus, ids::NOT_DONE, bus.connection.lend(Cancel::default(), explained).await).await
}

/// With master mode paused, if the user has agreed to that. A failure is told under `title`.
pub async fn run_with_progress<T>(
    bus: Bus,
    title: MessageId,
    work: impl AsyncFnOnce(&mut Link, &mut dyn FnMut(Progress)) -> Result<T, Failure>,
) -> Option<T> {
    let pauses = bus.connection.pauses_master.get_value();
    let outcome = lend_with_progress(bus, async |link, report| {
        let (outcome, resumed) = link.while_paused(pauses, async |link| work(link, report).await).await;
        let outcome = outcome.map_err(|failure| explain(bus, link, failure));
        if resumed.is_ok() {
            return outcome;
        }
        Err([outcome.err().unwrap_or_default(), vec![Message::of(ids::MASTER_LEFT_PAUSED)]].concat())
    });
    conclude(bus, title, outcome.await).await
}

/// For a write that has no result but the news that it is `done`.
pub async fn run_and_announce(
    bus: Bus,
    done: MessageId,
    work: impl AsyncFnOnce(&mut Link) -> Result<(), LinkError>,
) -> bool {
    let outcome = run_with_progress(bus, ids::NOT_DONE, async |link, report| {
        report(Stage::Saving.started());
        Ok(work(link).await?)
    });
    let is_done = outcome.await.is_some();
    if is_done {
        bus.dialogs.announce(vec![Message::of(done)]);
    }
    is_done
}

/// `None` if nothing is connected.
pub async fn lend_with_progress<T>(
    bus: Bus,
    work: impl AsyncFnOnce(&mut Link, &mut dyn FnMut(Progress)) -> T,
) -> Option<T> {
    let cancel = Cancel::default();
    with_progress(bus.dialogs, cancel.clone(), async |report| {
        bus.connection.lend(cancel, async |link| work(link, report).await).await
    })
    .await
}

fn explain(bus: Bus, link: &Link, Failure(error, more): Failure) -> Vec<Message> {
    bus.connection.end_if_lost(&error);
    if error == LinkError::Cancelled && more.is_none() {
        return Vec::new();
    }
    link.explanation(&error).into_iter().chain(more).collect()
}

async fn conclude<T>(bus: Bus, title: MessageId, outcome: Option<Outcome<T>>) -> Option<T> {
    match outcome.unwrap_or_else(|| Err(vec![LinkError::Unplugged.message()])) {
        Ok(value) => return Some(value),
        Err(paragraphs) if paragraphs.is_empty() => {}
        Err(paragraphs) => bus.dialogs.tell(Message::of(title), paragraphs).await,
    }
    None
}
