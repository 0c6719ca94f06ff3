//! The buttons above the panel, the timeline, and what the panel has to say.

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::Register;
use scenarist_sim::{Bench, BenchState, Cause, Goal, Speed, Stop, show_elapsed};
use scenarist_text::{Message, ids, shown_name};

use crate::{
    flows::debugging::finish_recording,
    panes::shared::line_link::LineLink,
    state::simulator::{Answer, Simulator},
    ui::{
        icons::{self, Icon, IconButton},
        words::{Explained, say, t, text},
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
pub fn Controls(simulator: Simulator, is_calm: Memo<bool>) -> impl IntoView {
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
        let elapsed = show_elapsed(bench.machine().milliseconds());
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

#[component]
pub fn Banners(simulator: Simulator) -> impl IntoView {
    let link =
        move |line: Option<usize>| line.map(|line| view! { <LineLink document=simulator.document line /> });
    let fault = simulator.watch(|bench| bench.machine().fault());
    let fault = move || {
        let fault = fault.get()?;
        Some(
            view! { <p class="banner bad explained" role="alert"><Explained message=fault.message() /> {link(simulator.line_of(fault.slot))}</p> },
        )
    };
    let was_wiped = simulator.watch(|bench| bench.machine().was_wiped());
    let wiped = move || {
        was_wiped.get().then(|| view! { <p class="banner bad explained" role="alert"><Explained message=Message::of(ids::WIPED_BANNER) /></p> })
    };
    let stop = simulator.watch(Bench::stop);
    let stop = move || {
        let (message, line) = match stop.get()? {
            Stop::Breakpoint { slot } => {
                (Message::of(ids::STOPPED_AT_BREAKPOINT), simulator.line_of_breakpoint(slot))
            }
            Stop::Invariant { line } => (Message::of(ids::STOPPED_BY_INVARIANT), Some(line)),
            Stop::Changed { register, from, to } => (
                Message::of(ids::STOPPED_BY_CHANGE)
                    .with("name", simulator.label(register))
                    .with("from", simulator.show(0, register, from))
                    .with("to", simulator.show(0, register, to)),
                None,
            ),
            Stop::Arrived => return None,
        };
        Some(view! { <p class="banner row" role="status">{say(message)} {link(line)}</p> })
    };
    let (answer, blamed) = (simulator.present_answer(), simulator.blamed_slot());
    let answer = move || {
        let Answer { register, module, change, shown_at } = answer.get()?;
        let cause = change.map_or("nothing", |(_, cause)| match cause {
            Cause::Slot(_) if module == 0 => "line",
            Cause::Slot(_) => "own-program",
            Cause::Outside | Cause::Bus { .. } | Cause::PowerOff => "outside",
            Cause::Restart => "restart",
        });
        let name = if module == 0 { simulator.output_label(register) } else { register.to_string() };
        let is_forgotten = change.is_some_and(|(time, _)| time != shown_at);
        let message = Message::of(ids::WHY_ANSWER)
            .with("name", shown_name(&name))
            .with("cause", cause)
            .with("when", if is_forgotten { "long-ago" } else { "now" });
        Some(
            view! { <p class="banner row" role="status">{say(message)} {link(blamed.get().and_then(|slot| simulator.line_of(slot)))}</p> },
        )
    };
    view! {
        {fault} {wiped} {stop} {answer}
        <Show when=move || simulator.is_recording.get()>
            <p class="banner row recording" role="status">
                <span class="grows">{t(ids::RECORDING)}</span>
                <button class="link" on:click=move |_| spawn_local(finish_recording(simulator))>{t(ids::RECORD_FINISH)}</button>
                <button class="link" on:click=move |_| simulator.is_recording.set(false)>{t(ids::CANCEL)}</button>
            </p>
        </Show>
    }
}
