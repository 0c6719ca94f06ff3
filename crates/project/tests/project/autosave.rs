use std::collections::BTreeMap;

use scenarist_project::{Autosave, Change, Id, Ids, Key, ModuleEntry, Project, Version, removed_modules};

const PROJECT: Id = Id(1);
const HALL: Id = Id(9);

type Store = BTreeMap<String, String>;

struct Tab {
    autosave: Autosave,
    project: Project,
    ids: Ids,
}

impl Tab {
    fn open(store: &Store, salt: u16) -> Self {
        let mut tab =
            Self { autosave: Autosave::new(PROJECT), project: Project::default(), ids: Ids::new(salt) };
        for (key, text) in store {
            tab.autosave
                .receive(&mut tab.project, Key::parse(key).expect("a key"), Some(text))
                .expect("a record");
        }
        tab
    }

    fn edit(&mut self, store: &mut Store, second: u64, source: &str) {
        self.project.modules.insert(HALL, ModuleEntry::new("Hall", source).into());
        self.save(store, second);
    }

    fn save(&mut self, store: &mut Store, second: u64) {
        for change in self.autosave.changes(&self.project, self.ids.next(second * 1000)) {
            match change {
                Change::Put { key, text } => drop(store.insert(key, text)),
                Change::Trim { prefix, keep } => {
                    let keys: Vec<_> = store.keys().filter(|key| key.starts_with(&prefix)).cloned().collect();
                    keys.iter().rev().skip(keep).for_each(|key| drop(store.remove(key)));
                }
            }
        }
    }
}

fn history(store: &Store) -> Vec<String> {
    let versions = store.iter().filter(|(key, _)| key.starts_with(&Key::versions_of(PROJECT, Some(HALL))));
    versions.map(|(_, text)| Version::read(text).expect("a version").entry.source.clone()).collect()
}

#[test]
fn edits_close_together_are_one_version_unless_much_is_cut() {
    let (mut store, long) = (Store::new(), "x".repeat(200));
    let mut tab = Tab::open(&store, 1);
    for (second, source) in [(1000, "a"), (1100, "ab"), (1130, "abc"), (1131, &long), (1132, "")] {
        tab.edit(&mut store, second, source);
    }
    assert_eq!(history(&store), ["ab", &long, ""]);
    assert_eq!(Tab::open(&store, 2).project, tab.project);
    (0..150).for_each(|turn| tab.edit(&mut store, 2000 + 200 * turn, &turn.to_string()));
    assert_eq!(history(&store), (50..150).map(|turn| turn.to_string()).collect::<Vec<_>>());
}

#[test]
fn two_tabs_that_edit_at_once_both_keep_their_text() {
    let mut store = Store::new();
    let [mut first, mut second] = [1, 2].map(|salt| Tab::open(&store, salt));
    first.edit(&mut store, 1000, "first");
    second.edit(&mut store, 1000, "second");
    assert_eq!(history(&store), ["first", "second"]);

    let key = Key::Module { project: PROJECT, module: HALL };
    first.autosave.receive(&mut first.project, key, Some(&store[&key.to_string()])).unwrap();
    assert_eq!(first.autosave.changes(&first.project, first.ids.next(0)), []);
    first.edit(&mut store, 1001, "second, and more");
    assert_eq!(history(&store), ["first", "second", "second, and more"]);
}

#[test]
fn what_a_failed_write_held_goes_with_the_next() {
    let mut tab = Tab::open(&Store::new(), 1);
    tab.edit(&mut Store::new(), 1000, "lost");
    tab.autosave.mark_stale();
    let mut store = Store::new();
    tab.save(&mut store, 1001);
    assert_eq!(Tab::open(&store, 2).project, tab.project);
}

#[test]
fn a_removed_module_can_be_found_again() {
    let mut store = Store::new();
    let mut tab = Tab::open(&store, 1);
    tab.edit(&mut store, 1000, "kept");
    tab.project.modules.clear();
    tab.save(&mut store, 1001);
    let project = Tab::open(&store, 2).project;
    let [(HALL, key)] = removed_modules(&project, &store.keys().cloned().collect::<Vec<_>>())[..] else {
        panic!("{store:?}")
    };
    assert_eq!(Version::read(&store[&key.to_string()]).unwrap().entry.source, "kept");
}
