//! Somewhere to keep texts that outlives the page or the command.

use std::{cell::RefCell, collections::BTreeMap, pin::Pin};

/// The error is the system's own words.
pub type Pending<'a, T> = Pin<Box<dyn Future<Output = Result<T, String>> + 'a>>;

/// Keys are plain file names. `load` and `save` are for conveniences, and `read` and `commit` for what must not be lost.
pub trait Store {
    fn load(&self, key: &str) -> Option<String>;
    /// All or nothing. The error is the system's own words.
    fn save(&self, key: &str, text: &str) -> Result<(), String>;
    /// Seconds since 1970.
    fn now(&self) -> i64;

    /// It tells a text that is missing from one that cannot be had.
    fn read<'a>(&'a self, key: &'a str) -> Pending<'a, Option<String>> {
        Box::pin(async { Ok(self.load(key)) })
    }

    /// It ends once the text would survive a crash.
    fn commit<'a>(&'a self, key: &'a str, text: &'a str) -> Pending<'a, ()> {
        Box::pin(async { self.save(key, text) })
    }
}

/// For a module that itself lasts no longer than the process.
pub struct MemoryStore {
    texts: RefCell<BTreeMap<String, String>>,
    clock: fn() -> i64,
}

impl MemoryStore {
    pub fn new(clock: fn() -> i64) -> Self {
        Self { texts: RefCell::default(), clock }
    }
}

impl Store for MemoryStore {
    fn load(&self, key: &str) -> Option<String> {
        self.texts.borrow().get(key).cloned()
    }

    fn save(&self, key: &str, text: &str) -> Result<(), String> {
        self.texts.borrow_mut().insert(key.to_owned(), text.to_owned());
        Ok(())
    }

    fn now(&self) -> i64 {
        (self.clock)()
    }
}
