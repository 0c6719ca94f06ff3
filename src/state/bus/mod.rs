//! The bus, and the module at its other end.

pub mod access;
pub mod bridge;
pub mod connection;
pub mod line;
pub mod module_match;

use access::BusAccess;
use bridge::Bridge;
use connection::Connection;
use module_match::ModuleMatch;

use super::document::Document;
use crate::ui::dialog::Dialogs;

/// What a task on the bus works with.
#[derive(Clone, Copy)]
pub struct Bus {
    pub document: Document,
    pub dialogs: Dialogs,
    pub bridge: Bridge,
    pub access: BusAccess,
    pub connection: Connection,
    pub module_match: ModuleMatch,
}

impl Bus {
    pub fn new(document: Document) -> Self {
        let bridge = Bridge::new();
        let access = BusAccess::new(bridge);
        let connection = Connection::new(bridge, access);
        let module_match = ModuleMatch { document, connection };
        Self { document, dialogs: document.dialogs, bridge, access, connection, module_match }
    }
}
