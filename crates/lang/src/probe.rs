//! A program that finds out how a firmware behaves. It writes nothing but a few spare IRs.

use std::collections::BTreeMap;

use scenarist_catalog::{Model, Program, Register, Space, Trait};

use crate::{Analysis, Edit, Lines, Span, analyse, apply, listing, syntax::ast::Item};

/// Counts the visits to slot 1, and is set to `DONE` at the end. Three scratch registers and the results follow.
const STAGE: Register = Space::Input.at(900);
const FIRST_RESULT: u16 = 4;
const DONE: i16 = 1234;

/// A behaviour, slots that leave a number in `RESULT`, and what each number means.
type Question = (&'static str, &'static str, &'static [(i16, &'static str)]);

/// No slot here jumps. Jumps out of range are not asked about: an unknown firmware might run stray memory.
const QUESTIONS: [Question; 10] = [
    ("second_comparison_counts", "ifand(1 == 1, 1 == 0) { RESULT = 1 }", &[(0, "yes"), (1, "no")]),
    (
        "if_mode_is_unsigned",
        "ifmode(1 == 0, mode: -2, otherwise: 1) { RESULT = 2 }",
        &[(0, "no"), (1, "yes")],
    ),
    ("invert_reads", "RESULT = invert(5, 9)", &[(-4, "first"), (-8, "second")]),
    ("math_has_powers", "RESULT = pow(3, 2)", &[(9, "yes"), (0, "no"), (3, "no")]),
    ("unknown_math_copies", "WORDS 1 4 NUMBER 0 7 99", &[(0, "no"), (7, "yes")]),
    ("float_works", "RESULT = fsqrt(4000)", &[(2000, "yes"), (1999, "yes"), (0, "no")]),
    ("float_copy_reads", "RESULT = fcopy(1000, 2000)", &[(1000, "first"), (2000, "second"), (0, UNTOLD)]),
    (
        "float_exponent",
        "RESULT = fpow(2000, 3)",
        &[(4000, "first"), (3999, "first"), (8000, "second"), (7999, "second"), (0, UNTOLD)],
    ),
    ("select_out_of_range", "RESULT = select(4, 1, 2, 3, 4)", &[(1, "first"), (4, "last")]),
    (
        "threshold",
        "IR902 = 100; threshold(RESULT, IR902, at: 100, band: 10); threshold(IR903, IR902, at: 99, band: 10); RESULT = RESULT + IR903",
        &[(0, "centred"), (1, "above_level"), (2, "at_level")],
    ),
];

/// A return that goes to slot 1 finds the stage moved on, and so is not tried again.
const RETURN: Question = (
    "returns",
    "IR901 = 1; IR900 = IR900 + 1; when IR900 == 1 { goto ask }; goto rest
    ask: call routine; RESULT = 5; goto rest
    routine: return()
    rest:",
    &[(5, "to_caller"), (0, "to_slot_one")],
);

/// Where FLOAT does nothing, there is nothing more to tell about it.
const UNTOLD: &str = "";

pub struct Probe {
    pub program: Program,
    questions: Vec<(Question, Register)>,
}

/// One behaviour, as the catalog has it and as a module showed it.
#[derive(Clone, Debug, PartialEq)]
pub struct Observation {
    pub name: &'static str,
    pub expected: &'static str,
    /// `None` for a result that no known firmware gives.
    pub found: Option<&'static str>,
    pub result: i16,
}

impl Observation {
    pub fn differs(&self) -> bool {
        self.found != Some(self.expected)
    }
}

fn filled(slots: &str, result: Register) -> String {
    slots.replace("RESULT", &result.to_string()).replace("NUMBER", &result.number.to_string())
}

