//! As much of YAML as the export needs. Every text is quoted, so none can be taken for a tag, a number or a key.

#[derive(Clone)]
pub enum Yaml {
    /// As it is written.
    Scalar(String),
    Map(Map),
    List(Vec<Map>),
}

#[derive(Clone, Default)]
pub struct Map(Vec<(&'static str, Yaml)>);

/// A JSON string is a string in YAML too, and in Jinja.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

impl Map {
    pub fn with(mut self, key: &'static str, value: Yaml) -> Self {
        self.0.push((key, value));
        self
    }

    /// An empty one is left out.
    pub fn text(self, key: &'static str, text: &str) -> Self {
        if text.is_empty() { self } else { self.with(key, Yaml::Scalar(quoted(text))) }
    }

    pub fn number(self, key: &'static str, number: impl Into<f64>) -> Self {
        self.with(key, Yaml::Scalar(number.into().to_string()))
    }

    pub fn map(self, key: &'static str, map: Self) -> Self {
        self.with(key, Yaml::Map(map))
    }

    /// Adds to the list under a key, which it starts if there is none.
    pub fn add(&mut self, key: &'static str, item: Self) {
        match self.0.iter_mut().find(|(own, _)| *own == key) {
            Some((_, Yaml::List(items))) => items.push(item),
            _ => self.0.push((key, Yaml::List(vec![item]))),
        }
    }

    /// With each of its keys in a map of its own.
    pub fn apart(self) -> Vec<Self> {
        self.0.into_iter().map(|entry| Self(vec![entry])).collect()
    }

    /// `first` stands before its first key, and as many spaces before the others.
    pub fn write(&self, first: &str, out: &mut String) {
        let indent = " ".repeat(first.len());
        for (index, (key, value)) in self.0.iter().enumerate() {
            *out += &format!("{}{key}:", if index == 0 { first } else { &indent });
            match value {
                Yaml::Scalar(text) => *out += &format!(" {text}\n"),
                Yaml::Map(map) => {
                    out.push('\n');
                    map.write(&format!("{indent}  "), out);
                }
                Yaml::List(items) => {
                    out.push('\n');
                    items.iter().for_each(|item| item.write(&format!("{indent}  - "), out));
                }
            }
        }
    }
}
