//! The virtual house's lamps and buttons, module by module.

use std::time::Duration;

use leptos::prelude::*;
use scenarist_catalog::{PressTimes, Register, Wire};
use scenarist_lang::{HouseTerminal, TerminalKind};
use scenarist_project::BuiltModule;
use scenarist_sim::{Action, Machine, Press, Terminal};
use scenarist_text::{Message, ids, shown_name};

use crate::{
    browser::time,
    state::bus::{Bus, virtual_line::VirtualLine},
    ui::words::{language, say, t},
};

const FRAME: Duration = Duration::from_millis(100);
/// For an input that the program does not declare, and for a meter.
const USUAL_TIMES: PressTimes = PressTimes { long_ms: 1000, double_ms: 0 };

/// One virtual module, as the page follows it.
#[derive(Clone, Copy)]
struct Shown {
    /// It is marked as changed at each frame.
    line: RwSignal<Option<VirtualLine>, LocalStorage>,
    module: usize,
}

impl Shown {
    fn watch<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        look: impl Fn(&Machine) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| {
            self.line.read().as_ref().and_then(|it| it.look(self.module, &look)).unwrap_or_default()
        })
    }

    fn act(self, action: Action) {
        self.line.update(|line| line.iter().for_each(|line| line.with(|bus| bus.act(action))));
    }
}

#[component]
pub fn VirtualHouse(bus: Bus) -> impl IntoView {
    view! { <Show when=move || bus.virtual_house.is_open.get()><Modules bus /></Show> }
}

#[component]
fn Modules(bus: Bus) -> impl IntoView {
    let line = RwSignal::new_local(None::<VirtualLine>);
    time::every(FRAME, move || line.update(|line| line.iter().for_each(|line| line.with(|_| ()))));
    let cards = move || {
        let building = bus.document.store.building.get();
        *line.write_untracked() = bus.virtual_house.line();
        let cards = building.modules.iter().enumerate();
        cards.map(|(module, built)| card(Shown { line, module }, built)).collect_view()
    };
    view! {
        <section class="virtual-house" aria-labelledby="virtual-house-title">
            <h2 id="virtual-house-title">{t(ids::VIA_VIRTUAL_HOUSE)}</h2>
            <p class="note">{t(ids::VIRTUAL_HOUSE_NOTE)}</p>
            <div class="twins">{cards}</div>
        </section>
    }
}

fn card(shown: Shown, built: &BuiltModule) -> AnyView {
    let is_blank = shown.watch(|machine| !machine.model_ref().is_device() && !machine.has_program());
    let terminals = built.analysis.house().terminals;
    let rows = [true, false].map(|of_outputs| {
        let own = terminals.iter().filter(|terminal| terminal.kind.is_output() == of_outputs);
        let parts = if terminals.is_empty() {
            undeclared(shown, built, of_outputs)
        } else {
            own.map(|terminal| declared(shown, terminal)).collect()
        };
        view! { <div class="parts">{parts}</div> }
    });
    view! {
        <div class="twin" role="group" aria-label=built.name().to_owned()>
            <div class="row">
                <strong class="grows">{built.name().to_owned()}</strong>
                <Show when=move || is_blank.get()><span class="mark warn">{t(ids::VIRTUAL_HOUSE_BLANK)}</span></Show>
            </div>
            {rows}
        </div>
    }
    .into_any()
}

fn declared(shown: Shown, terminal: &HouseTerminal) -> AnyView {
    let (name, index) = (shown_name(&terminal.name), terminal.index);
    match terminal.kind {
        TerminalKind::Relay | TerminalKind::Channel => lamp(shown, name, terminal.register),
        TerminalKind::Button(times) => button(shown, name, index, times),
        TerminalKind::Meter => button(shown, name, index, USUAL_TIMES),
        TerminalKind::Contact => contact(shown, name, index),
        TerminalKind::Sensor => {
            let (register, gauge) = (terminal.register, terminal.gauge.clone());
            let word = shown.watch(move |machine| machine.peek(register));
            view! { <span class="part">{name} <span class="note">{move || gauge.show(word.get(), language())}</span></span> }
                .into_any()
        }
    }
}

/// A program with no `input` or `output` lines shows all the module's terminals, by their registers.
fn undeclared(shown: Shown, built: &BuiltModule, of_outputs: bool) -> Vec<AnyView> {
    let wire = if of_outputs { Wire::Output } else { Wire::Contact };
    let part = |(index, register): (usize, Register)| match of_outputs {
        true => lamp(shown, register.to_string(), register),
        false => contact(shown, register.to_string(), index),
    };
    wire.registers(built.analysis.model()).into_iter().enumerate().map(part).collect()
}

fn lamp(shown: Shown, name: String, register: Register) -> AnyView {
    let is_on = shown.watch(move |machine| machine.peek(register) > 0);
    let label = name.clone();
    let label =
        move || format!("{label}: {}", t(if is_on.get() { ids::OUTPUT_ON } else { ids::OUTPUT_OFF })());
    view! { <span class="part" class:on=is_on><span class="lamp" role="img" aria-label=label /> {name}</span> }.into_any()
}

fn button(shown: Shown, name: String, input: usize, times: PressTimes) -> AnyView {
    let is_down = shown.watch(move |machine| machine.is_closed(input));
    let press =
        Action::PressAt { terminal: Terminal { module: shown.module, input }, press: Press::Short, times };
    let title = say(Message::of(ids::PANEL_PRESS_NAME).with("name", name.as_str()).with("press", "short"));
    view! { <button class:down=is_down title=title data-repeats on:click=move |_| shown.act(press)>{name}</button> }.into_any()
}

fn contact(shown: Shown, name: String, input: usize) -> AnyView {
    let (terminal, is_closed) =
        (Terminal { module: shown.module, input }, shown.watch(move |it| it.is_closed(input)));
    let change = move |event| shown.act(Action::Close(terminal, event_target_checked(&event)));
    view! {
        <label class="part"><input type="checkbox" role="switch" prop:checked=is_closed on:change=change /> {name}</label>
    }
    .into_any()
}
