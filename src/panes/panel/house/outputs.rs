use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::{FULL_PERCENT, Wire};
use scenarist_lang::{HouseTerminal, TerminalKind};
use scenarist_text::{ids, shown_name};

use super::{title, with_state};
use crate::{
    flows::commissioning::write_register,
    panes::panel::{controls::WhyButton, feed::Feed, level::level_slider},
    ui::words::{language, t},
};

const LONGEST_NARROW_WORD: usize = 10;

/// A relay or a dimmer channel. The simulator's says why it is on, and a connected module's can be switched.
pub fn output(feed: Feed, terminal: &HouseTerminal) -> AnyView {
    let HouseTerminal { name, index, kind, register, gauge } = terminal.clone();
    let (reading, is_dimmer) = (feed.reading(register), kind == TerminalKind::Channel);
    let coil = Wire::Output.registers(feed.program().compiled.model).get(index).copied().unwrap_or(register);
    let is_on = move || reading.get().value.is_some_and(|word| word > 0);
    let state = move || match reading.get().value {
        None => t(ids::PANEL_UNKNOWN)(),
        Some(..=0) => t(ids::OUTPUT_OFF)(),
        Some(level) if is_dimmer => gauge.unit.show(level, language()),
        Some(_) => t(ids::OUTPUT_ON)(),
    };
    let control = match feed {
        Feed::Simulated(simulator, module) => {
            let bar = is_dimmer.then(|| view! { <progress aria-hidden="true" max=FULL_PERCENT value=move || reading.get().value /> });
            view! { <WhyButton simulator module output=index register=coil name=shown_name(&name) /> {bar} }
                .into_any()
        }
        Feed::Live(_, live) => view! {
            <button
                class="toggle"
                role="switch"
                aria-label=shown_name(&name)
                aria-checked=move || is_on().to_string()
                disabled=move || reading.get().is_doubtful()
                on:click=move |_| spawn_local(write_register(live.bus, coil, i16::from(!untrack(is_on))))
            />
            {is_dimmer.then(|| level_slider(live, register, shown_name(&name)))}
        }
        .into_any(),
    };
    // A narrow tile would break such a name in the middle of a word.
    let is_long = name.split('_').any(|word| word.chars().count() > LONGEST_NARROW_WORD);
    let heading = title(&name, view! { <span class="note">{state}</span> }.into_any());
    view! {
        <div class="item load" class:wide=is_long class:on=is_on class:stale=move || reading.get().is_doubtful() title=coil.to_string()>
            <span class="lamp" role="img" aria-label=move || with_state(&name, state()) />
            {heading}
            {control}
        </div>
    }
    .into_any()
}
