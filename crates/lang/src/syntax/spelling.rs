//! The catalog's spellings, parsed by the same parser as programs.

use std::sync::{LazyLock, OnceLock};

use scenarist_catalog::{Form, Instruction, Model, model_ids};

use super::{ast::Statement, parser::parse_statement};

pub struct Spelling {
    pub instruction: &'static Instruction,
    pub form: &'static Form,
    /// The form's text, in which a name that is a field stands for that field.
    pub pattern: Statement,
}

/// A model's spellings in the order in which they are tried: by opcode, with aliases last.
pub fn spellings(model: &'static Model) -> &'static [Spelling] {
    static PARSED: LazyLock<Vec<OnceLock<Vec<Spelling>>>> =
        LazyLock::new(|| model_ids().map(|_| OnceLock::new()).collect());
    let index = model_ids().position(|id| id == model.id);
    index.map_or(&[], |index| PARSED[index].get_or_init(|| parse_forms(model)))
}

fn parse_forms(model: &'static Model) -> Vec<Spelling> {
    let forms = model.instructions.values().flat_map(|instruction| {
        instruction.forms.iter().filter_map(move |form| {
            Some(Spelling { instruction, form, pattern: parse_statement(&form.text).ok()? })
        })
    });
    let mut spellings: Vec<_> = forms.collect();
    spellings.sort_by_key(|spelling| spelling.form.alias);
    spellings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_in_the_catalog_parses() {
        for model in scenarist_catalog::models() {
            let forms: usize = model.instructions.values().map(|instruction| instruction.forms.len()).sum();
            assert_eq!(spellings(model).len(), forms, "{}", model.id);
        }
    }
}
