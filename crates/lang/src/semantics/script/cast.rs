//! The modules that a test can name, and which of them a name belongs to.

use scenarist_catalog::{Formula, Register, script::Place};

use crate::{
    Fix, Problem,
    semantics::{
        encode::Context,
        resolve::{Elsewhere, watched_across, watched_typed},
        scope::{BuiltIn, Declared, Failure, Meaning, Neighbour, Symbol},
        typed::Kind,
    },
    syntax::{
        ast::{Expr, ExprKind, Name},
        diagnostic::nearest,
        parser::parse_expression,
    },
};

#[derive(Clone, Copy)]
pub struct Cast<'a> {
    /// What a name with no module before it means. In a project's tests it has no names.
    pub own: Context<'a>,
    pub is_of_project: bool,
    pub modules: &'a [NamedModule<'a>],
}

pub struct NamedModule<'a> {
    pub word: String,
    /// On the simulated bus.
    pub unit: u8,
    pub context: Context<'a>,
}

/// An expression as the module that it belongs to would have it: `hall` for `Lights.hall`.
pub struct Site<'a> {
    /// `None` for the test's own module.
    pub unit: Option<u8>,
    pub context: Context<'a>,
    pub expr: Expr,
}

impl Site<'_> {
    pub fn place(&self, register: Register) -> Place {
        Place { register, unit: self.unit }
    }

    pub fn formula(&self, formula: Formula) -> Formula {
        match self.unit {
            Some(unit) => Formula::At(unit, Box::new(formula)),
            None => formula,
        }
    }
}

/// The name at the start of `a.b.c`, and what follows each full stop.
fn path(expr: &Expr) -> Option<(Name, Vec<&Name>)> {
    match &expr.kind {
        ExprKind::Name(text) => Some((Name { text: text.clone(), span: expr.span }, Vec::new())),
        ExprKind::Member(owner, member) => {
            let (first, mut members) = path(owner)?;
            members.push(member);
            Some((first, members))
        }
        _ => None,
    }
}

fn has_period(expr: &Expr) -> bool {
    let mut found = false;
    expr.visit(&mut |part| found |= matches!(part.kind, ExprKind::During(_)));
    found
}

impl<'a> Cast<'a> {
    pub fn module(self, name: &Name) -> Result<&'a NamedModule<'a>, Failure> {
        let mut namesakes = self.modules.iter().filter(|module| module.word == name.text);
        match (namesakes.next(), namesakes.next()) {
            (Some(module), None) => Ok(module),
            (Some(_), Some(_)) => {
                Err(Some(Problem::ModulesShareName { module: name.text.clone() }.at(name.span)))
            }
            (None, _) => {
                let unmentioned = self.own.scope.neighbours.all.iter().map(|neighbour| &neighbour.word);
                let words = self.modules.iter().map(|module| &module.word).chain(unmentioned);
                let nearest = nearest(&name.text, words.map(String::as_str));
                let fix = nearest.clone().map(|word| Fix::replace(name.span, word));
                let problem = Problem::UnknownModule { module: name.text.clone(), nearest };
                Err(Some(problem.at(name.span).fixed_by(fix)))
            }
        }
    }

    fn has_module(self, word: &str) -> bool {
        self.modules.iter().any(|module| module.word == word)
    }

    /// `Lights.hall`. A program's own names hide a module's, and its `Lights.ok` is what it has itself found out.
    fn is_path(self, expr: &Expr) -> bool {
        match path(expr) {
            Some((_, members)) if self.is_of_project => !members.is_empty(),
            Some((first, members)) => {
                let is_named = members.first().is_some_and(|member| !member.is("ok"));
                let (scope, word) = (self.own.scope, &first.text);
                is_named && ((self.has_module(word) && !scope.is_declared(word)) || scope.may_be_module(word))
            }
            None => false,
        }
    }

    pub fn names_module(self, expr: &Expr) -> bool {
        let mut found = false;
        expr.visit(&mut |part| found |= self.is_path(part));
        found
    }

