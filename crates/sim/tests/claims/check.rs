//! Holds the rules for each register against its trace.

use std::{collections::BTreeMap, ops::RangeInclusive};

use fastrand::Rng;
use scenarist_catalog::{FULL_PERCENT, Register, Role, Space};
use scenarist_lang::{
    Analysis, analyse,
    explain::{Condition, Effect, Event, Explanation, Fact, IdleReason, Rule, Value},
};
use scenarist_text::Language;

use crate::{
    series::{Reader, Series, rises},
    trace::{SWITCHED_ON_AT, Trace},
};

/// How many claims of each kind have been seen to hold.
pub type Tally = BTreeMap<&'static str, usize>;

/// An effect must show within so many frames of its cause.
const WINDOW: usize = 4;
/// Until here, inputs may not have been measured, and events may fire for what already holds.
const SETTLED: usize = 10;

/// One way in which a rule writes its register.
struct Act<'a> {
    rule: &'a Rule,
    kinds: Vec<&'static str>,
    acts: Series<bool>,
    /// Its condition, which must not change round its event.
    holds: Series<bool>,
    writes: Writes,
}

enum Writes {
    Word(Series<i16>),
    OnOrOff(Series<bool>),
    Opposite,
}

struct Checker<'a> {
    analysis: &'a Analysis,
    explanation: &'a Explanation,
    reader: Reader<'a>,
}

pub fn program(source: &str, random: &mut Rng, tally: &mut Tally) {
    let analysis = analyse(source);
    let (compiled, explanation) = (&analysis.compiled, analysis.explain().expect("no errors"));
    let used = compiled.program.iter().flat_map(|program| program.used()).map(|(slot, _)| slot);
    assert!(
        used.eq(explanation.slots.iter().map(|&(slot, _)| slot)),
        "a slot is not accounted for:\n{source}"
    );
    if explanation.may_stop {
        return;
    }
    let trace = Trace::of(compiled, &explanation, random);
    let reader = Reader { compiled, trace: &trace, has_double_presses: source.contains(".double") };
    let checker = Checker { analysis: &analysis, explanation: &explanation, reader };
    for &output in &explanation.undriven {
        let is_as_set = trace.words[&output]
            .iter()
            .enumerate()
            .all(|(frame, &word)| word == i16::from(frame >= SWITCHED_ON_AT));
        assert!(is_as_set, "{output} is driven after all:\n{source}");
        *tally.entry("undriven").or_default() += 1;
    }
    for &register in trace.words.keys() {
        checker.register(register, tally);
    }
}

fn around(frame: usize) -> RangeInclusive<usize> {
    frame - WINDOW..=frame + WINDOW
}

fn steady<T: Copy + PartialEq>(series: &[Option<T>]) -> Option<T> {
    series[0].filter(|_| series.iter().all(|it| *it == series[0]))
}

