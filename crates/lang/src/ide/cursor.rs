//! Where a cursor is, going by tokens alone: the line being typed seldom parses.

use crate::{
    Span,
    syntax::lexer::{self, Kind, Token},
};

pub struct Cursor<'a> {
    source: &'a str,
    /// The word that the cursor is in or at the end of, or an empty span.
    pub word: Span,
    /// All that comes before that word, without comments.
    before: Vec<Token>,
    pub is_in_prose: bool,
}

/// The call whose brackets are open at the cursor.
pub struct OpenCall<'a> {
    pub name: &'a str,
    /// Each argument so far. The last is the one being typed.
    pub arguments: Vec<&'a [Token]>,
}

/// The token under an offset. Of two that meet there, a word wins.
pub fn token_at(source: &str, offset: usize) -> Option<Token> {
    let start = source.get(..offset)?.rfind('\n').map_or(0, |end| end + 1);
    let line = source[start..].split('\n').next()?;
    let tokens = lexer::tokens(line).into_iter().filter(|token| token.span.touches(offset - start));
    let token = tokens.max_by_key(|token| !matches!(token.kind, Kind::Symbol(_)))?;
    Some(Token { span: Span { start: start + token.span.start, end: start + token.span.end }, ..token })
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str, offset: usize) -> Self {
        let token = token_at(source, offset).filter(|token| token.span.start < offset);
        let is_in_prose = token.as_ref().is_some_and(|token| {
            !matches!(token.kind, Kind::Word | Kind::Register(_) | Kind::ModelId | Kind::Symbol(_))
        });
        let word = token
            .filter(|token| !matches!(token.kind, Kind::Symbol(_)))
            .map_or(Span::empty_at(offset), |it| it.span);
        let mut before = lexer::tokens(source.get(..word.start).unwrap_or_default());
        before.retain(|token| token.kind != Kind::Comment);
        Self { source, word, before, is_in_prose }
    }

    pub fn text(&self, token: &Token) -> &'a str {
        &self.source[token.span.range()]
    }

    /// The word straight before the cursor's own, in lower case.
    pub fn previous_word(&self) -> String {
        self.before
            .last()
            .filter(|last| last.kind == Kind::Word)
            .map(|last| self.text(last).to_lowercase())
            .unwrap_or_default()
    }

    pub fn follows(&self, is: impl Fn(&Kind) -> bool) -> bool {
        self.before.last().is_some_and(|last| is(&last.kind))
    }

    /// The tokens of the present statement that come before the cursor's word.
    pub fn statement(&self) -> &[Token] {
        let ends = |token: &Token| matches!(token.kind, Kind::Newline | Kind::Symbol(";" | "{" | "}"));
        let statement = &self.before[self.before.iter().rposition(ends).map_or(0, |end| end + 1)..];
        match statement {
            [_, Token { kind: Kind::Symbol(":"), .. }, rest @ ..] => rest,
            whole => whole,
        }
    }

    /// The place of the innermost bracket of one kind that is still open.
    fn open(&self, open: &'static str, close: &'static str) -> Option<usize> {
        let mut depth = 0_usize;
        self.before.iter().rposition(|token| {
            depth += usize::from(token.kind == Kind::Symbol(close));
            token.kind == Kind::Symbol(open) && depth.checked_sub(1).inspect(|&less| depth = less).is_none()
        })
    }

    pub fn is_at_top(&self) -> bool {
        self.open("{", "}").is_none()
    }

    pub fn is_in_test(&self) -> bool {
        let heading = self
            .open("{", "}")
            .and_then(|brace| self.before[..brace].iter().rfind(|it| it.kind != Kind::Newline));
        heading.is_some_and(|heading| matches!(heading.kind, Kind::Text(_)))
    }

    pub fn call(&self) -> Option<OpenCall<'_>> {
        let bracket = self.open("(", ")")?;
        let name = self.before[..bracket].last().filter(|name| name.kind == Kind::Word)?;
        let inside = &self.before[bracket + 1..];
        // A bracket left open on an earlier line is a mistake, unless a comma carries it on.
        let is_abandoned = inside.windows(2).any(|pair| {
            pair[1].kind == Kind::Newline && !matches!(pair[0].kind, Kind::Symbol(",") | Kind::Newline)
        });
        let mut depth = 0_usize;
        let arguments = inside.split(|token| {
            depth = (depth + usize::from(token.kind == Kind::Symbol("(")))
                .saturating_sub((token.kind == Kind::Symbol(")")).into());
            depth == 0 && token.kind == Kind::Symbol(",")
        });
        (!is_abandoned).then(|| OpenCall { name: self.text(name), arguments: arguments.collect() })
    }

    pub fn label_of(&self, argument: &[Token]) -> Option<&'a str> {
        let colon = argument.iter().position(|token| token.kind == Kind::Symbol(":"))?;
        Some(self.text(argument[..colon].last()?))
    }
}
