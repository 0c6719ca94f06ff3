//! The ready blocks. Each is a file in `library/`: its texts as comments, then the block, a use of it and its tests.

use std::sync::{LazyLock, OnceLock};

use include_dir::{Dir, include_dir};
use scenarist_text::Language;

use super::{
    ast::{Block, Hole, Item},
    parser,
};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/library");

pub struct LibraryBlock {
    pub name: &'static str,
    /// The whole file.
    pub source: &'static str,
    /// Only the files that a program uses are parsed.
    parsed: OnceLock<Option<Block>>,
}

/// In the order of their names.
pub fn library() -> &'static [LibraryBlock] {
    static BLOCKS: LazyLock<Vec<LibraryBlock>> = LazyLock::new(|| {
        let blocks = FILES.files().filter_map(|file| {
            let name = file.path().to_str()?.strip_suffix(".scn")?;
            Some(LibraryBlock { name, source: file.contents_utf8()?, parsed: OnceLock::new() })
        });
        let mut blocks: Vec<_> = blocks.collect();
        blocks.sort_by_key(|block| block.name);
        blocks
    });
    &BLOCKS
}

pub fn library_block(name: &str) -> Option<&'static LibraryBlock> {
    library().iter().find(|block| block.name == name)
}

impl LibraryBlock {
    pub(crate) fn definition(&self) -> Option<&Block> {
        let parse = || {
            let (items, _) = parser::parse(self.source);
            items.into_iter().find_map(|item| match item {
                Item::Block(block) if block.name.text == self.name => Some(block),
                _ => None,
            })
        };
        self.parsed.get_or_init(parse).as_ref()
    }

    /// From the word `block` to its last brace.
    pub fn code(&self) -> &'static str {
        self.definition().map_or("", |block| &self.source[block.span.range()])
    }

    /// The lines `# key: text`, joined.
    pub fn note(&self, key: &str) -> String {
        let start = format!("# {key}: ");
        self.source.lines().filter_map(|line| line.strip_prefix(&start)).collect::<Vec<_>>().join(" ")
    }

    /// The keys are `title`, `about`, `power-on`, `broken-sensor`, and the name of each hole.
    pub fn text(&self, key: &str, language: Language) -> String {
        self.note(&format!("{key}.{}", language.code()))
    }

    /// The hole without which this one does nothing.
    pub(crate) fn needed_by(&self, hole: &str) -> String {
        self.note(&format!("needs.{hole}"))
    }

    /// Each hole's name, its kind, and its default as the file writes it.
    pub fn holes(&self) -> Vec<(&str, &'static str, Option<&'static str>)> {
        let holes = self.definition().map_or(&[][..], |block| &block.holes);
        let default = |hole: &Hole| hole.default.as_ref().map(|it| &self.source[it.span.range()]);
        holes.iter().map(|hole| (hole.name.text.as_str(), hole.kind.into(), default(hole))).collect()
    }
}
