//! Builds models from the files in `data/`. `docs/developers/catalog.md` describes them.

use std::{collections::BTreeMap, sync::OnceLock};

use serde::{Deserialize, de::DeserializeOwned};
use toml::{Table, Value};

use crate::{
    Basis, Behaviour, BusRules, InputCircuit, Model, Register, RegisterInfo, RegisterMap, SLOT_STRIDE,
    Simulated, files::data_files, slot_address, validate::validate,
};

/// Longer than any real chain of `extends`, so reaching it means a cycle.
const MAX_DEPTH: usize = 8;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct ModelFile {
    name: String,
    #[serde(default)]
    default: bool,
    set: String,
    basis: Basis,
    slots: usize,
    slot_words: usize,
    actions_can_call: bool,
    #[serde(default)]
    layout_is_assumed: bool,
    #[serde(default)]
    slots_are_assumed: bool,
    may_have_mode: Option<Register>,
    type_ids: Vec<i16>,
    behaviour: Behaviour,
    input_circuit: Option<InputCircuit>,
    #[serde(default)]
    bus: BusRules,
    simulated: Option<Simulated>,
    opcodes: BTreeMap<String, String>,
    registers: Vec<Table>,
}

/// The data files by path, without `.toml`.
struct Files(BTreeMap<String, Table>);

/// Each model is built when it is first asked for. Building all of them would slow the page's start.
pub struct Catalog {
    files: Files,
    /// The modules, and after them the devices.
    pub entries: Vec<LazyModel>,
}

pub struct LazyModel {
    pub id: String,
    path: String,
    built: OnceLock<Result<Model, String>>,
}

impl LazyModel {
    pub fn bare_name(&self) -> &str {
        self.id.split_once('@').map_or(&self.id, |(name, _)| name)
    }
}

impl Catalog {
    pub fn built_in() -> Result<Self, String> {
        Self::parse(built_in_sources())
    }

    fn parse(sources: impl Iterator<Item = (String, String)>) -> Result<Self, String> {
        let parsed = sources.map(|(path, text)| match text.parse() {
            Ok(table) => Ok((path, table)),
            Err(error) => Err(format!("{path}: {error}")),
        });
        let files = Files(parsed.collect::<Result<_, _>>()?);
        let inside = |folder| {
            files.0.keys().filter_map(move |path| {
                let id = path.strip_prefix(folder)?.to_owned();
                Some(LazyModel { id, path: path.clone(), built: OnceLock::new() })
            })
        };
        let entries = inside("models/").chain(inside("devices/")).collect();
        Ok(Self { files, entries })
    }

    pub fn build<'a>(&self, LazyModel { id, path, built }: &'a LazyModel) -> Result<&'a Model, String> {
        let built = built.get_or_init(|| self.files.model(path, id));
        built.as_ref().map_err(|error| format!("{id}: {error}"))
    }
}

fn built_in_sources() -> impl Iterator<Item = (String, String)> {
    data_files().map(|(path, text)| (path.trim_end_matches(".toml").replace('\\', "/"), text.to_owned()))
}

impl Files {
    fn model(&self, path: &str, id: &str) -> Result<Model, String> {
        let file: ModelFile = typed(inherit(path, &|path| self.0.get(path), 0)?)?;
        let mut instructions = BTreeMap::new();
        for (opcode, key) in &file.opcodes {
            let opcode: i16 = opcode.parse().map_err(|_| format!("{opcode} is not an opcode"))?;
            let mut layout = inherit(key, &|key| self.layout(key), 0)?;
            layout.extend([
                ("id".to_owned(), key.as_str().into()),
                ("opcode".to_owned(), i64::from(opcode).into()),
            ]);
            instructions.insert(opcode, typed(layout).map_err(|error| format!("{key}: {error}"))?);
        }
        let program = Table::from_iter([
            ("at".to_owned(), slot_address(0).to_string().into()),
            ("is".to_owned(), "program".into()),
            ("count".to_owned(), Value::Integer((file.slots * SLOT_STRIDE) as i64)),
        ]);
        let program = (file.slots > 0).then_some(program);
        let runs = file.registers.into_iter().chain(program).map(|placement| self.run(placement));
        let model = Model {
            id: id.to_owned(),
            name: file.name,
            default: file.default,
            set: file.set,
            basis: file.basis,
            slots: file.slots,
            slot_words: file.slot_words,
            actions_can_call: file.actions_can_call,
            layout_is_assumed: file.layout_is_assumed,
            slots_are_assumed: file.slots_are_assumed,
            may_have_mode: file.may_have_mode,
            type_ids: file.type_ids,
            behaviour: file.behaviour,
            input_circuit: file.input_circuit,
            bus: file.bus,
            simulated: file.simulated,
            instructions,
            registers: RegisterMap::new(runs.collect::<Result<_, _>>()?)?,
        };
        validate(&model).map(|()| model)
    }

