//! Two spellings of a unit that mean something else too: `10%` may start a remainder, and `30С` with a
//! Cyrillic letter may be seconds.

use super::{Kind, Token, quantity};

/// Words that go on from a value, and so are not the second number of a remainder.
const JOINING_WORDS: [&str; 6] = ["and", "or", "in", "at", "since", "for"];

/// Where either reading would do, the unit wins only in a source that has other words of the house.
pub fn settled(source: &str, tokens: Vec<Token>) -> Vec<Token> {
    let tokens = with_percentages(source, tokens, false);
    if !speaks_of_house(source, &tokens) {
        return tokens;
    }
    let as_degrees = |token: Token| match (&token.kind, &source[token.span.range()]) {
        (Kind::Duration(_), text) if text.ends_with('С') => {
            Token { kind: quantity(text).unwrap_or(token.kind), ..token }
        }
        _ => token,
    };
    with_percentages(source, tokens, true).into_iter().map(as_degrees).collect()
}

fn speaks_of_house(source: &str, tokens: &[Token]) -> bool {
    let is_heading = |token: &Token| {
        let word = &source[token.span.range()];
        ["input", "output", "parameter", "block"].iter().any(|heading| heading.eq_ignore_ascii_case(word))
    };
    let declares =
        |row: &[Token]| matches!(row, [first, second, ..] if is_heading(first) && second.kind == Kind::Word);
    tokens.iter().any(|token| matches!(token.kind, Kind::Quantity(..)))
        || tokens.split(|token| token.kind == Kind::Newline).any(declares)
}

fn with_percentages(source: &str, tokens: Vec<Token>, is_house: bool) -> Vec<Token> {
    if !tokens.iter().any(|token| token.kind == Kind::Symbol("%")) {
        return tokens;
    }
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == Kind::Symbol("%")
            && let Some(number) = joined.last_mut().filter(|number| number.span.end == token.span.start)
            && let Some(kind) = quantity(&source[number.span.to(token.span).range()])
            && (!matches!(number.kind, Kind::Number(_)) || !is_remainder(source, &tokens[index..], is_house))
        {
            *number = Token { kind, span: number.span.to(token.span) };
        } else {
            joined.push(token.clone());
        }
    }
    joined
}

/// `rest` starts with the `%`.
fn is_remainder(source: &str, rest: &[Token], is_house: bool) -> bool {
    let starts_value = |token: Option<&Token>| match token.map(|token| &token.kind) {
        None | Some(Kind::Newline | Kind::Comment) => false,
        Some(Kind::Symbol(symbol)) => matches!(*symbol, "(" | "!" | "~"),
        Some(_) => true,
    };
    let Some(next) = rest.get(1) else { return false };
    let joins = JOINING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(&source[next.span.range()]));
    match next.kind {
        Kind::Symbol("-" | "+") => !is_house || rest[0].span.end == next.span.start,
        Kind::Word if joins => !is_house && !starts_value(rest.get(2)),
        _ => starts_value(Some(next)),
    }
}
