//! How a program spells the name of a module of its project.

/// `Living room` is `Living_room`.
pub fn module_word(name: &str) -> String {
    let words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let word = words.join("_");
    if word.starts_with(char::is_alphabetic) { word } else { format!("_{word}") }
}
