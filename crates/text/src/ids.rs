//! A constant for each message: `slot-title` is `SLOT_TITLE`. `build.rs` writes them from the English files, and a
//! test holds the Russian files to the same ids.

/// The id of a message that has a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MessageId(&'static str);

impl MessageId {
    pub fn as_str(self) -> &'static str {
        self.0
    }
}

include!(concat!(env!("OUT_DIR"), "/ids.rs"));