impl<'a> Checker<'a> {
    fn rules_for(&self, register: Register) -> Vec<&'a Rule> {
        let registers = &self.analysis.compiled.model.registers;
        let output = |it| {
            registers
                .locate(it)
                .filter(|at| matches!(at.role, Role::Channel | Role::Level))
                .map(|at| at.index)
        };
        let is_its = |rule: &&Rule| {
            rule.target == register || output(register).is_some_and(|own| output(rule.target) == Some(own))
        };
        self.explanation.rules.iter().filter(is_its).collect()
    }

    /// It cannot change and change back between two frames.
    fn is_calm(&self, register: Register, depth: usize) -> bool {
        let model = self.analysis.compiled.model;
        let is_calm = |rule: &Rule| {
            let is_fast = matches!(rule.event, Some(Event::Every(_)))
                || (rule.is_continuous() && rule.effect == Effect::Toggle);
            !is_fast && depth > 0 && rule.reads().into_iter().all(|it| self.is_calm(it, depth - 1))
        };
        let rules = self.rules_for(register);
        !self.explanation.gaps.iter().any(|gap| gap.may_write(model, register))
            && !self.explanation.contested.iter().any(|it| rules.iter().any(|rule| rule.target == *it))
            && rules.into_iter().all(is_calm)
    }

    fn register(&self, register: Register, tally: &mut Tally) {
        let (rules, model) = (self.rules_for(register), self.analysis.compiled.model);
        if rules.is_empty()
            || register.space == Space::Timer
            || self.explanation.gaps.iter().any(|it| it.may_write(model, register))
        {
            return;
        }
        let acts: Vec<_> = rules.iter().flat_map(|rule| self.acts(rule, rules.len())).collect();
        let mut words = self.reader.trace.words[&register].clone();
        // A line with no lasting effect may still be caught in the act.
        if self.explanation.idle.iter().any(|it| matches!(it.why, IdleReason::Overridden(_))) {
            for frame in 2..words.len() {
                words[frame - 1] =
                    if words[frame] == words[frame - 2] { words[frame] } else { words[frame - 1] };
            }
        }
        let words = &words;
        for frame in SETTLED..self.reader.frames().saturating_sub(WINDOW) {
            let busy: Vec<_> =
                acts.iter().filter(|it| it.acts[around(frame)].iter().any(|it| *it != Some(false))).collect();
            let (kinds, holds) = match busy[..] {
                [] => (&["unchanged"][..], Some(words[frame] == words[frame - 1])),
                [only] if only.rule.target == register => (&only.kinds[..], only.holds_at(frame, words)),
                _ => continue,
            };
            assert!(
                holds != Some(false),
                "{register} is {:?} round frame {frame}, against {:?}\n{}\n{}",
                &words[around(frame)],
                busy.first().map(|it| it.rule),
                self.analysis.source(),
                self.analysis.describe(Language::English),
            );
            kinds.iter().filter(|_| holds.is_some()).for_each(|kind| *tally.entry(kind).or_default() += 1);
        }
    }

    fn acts(&self, rule: &'a Rule, rivals: usize) -> Vec<Act<'a>> {
        let (reader, frames) = (&self.reader, self.reader.frames());
        let holds = reader.holds(&rule.condition);
        let fixed = |on| Writes::OnOrOff(vec![Some(on); frames]);
        let timing = match rule.event {
            _ if rule.delay.is_some() => "delay",
            Some(Event::At(_) | Event::Hourly(_) | Event::Minutely(_) | Event::AtValue(_)) => "at",
            Some(Event::After(..)) => "after",
            Some(Event::Brief(..)) => "brief",
            Some(Event::Every(_)) => "every",
            Some(_) => "edge",
            None => "while",
        };
        let act = |kind, acts, writes| Act {
            rule,
            kinds: vec![kind, timing],
            acts: self.if_sure(rule, acts),
            holds: holds.clone(),
            writes,
        };
        let (when, unknown) = (self.when(rule, &holds), vec![None; frames]);
        match &rule.effect {
            Effect::Switch(on) => vec![act("switch", when, fixed(*on))],
            Effect::Toggle if rule.event.is_some() => vec![act("toggle", when, Writes::Opposite)],
            Effect::Alternate if rivals == 1 => vec![act("toggle", when, Writes::Opposite)],
            Effect::Toggle | Effect::Alternate => vec![act("toggle", when, Writes::Word(vec![None; frames]))],
            Effect::Follow(condition) => vec![act("follow", when, Writes::OnOrOff(reader.holds(condition)))],
            Effect::Set(value) => {
                // A level is kept within its range.
                let is_level = reader
                    .compiled
                    .model
                    .registers
                    .locate(rule.target)
                    .is_some_and(|it| it.role == Role::Level);
                let words = reader
                    .value(value)
                    .into_iter()
                    .map(|it| it.filter(|it| !is_level || (0..=FULL_PERCENT).contains(it)));
                vec![act("set", when, Writes::Word(words.collect()))]
            }
            Effect::Pulse(time) => {
                let length = reader.length(time).expect("a fixed time");
                // At its end the blind's other relay goes off too, which it is already unless another line is in play.
                let ends = if rivals == 2 { delayed(&when, length, length) } else { unknown };
                vec![act("pulse", when, fixed(true)), act("pulse", ends, fixed(false))]
            }
            Effect::Threshold { rises: above, falls, on } if rule.condition == Condition::Fixed(true) => {
                let mut state = Some(false);
                let states: Series<bool> = (reader.holds(above).into_iter().zip(reader.holds(falls)))
                    .map(|sides| {
                        state = match sides {
                            (Some(true), _) => Some(true),
                            (_, Some(true)) => Some(false),
                            (Some(false), Some(false)) => state,
                            _ => None,
                        };
                        state
                    })
                    .collect();
                let opposites = states.iter().map(|it| it.map(|it| !it)).collect();
                vec![
                    act("threshold", rises(&states), fixed(*on)),
                    act("threshold", rises(&opposites), fixed(!on)),
                ]
            }
            Effect::Dimmer { up, down } => {
                let closed = [up, down].map(|&key| Condition::Is(Fact::Closed(key), true));
                let held = closed
                    .clone()
                    .map(|it| Condition::Is(Fact::Held(Box::new(it), Box::new(Value::Time(700))), true));
                let ramps = reader
                    .holds(&Condition::Any(held.to_vec()))
                    .into_iter()
                    .map(|it| it.filter(|is_held| !is_held));
                let [up, down] = closed.map(|it| reader.happens(&Event::Brief(it, Value::Time(1000))));
                vec![
                    act("dimmer", up, fixed(true)),
                    act("dimmer", down, fixed(false)),
                    act("dimmer", ramps.collect(), fixed(true)),
                ]
            }
            _ => vec![act("other", unknown, Writes::Opposite)],
        }
    }

    fn when(&self, rule: &Rule, holds: &Series<bool>) -> Series<bool> {
        let Some(event) = &rule.event else { return holds.clone() };
        let happens = self.reader.happens(event);
        // A line notices its event only while it is reached, so it may catch up when its condition comes true.
        let each = (0..happens.len()).map(|frame| {
            match steady(&holds[frame.saturating_sub(WINDOW)..holds.len().min(frame + WINDOW)]) {
                Some(false) => Some(false),
                Some(true)
                    if matches!(event, Event::Every(_)) && rule.condition != Condition::Fixed(true) =>
                {
                    None
                }
                Some(true) => happens[frame],
                None => None,
            }
        });
        let acts: Series<bool> = each.collect();
        let Some(delay) = &rule.delay else { return acts };
        let waits = self
            .explanation
            .rules
            .iter()
            .filter(|it| it.event == rule.event)
            .filter_map(|it| it.delay.as_ref());
        match self.reader.length(delay).zip(waits.map(|it| self.reader.length(it)).max().flatten()) {
            Some((length, busy)) => delayed(&acts, length, busy),
            None => vec![None; acts.len()],
        }
    }

    /// Frames do not show the order in which two things changed, nor a change that did not last.
    fn if_sure(&self, rule: &Rule, mut acts: Series<bool>) -> Series<bool> {
        let mut reads = rule.reads();
        reads.sort();
        reads.dedup();
        if !reads.iter().all(|&it| self.is_calm(it, 3)) {
            return vec![None; acts.len()];
        }
        let words = &self.reader.trace.words;
        let waiting = self
            .explanation
            .rules
            .iter()
            .filter(|it| it.event == rule.event)
            .filter_map(|it| self.reader.length(it.delay.as_ref()?));
        let busy = waiting.max().filter(|_| rule.delay.is_none()).unwrap_or(0);
        let mut last = Some(0);
        for (frame, act) in acts.iter_mut().enumerate().skip(2) {
            let changed = reads.iter().filter(|it| words[it][frame] != words[it][frame - 2]).count();
            // An event is ignored while its block waits.
            let is_ignored =
                busy > 0 && *act == Some(true) && last.is_some_and(|last| frame - last <= busy + WINDOW);
            last = if *act == Some(false) { last } else { Some(frame) };
            if changed > 1 || is_ignored {
                *act = None;
            }
        }
        acts
    }
}

