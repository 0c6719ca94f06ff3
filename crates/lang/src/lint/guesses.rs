//! What people try first. An error on such a line gets a message that leads to what works here.

use scenarist_catalog::{Role, Unit, duration};

use crate::{
    Diagnostic, Fix, Lines, Problem, Span,
    semantics::encode::Context,
    syntax::{
        lexer::{self, Kind, Token},
        wirings::WIRINGS,
    },
};

const BUTTON_WORDS: [&str; 6] = ["double", "pressed", "released", "short", "long", "click"];
const DELAY_WORDS: [&str; 7] = ["delay", "sleep", "ton", "tof", "on_delay", "off_delay", "timeout"];
const LONG_UNITS: [&str; 7] = ["month", "months", "mo", "мес", "year", "years", "y"];

const LONG_MONTHS: [&str; 11] = [
    "january",
    "february",
    "march",
    "april",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

const UNIT_WORDS: [(&str, &[&str]); 3] = [
    ("s", &["sec", "secs", "second", "seconds", "сек", "секунд", "секунды"]),
    ("min", &["mins", "minute", "minutes", "минут", "минуты"]),
    ("h", &["hour", "hours", "час", "часа", "часов"]),
];

const RUSSIAN_WORDS: [(&str, &str); 15] = [
    ("вход", "input"),
    ("выход", "output"),
    ("параметр", "parameter"),
    ("если", "if"),
    ("иначе", "else"),
    ("когда", "when"),
    ("каждые", "every"),
    ("ждать", "wait"),
    ("и", "and"),
    ("или", "or"),
    ("не", "not"),
    ("вкл", "on"),
    ("выкл", "off"),
    ("закат", "sunset"),
    ("восход", "sunrise"),
];

/// A longer line is not one that somebody has typed.
const LONGEST_LINE: usize = 400;

/// The tokens of an error's line, and the one that it is at.
struct Line<'a> {
    source: &'a str,
    tokens: Vec<Token>,
    at: usize,
}

pub fn with_guess(found: Diagnostic, context: Context, lines: &Lines) -> Diagnostic {
    let line = found.is_error().then(|| Line::new(context.source, found.span, lines)).flatten();
    let Some(line) = line else { return found };
    let guess = |guess| Problem::Guess { guess };
    let respelling = line.slip(&found.problem).or_else(|| line.respelling(&found.problem));
    match (respelling, line.kind_of_guess(&found.problem, context)) {
        (Some((kind, span, text)), _) => guess(kind).at(span).fixed_by([Fix::replace(span, text)]),
        (_, Some(kind)) => guess(kind).at(found.span),
        _ => found,
    }
}

impl<'a> Line<'a> {
    fn new(source: &'a str, error: Span, lines: &Lines) -> Option<Self> {
        let line = Some(lines.around(error.start)).filter(|line| line.end - line.start <= LONGEST_LINE)?;
        let moved = |Token { kind, span }| Token {
            kind,
            span: Span { start: line.start + span.start, end: line.start + span.end },
        };
        let tokens: Vec<_> = lexer::tokens(&source[line.range()]).into_iter().map(moved).collect();
        let at = tokens.iter().position(|token| token.span.end > error.start)?;
        Some(Self { source, tokens, at })
    }

    /// So many tokens after the error's own, or before it.
    fn token(&self, offset: isize) -> Option<&Token> {
        self.tokens.get(self.at.checked_add_signed(offset)?)
    }

