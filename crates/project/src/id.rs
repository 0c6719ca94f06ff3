use std::fmt;

/// Names a project, a module or a version. Later ones sort later.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u64);

/// Two tabs may make an id in the same millisecond, so each has a salt of its own.
pub struct Ids {
    salt: u16,
    last_ms: u64,
}

impl Id {
    pub fn parse(text: &str) -> Option<Self> {
        u64::from_str_radix(text, 16).ok().map(Self)
    }

    /// When it was made, in seconds since 1970.
    pub fn seconds(self) -> i64 {
        ((self.0 >> u16::BITS) / 1000) as i64
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl Ids {
    pub fn new(salt: u16) -> Self {
        Self { salt, last_ms: 0 }
    }

    pub fn next(&mut self, unix_ms: u64) -> Id {
        self.last_ms = unix_ms.max(self.last_ms + 1);
        Id(self.last_ms << u16::BITS | u64::from(self.salt))
    }
}
