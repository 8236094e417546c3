//! The last stage of every format: settles a grid's shape and alphabet, and makes its record.

use super::options::{Content, ReadOptions};
use super::plain;
use super::record::{Cause, Record, excerpt};
use super::remarks::Remarks;
use super::split::readings;
use super::token::{Token, Tokens, commonest, lists_candidates, side_of, without_placed_mark};
use crate::format::alphabet::Alphabet;
use crate::grid::{Candidates, Cell, Grid, Position, Puzzle, Shape, Symbol, Symbols};

/// What is known about a puzzle apart from its cells.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub options: ReadOptions,
    pub remarks: Remarks,
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Givens,
    /// A token a cell, such as `1358`.
    ListedCandidates,
    /// `side` tokens a cell, such as `1.3.5..8.`.
    PlacedCandidates,
}

/// The row of the grid that a cause is in, and the cause.
struct Misread(usize, Cause);

impl<C: Into<Cause>> From<C> for Misread {
    fn from(cause: C) -> Self {
        Self(0, cause.into())
    }
}

impl Context {
    pub fn with(&self, remarks: &Remarks) -> Self {
        Self { options: self.options, remarks: remarks.or(&self.remarks) }
    }

    pub fn stated_shape(&self) -> Option<Shape> {
        self.remarks.shape().or(self.options.shape)
    }

    /// Whether 81 digits or dots mean just what they do on their own.
    pub fn is_plain(&self) -> bool {
        self.remarks.alphabet.or(self.options.alphabet).unwrap_or_default() == Alphabet::Digits
            && !self.remarks.candidates
            && !self.remarks.would_change(Shape::CLASSIC)
    }

    pub fn plain(&self, text: &str, line: u64) -> Option<Record> {
        let may_have_zero_as_symbol =
            self.options.content == Content::Solutions && text.contains('0');
        plain::field(text, line).filter(|_| self.is_plain() && !may_have_zero_as_symbol)
    }

    /// Reads a text that is all the cells of one grid.
    pub fn text(&self, text: &str, line: u64) -> Record {
        self.plain(text, line).unwrap_or_else(|| self.line(&readings(text), line))
    }

    /// Reads a whole grid from the first way to split a line that has the cells for one.
    pub fn line(&self, readings: &[Tokens], line: u64) -> Record {
        let is_grid = |cells: &&Tokens| side_of(cells.width()).is_some();
        // A long line of symbols and spaces is more likely one with spaces as blanks than a list.
        let is_in_columns = |cells: &&Tokens| {
            cells.pitch == Some(1)
                && (65..=81).contains(&cells.width())
                && cells.list.windows(2).any(|pair| pair.iter().all(Token::is_empty))
        };
        let in_columns = readings.iter().find(is_in_columns);
        let cells = in_columns.or(readings.iter().find(is_grid)).unwrap_or(&readings[0]);
        let (tokens, found) = (&cells.list, cells.width());
        if cells.is_compact
            && let Some(side) = self.side_of_candidate_line(tokens)
        {
            return self.record(tokens, side, Layout::PlacedCandidates, |_| line);
        } else if let Some(side) = side_of(found) {
            return self.rows(tokens, side, |_| line);
        }
        let distance = |shape: &Shape| shape.cell_count().abs_diff(found);
        let sides = [found.isqrt(), found.isqrt() + 1].into_iter().flat_map(Shape::for_side);
        let near = sides.filter(|shape| 8 * distance(shape) <= shape.cell_count());
        let meant = self.stated_shape().or(near.min_by_key(distance)).unwrap_or(Shape::CLASSIC);
        Record::defective(line, Cause::CellCount { found, side: meant.side() })
    }

    /// Reads `side` rows of `side` tokens.
    pub fn rows(&self, tokens: &[Token], side: usize, line_of: impl Fn(usize) -> u64) -> Record {
        let is_listed = self.remarks.candidates || are_candidate_lists(tokens, side);
        let layout = if is_listed { Layout::ListedCandidates } else { Layout::Givens };
        self.record(tokens, side, layout, line_of)
    }

    /// In a candidate line each symbol keeps to its own place in a cell. A grid of as many
    /// characters can have no more than a row's worth of givens so placed without a clash.
    fn side_of_candidate_line(&self, tokens: &[Token]) -> Option<usize> {
        let side = (4..=Alphabet::MAX_SIDE).find(|side| side.pow(3) == tokens.len())?;
        let other_side = side_of(tokens.len()).filter(|_| !self.remarks.candidates);
        let symbols = tokens.iter().zip(0..).filter(|(token, _)| !token.may_be_blank());
        let placed_from = |first: u32| {
            let is_placed =
                |(token, at): &(&Token, u32)| token.value() == Some(first + at % side as u32);
            symbols.clone().filter(is_placed).count()
        };
        let is_mostly_placed = |first| {
            other_side.is_none_or(|other| {
                let placed = placed_from(first);
                placed > other && 10 * placed >= 9 * symbols.clone().count()
            })
        };
        // The first symbol is 1, 0 or A.
        [1, 0, 10].into_iter().any(is_mostly_placed).then_some(side)
    }

