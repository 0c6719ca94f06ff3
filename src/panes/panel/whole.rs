//! All of a project's modules at once, by room or by module.

use std::sync::Arc;

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::{ModelRef, ThingKind, Unit, Wire};
use scenarist_lang::{House, TerminalKind};
use scenarist_project::{Fixtures, FloorPlan, Unwatched};
use scenarist_text::{Message, ids};

use super::{
    cutting_off::{cut_off_mark, module_title},
    face::{Caption, Face, face_with},
    feed::Feed,
    house::fixtures,
    things::Things,
};
use crate::{
    flows::rooms::arrange_rooms,
    state::simulator::{Reach, Simulator},
    ui::{
        subscriptions::short_lived_memo,
        words::{language, say, t, text},
    },
};

/// A room, or a module with what is not shown in any room.
#[derive(Clone, PartialEq)]
struct Area {
    name: String,
    is_room: bool,
    /// A module has one.
    fixtures: Vec<Fixtures>,
}

/// All that decides what is drawn. An edit that leaves it as it is must not draw the house again.
#[derive(Clone, PartialEq)]
struct Layout {
    areas: Vec<Area>,
    models: Vec<ModelRef>,
    modules: Vec<(String, Arc<House>)>,
}

fn areas(simulator: Simulator, machines: usize, is_by_room: bool) -> Vec<Area> {
    let (modules, project) = (simulator.modules.get(), simulator.document.store.project.get());
    let plan = if is_by_room {
        let with_entries = modules.iter().map(|it| Some((&**project.modules.get(&it.id?)?, &*it.analysis)));
        FloorPlan::of(&with_entries.collect::<Option<Vec<_>>>().unwrap_or_default())
    } else {
        let roomless = modules.iter().enumerate().map(|(module, it)| Fixtures::all_of(module, &it.analysis));
        FloorPlan { rooms: Vec::new(), roomless: roomless.collect() }
    };
    let rooms = plan.rooms.into_iter().map(|it| Area { name: it.name, is_room: true, fixtures: it.fixtures });
    let mut areas: Vec<_> = rooms.collect();
    for module in 0..machines {
        let rest = plan.roomless.get(module).cloned().unwrap_or(Fixtures { module, ..Fixtures::default() });
        let has_unnamed = modules
            .get(module)
            .is_none_or(|it| it.house.terminals.is_empty() || it.house.uses_other_terminals);
        if has_unnamed || !rest.is_empty() {
            areas.push(Area { name: simulator.module_name(module), is_room: false, fixtures: vec![rest] });
        }
    }
    areas
}

#[component]
pub fn ReachChoice(simulator: Simulator, reach: Memo<Reach>) -> impl IntoView {
    let choices = [
        (Reach::ByRoom, ids::HOUSE_BY_ROOM),
        (Reach::ByModule, ids::HOUSE_BY_MODULE),
        (Reach::OpenModule, ids::HOUSE_OPEN_MODULE),
    ];
    let buttons = choices.map(|(choice, title)| {
        view! { <button aria-pressed=move || (reach.get() == choice).to_string() on:click=move |_| simulator.chosen_reach.set(Some(choice))>{t(title)}</button> }
    });
    view! { <div class="switch reach" role="group" aria-label=t(ids::HOUSE_VIEW) hidden=move || !simulator.is_whole()>{buttons}</div> }
}

/// What of the project is not being simulated.
#[component]
pub fn Omissions(simulator: Simulator) -> impl IntoView {
    let left_out = short_lived_memo(move || simulator.left_out.get());
    let banner = move |(id, name): (_, String)| {
        view! {
            <p class="banner row" role="status">
                {say(Message::of(ids::HOUSE_LEFT_OUT).with("name", name))}
                <button class="link" hidden=move || simulator.document.module.get() == Some(id) on:click=move |_| simulator.document.open_module(id)>
                    {t(ids::HOUSE_OPEN_IT)}
                </button>
            </p>
        }
    };
    let unwatched = short_lived_memo(move || simulator.house_run.read().as_ref()?.unwatched);
    let unwatched = move || {
        let why = if unwatched.get()? == Unwatched::TestsHaveErrors { "errors" } else { "left-out" };
        Some(
            view! { <p class="banner" role="status">{say(Message::of(ids::HOUSE_NEVER_UNWATCHED).with("why", why))}</p> },
        )
    };
    let replacing = short_lived_memo(move || {
        let run = simulator.house_run.read();
        let members =
            run.iter().flat_map(|run| run.in_place_of_peers.iter().filter_map(|&it| run.members.get(it)));
        members.map(|member| (member.name.clone(), member.unit)).collect::<Vec<_>>()
    });
    let replaces = |(name, unit): (String, u8)| {
        view! { <p class="note">{say(Message::of(ids::HOUSE_REPLACES_PEER).with("name", name).with("unit", unit))}</p> }
    };
    view! {
        {move || replacing.get().into_iter().map(replaces).collect_view()}
        {move || left_out.get().into_iter().map(banner).collect_view()}
        {unwatched}
        <Show when=move || simulator.is_alone()>
            <p class="banner row" role="status">
                {t(ids::HOUSE_RUNS_ALONE)}
                <button class="link" on:click=move |_| simulator.run_alone(false)>{t(ids::HOUSE_REJOIN)}</button>
            </p>
        </Show>
    }
}

