//! From a name as a person types it to one that a program can have.

use super::CardError;
use crate::{
    semantics::scope::{BuiltIn, Scope},
    syntax::{
        lexer::{self, Kind},
        library::library_block,
        literal::weekday,
    },
};

/// A declared name would hide these, which cards write.
const WORDS_OF_CARDS: [&str; 2] = ["held", "day"];

fn is_of_the_language(name: &str) -> bool {
    let words = lexer::SOFT_KEYWORDS.iter().chain(&lexer::TEST_COMMANDS).chain(&WORDS_OF_CARDS);
    lexer::is_keyword(name)
        || words.into_iter().any(|word| word.eq_ignore_ascii_case(name))
        || BuiltIn::named(name).is_some()
        || weekday(name).is_some()
        || library_block(name).is_some()
}

/// Each run of spaces becomes `_`.
pub fn name_from(typed: &str) -> Result<String, CardError> {
    let name = typed.split_whitespace().collect::<Vec<_>>().join("_");
    match &lexer::tokens(&name)[..] {
        [only] if only.kind == Kind::Word && only.span.range().len() == name.len() => {
            match is_of_the_language(&name) {
                true => Err(CardError::CardNameIsTaken { name }),
                false => Ok(name),
            }
        }
        _ => Err(CardError::CardNameIsWrong { name: typed.trim().to_owned() }),
    }
}

/// A name like the wanted one that nothing has yet. `taken` are those that are about to be declared.
pub fn free_name(wanted: &str, scope: &Scope, taken: &[String]) -> String {
    let words = wanted.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let start = words.collect::<Vec<_>>().join("_");
    let start = if start.starts_with(char::is_alphabetic) { start } else { format!("_{start}") };
    let names = (1..).map(|number| if number == 1 { start.clone() } else { format!("{start}_{number}") });
    let is_free =
        |name: &String| name_from(name).is_ok() && !scope.is_declared(name) && !taken.contains(name);
    names.into_iter().find(is_free).unwrap_or_default()
}