    /// For a path, or an expression of the test's own module.
    pub fn site(self, expr: &Expr) -> Result<Site<'a>, Failure> {
        let Some((first, members)) = path(expr).filter(|_| self.is_path(expr)) else {
            return match self.paths_in(expr)?.is_empty() {
                true => Ok(Site { unit: None, context: self.own, expr: expr.clone() }),
                false => Err(Some(Problem::NeedsOneName.at(expr.span))),
            };
        };
        let (module, name) = (self.module(&first)?, members[0]);
        let kind = match parse_expression(&name.text).map(|it| it.kind) {
            Some(register @ ExprKind::Register(_)) => register,
            // `Garden.Lights.ok` is what Garden knows of its neighbour.
            _ if members.len() > 1 && self.has_module(&name.text) => ExprKind::Name(name.text.clone()),
            _ => module.name(name)?,
        };
        let span = expr.span;
        let member =
            |owner, member: &&Name| Expr { kind: ExprKind::Member(Box::new(owner), (*member).clone()), span };
        let expr = members[1..].iter().fold(Expr { kind, span }, member);
        Ok(Site { unit: Some(module.unit), context: module.context, expr })
    }

    /// It fails on a name that has to have a module and has none.
    pub fn paths_in(self, expr: &Expr) -> Result<Vec<&Expr>, Failure> {
        let (mut paths, mut failure, mut inside) = (Vec::new(), None, 0);
        expr.visit(&mut |part| {
            if inside > 0 {
                inside -= 1;
            } else if self.is_path(part) {
                paths.push(part);
                inside = path(part).map_or(0, |(_, members)| members.len());
            } else if failure.is_none() {
                failure = self.refusal(part);
            }
        });
        if failure.is_some() { Err(failure) } else { Ok(paths) }
    }

    fn refusal(self, part: &Expr) -> Failure {
        let scope = self.own.scope;
        let is_fixed = scope.is_bare_word(part)
            || matches!(scope.built_in(part), Some(BuiltIn::Flag(_) | BuiltIn::Month(_)));
        match &part.kind {
            ExprKind::Member(owner, _) if self.names_module(owner) => {
                Some(Problem::NeedsOneName.at(owner.span))
            }
            ExprKind::Name(_) | ExprKind::Register(_) | ExprKind::Indexed(..)
                if self.is_of_project && !is_fixed =>
            {
                let name = part.show();
                let owners =
                    self.modules.iter().filter(|module| module.context.scope.find(&name, 0).is_some());
                let fixes =
                    owners.take(3).map(|module| Fix::replace(part.span, format!("{}.{name}", module.word)));
                Some(Problem::NameNeedsModule { name: name.clone() }.at(part.span).fixed_by(fixes))
            }
            _ => None,
        }
    }

    /// In a project's tests, `during` goes by the clock of the first module that the condition names.
    pub fn watched(self, expr: &Expr) -> Result<(Formula, Kind), Failure> {
        let (mut parts, mut clock) = (Vec::new(), None);
        for part in self.paths_in(expr)? {
            let Site { unit, context, expr } = self.site(part)?;
            // What a `let` stands for is in that module's source, and so would be the place of its error.
            let typed = watched_typed(context, &expr).map_err(|failure| match failure {
                Some(found) if !part.span.contains(found.span) => Some(found.problem.at(part.span)),
                Some(found) => Some(found),
                None => Some(Problem::CannotBeWatched.at(part.span)),
            })?;
            let unit = unit.unwrap_or_default();
            clock.get_or_insert((unit, context));
            parts.push(Elsewhere { part, unit, model: context.model, typed });
        }
        if !(self.is_of_project && has_period(expr)) {
            return watched_across(self.own, expr, parts);
        }
        let (unit, Context { model, registers, .. }) =
            clock.ok_or(Problem::PeriodNeedsModule.at(expr.span))?;
        let (formula, kind) = watched_across(Context { model, registers, ..self.own }, expr, parts)?;
        Ok((Formula::At(unit, Box::new(formula)), kind))
    }
}

impl<'a> NamedModule<'a> {
    /// Those of a program's project that its source mentions, and the program's own.
    pub fn around(own: Context<'a>) -> Vec<Self> {
        let neighbours = &own.scope.neighbours;
        let named = |(index, neighbour): (usize, &'a Neighbour)| {
            let context = match neighbour.declared.as_deref() {
                Some(Declared { scope, model, .. }) => Context {
                    model: model.as_static(),
                    registers: &model.registers,
                    scope,
                    source: &neighbour.module.source,
                },
                None if index == neighbours.own => own,
                None => return None,
            };
            Some(Self { word: neighbour.word.clone(), unit: neighbour.module.unit, context })
        };
        neighbours.all.iter().enumerate().filter_map(named).collect()
    }

    /// What can follow its word and a full stop, apart from registers.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.context
            .scope
            .symbols()
            .iter()
            .filter(|symbol| !symbol.is_of_use() && !symbol.is_counter() && symbol.remote().is_none())
    }

    fn name(&self, name: &Name) -> Result<ExprKind, Failure> {
        let names = || self.symbols().map(|symbol| symbol.name.text.as_str());
        let found = self.symbols().find(|symbol| symbol.name.text == name.text);
        if found.is_some_and(|symbol| matches!(symbol.meaning, Meaning::Broken)) {
            return Err(Some(Problem::NamedModuleHasErrors { module: self.word.clone() }.at(name.span)));
        } else if found.is_some() || BuiltIn::named(&name.text) == Some(BuiltIn::Now) {
            return Ok(ExprKind::Name(name.text.clone()));
        }
        let nearest = nearest(&name.text, names());
        let fix = nearest.clone().map(|known| Fix::replace(name.span, known));
        let problem =
            Problem::UnknownInModule { module: self.word.clone(), name: name.text.clone(), nearest };
        Err(Some(problem.at(name.span).fixed_by(fix)))
    }
}
