//! The project: keeping it, its files and links, and the pages that show it.

mod card;
mod dump;
pub mod files;
pub mod history;
mod keeper;
pub mod link;
mod list;
mod overview;
mod rounds;
mod sheet;
pub mod shelf;

pub use card::Card;
pub use dump::import_dump;
pub use keeper::{Keeper, Saving};
pub use list::import_list;
pub use overview::Overview;
pub use rounds::Rounds;
pub use sheet::Sheet;
