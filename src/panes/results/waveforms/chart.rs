//! The lanes, with their names and values beside them.

use std::time::Duration;

use leptos::{html, prelude::*, task::spawn_local};
use scenarist_sim::View;
use scenarist_text::ids;

use crate::{
    browser::{
        plot::{Gesture, Plot},
        time,
    },
    state::scope::{Lane, Scope},
    ui::{
        icons::{self, IconButton},
        words::t,
    },
};

const REDRAW: Duration = Duration::from_millis(100);
/// A column of the plot is this many pixels wide.
const PIXELS: usize = 2;

/// What decides the picture, beside the registers.
#[derive(Clone, Copy, Default, PartialEq)]
struct Frame {
    window: [f64; 2],
    end: f64,
    present: f64,
    width: usize,
    retracings: u64,
}

#[component]
pub fn Chart(scope: Scope) -> impl IntoView {
    let (host, plot) = (NodeRef::<html::Div>::new(), RwSignal::new_local(None::<Plot>));
    let (pointer, ranges, beat) = (RwSignal::new(None), RwSignal::new(Vec::new()), Trigger::new());
    let frame = Memo::new(move |_| {
        beat.track();
        let (end, width) = (scope.end(), plot.read().as_ref().map_or(0, Plot::width));
        let retracings = scope.retracings.get();
        Frame { window: scope.view.get().window(end), end, present: scope.present(), width, retracings }
    });
    let time_at = move |place: f64| frame.with(|Frame { window: [from, to], .. }| from + (to - from) * place);
    let respond = move |gesture| match gesture {
        Gesture::Hover(place) => pointer.set(place),
        Gesture::Click(place) => scope
            .cursors
            .update(|all| *all = all.last().copied().into_iter().chain([time_at(place)]).collect()),
        Gesture::Select(first, last) => scope.view.set(View::between(time_at(first), time_at(last))),
        Gesture::Wheel { place, is_inward } => {
            scope.view.set(scope.view.get().zoomed(
                scope.end(),
                if is_inward { 0.8 } else { 1.25 },
                Some(time_at(place)),
            ));
        }
    };
    let origin = StoredValue::new(0.0);
    host.on_load(move |host| {
        let label = move |time, step| scope.label(time - origin.try_get_value().unwrap_or_default(), step);
        spawn_local(async move {
            drop(plot.try_set(Plot::load(&host, label, move |it| untrack(|| respond(it))).await))
        });
    });
    time::every(REDRAW, move || beat.notify());
    Effect::new(move || {
        let (Frame { window: [from, to], end, width, .. }, _) = (frame.get(), scope.lanes.track());
        let plotted = scope.plotted();
        let picture = scope.look(|recording| recording.picture_by(&plotted, [from, to], end, width / PIXELS));
        if let Some(plot) = plot.read().as_ref().filter(|_| !picture.heights.is_empty()) {
            // Ticks fall on whole times of the clock.
            let shift = scope.origin().unwrap_or_default();
            origin.set_value(shift);
            plot.draw(
                from + shift,
                to + shift,
                &picture.times.iter().map(|time| time + shift).collect::<Vec<_>>(),
                &picture.heights,
            );
            ranges.set(picture.ranges);
        }
    });

    let read_at = Memo::new(move |_| {
        // A real module's present is read a moment after its end.
        let Frame { present, end, .. } = frame.get();
        pointer.get().map(time_at).or(scope.cursors.read().last().copied()).unwrap_or(present.min(end))
    });
    let row = move |(index, lane): (usize, Lane)| {
        let value = move || {
            let end = frame.get().end;
            let time = Some(read_at.get()).filter(|&time| time <= end)?;
            scope.look(|recording| recording.traces().get(index)?.value_at(time))
        };
        let range = move || {
            ranges
                .read()
                .get(index)
                .filter(|range| **range != [0, 1])
                .map(|range| range.map(|value| scope.height(lane, value)).join("…"))
        };
        let name = move || scope.name(lane);
        view! {
            <li>
                <span class="name" title=name>{name} <span class="note">{range}</span></span>
                <span class="value">{move || value().map_or("—".to_owned(), |value| scope.quantity(lane, value))}</span>
                <IconButton shape=icons::CLOSE label=ids::REMOVE press=move || scope.remove(lane) />
            </li>
        }
    };
    let lines = move || {
        let Frame { window: [from, to], end, present, .. } = frame.get();
        let marks = scope
            .cursors
            .get()
            .into_iter()
            .map(|time| ("cursor", time))
            .chain((present < end).then_some(("cursor present", present)));
        let shown = marks.filter(|(_, time)| (from..=to).contains(time));
        shown.map(|(class, time)| view! { <div class=class style:left=format!("{}%", (time - from) / (to - from) * 100.0) /> }).collect_view()
    };
    view! {
        <div class="lanes" tabindex="0">
            <ul>{move || scope.lanes.get().into_iter().enumerate().map(row).collect_view()}</ul>
            <div class="plot" role="img" aria-label=t(ids::WAVEFORMS) title=t(ids::PLOT_HINT)><div node_ref=host /> {lines}</div>
        </div>
    }
}
