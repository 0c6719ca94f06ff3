//! Released names of what has since been renamed.

#![allow(non_upper_case_globals)]

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::{Mutex, PoisonError},
};

use scenarist_catalog::{Program, Register};

pub use crate::{BridgeAccess as Ticket, StateAfterFailure as Aftermath};
use crate::{Endpoint, Port, Progress, Session, StateAfterFailure, UploadError};

impl StateAfterFailure {
    #[deprecated(note = "use `ProbeLeftInModule`")]
    pub const AwayFromHome: Self = Self::ProbeLeftInModule;
}

impl Endpoint {
    #[deprecated(note = "it keeps each host for good; use `host_name`")]
    pub fn host(&self) -> &'static str {
        static HOSTS: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let mut hosts = HOSTS.lock().unwrap_or_else(PoisonError::into_inner);
        let host = hosts.get(self.host_name()).copied().unwrap_or_else(|| self.host_name().to_owned().leak());
        hosts.insert(host);
        host
    }
}

impl<P: Port> Session<P> {
    #[deprecated(note = "use `run_probe`")]
    pub async fn visit(
        &mut self,
        program: &Program,
        results: &[Register],
        report: &mut dyn FnMut(Progress),
    ) -> Result<BTreeMap<Register, i16>, UploadError> {
        self.run_probe(program, results, report).await
    }
}
