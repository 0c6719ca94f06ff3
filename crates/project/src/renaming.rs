//! A new name for a module, or for something in it, follows into every text that names it.

use scenarist_lang::{Edit, ModuleMention, apply, is_module_word, module_mentions, module_word};

use crate::{Id, Project};

impl Project {
    /// Makes the texts that know a module by `old_name` use its present name. False, with nothing changed, if they
    /// could not tell it from something else by that, as while it is half typed.
    pub fn follow_module_name(&mut self, id: Id, old_name: &str) -> bool {
        let Some(new) = self.modules.get(&id).map(|entry| module_word(&entry.name)) else { return false };
        let old = module_word(old_name);
        let names_it = |source: &&str| !mentions_of(&old, source).is_empty();
        let sources = self.modules.values().map(|entry| entry.source.as_str()).filter(names_it);
        if self.has_rival(id, &new) || !sources.chain([""]).all(|source| is_module_word(&new, source)) {
            return false;
        }
        // Of two modules with one name, the other keeps what was said of them.
        if !self.has_rival(id, &old) {
            self.edit_mentions(&old, |it| Some(Edit { span: it.module.1, text: new.clone() }));
        }
        true
    }

    /// `renames` has each old name in a module's program with its new one.
    pub fn follow_renames(&mut self, id: Id, renames: &[(String, String)]) {
        let word = self.modules.get(&id).map(|entry| module_word(&entry.name));
        let Some(word) = word.filter(|word| !renames.is_empty() && !self.has_rival(id, word)) else { return };
        self.edit_mentions(&word, |mention| {
            let (name, span) = mention.name.as_ref()?;
            renames
                .iter()
                .find(|(old, _)| old == name)
                .map(|(_, new)| Edit { span: *span, text: new.clone() })
        });
    }

    fn has_rival(&self, id: Id, word: &str) -> bool {
        self.modules.iter().any(|(&other, entry)| other != id && module_word(&entry.name) == word)
    }

    fn edit_mentions(&mut self, word: &str, edit: impl Fn(&ModuleMention) -> Option<Edit>) {
        let edited = |text: &str| {
            let edits: Vec<_> = mentions_of(word, text).iter().filter_map(&edit).collect();
            (!edits.is_empty()).then(|| apply(text, &edits)).filter(|new| new != text)
        };
        let sources: Vec<_> =
            self.modules.iter().filter_map(|(&id, entry)| Some((id, edited(&entry.source)?))).collect();
        sources.into_iter().for_each(|(id, source)| self.change(id, |entry| entry.source = source));
        if let Some(tests) = edited(&self.tests) {
            self.tests = tests;
        }
    }
}

/// A project may have hundreds of texts, and nearly all can be passed over without parsing.
fn mentions_of(word: &str, text: &str) -> Vec<ModuleMention> {
    let mut found = if text.contains(word) { module_mentions(text) } else { Vec::new() };
    found.retain(|mention| mention.module.0 == word);
    found
}
