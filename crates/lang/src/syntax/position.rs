use std::ops::Range;

/// A stretch of the source, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start, end: other.end.max(self.start) }
    }

    pub fn empty_at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }

    /// A cursor at either end is in the span.
    pub fn touches(self, offset: usize) -> bool {
        (self.start..=self.end).contains(&offset)
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A place as an editor counts it: from 1, with columns in UTF-16 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Where the lines of a source start.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        Self { text, starts: std::iter::once(0).chain(breaks).collect() }
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The whole line that an offset is on, without its line feed.
    pub fn around(&self, offset: usize) -> Span {
        let line = self.line(offset);
        let end = self.starts.get(line).map_or(self.text.len(), |next| next - 1);
        Span { start: self.starts[line - 1], end }
    }

    /// A position past the end of its line, or of the text, is that end.
    pub fn offset(&self, Position { line, column }: Position) -> usize {
        let Some(&start) = self.starts.get(line.saturating_sub(1)) else { return self.text.len() };
        let mut units = 1;
        let before = self.text[self.around(start).range()].chars().take_while(|c| {
            units += c.len_utf16();
            units <= column
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line(offset);
        let before = self.text.get(self.starts[line - 1]..offset).unwrap_or_default();
        Position { line, column: before.encode_utf16().count() + 1 }
    }
}
