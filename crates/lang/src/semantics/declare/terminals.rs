//! `input` and `output` lines, and the settings that they call for.

use scenarist_catalog::{ADC_TOP, Curve, Register, Role, TimeUnit, Unit};

use super::Declarer;
use crate::{
    Problem, Span,
    semantics::{
        curves::{self, Thermistor},
        resolve::{fixed, fixed_in},
        scope::{Failure, Meaning, Term},
        terminal::{Button, Terminal, Wiring},
    },
    syntax::{
        ast::{self, Call, Expr, ExprKind},
        wirings::{self, WiringForm},
    },
};

const TICKS: Option<Unit> = Some(Unit::Time(TimeUnit::Tick as u32));
const USUAL_LONG_TICKS: i16 = 10;
const USUAL_GAP_TICKS: i16 = 4;
const USUAL_RANGE: [i16; 2] = [100, 400];

impl Declarer<'_> {
    pub(super) fn terminal(&mut self, given: &ast::Terminal) -> Result<Meaning, Failure> {
        let call = given.wiring.as_ref().ok_or(None)?;
        let form = wirings::form_of(&given.heading, call)?;
        let (index, register) = self.numbered(form, &call.arguments[0].value)?;
        if let Some(other) = self.wired.insert((form.is_output, index), given.name.text.clone()) {
            return Err(Some(Problem::TerminalTaken { other }.at(call.arguments[0].value.span)));
        }
        let wiring = match form.name {
            "contact" => Wiring::Contact,
            "button" => Wiring::Button(self.button(call, index)?),
            "pulses" => self.pulses(call, &given.name.text)?,
            "ntc" => self.analogue(given, index, Some(Unit::Temperature), self.ntc(call)?)?,
            "sensor" => {
                self.sensor(call).and_then(|(unit, curve)| self.analogue(given, index, unit, curve))?
            }
            "relay" => Wiring::Relay,
            _ => Wiring::Channel,
        };
        Ok(Meaning::Terminal(Terminal { index, register, wiring }))
    }

    fn numbered(&self, form: &WiringForm, number: &Expr) -> Result<(usize, Register), Failure> {
        let registers = self.model.registers.with_role(form.role);
        let Term::Number(wanted) = self.found.scope.term(number)? else {
            return Err(Some(Problem::NeedsTerminalNumber { wiring: form.name }.at(number.span)));
        };
        let index = usize::try_from(wanted - 1).ok().filter(|&index| index < registers.len());
        let missing = || Problem::NoSuchTerminal {
            wiring: form.name,
            count: registers.len(),
            model: &self.model.as_static().id,
        };
        index.map(|index| (index, registers[index].0)).ok_or_else(|| Some(missing().at(number.span)))
    }

    fn argument(
        &self,
        call: &Call,
        label: &str,
        unit: Option<Unit>,
        [low, high]: [i16; 2],
    ) -> Result<Option<i16>, Failure> {
        let Some(value) = call.labelled(label).map(|argument| &argument.value) else { return Ok(None) };
        let word = fixed_in(self.context(), value, unit, label)?;
        if !(low..=high).contains(&word) {
            let [low, high] = [low, high].map(|end| unit.unwrap_or(Unit::PLAIN).literal(end));
            return Err(Some(Problem::OutsideRange { low, high }.at(value.span)));
        }
        Ok(Some(word))
    }

    /// The buttons' registers lie in the order of their inputs, so that one loop can serve several.
    fn button(&mut self, call: &Call, index: usize) -> Result<Button, Failure> {
        let long = self.argument(call, "long", TICKS, [3, 6000])?.unwrap_or(USUAL_LONG_TICKS);
        // A timer may run one tick short, and a second press within the time has to count.
        let gap = self.argument(call, "double", TICKS, [1, 50])?.unwrap_or(USUAL_GAP_TICKS) + 1;
        let inputs = self.model.registers.with_role(Role::Contact).len();
        self.first_button = self.first_button.or_else(|| self.places.run(inputs as u16));
        let first = self.first_button.ok_or(Problem::NoFreeRegister.at(call.name.span))?;
        Ok(Button { state: first.plus(index as u16), long, gap })
    }

    fn pulses(&mut self, call: &Call, name: &str) -> Result<Wiring, Failure> {
        let each = call.labelled("each").map(|each| fixed(self.context(), &each.value)).transpose()?;
        let unit = each.and_then(|each| each.real_unit());
        let each = self.argument(call, "each", unit, [1, 10_000])?.unwrap_or(1);
        let total = self.places.variable(name).ok_or(Problem::NoFreeRegister.at(call.name.span))?;
        Ok(Wiring::Pulses { each, unit, total })
    }

    /// The two ends of `label: 10°C..40°C`.
    fn ends<'a>(call: &'a Call, label: &str) -> Result<Option<[&'a Expr; 2]>, Failure> {
        match call.labelled(label).map(|argument| (&argument.value.kind, argument.value.span)) {
            Some((ExprKind::Binary("..", low, high), _)) => Ok(Some([low, high])),
            Some((_, span)) => Err(Some(Problem::NeedsTwoEnds.at(span))),
            None => Ok(None),
        }
    }

    fn ntc(&self, call: &Call) -> Result<Curve, Failure> {
        let degrees = Some(Unit::Temperature);
        let number = |label, low: i64, high: i64| {
            let value = &call.labelled(label).ok_or(None)?.value;
            match self.found.scope.term(value)? {
                Term::Number(number) if (low..=high).contains(&number) => Ok(number as f64),
                _ => Err(Some(Problem::NumberOutOfRange { low, high }.at(value.span))),
            }
        };
        let range = match Self::ends(call, "range")? {
            Some([low, high]) => [
                fixed_in(self.context(), low, degrees, "range")?,
                fixed_in(self.context(), high, degrees, "range")?,
            ],
            None => USUAL_RANGE,
        };
        let circuit = self.model.input_circuit.ok_or(None)?;
        let thermistor = Thermistor {
            circuit,
            r25: number("r25", 100, 1_000_000)?,
            beta: number("beta", 2000, 6000)?,
            range,
        };
        let (span, reach) =
            (call.labelled("range").map_or(call.name.span, |it| it.value.span), thermistor.reach());
        if range[0] >= range[1] {
            return Err(Some(Problem::NeedsTwoEnds.at(span)));
        } else if range[0] < reach[0] || range[1] > reach[1] {
            let [low, high] = reach.map(|end| Unit::Temperature.literal(end));
            return Err(Some(Problem::CannotMeasure { low, high }.at(span)));
        }
        let trim = self.argument(call, "trim", degrees, [-200, 200])?.unwrap_or(0);
        Ok(curves::trimmed(thermistor.curve().ok_or(Problem::CannotFit.at(span))?, trim))
    }

    fn sensor(&self, call: &Call) -> Result<(Option<Unit>, Curve), Failure> {
        let ([first, last], [low, high]) =
            Self::ends(call, "from")?.zip(Self::ends(call, "to")?).ok_or(None)?;
        let unit = fixed(self.context(), high)?.real_unit().or(fixed(self.context(), low)?.real_unit());
        let point = |reading, value| {
            Ok::<_, Failure>((self.reading(reading)?, fixed_in(self.context(), value, unit, "to")?))
        };
        let curve = curves::straight([point(first, low)?, point(last, high)?]);
        Ok((unit, curve.ok_or(Problem::CannotFit.at(call.name.span))?))
    }

    /// Volts, or a bare reading of the input.
    fn reading(&self, given: &Expr) -> Result<f64, Failure> {
        let circuit = self.model.input_circuit.ok_or(None)?;
        let unit = fixed(self.context(), given)?.real_unit().map(|_| Unit::VOLTS);
        let word = fixed_in(self.context(), given, unit, "from")?;
        let reading = unit.map_or(word.into(), |volts| circuit.reading_of_volts(volts.amount(word)));
        if !(0.0..=f64::from(ADC_TOP)).contains(&reading.round()) {
            let high = if unit.is_some() { format!("{}V", circuit.top_volts) } else { ADC_TOP.to_string() };
            return Err(Some(Problem::CannotMeasure { low: "0".to_owned(), high }.at(given.span)));
        }
        Ok(reading)
    }

    fn analogue(
        &mut self,
        given: &ast::Terminal,
        index: usize,
        unit: Option<Unit>,
        curve: Curve,
    ) -> Result<Wiring, Failure> {
        let registers = &self.model.registers;
        let lacking =
            || Problem::NoSuchTerminal { wiring: "sensor", count: 0, model: &self.model.as_static().id };
        let scaled = registers.nth(Role::Scaled, index).ok_or_else(|| lacking().at(given.name.span))?;
        let coefficients = [Role::ScaleK, Role::ScaleN, Role::ScaleB].into_iter().zip(curve.scaling);
        let wanted = coefficients.filter_map(|(role, word)| Some((registers.nth(role, index)?, -1, word)));
        let adc_on = registers.first(Role::AdcOffMask).map(|mask| (mask, 1 << index, 0));
        let name = &given.name.text;
        self.wanted.extend(wanted.chain(adc_on).map(|(register, bits, word)| Wanted {
            register,
            bits,
            word,
            name: name.clone(),
        }));
        Ok(Wiring::Analogue { unit, curve, scaled })
    }

    /// Adds what the terminals call for to the `setting` lines, which may not say otherwise.
    pub(super) fn add_wanted_settings(&mut self) {
        for Wanted { register, bits, word, name } in std::mem::take(&mut self.wanted) {
            let factory = self.model.registers.info(register).map_or(0, |info| info.default(register) as i16);
            let present = self.found.settings.entry(register).or_insert(factory);
            let value = *present & !bits | word & bits;
            let line: Option<&Span> = self.setting_lines.get(&register).filter(|_| value != *present);
            let contradiction = |&span| Problem::SettingContradicts { register, name, value }.at(span);
            self.found.diagnostics.extend(line.map(contradiction));
            *present = value;
        }
    }
}

/// Some bits of a setting, as a terminal needs them.
pub(super) struct Wanted {
    register: Register,
    bits: i16,
    word: i16,
    name: String,
}
