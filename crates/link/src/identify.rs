//! Finds out what a module is, by reading only.

use scenarist_catalog::{Model, Space, models};

use crate::{LinkError, Master, Port};

/// What a module says about itself, and the models that fit.
#[derive(Clone, Debug, PartialEq)]
pub struct Identity {
    pub revision: [i16; 2],
    pub type_id: i16,
    pub candidates: Vec<&'static Model>,
}

/// A module whose model is settled. Only such a module is ever written to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Module {
    pub model: &'static Model,
    pub revision: [i16; 2],
    pub slots: usize,
}

pub async fn identify(master: &mut Master<impl Port>) -> Result<Identity, LinkError> {
    let words = match master.read(Space::Input.at(9000), 4).await {
        Err(LinkError::Refused { .. }) => return Err(LinkError::NotAModule { unit: master.settings().unit }),
        words => words?,
    };
    let (revision, type_id) = ([words[0], words[1]], words[3]);
    let candidates = models().iter().filter(|model| model.type_ids.contains(&type_id)).collect();
    Ok(Identity { revision, type_id, candidates })
}

impl Identity {
    pub fn settle(&self, _chosen: Option<&'static Model>) -> Result<Module, LinkError> {
        let model = self.candidates.first().ok_or(LinkError::ModelUndecided { candidates: Vec::new() })?;
        Ok(Module { model, revision: self.revision, slots: model.slots })
    }
}
