//! Writes down where the parameters are, so that no later edit moves them.

use crate::{Analysis, Edit, Span, syntax::ast::Item};

impl Analysis {
    /// An `at HR…` for each parameter that has none. The program's words stay as they are. There are none while
    /// the source has errors, since a broken line may hide a parameter.
    pub fn pins(&self) -> Vec<Edit> {
        let pin = |item: &Item| {
            let Item::Parameter(parameter) = item else { return None };
            let (_, symbol) = self.scope.find(&parameter.name.text, 0).filter(|_| parameter.pin.is_none())?;
            Some(Edit::new(Span::empty_at(parameter.end), format!(" at {}", symbol.register()?)))
        };
        self.items.iter().filter(|_| self.compiled.program.is_some()).filter_map(pin).collect()
    }

    /// Whether this is a variable whose register the compiler has chosen, so that an edit may move it.
    pub fn is_unpinned_variable(&self, name: &str) -> bool {
        self.items
            .iter()
            .any(|item| matches!(item, Item::Variable(it) if it.name.text == name && it.pin.is_none()))
    }
}
