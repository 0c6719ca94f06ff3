//! A drawn module. What it has comes from the roles of the model's registers.

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::{Gauge, Model, ModelRef, Reading as GaugeReading, Register, Role};
use scenarist_lang::House;
use scenarist_sim::{ChangedSetting, Terminal};
use scenarist_text::{Message, MessageId, ids};

use super::{
    feed::Feed,
    house::house,
    inputs::{Contact, Slider},
    outputs::{Channel, Relay},
    sensor::{Sensor, SensorKey},
};
use crate::{
    flows::debugging::set_simulated_clock,
    panes::shared::gauge::{Source, gauges},
    state::{live::Reading, simulator::Simulator},
    ui::words::{say, t, text},
};

/// One thing on a module's front.
#[derive(Clone, Copy)]
pub enum Part {
    Relay { output: usize, coil: Register },
    Channel { channel: usize, coil: Register, level: Register },
    Contact { input: usize, contact: Register, state: Option<Register> },
    Analogue { input: usize, adc: Register, scaled: Register },
}

impl Part {
    fn is_in(self, house: &House) -> bool {
        match self {
            Self::Relay { output: index, .. } | Self::Channel { channel: index, .. } => {
                house.terminal(true, index)
            }
            Self::Contact { input, .. } | Self::Analogue { input, .. } => house.terminal(false, input),
        }
        .is_some()
    }
}

/// A model's parts under their headings, but for those that a house shows.
pub fn groups(model: &Model, house: &House, draw: &dyn Fn(Part) -> AnyView) -> impl IntoView + use<> {
    let map = &model.registers;
    let group =
        |title: MessageId, class: &'static str, role: Role, part: &dyn Fn(usize, Register) -> Part| {
            let parts: Vec<_> = map
                .with_role(role)
                .iter()
                .enumerate()
                .map(|(index, &(register, _))| part(index, register))
                .filter(|part| !part.is_in(house))
                .map(draw)
                .collect();
            (!parts.is_empty()).then(|| view! { <h3>{t(title)}</h3> <div class=class>{parts}</div> })
        };
    let has_outputs = [Role::Relay, Role::Channel].iter().any(|&role| map.first(role).is_some());
    [
        group(ids::RELAYS, "keys", Role::Relay, &|output, coil| Part::Relay { output, coil }),
        group(ids::CHANNELS, "keys", Role::Channel, &|channel, coil| Part::Channel {
            channel,
            coil,
            level: map.nth(Role::Level, channel).unwrap_or(coil),
        }),
        group(ids::BUTTONS, "keys", Role::Contact, &|input, contact| Part::Contact {
            input,
            contact,
            state: map.nth(Role::InputState, input),
        }),
        group(
            if has_outputs { ids::ANALOGUE_INPUTS } else { ids::SENSORS },
            "sliders",
            Role::Adc,
            &|input, adc| Part::Analogue { input, adc, scaled: map.nth(Role::Scaled, input).unwrap_or(adc) },
        ),
    ]
}

/// A simulated module's parts, but for those that a house shows.
fn parts(simulator: Simulator, module: usize, model: &Model, house: &House) -> AnyView {
    let terminal = |input| Terminal { module, input };
    let draw = |part| match part {
        Part::Relay { output, coil } => view! { <Relay simulator module output coil /> }.into_any(),
        Part::Channel { channel, coil, level } => {
            view! { <Channel simulator module channel coil level /> }.into_any()
        }
        Part::Contact { input, contact, state } => {
            let terminal = terminal(input);
            let adc = model.registers.nth(Role::Adc, input).unwrap_or(contact);
            let gauge = simulator.gauge(module, adc);
            let key = move || match gauge.get() {
                Some(Gauge { reading: GaugeReading::Curve(_), .. }) => {
                    view! { <SensorKey simulator contact adc /> }.into_any()
                }
                _ => view! { <Contact simulator terminal contact state /> }.into_any(),
            };
            key.into_any()
        }
        Part::Analogue { input, adc, scaled } => {
            let (gauge, terminal) = (simulator.gauge(module, adc), terminal(input));
            let slider = move || match gauge.get() {
                Some(Gauge { unit, reading: GaugeReading::Curve(curve) }) => {
                    view! { <Sensor simulator terminal adc unit curve /> }.into_any()
                }
                _ => view! { <Slider simulator terminal adc scaled /> }.into_any(),
            };
            slider.into_any()
        }
    };
    groups(model, house, &draw).into_any()
}

/// A simulated module. Module 0 runs the program, and its peers follow.
#[component]
pub fn Face(simulator: Simulator, module: usize, model: ModelRef) -> impl IntoView {
    let source = |register| Source {
        reading: simulator.watch_module(module, move |machine| Reading {
            value: machine.inspect(register),
            is_stale: false,
        }),
        write: Callback::new(move |value| simulator.act(|bench| bench.write(module, register, value))),
    };
    let body = view! { {gauges(&model, &source)} {parts(simulator, module, &model, &House::default())} };
    frame(simulator, module, &model, body.into_any())
}

/// The program's own module, as the house that it is wired to.
#[component]
pub fn HouseFace(simulator: Simulator, model: ModelRef) -> impl IntoView {
    let own = model.clone();
    let others = Callback::new(move |()| parts(simulator, 0, &own, &simulator.house.read_untracked()));
    frame(simulator, 0, &model, house(Feed::Simulated(simulator), others))
}

fn frame(simulator: Simulator, module: usize, model: &Model, body: AnyView) -> AnyView {
    let settings = simulator.watch(move |bench| bench.changed_settings(module));
    let note = |ChangedSetting { role, register, value }| {
        let id = if role == Role::BusMaster { ids::BUS_ENABLED } else { ids::ADC_ENABLED };
        view! { <p class="note">{say(Message::of(id).with("register", register.to_string()).with("value", value))}</p> }
    };
    view! {
        <div class="face">
            <div class="plate">
                <strong>{model.title()}</strong>
                <Caption simulator module />
            </div>
            {body}
            {move || settings.get().into_iter().map(note).collect_view()}
        </div>
    }
    .into_any()
}

/// The program's own module shows its clock, and a peer its address.
#[component]
fn Caption(simulator: Simulator, module: usize) -> impl IntoView {
    let shown = simulator.watch_module(module, |machine| (machine.unit(), machine.calendar()));
    let caption = move || {
        let (unit, now) = shown.get();
        let time = format!("{:02}:{:02}:{:02}", now.hour, now.minute, now.second);
        text(&match module {
            0 => Message::of(ids::CLOCK_TIME).with("weekday", now.weekday).with("time", time),
            _ => Message::of(ids::PEER_UNIT).with("unit", unit),
        })
    };
    if module > 0 {
        return view! { <span class="clock">{caption}</span> }.into_any();
    }
    let set = move |_| spawn_local(set_simulated_clock(simulator));
    view! { <button class="link clock" title=t(ids::CLOCK) on:click=set>{caption}</button> }.into_any()
}
