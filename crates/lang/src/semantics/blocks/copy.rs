//! The copy of a block that one use gets.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    Span,
    syntax::ast::{Block, Expr, ExprKind, Item, Name, Statement, StatementKind, USE_MARK, Variable},
};

pub struct Copier<'a> {
    number: usize,
    own_names: BTreeSet<&'a str>,
    /// The library is not in the source, so none of its names is the program's.
    is_of_library: bool,
    /// Where all that is copied is said to stand.
    place: Option<Span>,
    /// What is in each hole, and how often that has been mentioned.
    fillings: BTreeMap<String, (Expr, usize)>,
    pub parts: usize,
}

impl<'a> Copier<'a> {
    /// A block of the library stands at its use.
    pub fn new(block: &'a Block, number: usize, library_use: Option<Span>) -> Self {
        let own_names = block.every_own_name().into_iter().map(|name| name.text.as_str()).collect();
        let is_of_library = library_use.is_some();
        Self { number, own_names, is_of_library, place: library_use, fillings: BTreeMap::new(), parts: 0 }
    }

    pub fn fill(&mut self, hole: &str, value: Expr) {
        self.fillings.insert(hole.to_owned(), (value, 0));
    }

    pub fn mentions_of(&self, hole: &str) -> usize {
        self.fillings.get(hole).map_or(0, |&(_, mentions)| mentions)
    }

    pub fn marked(&self, name: &str) -> String {
        format!("{name}{USE_MARK}{}", self.number)
    }

    pub fn at<T>(&mut self, place: Span, copy: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.place.replace(place);
        let copied = copy(self);
        self.place = outer;
        copied
    }

    fn rename(&self, name: &mut String) {
        if self.is_of_library || self.own_names.contains(name.as_str()) {
            *name = self.marked(name);
        }
    }

    fn name(&self, name: &Name) -> Name {
        Name { text: self.marked(&name.text), span: self.place.unwrap_or(name.span) }
    }

    /// It stands at the use. `key` is what a module knows the use's stored variables by.
    pub fn declaration(&mut self, item: &Item, key: &str, place: Span) -> Option<Item> {
        self.at(place, |this| match item {
            Item::Let { name, value } => {
                Some(Item::Let { name: this.name(name), value: value.as_ref().map(|it| this.expr(it)) })
            }
            Item::Never(condition) => Some(Item::Never(Expr { span: place, ..this.expr(condition) })),
            Item::Variable(Variable { name, stored, was, initial, pin }) => Some(Item::Variable(Variable {
                name: this.name(name),
                stored: *stored,
                was: stored.then(|| Name {
                    text: format!("{key}.{}", was.as_ref().unwrap_or(name).text),
                    span: place,
                }),
                initial: initial.as_ref().map(|it| this.expr(it)),
                pin: pin.as_ref().map(|it| this.expr(it)),
            })),
            _ => None,
        })
    }

    pub fn statement(&mut self, original: &Statement) -> Statement {
        let mut copy = original.clone();
        self.change_statement(&mut copy);
        copy
    }

    pub fn expr(&mut self, original: &Expr) -> Expr {
        let mut copy = original.clone();
        self.change_expr(&mut copy);
        copy
    }

    fn change_statement(&mut self, statement: &mut Statement) {
        self.parts += 1;
        statement.span = self.place.unwrap_or(statement.span);
        match &mut statement.kind {
            StatementKind::Label(name) | StatementKind::For { counter: name, .. } => *name = self.name(name),
            StatementKind::Call { call, .. } if self.is_of_library => call.name = self.name(&call.name),
            _ => {}
        }
        statement.expressions_mut().into_iter().for_each(|expr| self.change_expr(expr));
        statement.blocks_mut().into_iter().flatten().for_each(|inner| self.change_statement(inner));
    }

    fn change_expr(&mut self, expr: &mut Expr) {
        self.parts += 1;
        expr.span = self.place.unwrap_or(expr.span);
        match &mut expr.kind {
            ExprKind::Name(name) => match self.fillings.get_mut(name) {
                Some((filling, mentions)) => {
                    *mentions += 1;
                    // An instruction tells its arguments apart by where they stand.
                    *expr = Expr { kind: filling.kind.clone(), span: expr.span };
                }
                None => self.rename(name),
            },
            ExprKind::Member(inner, name) => {
                name.span = self.place.unwrap_or(name.span);
                self.change_expr(inner);
            }
            ExprKind::Indexed(_, inner) | ExprKind::Unary(_, inner) => self.change_expr(inner),
            ExprKind::Binary(_, left, right) => {
                [left, right].into_iter().for_each(|side| self.change_expr(side))
            }
            ExprKind::During(periods) => periods.iter_mut().for_each(|period| self.change_expr(period)),
            ExprKind::Call(call) => {
                call.name.span = self.place.unwrap_or(call.name.span);
                call.arguments.iter_mut().for_each(|argument| self.change_expr(&mut argument.value));
            }
            _ => {}
        }
    }
}
