//! What each file of a crate imports, read from its source.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use proc_macro2::{TokenStream, TokenTree};
use syn::{Item, UseTree};
use walkdir::WalkDir;

/// From the root of its crate, such as `["state", "bus", "Bus"]`.
pub type ItemPath = Vec<String>;

pub struct Module {
    pub path: ItemPath,
    /// The names that its `use` lines bring in from its own crate.
    uses: BTreeMap<String, ItemPath>,
    /// Its tokens, with those inside brackets and macros.
    pub tokens: Vec<String>,
}

pub struct Crate(pub Vec<Module>);

impl Crate {
    pub fn read(folder: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        let files = WalkDir::new(&root).into_iter().map(|file| file.expect("a folder").into_path());
        let sources = files.filter(|file| file.extension().is_some_and(|it| it == "rs")).map(|file| {
            let name = file.strip_prefix(&root).expect("a file inside").to_string_lossy().replace('\\', "/");
            (name, fs::read_to_string(&file).expect("a source"))
        });
        Self::of(sources.collect())
    }

    /// From the names and texts of its files.
    pub fn of(files: Vec<(String, String)>) -> Self {
        Self(files.iter().map(|(name, source)| Module::parse(name, source)).collect())
    }

    /// Each module with each other one whose items it names. A re-export counts for the module that has the item.
    pub fn edges(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut edges = BTreeSet::new();
        for module in &self.0 {
            for path in module.uses.values().cloned().chain(module.paths_in_code()) {
                edges.insert((module.path.clone(), self.home_of(path)));
            }
        }
        edges.retain(|(from, to)| from != to);
        edges
    }

    fn home_of(&self, path: ItemPath) -> ItemPath {
        let around = self.0.iter().filter(|module| path.starts_with(&module.path));
        let module = around.max_by_key(|module| module.path.len()).expect("a root module");
        match path.get(module.path.len()).and_then(|name| module.uses.get(name)) {
            Some(original) if *original != path => self.home_of(original.clone()),
            _ => module.path.clone(),
        }
    }
}

impl Module {
    fn parse(name: &str, source: &str) -> Self {
        let mut path: ItemPath = name.trim_end_matches(".rs").split('/').map(str::to_owned).collect();
        path.pop_if(|last| ["mod", "lib", "main"].contains(&last.as_str()));
        let mut module = Self { path, uses: BTreeMap::new(), tokens: Vec::new() };
        flatten(source.parse().expect("tokens"), &mut module.tokens);
        let items = syn::parse_file(source).expect("Rust").items;
        let mut children = Vec::new();
        let mut written = Vec::new();
        for item in items {
            match item {
                Item::Mod(child) => children.push(child.ident.to_string()),
                Item::Use(line) => spread(&line.tree, Vec::new(), &mut written),
                _ => {}
            }
        }
        for (name, path) in written {
            let absolute = match children.contains(&path[0]) {
                true => Some([module.path.clone(), path].concat()),
                false => module.absolute(&path),
            };
            module.uses.extend(absolute.map(|path| (name, path)));
        }
        module
    }

    /// `None` for a path into another crate.
    fn absolute(&self, path: &[String]) -> Option<ItemPath> {
        let ups = path.iter().take_while(|part| *part == "super").count();
        match path[0].as_str() {
            "crate" => Some(path[1..].to_vec()),
            "super" => Some([&self.path[..self.path.len().saturating_sub(ups)], &path[ups..]].concat()),
            _ => None,
        }
    }

    /// Those that are written out in full where they are used.
    fn paths_in_code(&self) -> Vec<ItemPath> {
        let mut paths = Vec::new();
        for (start, token) in self.tokens.iter().enumerate().skip(1) {
            if ["crate", "super"].contains(&token.as_str())
                && !["use", ":"].contains(&self.tokens[start - 1].as_str())
            {
                let rest =
                    self.tokens[start + 1..].chunks_exact(3).take_while(|next| next[..2] == [":", ":"]);
                let path: ItemPath = [token].into_iter().chain(rest.map(|next| &next[2])).cloned().collect();
                paths.extend(self.absolute(&path).filter(|_| path.len() > 1));
            }
        }
        paths
    }
}

fn flatten(stream: TokenStream, tokens: &mut Vec<String>) {
    for token in stream {
        match token {
            TokenTree::Group(group) => {
                tokens.push("(".to_owned());
                flatten(group.stream(), tokens);
                tokens.push(")".to_owned());
            }
            token => tokens.push(token.to_string()),
        }
    }
}

/// Each name that a `use` brings in, with its path as written.
fn spread(tree: &UseTree, start: ItemPath, found: &mut Vec<(String, ItemPath)>) {
    let then = |name: &syn::Ident| [start.clone(), vec![name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => spread(&path.tree, then(&path.ident), found),
        UseTree::Group(group) => group.items.iter().for_each(|tree| spread(tree, start.clone(), found)),
        UseTree::Name(name) if name.ident == "self" => found.push((start[start.len() - 1].clone(), start)),
        UseTree::Name(name) => found.push((name.ident.to_string(), then(&name.ident))),
        UseTree::Rename(rename) => found.push((rename.rename.to_string(), then(&rename.ident))),
        UseTree::Glob(_) => found.push((start.join("::"), start)),
    }
}
