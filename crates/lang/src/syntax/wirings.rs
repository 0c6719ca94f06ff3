//! What can be wired to a terminal, and how each is written.

use scenarist_catalog::Role;

use super::ast::{Call, Name};
use crate::{Diagnostic, Fix, Problem};

pub struct WiringForm {
    pub name: &'static str,
    pub is_output: bool,
    /// The registers that its number counts among.
    pub role: Role,
    pub needed: &'static [&'static str],
    pub optional: &'static [&'static str],
    /// With every argument that is needed.
    pub sample: &'static str,
    /// With the others too, at their usual values.
    pub whole: &'static str,
}

const fn form(name: &'static str, role: Role, sample: &'static str) -> WiringForm {
    let is_output = matches!(role, Role::Relay | Role::Level);
    WiringForm { name, is_output, role, needed: &[], optional: &[], sample, whole: sample }
}

pub const WIRINGS: [WiringForm; 7] = [
    form("contact", Role::Contact, "contact(1)"),
    WiringForm {
        optional: &["long", "double"],
        whole: "button(1, long: 1s, double: 400ms)",
        ..form("button", Role::Contact, "button(1)")
    },
    WiringForm {
        needed: &["r25", "beta"],
        optional: &["trim", "range"],
        whole: "ntc(1, r25: 10000, beta: 3950, trim: 0°C, range: 10°C..40°C)",
        ..form("ntc", Role::Adc, "ntc(1, r25: 10000, beta: 3950)")
    },
    WiringForm {
        needed: &["from", "to"],
        ..form("sensor", Role::Adc, "sensor(1, from: 0V..3V, to: 0%..100%)")
    },
    WiringForm { optional: &["each"], ..form("pulses", Role::Contact, "pulses(1, each: 10l)") },
    form("relay", Role::Relay, "relay(1)"),
    form("channel", Role::Level, "channel(1)"),
];

impl WiringForm {
    pub fn heading(&self) -> &'static str {
        if self.is_output { "output" } else { "input" }
    }
}

/// The form that a declaration follows. Its first argument is then the terminal's number.
pub fn form_of(heading: &Name, call: &Call) -> Result<&'static WiringForm, Diagnostic> {
    let Some(form) = WIRINGS.iter().find(|form| call.name.is(form.name)) else {
        let wirings =
            WIRINGS.iter().filter(|form| heading.is(form.heading())).map(|form| form.name).collect();
        return Err(Problem::UnknownWiring { name: call.name.text.clone(), wirings }.at(call.name.span));
    };
    if !heading.is(form.heading()) {
        let problem = Problem::WrongHeading { wiring: form.name, heading: form.heading() };
        return Err(problem.at(heading.span).fixed_by([Fix::replace(heading.span, form.heading())]));
    }
    let spelling = form.sample.to_owned();
    let labels: Vec<_> = call.arguments.iter().map(|argument| argument.label.as_ref()).collect();
    let is_known = |label: &Name| form.needed.iter().chain(form.optional).any(|known| label.is(known));
    let is_once = |label: &Name| labels.iter().flatten().filter(|other| other.is(&label.text)).count() == 1;
    if let Some(label) = labels.iter().flatten().find(|label| !is_known(label)) {
        Err(Problem::UnknownArgument { argument: label.text.clone(), spelling }.at(label.span))
    } else if !matches!(labels.first(), Some(None))
        || !labels[1..].iter().all(|label| label.is_some_and(is_once))
    {
        Err(Problem::WrongArguments { name: call.name.text.clone(), spelling }.at(call.name.span))
    } else if let Some(label) = form.needed.iter().find(|label| call.labelled(label).is_none()) {
        Err(Problem::MissingArgument { argument: (*label).to_owned(), spelling }.at(call.name.span))
    } else {
        Ok(form)
    }
}
