//! Gives tokens their meaning: settles the shape and the alphabet, and makes the record.
//! Every format ends here.

use super::row::Row;
use super::token::{Token, lists_candidates, without_placed_mark};
use super::{Cause, Content, ReadOptions, Record};
use crate::format::{Alphabet, markers::Markers, printable};
use crate::grid::{Candidates, Cell, Grid, Position, Puzzle, Shape, Symbol, Symbols};

/// What is known about a puzzle apart from its cells.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub options: ReadOptions,
    pub markers: Markers,
}

/// A cause, and the row of the grid that it is in.
struct Fault(usize, Cause);

impl<C: Into<Cause>> From<C> for Fault {
    fn from(cause: C) -> Self {
        Self(0, cause.into())
    }
}

impl Context {
    /// Reads all the cells of a grid, or side^3 places for candidates, from one line.
    pub fn one_line(self, row: &Row) -> Record {
        let (tokens, line, found) = (&row.tokens, row.line, row.width());
        let side = found.isqrt();
        if row.is_compact
            && let Some(side) = self.side_of_candidate_line(tokens)
        {
            self.record(tokens, side, Layout::PlacedCandidates, |_| line)
        } else if side * side == found && side >= 4 {
            self.rows(tokens, side, |_| line)
        } else {
            let is_near =
                |shape: &Shape| 8 * shape.cell_count().abs_diff(found) <= shape.cell_count();
            let near = [side, side + 1].into_iter().flat_map(Shape::for_side).filter(is_near);
            let nearest = near.min_by_key(|shape| shape.cell_count().abs_diff(found));
            let meant = self.markers.shape.or(self.options.shape).or(nearest);
            Record::defective(
                line,
                Cause::CellCount { found, side: meant.unwrap_or(Shape::CLASSIC).side() },
            )
        }
    }

    /// Reads `side` rows of `side` tokens.
    pub fn rows(self, tokens: &[Token], side: usize, line_of_row: impl Fn(usize) -> u64) -> Record {
        let is_listed = self.markers.candidates || are_candidate_lists(tokens, side);
        let layout = if is_listed { Layout::ListedCandidates } else { Layout::Givens };
        self.record(tokens, side, layout, line_of_row)
    }

    /// In a candidate line each symbol keeps to its own place in a cell. A grid of as many
    /// characters can have no more than a row's worth of givens so placed without a clash.
    fn side_of_candidate_line(self, tokens: &[Token]) -> Option<usize> {
        let side = (4..=Alphabet::MAX_SIDE).find(|side| side.pow(3) == tokens.len())?;
        let other_side = side.pow(3).isqrt();
        if other_side.pow(2) != tokens.len() || self.markers.candidates {
            return Some(side);
        }
        let symbols = tokens.iter().enumerate().filter(|(_, token)| !token.may_be_blank());
        let placed_from = |first: usize| {
            let is_placed = |(index, token): &(usize, &Token)| {
                token.value() == Some((first + index % side) as u32)
            };
            symbols.clone().filter(is_placed).count()
        };
        // The first symbol is 0, 1 or A.
        let placed = placed_from(0).max(placed_from(1)).max(placed_from(10));
        let is_mostly_placed = placed > other_side && 10 * placed >= 9 * symbols.count();
        is_mostly_placed.then_some(side)
    }

    fn record(
        self,
        tokens: &[Token],
        side: usize,
        layout: Layout,
        line_of_row: impl Fn(usize) -> u64,
    ) -> Record {
        match self.puzzle(tokens, side, layout) {
            Ok((puzzle, alphabet)) => {
                Record { puzzle: Ok(puzzle), line: line_of_row(0), alphabet, title: None }
            }
            Err(Fault(row, cause)) => Record::defective(line_of_row(row), cause),
        }
    }