    fn text(&self, offset: isize) -> &'a str {
        self.token(offset).map_or("", |token| &self.source[token.span.range()])
    }

    fn is_amount(&self, offset: isize) -> bool {
        self.text(offset).starts_with(|c: char| c.is_ascii_digit())
            && self.text(offset).parse::<f64>().is_ok()
    }

    /// A word or a number in a form that people use elsewhere.
    fn slip(&self, problem: &Problem) -> Option<(&'static str, Span, String)> {
        let (word, before, here) = (self.text(0), self.text(-1), self.token(0)?.span);
        let (lower, with_before) = (word.to_lowercase(), self.token(-1).map(|token| token.span.to(here)));
        match problem {
            Problem::UnknownName { .. } if LONG_MONTHS.contains(&lower.as_str()) => {
                Some(("month", here, word[..1].to_uppercase() + &lower[1..3]))
            }
            Problem::BadNumber { .. } => {
                let thousands: f64 = lower.strip_suffix(['k', 'к'])?.parse().ok()?;
                Some(("thousands", here, (thousands * 1000.0).round().to_string()))
            }
            Problem::Fraction { .. } if [before, self.text(1)].contains(&"..") || before == "at" => {
                let (hours, minutes) = word.split_once('.').filter(|(_, minutes)| minutes.len() == 2)?;
                let is_time = hours.parse::<u8>().ok()? < 24 && minutes.parse::<u8>().ok()? < 60;
                is_time.then(|| ("colon", here, format!("{hours}:{minutes}")))
            }
            Problem::ExpectedAssignment { .. } if before == "toggle" && self.token(0)?.kind == Kind::Word => {
                Some(("toggle", with_before?, format!("{word} = not {word}")))
            }
            Problem::ExpectedSymbol { .. } | Problem::ExpectedLineEnd if self.is_amount(-1) => {
                let (unit, _) = UNIT_WORDS.iter().find(|(_, words)| words.contains(&lower.as_str()))?;
                Some(("spaced-unit", with_before?, format!("{before}{unit}")))
            }
            Problem::ExpectedSymbol { .. } if self.token(-1)?.kind == Kind::Word => (word != "click"
                && BUTTON_WORDS.contains(&word))
            .then(|| Some(("event", with_before?, format!("{before}.{word}"))))?,
            _ => None,
        }
    }

    /// What only has to be written otherwise.
    fn respelling(&self, problem: &Problem) -> Option<(&'static str, Span, String)> {
        let over = |first, last| Some(self.token(first)?.span.to(self.token(last)?.span));
        let is_unit =
            |text: &str| duration(&format!("1{text}")).is_some() || Unit::with_symbol(text).is_some();
        let english = |offset| {
            let word = self.text(offset).to_lowercase();
            RUSSIAN_WORDS.iter().find(|(russian, _)| *russian == word).map(|&(_, english)| (offset, english))
        };
        let is_grammar = matches!(
            problem,
            Problem::ExpectedAssignment { .. } | Problem::ExpectedLineEnd | Problem::ExpectedSymbol { .. }
        );
        let number = [-1, 0].into_iter().find(|&at| self.is_amount(at) && is_unit(self.text(at + 1)));
        match number {
            Some(at)
                if is_grammar
                    || matches!(
                        problem,
                        Problem::Fraction { .. } | Problem::StrayCharacter { .. } | Problem::ExpectedValue
                    ) =>
            {
                let last = at + 1 + isize::from(self.text(at + 1) == "°" && is_unit(self.text(at + 2)));
                Some(("spaced-unit", over(at, last)?, (at..=last).map(|part| self.text(part)).collect()))
            }
            _ if self.text(0) == ","
                && self.is_amount(-1)
                && self.token(1)?.span.start == self.token(-1)?.span.end + 1 =>
            {
                let has_unit = matches!(self.token(1)?.kind, Kind::Duration(_) | Kind::Quantity(..));
                has_unit.then_some(("comma", over(-1, 1)?, format!("{}.{}", self.text(-1), self.text(1))))
            }
            _ if is_grammar || matches!(problem, Problem::UnknownName { .. }) => {
                let (offset, word) = english(0).or(english(-1).filter(|_| is_grammar))?;
                Some(("russian", over(offset, offset)?, word.to_owned()))
            }
            _ => None,
        }
    }

    fn kind_of_guess(&self, problem: &Problem, context: Context) -> Option<&'static str> {
        let (word, before) = (self.text(0).to_lowercase(), self.text(-1).to_lowercase());
        let statement =
            self.tokens[..self.at].rsplit(|token| matches!(token.kind, Kind::Symbol(";" | "{"))).next()?;
        let heading =
            statement.first().map_or(word.clone(), |first| self.source[first.span.range()].to_lowercase());
        let has_time_of_day = self.tokens.iter().any(|token| matches!(token.kind, Kind::TimeOfDay(_)));
        Some(match problem {
            Problem::UnknownArgument { .. } if heading == "key" && word == "double" => "button",
            Problem::UnknownInstruction { .. } if BUTTON_WORDS.contains(&word.as_str()) => "button",
            Problem::UnknownInstruction { .. } if DELAY_WORDS.contains(&word.as_str()) => "delay",
            Problem::UnknownInstruction { .. } if WIRINGS.iter().any(|form| form.name == word) => "terminal",
            Problem::UnknownName { .. } if word == "time" && has_time_of_day => "during",
            Problem::TimeTooLong { .. } if heading == "every" => "monthly",
            Problem::BadNumber { text }
                if LONG_UNITS.contains(&text.trim_start_matches(|c: char| c.is_ascii_digit())) =>
            {
                "monthly"
            }
            Problem::NotASetting { register }
                if context.registers.first(Role::BusMaster) == Some(*register) =>
            {
                "master-mode"
            }
            Problem::ExpectedName if before == "peer" && matches!(self.token(0)?.kind, Kind::Text(_)) => {
                "peer-file"
            }
            Problem::OnlyAtTop { .. }
                if word == "setting"
                    && self.source[self.tokens[0].span.range()].eq_ignore_ascii_case("peer") =>
            {
                "peer-setting"
            }
            Problem::ExpectedAssignment { .. }
            | Problem::ExpectedLineEnd
            | Problem::ExpectedSymbol { .. } => match (heading.as_str(), word.as_str()) {
                (_, "in") if has_time_of_day => "during",
                ("when" | "if", "for") => "held",
                (_, "for") => "for-a-while",
                ("include" | "import", _) => "include",
                ("var" | "stored", "[") => "array",
                (_, "@") => "remote-write",
                _ => return None,
            },
            _ => return None,
        })
    }
}