    fn record(
        &self,
        tokens: &[Token],
        side: usize,
        layout: Layout,
        line_of: impl Fn(usize) -> u64,
    ) -> Record {
        let blanked =
            with_usual_blanks(tokens, side).filter(|_| layout != Layout::ListedCandidates);
        match self.puzzle(blanked.as_deref().unwrap_or(tokens), side, layout) {
            Ok((puzzle, alphabet)) => {
                Record { puzzle: Ok(puzzle), line: line_of(0), alphabet, title: None }
            }
            Err(Misread(row, cause)) => Record::defective(line_of(row), cause),
        }
    }

    fn puzzle(
        &self,
        tokens: &[Token],
        side: usize,
        layout: Layout,
    ) -> Result<(Puzzle, Alphabet), Misread> {
        let ReadOptions { shape, alphabet, content, .. } = self.options;
        let stated = self.remarks.shape_for(side)?.or(shape.filter(|shape| shape.side() == side));
        let shape = stated.map_or_else(|| Shape::for_side(side), Ok)?;
        let alphabet = self.remarks.alphabet.or(alphabet);
        let alphabet = alphabet.map_or_else(|| alphabet_of(tokens, side, layout, content), Ok)?;
        let legend = Legend { shape, alphabet };
        let puzzle = match layout {
            Layout::Givens => legend.givens(tokens)?.into(),
            Layout::ListedCandidates => {
                legend.board(|cell| legend.listed(&tokens[cell.index()], cell))?
            }
            Layout::PlacedCandidates => {
                legend.board(|cell| legend.placed(&tokens[cell.index() * side..][..side], cell))?
            }
        };
        if stated.is_none() && content == Content::Puzzles {
            check_assumed_boxes(puzzle.givens())?;
        }
        Ok((puzzle, alphabet.for_side(side)))
    }
}

/// In a grid with no usual blank, the commonest mark is the blank. A letter or a word has to be
/// there more often than a symbol can be.
fn with_usual_blanks(tokens: &[Token], side: usize) -> Option<Vec<Token>> {
    if tokens.iter().any(|token| matches!(token, Token::Blank(_))) {
        return None;
    }
    let is_mark = |token: &&Token| !token.characters().any(|c| c.is_numeric() || c.is_control());
    let (mark, count) = commonest(tokens.iter().filter(is_mark))?;
    let zeros = tokens.iter().filter(|token| token.value() == Some(0)).count();
    let least = if mark.characters().any(char::is_alphabetic) { side } else { 1 };
    let blanked = |token: &Token| if token == mark { Token::Blank('.') } else { token.clone() };
    (count > zeros.max(least) && count < tokens.len()).then(|| tokens.iter().map(blanked).collect())
}

/// A lone `12` among givens is a value past the side, so it takes more than that.
fn are_candidate_lists(tokens: &[Token], side: usize) -> bool {
    let mut lists = tokens.iter().filter_map(|token| match token {
        Token::Word(word) if lists_candidates(word) => Some(word),
        _ => None,
    });
    if side > Alphabet::MAX_SIDE {
        lists.any(|list| list.contains('/'))
    } else if side <= 9 && !tokens.iter().any(Token::may_be_blank) {
        lists.filter(|list| list.contains(char::is_numeric) || list.len() <= side).count() >= 2
    } else {
        lists.filter(|list| list.len() >= 3).count() >= side
    }
}

fn alphabet_of(
    tokens: &[Token],
    side: usize,
    layout: Layout,
    content: Content,
) -> Result<Alphabet, Cause> {
    let characters = || tokens.iter().flat_map(Token::characters);
    let zeros = tokens.iter().filter(|token| token.value() == Some(0)).count();
    let blanks = tokens.iter().filter(|token| matches!(token, Token::Blank(_))).count();
    let is_letter = |character: char| {
        character.is_ascii_alphabetic() && (side >= 24 || !character.eq_ignore_ascii_case(&'x'))
    };
    if !characters().any(|character| matches!(character, '1'..='9'))
        && (zeros == 0 || blanks == 0 || side < 10)
        && side <= 26
        && characters().any(is_letter)
    {
        return Ok(Alphabet::Letters);
    }
    let is_compact = || !tokens.iter().any(|token| matches!(token, Token::Word(_)));
    let is_zero_a_symbol = match layout {
        Layout::Givens if blanks == 0 => {
            zeros == side && (content == Content::Solutions || side >= 10 && is_compact())
        }
        Layout::Givens => zeros != 0 && (zeros <= side || zeros <= blanks && side >= 10),
        Layout::PlacedCandidates => zeros != 0 && blanks != 0,
        Layout::ListedCandidates => {
            let lists_zero =
                |token: &Token| token.to_string().contains('0') && !token.to_string().contains('/');
            let is_listed = |token: &&Token| side >= 10 || !token.may_be_blank();
            side <= Alphabet::MAX_SIDE && tokens.iter().filter(is_listed).any(lists_zero)
        }
    };
    let has_last_symbol = || tokens.iter().any(|token| token.value() == Some(side as u32));
    match is_zero_a_symbol {
        true if layout == Layout::ListedCandidates || !has_last_symbol() => Ok(Alphabet::Hex),
        true if side >= 10 && blanks != 0 && is_compact() => Err(Cause::ZeroOrBlank),
        _ => Ok(Alphabet::Digits),
    }
}

