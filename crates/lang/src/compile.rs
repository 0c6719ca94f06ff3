//! A whole file to a program and its tests.

use scenarist_catalog::{
    Model, Program, Register, Words, models,
    script::{Peer, Test},
};

use crate::{
    Diagnostic, Lines, MAX_FILE_BYTES, Problem, Span,
    ast::{Argument, Content, Expr, Item, Name, Slot},
    encode::{self, Context, UsedWords},
    lint::lint,
    model, parser,
    scope::{Failure, Scope},
    script,
};

/// More than anyone reads. Stopping here keeps a file of junk quick.
const MAX_DIAGNOSTICS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Compiled {
    /// The model that the source names, or the fallback.
    pub model: &'static Model,
    /// Absent if the source has errors, so that a broken program cannot be run or uploaded.
    pub program: Option<Program>,
    /// The source line of each slot that has one.
    pub slot_lines: Vec<Option<usize>>,
    pub peers: Vec<Peer>,
    pub tests: Vec<Test>,
    /// The names given to registers.
    pub names: Vec<(String, Register)>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compiled {
    pub fn line_of(&self, slot: usize) -> Option<usize> {
        *self.slot_lines.get(slot)?
    }

    pub fn name_of(&self, register: Register) -> Option<&str> {
        self.names.iter().find(|(_, named)| *named == register).map(|(name, _)| name.as_str())
    }
}

/// What compiling finds out, beyond what its callers may use.
pub struct Analysis {
    pub compiled: Compiled,
    /// The slots that had no error.
    pub draft: Program,
    pub slot_spans: Vec<Option<Span>>,
}

pub fn compile(source: &str) -> Compiled {
    analyse(source).compiled
}

pub fn analyse(source: &str) -> Analysis {
    if source.len() > MAX_FILE_BYTES {
        let mut nothing = analyse("");
        nothing.compiled.diagnostics = vec![Problem::SourceTooLarge.at(Span::default())];
        return nothing;
    }
    let lines = Lines::new(source);
    let (items, mut diagnostics) = parser::parse(source);
    let model = model::choose(&items, &lines, &mut diagnostics);
    let scope = define_names(&items, &lines, &mut diagnostics);
    let peers = model::peers(&items, &scope, &mut diagnostics);
    let mut builder = Builder {
        context: Context { model, scope: &scope, source },
        lines,
        program: Program::empty(model),
        slot_spans: vec![None; model.slots],
        peers,
        next_slot: 0,
        overflow: Vec::new(),
        tests: Vec::new(),
        diagnostics: Vec::new(),
    };
    for item in &items {
        builder.add(item);
    }
    builder.finish(diagnostics)
}

fn define_names(items: &[Item], lines: &Lines, diagnostics: &mut Vec<Diagnostic>) -> Scope {
    let mut scope = Scope::default();
    for item in items {
        if let Item::Let { name, value } = item {
            let value = value.as_ref().filter(|_| diagnostics.len() <= MAX_DIAGNOSTICS);
            diagnostics.extend(scope.define(name, value, lines).err().flatten());
        }
    }
    scope
}

struct Builder<'a> {
    context: Context<'a>,
    lines: Lines<'a>,
    program: Program,
    slot_spans: Vec<Option<Span>>,
    peers: Vec<Peer>,
    next_slot: usize,
    /// The statements that ran past the last slot.
    overflow: Vec<Span>,
    tests: Vec<Test>,
    diagnostics: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn add(&mut self, item: &Item) {
        match item {
            Item::Slot(slot) => self.add_slot(slot),
            Item::Test { name, commands } => {
                let mut test = Test {
                    name: name.text.clone(),
                    line: self.line(name.span),
                    peers: self.peers.clone(),
                    commands: Vec::new(),
                };
                for command in commands {
                    if self.has_given_up() {
                        break;
                    }
                    let resolved = self.checked(script::command(&command.kind, self.context, &self.peers));
                    test.commands.extend(resolved.map(|resolved| (self.line(command.span), resolved)));
                }
                self.tests.push(test);
            }
            Item::Model(_) | Item::Peer { .. } | Item::Let { .. } => {}
        }
    }

    fn has_given_up(&self) -> bool {
        self.diagnostics.len() > MAX_DIAGNOSTICS && self.diagnostics.iter().any(Diagnostic::is_error)
    }

    fn line(&self, span: Span) -> usize {
        self.lines.line(span.start)
    }

    fn checked<T>(&mut self, result: Result<T, Failure>) -> Option<T> {
        result.map_err(|failure| self.diagnostics.extend(failure)).ok()
    }

    fn add_slot(&mut self, slot: &Slot) {
        let place = self.place(slot);
        let place = self.checked(place);
        if self.overflow.len() > MAX_DIAGNOSTICS || self.has_given_up() {
            return;
        }
        let words = match &slot.content {
            Some(Content::Words(values)) => self.raw_words(values),
            Some(Content::Statement { statement, spare }) => {
                let encoded = encode::encode(statement, self.context);
                self.diagnostics.extend(encoded.diagnostics);
                encoded.words.map_or_else(Words::default, |words| self.with_spare(words, spare))
            }
            Some(Content::Notation(line)) => self.rewritten(line, slot.span),
            None => return,
        };
        if let Some(place) = place {
            self.program.set(place, &words);
        }
    }

    /// A statement goes to its pin, or else straight after the one before it.
    fn place(&mut self, slot: &Slot) -> Result<usize, Failure> {
        let slots = self.context.model.slots;
        if let Some((pin, span)) = slot.pin {
            self.next_slot = usize::try_from(pin).ok().filter(|&pin| pin < slots).ok_or_else(|| {
                let larger = models().iter().filter(|model| pin < model.slots as i64);
                let others = larger.map(|model| model.id.as_str()).collect();
                Problem::NoSuchSlot { slot: pin, last: slots - 1, others }.at(span)
            })?;
        }
        let place = self.next_slot;
        self.next_slot += 1;
        match self.slot_spans.get_mut(place).map(|taken| taken.replace(slot.span)) {
            Some(None) => Ok(place),
            Some(Some(other)) => {
                Err(Some(Problem::SlotTaken { slot: place, line: self.line(other) }.at(slot.span)))
            }
            None => {
                self.overflow.push(slot.span);
                Err(None)
            }
        }
    }

    /// The rewritten line is not in the source, so its problems are placed on the whole original.
    fn rewritten(&mut self, line: &str, span: Span) -> Words {
        let (words, diagnostics) = match parser::parse_statement(line) {
            Ok(statement) => {
                let encoded = encode::encode(&statement, Context { source: line, ..self.context });
                (encoded.words, encoded.diagnostics)
            }
            Err(diagnostics) => (None, diagnostics),
        };
        self.diagnostics.extend(diagnostics.into_iter().map(|diagnostic| diagnostic.problem.at(span)));
        words.as_ref().map(encode::filled).unwrap_or_default()
    }

    fn raw_words(&mut self, values: &[Expr]) -> Words {
        let mut words = Words::default();
        for (index, expr) in values.iter().enumerate() {
            let value = self.checked(self.context.scope.constant(expr, None)).unwrap_or_default();
            // Zeros may run on through the gap words, as they do in a dump of a whole slot.
            if index >= words.len() || (index >= self.context.model.slot_words && value != 0) {
                self.diagnostics.push(self.no_such_word(expr.span));
                break;
            }
            words[index] = value;
        }
        words
    }

    fn with_spare(&mut self, mut words: UsedWords, spare: &[Argument]) -> Words {
        for Argument { label, value } in spare {
            let span = label.as_ref().map_or(value.span, |label| label.span);
            match label.as_ref().and_then(word_number).filter(|&word| word < self.context.model.slot_words) {
                None => self.diagnostics.push(self.no_such_word(span)),
                Some(word) if words[word].is_some() => {
                    self.diagnostics.push(Problem::WordInUse { word }.at(span))
                }
                Some(word) => words[word] = self.checked(self.context.scope.constant(value, None)),
            }
        }
        encode::filled(&words)
    }

    fn no_such_word(&self, span: Span) -> Diagnostic {
        Problem::NoSuchWord { last: self.context.model.slot_words - 1 }.at(span)
    }

    fn finish(self, mut diagnostics: Vec<Diagnostic>) -> Analysis {
        diagnostics.extend(self.diagnostics);
        diagnostics.extend(
            lint(&self.program)
                .into_iter()
                .filter_map(|(slot, problem)| Some(problem.at(self.slot_spans[slot]?))),
        );
        if let Some(&first) = self.overflow.first() {
            let problem =
                Problem::ProgramTooLong { over: self.overflow.len(), slots: self.context.model.slots };
            diagnostics.push(problem.at(first));
        }
        let sound = !diagnostics.iter().any(Diagnostic::is_error);
        if !sound && diagnostics.len() > MAX_DIAGNOSTICS {
            diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
            diagnostics[MAX_DIAGNOSTICS].problem = Problem::TooManyProblems;
            diagnostics.truncate(MAX_DIAGNOSTICS + 1);
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        let compiled = Compiled {
            model: self.context.model,
            program: sound.then(|| self.program.clone()),
            slot_lines: self
                .slot_spans
                .iter()
                .map(|span| span.map(|span| self.lines.line(span.start)))
                .collect(),
            peers: self.peers,
            tests: self.tests,
            names: self.context.scope.registers(),
            diagnostics,
        };
        Analysis { compiled, draft: self.program, slot_spans: self.slot_spans }
    }
}

/// The 9 of `R9`.
fn word_number(label: &Name) -> Option<usize> {
    label.text.strip_prefix(['R', 'r'])?.parse().ok()
}