impl Probe {
    /// It asks what the model has the instructions for.
    pub fn new(model: &'static Model) -> Option<Self> {
        let has_math = model.instructions.get(&1).is_some_and(|first| first.otherwise.is_some());
        let fits = |(_, slots, _): &Question| {
            let analysis = analyse(&format!("model {}; {}", model.id, filled(slots, STAGE)));
            analysis.compiled.program.is_some()
                && analysis.units.iter().all(|unit| unit.is_single_slot)
                && (has_math || !slots.starts_with("WORDS"))
        };
        let asked = [RETURN].into_iter().chain(QUESTIONS.into_iter().filter(fits));
        let questions: Vec<_> = asked.zip((FIRST_RESULT..).map(|offset| STAGE.plus(offset))).collect();
        let slots: String =
            questions.iter().map(|((_, slots, _), result)| filled(slots, *result) + "\n").collect();
        let source = format!("model {}\n{slots}{STAGE} = {DONE}\nstop: goto stop", model.id);
        Some(Self { program: analyse(&source).compiled.program?, questions })
    }

    /// What has to be read once it has run.
    pub fn registers(&self) -> Vec<Register> {
        [STAGE].into_iter().chain(self.questions.iter().map(|&(_, result)| result)).collect()
    }

    /// `None` if the program did not run to its end, so that its results mean nothing.
    pub fn observations(&self, values: &BTreeMap<Register, i16>) -> Option<Vec<Observation>> {
        let observe = |&((name, _, meanings), register): &(Question, Register)| {
            let result = *values.get(&register)?;
            let found = meanings.iter().find(|(number, _)| *number == result).map(|&(_, value)| value);
            let expected = Trait::named(name)?.of(&self.program.model.behaviour);
            (found != Some(UNTOLD)).then_some(Observation { name, expected, found, result })
        };
        (values.get(&STAGE) == Some(&DONE)).then(|| self.questions.iter().filter_map(observe).collect())
    }

    /// The program and its results as a `.scn` test, like the recordings that the simulator is held to.
    pub fn trace(&self, values: &BTreeMap<Register, i16>, origin: &str) -> String {
        let observations = self.observations(values).unwrap_or_default();
        let program = analyse(&listing(&self.program)).with_behaviours(&observations);
        let name = |register: &Register| {
            self.questions.iter().find(|(_, result)| result == register).map_or("ran to its end", |it| it.0.0)
        };
        let expectations: String = values
            .iter()
            .map(|(at, value)| format!("  expect {at} == {value}    # {}\n", name(at)))
            .collect();
        let origin = origin.split_whitespace().collect::<Vec<_>>().join(" ");
        format!("# {origin}\n{program}\ntest \"as the module did\" {{\n  wait 500ms\n{expectations}}}\n")
    }
}

impl Analysis {
    /// The source with `behaviour` lines for what differs from the catalog, in place of any that it had.
    pub fn with_behaviours(&self, observations: &[Observation]) -> String {
        let lines = Lines::new(&self.source);
        let new = observations
            .iter()
            .filter(|it| it.differs())
            .filter_map(|it| Some(format!("\nbehaviour {} = {}", it.name, it.found?)));
        let new: String = new.collect();
        let edits = self.items.iter().filter_map(|item| match item {
            Item::Model(name) => {
                Some(Edit::new(Span::empty_at(lines.around(name.span.start).end), new.clone()))
            }
            Item::Behaviour { name, value } => {
                Some(Edit::new(self.behaviour_line(name.span.to(value.span)), ""))
            }
            _ => None,
        });
        apply(&self.source, &edits.collect::<Vec<_>>())
    }

    /// From the line break before the word `behaviour`, if it starts its line.
    fn behaviour_line(&self, span: Span) -> Span {
        let before =
            &self.source[..self.source[..span.start].trim_end().len().saturating_sub("behaviour".len())];
        let is_alone = self.source[span.end..].split('\n').next().is_some_and(|rest| rest.trim().is_empty());
        Span { start: before.strip_suffix('\n').filter(|_| is_alone).unwrap_or(before).len(), ..span }
    }
}
