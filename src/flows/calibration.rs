//! Calibrating an input, and putting back what it had before.

use leptos::prelude::*;
use scenarist_link::{Point, Scaling};
use scenarist_text::{Message, MessageId, ids};

use super::transfer::{run_and_announce, run_without_progress};
use crate::{
    state::bus::Bus,
    ui::{dialog::Choices, words::t},
};

pub async fn take_first_point(bus: Bus, input: usize, value: i16) -> Option<Point> {
    let point = run_without_progress(bus, async |link| link.take_point(input, value).await).await?;
    bus.dialogs.announce(vec![Message::of(ids::POINT_TAKEN)]);
    Some(point)
}

/// True if the input has been calibrated.
pub async fn take_second_point(bus: Bus, input: usize, first: Point, value: i16) -> bool {
    let new =
        run_without_progress(bus, async |link| Scaling::through(first, link.take_point(input, value).await?));
    let Some(new) = new.await else { return false };
    review_and_write(bus, input, new, ids::CALIBRATED).await
}

pub async fn put_back(bus: Bus, input: usize, earlier: Scaling) {
    review_and_write(bus, input, earlier, ids::SCALING_PUT_BACK).await;
}

async fn review_and_write(bus: Bus, input: usize, new: Scaling, done: MessageId) -> bool {
    let Some(old) = run_without_progress(bus, async |link| link.read_scaling(input).await).await else {
        return false;
    };
    let rows =
        [(ids::SCALING_K, old.k, new.k), (ids::SCALING_N, old.n, new.n), (ids::SCALING_B, old.b, new.b)];
    let review = move |answer| {
        let rows = rows.map(|(name, old, new)| {
            view! { <tr><th scope="row">{t(name)}</th> <td class="removed"><code>{old}</code></td> <td class="added"><code>{new}</code></td></tr> }
        });
        view! {
            <p>{t(ids::SCALING_NOTE)}</p>
            <table class="scaling">
                <thead><tr><td /> <th>{t(ids::REVIEW_BEFORE)}</th> <th>{t(ids::SCALING_AFTER)}</th></tr></thead>
                <tbody>{rows}</tbody>
            </table>
            <Choices choices=vec![Message::of(ids::APPLY)] answer />
        }
    };
    bus.dialogs.open(Message::of(ids::SCALING_TITLE).with("n", input + 1), review).await.is_some()
        && run_and_announce(bus, done, async |link| link.write_scaling(input, new).await).await
}
