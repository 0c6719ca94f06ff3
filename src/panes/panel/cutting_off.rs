//! Taking one module of a house off the bus or off the mains, and saying which are so.

use leptos::prelude::*;
use scenarist_sim::{Action, Machine};
use scenarist_text::{Message, ids};

use crate::{
    state::simulator::Simulator,
    ui::words::{say, t, text},
};

#[derive(Clone, Copy, PartialEq)]
enum Supply {
    Bus,
    Power,
}

impl Supply {
    fn word(self) -> &'static str {
        if self == Self::Bus { "bus" } else { "power" }
    }

    fn reaches(self, machine: &Machine) -> bool {
        if self == Self::Bus { machine.is_plugged() } else { machine.is_powered() }
    }

    fn switch(self, simulator: Simulator, module: usize, is_on: bool) {
        let action = match self {
            Self::Bus => Action::Plug { module, is_plugged: is_on },
            Self::Power => Action::Power { module, is_on },
        };
        simulator.act(|bench| bench.act(action));
    }

    /// Without power, it does not matter whether a module is on the bus.
    fn lacked_by(machine: &Machine) -> Option<Self> {
        [Self::Power, Self::Bus].into_iter().find(|supply| !supply.reaches(machine))
    }
}

/// A module's name, which opens its program.
pub fn module_title(simulator: Simulator, module: usize, name: String) -> AnyView {
    if untrack(|| simulator.id_of(module)).is_none() {
        return name.into_any();
    }
    let label = say(Message::of(ids::HOUSE_OPEN).with("name", name.as_str()));
    view! { <button class="link module-link" title=label.clone() aria-label=label on:click=move |_| simulator.open_at(module, None)>{name}</button> }
        .into_any()
}

/// Nothing, while the module has all that it needs.
pub fn cut_off_mark(simulator: Simulator, module: usize) -> AnyView {
    let lacked = simulator.watch_module(module, Supply::lacked_by);
    let mark = move || {
        let message = Message::of(ids::HOUSE_CUT_OFF).with("how", lacked.get()?.word());
        Some(view! { <span class="mark bad">{say(message)}</span> })
    };
    mark.into_any()
}

#[component]
pub fn ModuleState(simulator: Simulator, module: usize, name: String) -> impl IntoView {
    let supplies = [
        (Supply::Bus, ids::HOUSE_BUS, ids::HOUSE_BUS_OF),
        (Supply::Power, ids::HOUSE_POWER, ids::HOUSE_POWER_OF),
    ];
    let switches = supplies.map(|(supply, title, label)| {
        view! {
            <label>
                <input
                    type="checkbox"
                    class="toggle"
                    role="switch"
                    aria-label=say(Message::of(label).with("name", name.as_str()))
                    prop:checked=simulator.watch_module(module, move |machine| supply.reaches(machine))
                    on:change=move |event| supply.switch(simulator, module, event_target_checked(&event))
                />
                {t(title)}
            </label>
        }
    });
    let unit = simulator.watch_module(module, Machine::unit);
    view! {
        <div class="row module-state">
            {switches}
            <span class="note grows">{move || text(&Message::of(ids::HOUSE_UNIT).with("unit", unit.get()))}</span>
            {cut_off_mark(simulator, module)}
        </div>
    }
}

#[component]
pub fn CutOffBanners(simulator: Simulator) -> impl IntoView {
    let lacked = simulator.watch(|bench| bench.machines().iter().map(Supply::lacked_by).collect::<Vec<_>>());
    let banner = move |(module, lacked): (usize, Option<Supply>)| {
        let supply = lacked?;
        let about =
            |id| say(Message::of(id).with("how", supply.word()).with("name", simulator.module_name(module)));
        Some(view! {
            <p class="banner row" role="status">
                {about(ids::HOUSE_CUT_OFF_BANNER)}
                <button class="link" on:click=move |_| supply.switch(simulator, module, true)>{about(ids::HOUSE_BRING_BACK)}</button>
            </p>
        })
    };
    move || lacked.get().into_iter().enumerate().filter_map(banner).collect_view()
}
