//! The running program, shown in the code: values, the way that it takes, and breakpoints.

use std::{collections::BTreeMap, time::Duration};

use leptos::prelude::*;
use scenarist_catalog::Register;
use scenarist_lang::{Activity, Compiled};
use scenarist_sim::{Bench, BenchState, Speed};
use scenarist_text::{Message, ids};

use crate::{
    browser::{monaco::Monaco, time},
    state::simulator::Simulator,
    ui::words::{language, text},
};

/// Values that changed faster could not be read.
const REFRESH: Duration = Duration::from_millis(200);

pub fn follow(simulator: Simulator) {
    let document = simulator.document;
    let keep = move |update: Box<dyn Fn(&Monaco)>| {
        Effect::new(move || document.editor.read().iter().for_each(&update))
    };
    // The lines of an older version may have moved, and a real module has values of its own.
    let is_shown = move || document.compiled.read().program.is_some() && !simulator.is_hidden.get();

    let (state, blamed) = (simulator.watch(|bench| Some(bench.state())), simulator.blamed_line());
    let is_own_fault =
        simulator.watch(|bench| bench.fault().is_some_and(|(module, _)| module == bench.focused()));
    keep(Box::new(move |monaco| {
        let (line, class) = match (blamed.get(), state.get()) {
            (Some(line), _) => (Some(line), "blamed-line"),
            (_, Some(BenchState::Paused { next_slot })) => (simulator.line_of(next_slot), "next-line"),
            (_, Some(BenchState::Faulted(fault))) if is_own_fault.get() => {
                (simulator.line_of(fault.slot), "fault-line")
            }
            _ => (None, ""),
        };
        document.openings.track();
        monaco.mark_line(line, class);
    }));

    let slow_slot = simulator.watch(|bench| {
        (bench.is_running() && bench.speed() == Speed::Slots).then(|| bench.machine().next_slot())
    });
    keep(Box::new(move |monaco| {
        let (all, focus) = (simulator.marks.read(), simulator.focus.get());
        let marks = focus.and_then(|focus| all.get(focus)).map_or(&[][..], Vec::as_slice);
        let activity = document
            .analysis
            .read()
            .activity(|slot| marks.get(slot).map_or((false, false), |it| (it.visited, it.acted)));
        let classes =
            activity.into_iter().filter(|_| is_shown()).filter_map(|(line, activity)| match activity {
                Activity::Acted => Some((line, "line-acted")),
                Activity::Passed | Activity::Waited => Some((line, "line-passed")),
                Activity::Unreached => None,
            });
        monaco.set_lines("activity", &classes.collect::<Vec<_>>());
    }));
    keep(Box::new(move |monaco| {
        let line = slow_slot.get().and_then(|slot| simulator.line_of(slot));
        monaco.set_lines("slow", &Vec::from_iter(line.map(|line| (line, "next-line"))));
    }));
    keep(Box::new(move |monaco| {
        monaco.set_lines(
            "untested",
            &document.untested.read().iter().map(|&line| (line, "untested-line")).collect::<Vec<_>>(),
        );
    }));

    let beat = Trigger::new();
    time::every(REFRESH, move || beat.notify());
    let named = Memo::new(
        move |_| if is_shown() { document.analysis.read().registers_by_line() } else { Vec::new() },
    );
    let costs = Memo::new(move |_| document.analysis.read().costs_of_uses());
    let paused_at = simulator.watch(|bench| (!bench.is_running()).then(|| bench.time()));
    let values = Memo::new(move |_| {
        beat.track();
        paused_at.track();
        named.track();
        let (compiled, mut texts) = (document.compiled.read(), BTreeMap::<usize, Vec<String>>::new());
        for (line, named) in named.read().iter() {
            texts.insert(*line, simulator.look(|bench| show(bench, &compiled, named)));
        }
        for &(line, count) in costs.read().iter() {
            texts.entry(line).or_default().push(text(&Message::of(ids::USE_COST).with("count", count)));
        }
        texts.into_iter().map(|(line, texts)| (line, texts.join(" · "))).collect::<Vec<_>>()
    });
    keep(Box::new(move |monaco| {
        document.text.track();
        monaco.set_values(&values.read());
    }));

    keep(Box::new(move |monaco| {
        let class = |condition: &str| {
            if condition.trim().is_empty() { "breakpoint" } else { "breakpoint conditional" }
        };
        // The editor has moved its own marks with the edit, and not always as the statements went.
        document.text.track();
        let lines: Vec<_> =
            simulator.breakpoints.read().all().iter().map(|it| (it.line, class(&it.condition))).collect();
        monaco.set_lines("breakpoints", &lines);
    }));
}

fn show(bench: &Bench, compiled: &Compiled, named: &[(String, Register)]) -> Vec<String> {
    let values = named.iter().filter_map(|(name, register)| {
        let number = bench.machine().number(*register)?;
        let in_unit = compiled.gauges.get(register).map(|gauge| gauge.show(number as i16, language()));
        Some(format!("{name} {}", in_unit.unwrap_or_else(|| number.to_string())))
    });
    values.collect()
}