#[component]
pub fn WholeHouse(simulator: Simulator, is_by_room: bool) -> impl IntoView {
    let models = simulator.models();
    let layout = short_lived_memo(move || {
        let models = models.get();
        Layout {
            areas: areas(simulator, models.len(), is_by_room),
            modules: simulator.modules.get().into_iter().map(|it| (it.name, it.house)).collect(),
            models,
        }
    });
    move || {
        let layout = layout.get();
        untrack(|| draw(simulator, &layout, is_by_room))
    }
}

fn draw(simulator: Simulator, Layout { areas, models, .. }: &Layout, is_by_room: bool) -> AnyView {
    let only = RwSignal::new(None::<usize>);
    let (mut tiles, mut cards) = (Vec::new(), Vec::new());
    for (index, area) in areas.iter().enumerate() {
        let card = match area.is_room {
            true => room_card(simulator, area),
            false => module_card(simulator, &area.fixtures[0], &models[area.fixtures[0].module]),
        };
        tiles.push(tile(simulator, area, models, index, only));
        let is_first_roomless = !area.is_room && index > 0 && areas[index - 1].is_room;
        cards.push(view! {
            {is_first_roomless.then(|| view! { <p class="note" hidden=move || only.get().is_some()>{t(ids::HOUSE_NO_ROOM)}</p> })}
            <div class="area" hidden=move || only.get().is_some_and(|only| only != index)>{card}</div>
        });
    }
    let has_no_rooms = is_by_room && !areas.iter().any(|area| area.is_room);
    view! {
        <div class="house-plan" role="group" aria-label=t(ids::HOUSE_PLAN)>{tiles}</div>
        {has_no_rooms.then(|| view! { <p class="note">{t(ids::HOUSE_NO_ROOMS)}</p> })}
        <div class="row spread house-tools">
            <button class="link" hidden=move || only.get().is_some() on:click=move |_| spawn_local(arrange_rooms(simulator.document))>{t(ids::ROOMS_ARRANGE)}</button>
            <button class="link" hidden=move || only.get().is_none() on:click=move |_| only.set(None)>{t(ids::HOUSE_SHOW_ALL)}</button>
            {is_by_room.then_some(move || simulator.focus.get().map(|module| view! { <Caption simulator module /> }))}
        </div>
        {cards}
    }
    .into_any()
}

/// An area at a glance: a dot for each output, and a room's temperature. Pressing it shows that area alone.
fn tile(
    simulator: Simulator,
    area: &Area,
    models: &[ModelRef],
    index: usize,
    only: RwSignal<Option<usize>>,
) -> AnyView {
    let (mut outputs, mut thermometer) = (Vec::new(), None);
    for Fixtures { module, terminals, .. } in &area.fixtures {
        let feed = Feed::Simulated(simulator, *module);
        for terminal in terminals {
            let is_thermometer =
                terminal.kind == TerminalKind::Sensor && terminal.gauge.unit == Unit::Temperature;
            if terminal.kind.is_output() {
                outputs.push(feed.reading(terminal.register));
            } else if is_thermometer && area.is_room && thermometer.is_none() {
                thermometer = Some((feed.reading(terminal.register), terminal.gauge.clone()));
            }
        }
        if feed.house().terminals.is_empty() {
            let coils = models.get(*module).map(|model| Wire::Output.registers(model)).unwrap_or_default();
            outputs.extend(coils.into_iter().map(|coil| feed.reading(coil)));
        }
    }
    let are_on = Memo::new(move |_| outputs.iter().map(|it| it.get().value > Some(0)).collect::<Vec<_>>());
    let count = move || are_on.read().iter().filter(|&&is_on| is_on).count();
    let label = move || text(&Message::of(ids::HOUSE_TILE).with("count", count()));
    let temperature = thermometer.map(|(reading, gauge)| {
        view! { <span class="reading">{move || reading.get().shown(|word| gauge.show(word, language()))}</span> }
    });
    view! {
        <button
            aria-pressed=move || (only.get() == Some(index)).to_string()
            on:click=move |_| only.update(|only| *only = Some(index).filter(|_| *only != Some(index)))
        >
            <span class="name">{area.name.clone()}</span>
            <span class="dots" role="img" aria-label=label title=label>{move || are_on.get().into_iter().map(|is_on| view! { <span class:lit=is_on /> }).collect_view()}</span>
            {temperature}
            {(!area.is_room).then(|| cut_off_mark(simulator, area.fixtures[0].module))}
        </button>
    }
    .into_any()
}

fn room_card(simulator: Simulator, area: &Area) -> AnyView {
    let share = |own: &Fixtures| {
        let (module, name) = (own.module, simulator.module_name(own.module));
        view! {
            <div class="share" role="group" aria-label=name.clone()>
                <div class="row">{module_title(simulator, module, name.clone())} {cut_off_mark(simulator, module)}</div>
                <div class="fixtures">{fixtures(Feed::Simulated(simulator, module), own, false)}</div>
            </div>
        }
    };
    view! {
        <div class="face room" role="group" aria-label=area.name.clone()>
            <div class="plate"><h3>{area.name.clone()}</h3></div>
            {area.fixtures.iter().map(share).collect_view()}
        </div>
    }
    .into_any()
}

fn module_card(simulator: Simulator, shown: &Fixtures, model: &ModelRef) -> AnyView {
    let module = shown.module;
    let feed = Feed::Simulated(simulator, module);
    let face = match feed.house().terminals.is_empty() {
        true => {
            view! { <Face simulator module model=model.clone() /> {fixtures(feed, shown, false)} }.into_any()
        }
        false => face_with(simulator, shown, model),
    };
    let is_hidden = Callback::new(|kind| matches!(kind, ThingKind::Blind | ThingKind::Button));
    view! { {face} <Things simulator module is_hidden /> }.into_any()
}
