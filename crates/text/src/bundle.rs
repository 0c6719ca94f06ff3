use std::cell::RefCell;

use fluent_bundle::{FluentArgs, FluentBundle, FluentResource};

use crate::Language;

type Bundle = FluentBundle<FluentResource>;

thread_local! {
    static BUNDLES: [RefCell<Option<Bundle>>; 2] = Language::ALL.map(|language| built_in(language).into());
}

#[cfg(not(target_family = "wasm"))]
fn sources(language: Language) -> impl Iterator<Item = &'static str> {
    use include_dir::{Dir, include_dir};

    static LOCALES: Dir = include_dir!("$CARGO_MANIFEST_DIR/locales");
    LOCALES.get_dir(language.code()).into_iter().flat_map(Dir::files).filter_map(|file| file.contents_utf8())
}

#[cfg(target_family = "wasm")]
fn sources(_: Language) -> impl Iterator<Item = &'static str> {
    std::iter::empty()
}

fn built_in(language: Language) -> Option<Bundle> {
    let source: String = sources(language).collect();
    (!source.is_empty()).then(|| parse(language, source))
}

fn parse(language: Language, source: String) -> Bundle {
    let mut bundle = Bundle::new(language.code().parse().into_iter().collect());
    // Direction marks would end up in text that people copy into programs.
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(FluentResource::try_new(source).unwrap_or_else(|(readable, _)| readable));
    bundle
}

impl Language {
    /// WebAssembly has no messages built in, so that the page starts on one language's. This gives it that
    /// language's files, joined.
    pub fn supply(self, source: String) {
        BUNDLES.with(|bundles| bundles[self as usize].replace(Some(parse(self, source))));
    }

    pub fn is_supplied(self) -> bool {
        BUNDLES.with(|bundles| bundles[self as usize].borrow().is_some())
    }
}

/// The message's own text, or one of its attributes.
pub fn format(
    language: Language,
    id: &str,
    attribute: Option<&str>,
    arguments: &FluentArgs,
) -> Option<String> {
    BUNDLES.with(|bundles| {
        let bundle = bundles[language as usize].borrow();
        let message = bundle.as_ref()?.get_message(id)?;
        let pattern = match attribute {
            Some(name) => message.get_attribute(name)?.value(),
            None => message.value()?,
        };
        Some(bundle.as_ref()?.format_pattern(pattern, Some(arguments), &mut Vec::new()).into_owned())
    })
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use fluent_syntax::ast::{Entry, Resource};

    use super::*;

    /// Each message, with its attributes and the variables that it uses.
    fn outline(language: Language) -> BTreeMap<&'static str, BTreeSet<String>> {
        let mut outline = BTreeMap::new();
        for source in sources(language) {
            for entry in fluent_syntax::parser::parse(source).unwrap().body {
                let Entry::Message(message) = &entry else { continue };
                let id = message.id.name;
                let mut parts: BTreeSet<_> =
                    message.attributes.iter().map(|a| format!(".{}", a.id.name)).collect();
                let text = fluent_syntax::serializer::serialize(&Resource { body: vec![entry] });
                let variables = text.split('$').skip(1);
                parts
                    .extend(variables.map(|rest| rest.chars().take_while(|c| c.is_alphanumeric()).collect()));
                assert!(outline.insert(id, parts).is_none(), "{id} is defined twice");
            }
        }
        outline
    }

    #[test]
    fn both_languages_have_the_same_messages_attributes_and_variables() {
        let (english, russian) = (outline(Language::English), outline(Language::Russian));
        assert!(!english.is_empty());
        for id in english.keys().chain(russian.keys()) {
            assert_eq!(english.get(id), russian.get(id), "{id}");
        }
    }
}