/// Refuses givens that clash only because the usual boxes were assumed.
fn check_assumed_boxes(givens: &Grid) -> Result<(), Cause> {
    let assumed = givens.shape();
    let mut others =
        Shape::all_with_side(assumed.side()).filter(|&shape| shape != assumed).peekable();
    let fits = |shape: &Shape| Grid::from_checked(*shape, givens.numbers()).clash().is_none();
    if others.peek().is_some()
        && let Some(clash) = givens.clash()
        && let Some(fitting) = others.find(fits)
    {
        return Err(Cause::OtherBoxes { clash, assumed, fitting });
    }
    Ok(())
}

/// Turns tokens into numbers.
#[derive(Clone, Copy)]
struct Legend {
    shape: Shape,
    alphabet: Alphabet,
}

impl Legend {
    fn givens(self, tokens: &[Token]) -> Result<Grid, Misread> {
        let mut grid = Grid::empty(self.shape);
        for (cell, token) in self.shape.cells().zip(tokens) {
            grid.set(cell, self.symbol(token, cell)?);
        }
        Ok(grid)
    }

    fn board(
        self,
        symbols_of: impl Fn(Cell) -> Result<Symbols, Misread>,
    ) -> Result<Puzzle, Misread> {
        let cells: Vec<Symbols> = self.shape.cells().map(symbols_of).collect::<Result<_, _>>()?;
        Ok(Puzzle::from_candidates(&Candidates::from_fn(self.shape, |cell| cells[cell.index()])))
    }

    /// `None` for a blank.
    fn symbol(self, token: &Token, cell: Cell) -> Result<Option<Symbol>, Misread> {
        let side = self.shape.side();
        let number = match (token, self.alphabet) {
            (Token::Single(character), _) => self.alphabet.number(*character),
            (_, Alphabet::Hex) => token.value().map(|value| value.saturating_add(1)),
            _ => token.value(),
        };
        match number {
            Some(number) if number as usize <= side => Ok(Symbol::from_number(number as u8)),
            _ if token.may_be_blank() => Ok(None),
            Some(_) if side > 9 || self.alphabet == Alphabet::Letters || !token.has_letter() => {
                Err(self.fault(token, cell, |position, text| Cause::PastTheSide {
                    position,
                    text,
                    side,
                }))
            }
            _ => Err(self.fault(token, cell, |position, text| Cause::Stray { position, text })),
        }
    }

    fn listed(self, token: &Token, cell: Cell) -> Result<Symbols, Misread> {
        let symbol = |part: Token| self.symbol(&part, cell).transpose();
        match token {
            Token::Single('!') => Ok(Symbols::NONE),
            Token::Word(list) if list.contains('/') || self.shape.side() > Alphabet::MAX_SIDE => {
                list.split('/').map(Token::from_word).filter_map(symbol).collect()
            }
            Token::Word(list) => {
                without_placed_mark(list).chars().map(Token::from_char).filter_map(symbol).collect()
            }
            _ => Ok(self.symbol(token, cell)?.map_or(Symbols::all(self.shape), Symbols::only)),
        }
    }

    fn placed(self, places: &[Token], cell: Cell) -> Result<Symbols, Misread> {
        let symbols =
            places.iter().enumerate().map(|(place, token)| match self.symbol(token, cell)? {
                Some(symbol) if symbol.index() != place => {
                    Err(self.fault(token, cell, |position, text| Cause::MisplacedCandidate {
                        position,
                        text,
                    }))
                }
                symbol => Ok(symbol),
            });
        symbols.filter_map(Result::transpose).collect()
    }

    fn fault(
        self,
        token: &Token,
        cell: Cell,
        cause: impl Fn(Position, String) -> Cause,
    ) -> Misread {
        let position = cell.position(self.shape);
        Misread(position.row, cause(position, excerpt(&token.to_string())))
    }
}
