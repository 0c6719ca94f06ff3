//! Skipping idle time, going back, stopping, waveforms, things and recorded tests.

mod blinds;
mod building;
mod building_exactness;
mod conversion;
mod debugging;
mod exactness;
mod presses;
mod random;
mod recording;
mod stops;
mod things;
mod waveforms;

use scenarist_catalog::script::Member;
use scenarist_lang::{Analysis, analyse};
use scenarist_sim::{Bench, Goal, Setup};

fn analysed(source: &str) -> Analysis {
    let analysis = analyse(source);
    assert!(analysis.compiled.program.is_some(), "{source}\n{:?}", analysis.compiled.diagnostics);
    analysis
}

/// It starts on a Monday, just before seven.
fn bench(analysis: &Analysis) -> Bench {
    let compiled = analysis.compiled.clone();
    let plain = Setup::new(compiled.program.expect("a program"), compiled.peers);
    let setup = Setup {
        settings: compiled.settings,
        things: compiled.things,
        peer_programs: compiled.peer_programs,
        ..plain
    };
    let mut bench = Bench::with_setup(setup, jiff::civil::date(2026, 1, 5).at(6, 59, 55, 0).into());
    bench.stops.invariants = compiled.invariants;
    bench
}

fn member(name: &str, unit: u8, source: &str) -> Member {
    let compiled = analysed(source).compiled;
    Member {
        name: name.to_owned(),
        unit,
        program: compiled.program.expect("a program"),
        settings: compiled.settings,
        things: compiled.things,
        invariants: compiled.invariants,
    }
}

/// With master mode saved in it.
fn as_master(mut member: Member) -> Member {
    member.settings.insert("HR2908".parse().expect("a register"), 1);
    member
}

fn reach(bench: &mut Bench, goal: Goal) {
    bench.go(goal);
    assert!((0..10_000).any(|_| !bench.work(100_000)), "the goal was never reached");
}

fn value(bench: &Bench, register: &str) -> i16 {
    bench.machine().peek(register.parse().expect("a register"))
}