/// So many frames later. What happens while the last one is still `busy` is not sure, and nor is the start.
fn delayed(acts: &Series<bool>, length: usize, busy: usize) -> Series<bool> {
    let is_alone = |frame: usize| {
        let near = frame.saturating_sub(busy + WINDOW)..acts.len().min(frame + busy + WINDOW);
        near.into_iter().all(|other| other == frame || acts[other] == Some(false))
    };
    let each = (0..acts.len()).map(|frame| match frame.checked_sub(length) {
        None => Some(false),
        Some(cause) if cause < SETTLED => None,
        Some(cause) => acts[cause].filter(|&acts| !acts || is_alone(cause)),
    });
    each.collect()
}

impl Act<'_> {
    /// `None` if the frames cannot tell.
    fn holds_at(&self, frame: usize, words: &[i16]) -> Option<bool> {
        let acts = &self.acts[around(frame)];
        let (before, after) = if self.rule.is_continuous() {
            steady(acts).filter(|&acts| acts).map(|_| (words[frame], words[frame]))?
        } else {
            let is_once = acts.iter().enumerate().all(|(place, it)| *it == Some(place == WINDOW));
            let is_allowed = self.rule.delay.is_some() || steady(&self.holds[around(frame)]) == Some(true);
            (is_once && is_allowed).then_some((words[frame - WINDOW], words[frame + WINDOW]))?
        };
        Some(match &self.writes {
            Writes::Word(word) => after == steady(&word[around(frame)])?,
            Writes::OnOrOff(on) => (after != 0) == steady(&on[around(frame)])?,
            Writes::Opposite => (after != 0) == (before == 0),
        })
    }
}
