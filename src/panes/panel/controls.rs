//! The buttons above the panel, and the timeline.

use leptos::prelude::*;
use scenarist_catalog::Register;
use scenarist_sim::{Bench, BenchState, Goal, Speed, show_elapsed};
use scenarist_text::{Message, ids};

use crate::{
    state::simulator::Simulator,
    ui::{
        icons::{self, Icon, IconButton},
        words::{say, t, text},
    },
};

const SPEEDS: [(&str, Speed); 7] = [
    ("slots", Speed::Slots),
    ("tenth", Speed::Times(0.1)),
    ("real", Speed::Times(1.0)),
    ("ten", Speed::Times(10.0)),
    ("minute", Speed::Times(60.0)),
    ("hour", Speed::Times(3600.0)),
    ("fastest", Speed::Fastest),
];

/// The places on the timeline's slider.
const NOTCHES: u64 = 1000;

/// While it `is_calm`, stepping and the timeline are folded away until they are asked for or the simulator stops.
#[component]
pub fn Controls(simulator: Simulator, is_calm: Memo<bool>, children: Children) -> impl IntoView {
    let running = simulator.watch(Bench::is_running);
    let state = simulator.watch(|bench| Some((bench.state(), bench.is_seeking())));
    let is_at_start = simulator.watch(|bench| bench.time() == bench.timeline()[0]);
    let label = move || {
        Some(text(&match state.get()? {
            (_, true) => Message::of(ids::STATE_SEEKING),
            (BenchState::Running, _) => Message::of(ids::STATE_RUNNING),
            (BenchState::Paused { next_slot }, _) => Message::of(ids::STATE_PAUSED).with("slot", next_slot),
            (BenchState::Faulted(_), _) => Message::of(ids::STATE_FAULTED),
            (BenchState::Disabled, _) => Message::of(ids::STATE_DISABLED),
        }))
    };
    let is_stopped = simulator.watch(|bench| !bench.is_running());
    let is_unfolded = RwSignal::new(false);
    Effect::new(move || {
        if is_stopped.get() {
            is_unfolded.set(true);
        }
    });
    view! {
        <div class="controls">
            {children()}
            <div class="transport">
                <button class="run" on:click=move |_| simulator.set_running(!running.get_untracked())>
                    {move || match running.get() {
                        true => view! { <Icon shape=icons::PAUSE /> {t(ids::PAUSE)} },
                        false => view! { <Icon shape=icons::RUN /> {t(ids::RUN)} },
                    }}
                </button>
                <IconButton shape=icons::RESET label=ids::RESET press=move || simulator.reset() />
                <SpeedChoice simulator />
                <button
                    class="square quiet"
                    title=t(ids::PANEL_STEPPING)
                    aria-label=t(ids::PANEL_STEPPING)
                    aria-expanded=move || is_unfolded.get().to_string()
                    hidden=move || !is_calm.get()
                    on:click=move |_| is_unfolded.update(|it| *it = !*it)
                >
                    <Icon shape=icons::HISTORY />
                </button>
                <span class="state" class:good=move || state.get() == Some((BenchState::Running, false))>{label}</span>
            </div>
            <div class="timeline" hidden=move || is_calm.get() && !is_unfolded.get()>
                <IconButton shape=icons::BACK label=ids::STEP_BACK repeats=true disabled=is_at_start press=move || simulator.act(|bench| bench.go(Goal::SlotBack)) />
                <button data-repeats on:click=move |_| simulator.act(Bench::step)><Icon shape=icons::STEP />{t(ids::STEP)}</button>
                <Timeline simulator />
            </div>
        </div>
    }
}

#[component]
fn SpeedChoice(simulator: Simulator) -> impl IntoView {
    let speed = simulator.watch(|bench| Some(bench.speed()));
    let options = SPEEDS.map(|(name, choice)| {
        view! { <option value=name prop:selected=move || speed.get() == Some(choice)>{say(Message::of(ids::SPEED_NAME).with("speed", name))}</option> }
    });
    let choose = move |event| {
        let chosen = SPEEDS.into_iter().find(|(name, _)| *name == event_target_value(&event));
        chosen.into_iter().for_each(|(_, speed)| simulator.act(|bench| bench.set_speed(speed)));
    };
    view! { <select aria-label=t(ids::SPEED) title=t(ids::SPEED) on:change=choose>{options}</select> }
}

#[component]
fn Timeline(simulator: Simulator) -> impl IntoView {
    let notch = simulator.watch(|bench| {
        let [start, end] = bench.timeline();
        (u128::from(bench.time() - start) * u128::from(NOTCHES))
            .checked_div((end - start).into())
            .map_or(NOTCHES, |it| it as u64)
    });
    // While it runs, the last digits would only flicker.
    let elapsed = simulator.watch(|bench| {
        let elapsed = show_elapsed(bench.milliseconds());
        elapsed[..elapsed.len() - if bench.is_running() { ".000".len() } else { 0 }].to_owned()
    });
    let drag = move |event| {
        let Ok(notch) = event_target_value(&event).parse::<u128>() else { return };
        simulator.act(|bench| {
            let [start, end] = bench.timeline();
            bench.go(Goal::Time(start + (u128::from(end - start) * notch / u128::from(NOTCHES)) as u64));
        });
    };
    view! {
        <input type="range" min=0 max=NOTCHES aria-label=t(ids::TIMELINE) title=t(ids::TIMELINE) aria-valuetext=elapsed prop:value=notch on:input=drag />
        <span class="value" data-testid="elapsed">{elapsed}</span>
    }
}

/// In the drawing it lies over an output's whole tile.
#[component]
pub fn WhyButton(
    simulator: Simulator,
    module: usize,
    output: usize,
    register: Register,
    name: String,
) -> impl IntoView {
    let label = say(Message::of(ids::WHY).with("register", name));
    view! { <button class="why" title=label.clone() aria-label=label on:click=move |_| simulator.ask_why(module, output, register)>"?"</button> }
}