    fn puzzle(
        self,
        tokens: &[Token],
        side: usize,
        layout: Layout,
    ) -> Result<(Puzzle, Alphabet), Fault> {
        let stated = self.markers.shape.or(self.options.shape.filter(|shape| shape.side() == side));
        let shape = stated.map_or_else(|| Shape::for_side(side), Ok)?;
        if shape.side() != side {
            return Err(Cause::OtherSide { shape, side }.into());
        }
        let alphabet = match self.markers.alphabet.or(self.options.alphabet) {
            Some(alphabet) => alphabet,
            None => alphabet_of(tokens, side, layout)?,
        };
        let key = Key { shape, alphabet };
        let puzzle = match layout {
            Layout::Givens => key.givens(tokens)?.into(),
            Layout::ListedCandidates => {
                key.board(|cell| key.listed(&tokens[cell.index()], cell))?
            }
            Layout::PlacedCandidates => {
                key.board(|cell| key.placed(&tokens[cell.index() * side..][..side], cell))?
            }
        };
        if stated.is_none() && self.options.content == Content::Puzzles {
            check_assumed_boxes(puzzle.givens())?;
        }
        Ok((puzzle, alphabet.for_side(side)))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Givens,
    /// A token a cell, such as `1358`.
    ListedCandidates,
    /// `side` tokens a cell, such as `1.3.5..8.`.
    PlacedCandidates,
}

fn is_compact(tokens: &[Token]) -> bool {
    !tokens.iter().any(|token| matches!(token, Token::Word(_)))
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
        lists.count() >= 2
    } else {
        lists.filter(|list| list.len() >= 3).count() >= side
    }
}

fn alphabet_of(tokens: &[Token], side: usize, layout: Layout) -> Result<Alphabet, Cause> {
    let characters = tokens.iter().flat_map(Token::characters);
    let zeros = tokens.iter().filter(|token| token.value() == Some(0)).count();
    let blanks = tokens.iter().filter(|token| matches!(token, Token::Blank(_))).count();
    if !characters.clone().any(|character| matches!(character, '1'..='9'))
        && (zeros == 0 || blanks == 0 || side < 10)
    {
        let is_letter = |character| {
            Alphabet::Letters.number(character).is_some_and(|number| {
                !character.eq_ignore_ascii_case(&'x') || number as usize <= side
            })
        };
        if side <= 26 && characters.clone().any(is_letter) {
            return Ok(Alphabet::Letters);
        }
    }

    let is_zero_a_symbol = match layout {
        _ if side < 10 => false,
        Layout::Givens if blanks == 0 => zeros == side && is_compact(tokens),
        Layout::Givens => zeros != 0 && zeros <= side.max(blanks),
        Layout::PlacedCandidates => zeros != 0 && blanks != 0,
        Layout::ListedCandidates => {
            side <= Alphabet::MAX_SIDE && characters.clone().any(|c| c == '0')
        }
    };
    let has_last_symbol = || tokens.iter().any(|token| token.value() == Some(side as u32));
    match is_zero_a_symbol {
        true if layout == Layout::ListedCandidates || !has_last_symbol() => Ok(Alphabet::Hex),
        true if blanks != 0 && is_compact(tokens) => Err(Cause::ZeroOrBlank),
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
struct Key {
    shape: Shape,
    alphabet: Alphabet,
}

impl Key {
    fn givens(self, tokens: &[Token]) -> Result<Grid, Fault> {
        let mut grid = Grid::empty(self.shape);
        for (cell, token) in self.shape.cells().zip(tokens) {
            grid.set(cell, self.symbol(token, cell)?);
        }
        Ok(grid)
    }

    fn board(self, symbols_of: impl Fn(Cell) -> Result<Symbols, Fault>) -> Result<Puzzle, Fault> {
        let cells: Vec<Symbols> = self.shape.cells().map(symbols_of).collect::<Result<_, _>>()?;
        Ok(Puzzle::from_candidates(&Candidates::from_fn(self.shape, |cell| cells[cell.index()])))
    }

    /// `None` for a blank.
    fn symbol(self, token: &Token, cell: Cell) -> Result<Option<Symbol>, Fault> {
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

    fn listed(self, token: &Token, cell: Cell) -> Result<Symbols, Fault> {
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

    fn placed(self, places: &[Token], cell: Cell) -> Result<Symbols, Fault> {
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

    fn fault(self, token: &Token, cell: Cell, cause: impl Fn(Position, String) -> Cause) -> Fault {
        const SHOWN_CHARACTERS: usize = 20;
        let position = cell.position(self.shape);
        let text: String = token.to_string().chars().take(SHOWN_CHARACTERS).collect();
        Fault(position.row, cause(position, printable(&text).into_owned()))
    }
}