    fn layout(&self, key: &str) -> Option<&Table> {
        let mut libraries = self.0.iter().filter(|(path, _)| path.starts_with("instructions/"));
        libraries.find_map(|(_, library)| library.get(key)?.as_table())
    }

    /// A placement's own keys, over those of its kind.
    fn run(&self, placement: Table) -> Result<RegisterInfo, String> {
        let kind = placement.get("is").and_then(Value::as_str).unwrap_or_default().to_owned();
        let shared = self.0.get("registers").and_then(|kinds| kinds.get(&kind)?.as_table());
        let mut run = shared.ok_or(format!("unknown kind of register \"{kind}\""))?.clone();
        run.extend(placement);
        typed(run).map_err(|error| format!("{kind}: {error}"))
    }
}

/// The table with this key, merged over the ones that it `extends`.
fn inherit<'a>(key: &str, find: &dyn Fn(&str) -> Option<&'a Table>, depth: usize) -> Result<Table, String> {
    if depth > MAX_DEPTH {
        return Err(format!("{key} extends itself"));
    }
    let mut own = find(key).ok_or(format!("{key} does not exist"))?.clone();
    let parents: Vec<String> = own.remove("extends").map_or(Ok(Vec::new()), typed)?;
    let mut merged = Table::new();
    for parent in parents {
        merge(&mut merged, inherit(&parent, find, depth + 1)?);
    }
    merge(&mut merged, own);
    Ok(merged)
}

fn merge(base: &mut Table, over: Table) {
    for (key, value) in over {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(old)), Value::Table(new)) => merge(old, new),
            (Some(Value::Array(old)), Value::Array(new)) if key == "registers" => old.extend(new),
            (_, value) => drop(base.insert(key, value)),
        }
    }
}

fn typed<T: DeserializeOwned>(value: impl Into<Value>) -> Result<T, String> {
    T::deserialize(value.into()).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::validate::validate_together;

    fn load(sources: impl Iterator<Item = (String, String)>) -> Result<Vec<Model>, String> {
        let catalog = Catalog::parse(sources)?;
        let models = catalog.entries.iter().map(|entry| catalog.build(entry).cloned());
        let models = models.collect::<Result<Vec<_>, _>>()?;
        validate_together(&models).map(|()| models)
    }

    #[test]
    fn the_built_in_catalog_loads() {
        assert!(load(built_in_sources()).unwrap().iter().any(|model| model.id == "drm88r@4.1"));
    }

    #[test]
    fn every_id_and_every_default_name_finds_its_model() {
        for model in load(built_in_sources()).unwrap() {
            assert_eq!(crate::model(&model.id.to_uppercase()), Some(&model));
            assert_eq!(crate::model(&model.name) == Some(&model), model.default, "{}", model.id);
        }
    }

    #[test]
    fn a_malformed_file_is_refused_with_its_cause() {
        for (path, from, to, cause) in [
            ("models/drm88r@4.1", "slots = 114", "slots = ", "models/drm88r@4.1"),
            ("models/drm88r@4.1", "slots = 114", "slot = 114", "unknown field `slot`"),
            ("models/drm88r@4.1", "slots = 114", "slots = 0", "slot count"),
            ("models/drm88r@4.1", "default = true", "", "one default"),
            ("firmware/classic", "drm88r@4.1", "drm88r@classic", "not an observed model"),
            ("instructions/flow", "goto $slot", "goto $slit", "$slit"),
            ("models/drm88r@4.1", "sets/compact", "models/drm88r@4.1", "extends itself"),
            ("sets/compact", "\"math\"", "\"maths\"", "maths does not exist"),
            ("firmware/drm88r-4.1", "to-slot-one", "nowhere", "unknown variant `nowhere`"),
            ("instructions/compute", "words = [1, 2]", "words = [1]", "takes 2 words"),
            ("instructions/compute", "words = [6, 7]", "words = [6, 20]", "R20"),
            ("maps/common", "is = \"timer\"", "is = \"timers\"", "unknown kind"),
            ("maps/common", "at = \"HR0\"", "at = \"XR0\"", "XR0 is not a register"),
            ("registers", "range = [1, 247]", "range = [2, 247]", "outside its range"),
        ] {
            let damaged = built_in_sources().map(|(name, text)| {
                let text = if name == path { text.replace(from, to) } else { text };
                (name, text)
            });
            let error = load(damaged).unwrap_err();
            assert!(error.contains(cause), "{to}: {error}");
        }
    }
}
