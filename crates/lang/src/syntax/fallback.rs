//! The model that a source is read for while it names no known one.

use scenarist_catalog::Model;

/// Stands in for a missing or unknown model, so that the rest of the file is still checked.
pub const FALLBACK: &str = "drm88r@4.1";

pub fn named_or_fallback(id: Option<&str>) -> &'static Model {
    id.into_iter()
        .chain([FALLBACK])
        .find_map(scenarist_catalog::model)
        .expect("the fallback is in the catalog")
}
