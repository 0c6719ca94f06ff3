//! Matches the arguments of a use to the holes of its block.

use super::copy::Copier;
use crate::{
    Diagnostic, Problem,
    syntax::ast::{Block, Call, Expr, ExprKind, Filling, HoleKind, Item, Name},
};

/// One word takes its hole's place as it is. Anything longer gets a name in `declarations`.
pub fn fill(
    block: &Block,
    call: &Call,
    copier: &mut Copier,
    declarations: &mut Vec<Item>,
) -> Result<Vec<Filling>, Diagnostic> {
    let mut fillings = Vec::new();
    for (hole, given) in block.holes.iter().zip(arguments_in_order(block, call)?) {
        let missing =
            || Problem::MissingArgument { argument: hole.name.text.clone(), spelling: block.signature() };
        let default =
            || hole.default.as_ref().map(|default| copier.at(call.name.span, |copier| copier.expr(default)));
        let value = given.cloned().or_else(default).ok_or_else(|| missing().at(call.name.span))?;
        let is_place = value.is_simple()
            || matches!(&value.kind, ExprKind::Indexed(_, inner) | ExprKind::Member(inner, _) if inner.is_simple());
        let is_own = match hole.kind {
            _ if value.is_word("none") => false,
            HoleKind::Output | HoleKind::Button if !is_place => {
                let problem = Problem::WrongKind {
                    given: value.show(),
                    hole: hole.name.text.clone(),
                    kind: hole.kind.into(),
                };
                return Err(problem.at(value.span));
            }
            HoleKind::Output | HoleKind::Button => false,
            // Even one word has to become on or off.
            HoleKind::Flag => true,
            _ => !value.is_simple(),
        };
        let value = match is_own {
            true => {
                let name = Name { text: copier.marked(&hole.name.text), span: value.span };
                let mention = Expr { kind: ExprKind::Name(name.text.clone()), span: value.span };
                declarations.push(Item::Let { name, value: Some(value) });
                mention
            }
            false => value,
        };
        copier.fill(&hole.name.text, value.clone());
        fillings.push(Filling { hole: hole.name.text.clone(), kind: hole.kind, value, is_own, mentions: 0 });
    }
    Ok(fillings)
}

/// Arguments without labels come first, in the order of the holes.
fn arguments_in_order<'a>(block: &Block, call: &'a Call) -> Result<Vec<Option<&'a Expr>>, Diagnostic> {
    let (mut given, mut has_labels) = (vec![None; block.holes.len()], false);
    for (index, argument) in call.arguments.iter().enumerate() {
        let place = match &argument.label {
            Some(label) => {
                Some(block.holes.iter().position(|hole| hole.name.text == label.text).ok_or_else(|| {
                    Problem::UnknownArgument { argument: label.text.clone(), spelling: block.signature() }
                        .at(label.span)
                })?)
            }
            None => (!has_labels).then_some(index),
        };
        has_labels |= argument.label.is_some();
        match place.and_then(|place| given.get_mut(place)) {
            Some(empty @ None) => *empty = Some(&argument.value),
            _ => {
                let problem =
                    Problem::WrongArguments { name: block.name.text.clone(), spelling: block.signature() };
                return Err(problem.at(argument.value.span));
            }
        }
    }
    Ok(given)
}
