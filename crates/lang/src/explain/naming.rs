//! Giving a register a name, all through a source.

use scenarist_catalog::Register;

use crate::{
    Analysis, Edit, Lines, Problem, RenameError, Span, apply,
    cards::name_from,
    decode_slot,
    semantics::scope::{Meaning, Symbol},
    syntax::{
        ast::{Content, Expr, ExprKind, Item, Slot, Statement, all_statements},
        lexer::{self, Kind},
    },
};

impl Analysis {
    /// The source in which a register goes by a name that a person has typed, with spaces if they like.
    ///
    /// A register that has a name is renamed. Any other gets a `let` line, and the name takes its place in every
    /// line, raw words included. The words that an upload writes stay the same.
    pub fn name_register(&self, register: Register, typed_name: &str) -> Result<String, RenameError> {
        let name = name_from(typed_name)
            .map_err(|_| RenameError::NotAName { name: typed_name.trim().to_owned() })?;
        if !self.is_well_formed {
            return Err(RenameError::MendBeforeRenaming);
        }
        let symbol = self.symbol_of(register);
        let source = match symbol {
            Some(symbol) => apply(&self.source, &self.rename(symbol.name.span.start, &name)?),
            None => self.with_new_name(register, &name)?,
        };
        // A variable's register follows from its name.
        if symbol.is_none_or(|symbol| !self.is_variable(&symbol.name.text)) {
            self.check_same_program(&self.again(&source))?;
        }
        Ok(source)
    }

    /// The first name that stands for the register all through the file.
    pub(super) fn symbol_of(&self, register: Register) -> Option<&Symbol> {
        let original = |register| self.model.registers.original(register);
        let mut file_wide = self.scope.symbols().iter().filter(|it| !it.is_counter() && !it.is_of_use());
        file_wide.find(|symbol| symbol.register().map(original) == Some(original(register)))
    }

    fn with_new_name(&self, register: Register, name: &str) -> Result<String, RenameError> {
        if let Some(other) = self.declaration_of(name) {
            let line = Lines::new(&self.source).line(other.start);
            let cause = Problem::NameTaken { name: name.to_owned(), line };
            return Err(RenameError::RenameClashes { cause });
        }
        let spelled = self.again(&apply(&self.source, &self.spell_out(register)));
        let mut edits: Vec<_> =
            spelled.mentions_of(register).into_iter().map(|at| Edit::new(at, name)).collect();
        edits.push(
            spelled
                .below_model(&format!("let {name} = {register}"))
                .ok_or(RenameError::MendBeforeRenaming)?,
        );
        Ok(apply(&spelled.source, &edits))
    }

    /// In the file, or in one of its blocks.
    fn declaration_of(&self, name: &str) -> Option<Span> {
        let mut names: Vec<_> = self.scope.symbols().iter().map(|symbol| &symbol.name).collect();
        for item in &self.items {
            if let Item::Block(block) = item {
                names.extend(block.every_own_name());
            }
        }
        names.iter().find(|own| own.text == name).map(|own| own.span)
    }

    /// Raw words and the manuals' notation have no place for a name, so such lines become statements.
    fn spell_out(&self, register: Register) -> Vec<Edit> {
        let mut edits = Vec::new();
        for unit in &self.units {
            let Some(Item::Slot(Slot { pin, content: Some(Content::Words(_) | Content::Notation(_)), span })) =
                unit.item.and_then(|item| self.items.get(item))
            else {
                continue;
            };
            let line = decode_slot(self.compiled.model, &self.draft.slot(unit.slots.start));
            if lexer::tokens(&line).iter().any(|token| token.kind == Kind::Register(register)) {
                edits.push(Edit::new(*span, pin.map_or(line.clone(), |(slot, _)| format!("{slot}: {line}"))));
            }
        }
        edits
    }

    fn mentions_of(&self, register: Register) -> Vec<Span> {
        let (mut spans, mut of_other_modules) = (Vec::new(), Vec::new());
        let mut look = |expr: &Expr| match &expr.kind {
            ExprKind::Register(own) if *own == register => spans.push(expr.span),
            ExprKind::Binary("@", remote, _) => of_other_modules.push(remote.span),
            _ => {}
        };
        for item in &self.items {
            match item {
                Item::Block(block) => block.visit_expressions(&mut look),
                Item::Variable(_) | Item::Parameter(_) => {}
                _ => item.visit_expressions(&mut look),
            }
        }
        for statement in all_statements(&self.items) {
            statement.visit(&mut |inner| of_other_modules.extend(remote_argument(inner)));
        }
        spans.retain(|span| !of_other_modules.contains(span));
        spans.into_iter().map(|span| self.without_brackets(span)).collect()
    }

    /// A name must stand above its uses. It joins the names of other registers just below the `model` line.
    fn below_model(&self, line: &str) -> Option<Edit> {
        let lines = Lines::new(&self.source);
        let first = self.items.iter().position(|item| matches!(item, Item::Model(_)))?;
        let Item::Model(model) = &self.items[first] else { return None };
        let (mut last, mut gap) = (model.span.end, "\n\n");
        for item in &self.items[first + 1..] {
            let Item::Let { name, value: Some(value) } = item else { break };
            let names_register = self.scope.find(&name.text, name.span.start).is_some_and(|(_, symbol)| {
                matches!(symbol.meaning, Meaning::Alias(_)) && symbol.register().is_some()
            });
            if !names_register {
                break;
            }
            (last, gap) = (value.span.end, "\n");
        }
        let rest = self.source.get(last..lines.around(last).end).unwrap_or_default();
        // What follows a `;` may use the name.
        let is_alone = rest.trim().is_empty() || rest.trim().starts_with('#');
        let end = if is_alone { last + rest.trim_end_matches('\r').len() } else { last };
        Some(Edit::new(Span::empty_at(end), format!("{gap}{line}")))
    }

    fn check_same_program(&self, named: &Self) -> Result<(), RenameError> {
        let is_known = |problem| self.compiled.diagnostics.iter().any(|old| &old.problem == problem);
        let mut errors = named.compiled.diagnostics.iter().filter(|it| it.is_error());
        if let Some(error) = errors.find(|new| !is_known(&new.problem)) {
            return Err(match self.compiled.program {
                Some(_) => RenameError::RenameClashes { cause: error.problem.clone() },
                None => RenameError::MendBeforeRenaming,
            });
        }
        let is_same = named.draft == self.draft && named.compiled.settings == self.compiled.settings;
        is_same.then_some(()).ok_or(RenameError::NameChangesProgram)
    }
}

/// The first argument of an instruction of the bus is a register of another module.
fn remote_argument(statement: &Statement) -> Option<Span> {
    let call = statement.call()?;
    call.labelled("unit")?;
    let is_of_bus = ["bus_read", "bus_write", "bus_toggle"].iter().any(|name| call.name.is(name));
    call.arguments.first().filter(|_| is_of_bus).map(|first| first.value.span)
}
