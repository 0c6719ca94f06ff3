use std::time::Duration;

use leptos::prelude::*;
use scenarist_catalog::{BlindDrive, ThingKind, Travel, Wire};
use scenarist_lang::{House, HouseBlind};
use scenarist_sim::{Bench, BlindPosition};
use scenarist_text::{Message, ids, shown_name};

use super::with_state;
use crate::{
    browser::time,
    panes::panel::feed::Feed,
    state::live::Reading,
    ui::words::{say, t, text},
};

const LOOK_EVERY: Duration = Duration::from_millis(100);
/// After a longer gap, as in a hidden tab, nobody knows what the relays have done.
const LONGEST_GAP: Duration = Duration::from_millis(1500);

pub fn blind(feed: Feed, house: &House, index: usize) -> AnyView {
    let Some(HouseBlind { name, drive, thing }) = house.blinds.get(index).cloned() else {
        return ().into_any();
    };
    let coils = Wire::Output.registers(feed.program().compiled.model);
    let (Some(&up), Some(&down)) = (coils.get(drive.up), coils.get(drive.down)) else { return ().into_any() };
    let outputs = [(drive.up, up), (drive.down, down)]
        .map(|(index, coil)| house.terminal(true, index).map_or(coil.to_string(), |it| it.name.clone()));
    let name = StoredValue::new(name.ok_or_else(|| outputs.join(" / ")));
    let name =
        move || name.get_value().unwrap_or_else(|outputs| format!("{} ({outputs})", t(ids::PANEL_BLIND)()));

    let relays = [up, down].map(|coil| feed.reading(coil));
    let are_on = Signal::derive(move || is_on(relays[0].get()).zip(is_on(relays[1].get())));
    let thing = match feed {
        Feed::Simulated(_, module) => thing.map(|thing| (module, thing)),
        Feed::Live(..) => None,
    };
    let state_of_thing =
        move |bench: &Bench| thing.and_then(|(module, it)| bench.things_of(module).get(it).copied());
    let raised: Signal<Option<u8>> = match feed {
        Feed::Simulated(simulator, module) => simulator
            .watch(move |bench| match thing {
                Some(_) => Some(state_of_thing(bench)?.value.round() as u8),
                None => Some(bench.blind_position_of(module, index)?.raised()?.round() as u8),
            })
            .into(),
        Feed::Live(..) => follow(feed, drive, are_on),
    };
    let was_fought_over =
        feed.simulator().watch(move |bench| state_of_thing(bench).map(|it| it.is_in_trouble));

    let motion = move || match are_on.get() {
        Some((true, false)) => "up",
        Some((false, true)) => "down",
        Some((true, true)) => "both",
        Some((false, false)) => "still",
        None => "unknown",
    };
    let of_blind = |id| Message::of(id).with("kind", ThingKind::Blind.name());
    let state = move || {
        let position = raised.get().map_or(Message::of(ids::PANEL_BLIND_UNKNOWN), |it| {
            of_blind(ids::THING_READING).with("value", it)
        });
        format!(
            "{}, {}",
            text(&position),
            text(&Message::of(ids::PANEL_BLIND_MOTION).with("motion", motion()))
        )
    };
    let note = move || match raised.get() {
        _ if thing.is_some() => None,
        _ if drive.travel == Travel::Unknown => Some(t(ids::PANEL_BLIND_NO_TRAVEL)()),
        Some(_) => Some(t(ids::PANEL_BLIND_ESTIMATED)()),
        None => Some(t(ids::PANEL_BLIND_NEEDS_RUN)()),
    };
    view! {
        <div class="item blind" class:trouble=move || motion() == "both">
            <span
                class="window"
                class:unknown=move || raised.get().is_none()
                role="img"
                aria-label=move || with_state(&name(), state())
                data-motion=motion
                style=move || format!("--raised-by: {}%", raised.get().unwrap_or(50))
            />
            <span class="title">
                <span class="name">{move || shown_name(&name())}</span>
                <span class="reading">{state}</span>
                <span class="note">{note}</span>
                <span class="trouble" hidden=move || was_fought_over.get() != Some(true)>{say(of_blind(ids::THING_TROUBLE))}</span>
            </span>
        </div>
    }
    .into_any()
}

fn is_on(reading: Reading) -> Option<bool> {
    reading.value.filter(|_| !reading.is_stale).map(|word| word != 0)
}

/// A connected module's blind, by the wall clock, for as long as it is on show.
fn follow(feed: Feed, drive: BlindDrive, are_on: Signal<Option<(bool, bool)>>) -> Signal<Option<u8>> {
    let (position, looked) = (RwSignal::new(BlindPosition::UNKNOWN), StoredValue::new(time::now()));
    let travel = drive.travel.register().map(|register| feed.reading(register));
    time::every(LOOK_EVERY, move || {
        let now = time::now();
        let passed = now.saturating_sub(std::mem::replace(&mut looked.write_value(), now));
        let travel_ms = drive.travel.milliseconds(travel.and_then(|it| it.get_untracked().value));
        position.set(match are_on.get_untracked().filter(|_| passed < LONGEST_GAP) {
            Some((up, down)) if !(up && down) => {
                let way = f64::from(up) - f64::from(down);
                position.get_untracked().after(way * passed.as_secs_f64() * 1000.0, travel_ms)
            }
            _ => BlindPosition::UNKNOWN,
        });
    });
    Signal::derive(move || Some(position.get().raised()?.round() as u8))
}
