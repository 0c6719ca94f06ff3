//! Changes of address that were begun and not seen through. They are kept apart from each module's record, because
//! that cannot be looked up until the module has been found.

use serde::{Deserialize, Serialize};

use crate::{Endpoint, LinkError, Settings, Store};

const KEY: &str = "address-changes";
const VERSION: u32 = 1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Move {
    /// The key of the module's record.
    pub journal: String,
    pub model: String,
    pub serial: Option<String>,
    pub from: Place,
    pub to: Place,
}

/// Written `12 9600 8N2`, and then any endpoint.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Place(pub Settings);

#[derive(Serialize, Deserialize)]
struct Moves {
    version: u32,
    moves: Vec<Move>,
}

/// Newest first. A list that cannot be read only costs a scan of the bus.
pub(crate) async fn all(store: &dyn Store) -> Vec<Move> {
    let text = store.read(KEY).await.ok().flatten().unwrap_or_default();
    serde_json::from_str(&text)
        .ok()
        .filter(|it: &Moves| it.version == VERSION)
        .map_or_else(Vec::new, |it| it.moves)
}

pub(crate) async fn update(store: &dyn Store, change: impl FnOnce(&mut Vec<Move>)) -> Result<(), LinkError> {
    let before = all(store).await;
    let mut moves = before.clone();
    change(&mut moves);
    if moves == before {
        return Ok(());
    }
    let text = serde_json::to_string(&Moves { version: VERSION, moves }).expect("only text");
    store.commit(KEY, &text).await.map_err(|detail| LinkError::CannotKeepBackup { detail })
}

impl From<Place> for String {
    fn from(Place(settings): Place) -> Self {
        settings.via.map_or_else(|| settings.to_string(), |via| format!("{settings} {via}"))
    }
}

impl TryFrom<String> for Place {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let remote =
            text.rsplit_once(' ').and_then(|(line, via)| Some((line, via.parse::<Endpoint>().ok()?)));
        let line: Settings =
            remote.map_or(&*text, |(line, _)| line).parse().map_err(|()| "not an address")?;
        Ok(Self(Settings { via: remote.map(|(_, via)| via), ..line }))
    }
}
