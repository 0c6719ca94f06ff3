//! Calibrating an input, and putting back what it had before.

use leptos::prelude::*;
use scenarist_link::{Point, Scaling};
use scenarist_text::{Explain, Message, MessageId, ids};

use super::transfer::{run_and_announce, run_without_progress};
use crate::{
    state::bus::Bus,
    ui::{
        dialog::{Choices, Paragraphs},
        words::t,
    },
};

/// The second point of an input leads on to its new coefficients.
pub async fn take_point(bus: Bus, input: usize, value: i16) {
    let taken = run_without_progress(bus, async |link| link.take_point(input, value).await);
    let Some(point) = taken.await else { return };
    let first_point = bus.connection.first_point;
    let Some((_, first)) = first_point.get_untracked().filter(|&(own, _)| own == input) else {
        first_point.set(Some((input, point)));
        return bus.dialogs.announce(vec![Message::of(ids::POINT_TAKEN)]);
    };
    let new = match Scaling::through(first, point) {
        Ok(new) => new,
        Err(error) => return bus.dialogs.tell(Message::of(ids::NOT_DONE), vec![error.message()]).await,
    };
    let mut notes = vec![describe_point(1, first), describe_point(2, point)];
    notes.extend(point.is_close_to(first).then(|| Message::of(ids::POINTS_ARE_CLOSE)));
    if review_and_write(bus, input, new, notes, ids::CALIBRATED).await {
        first_point.set(None);
    }
}

pub fn describe_point(number: usize, Point { reading, value }: Point) -> Message {
    Message::of(ids::CALIBRATION_POINT).with("n", number).with("reading", reading).with("value", value)
}

pub async fn put_back(bus: Bus, input: usize, earlier: Scaling) {
    review_and_write(bus, input, earlier, Vec::new(), ids::SCALING_PUT_BACK).await;
}

async fn review_and_write(
    bus: Bus,
    input: usize,
    new: Scaling,
    notes: Vec<Message>,
    done: MessageId,
) -> bool {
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
            <Paragraphs messages=notes.clone() />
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
