//! The rules of the game, checked directly. This works out rows, columns and boxes for itself, so
//! that a fault in the solvers' tables cannot hide from it.

use super::{Grid, Position, Puzzle, Shape};

/// Two cells of one row, column or box that hold the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{first} and {second} both hold {number}")]
#[non_exhaustive]
pub struct Clash {
    /// The earlier cell in reading order.
    pub first: Position,
    /// The later cell.
    pub second: Position,
    /// What both hold.
    pub number: u8,
}

/// Why a grid is not a solution of a puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// The grid has this shape, and the puzzle another.
    #[error("its boxes are {0}, unlike the puzzle's")]
    OtherShape(Shape),
    /// This cell is blank.
    #[error("{0} is blank")]
    Blank(Position),
    /// This cell departs from the puzzle's given or candidates.
    #[error("{0} holds a number that the puzzle does not allow there")]
    NotAllowed(Position),
    /// A number stands twice in a row, column or box.
    #[error(transparent)]
    Clash(Clash),
}

/// A bit for each symbol, and none for a blank.
fn bit_of(number: u8) -> u64 {
    u64::from(number != 0) << (number.max(1) - 1)
}

impl Grid {
    /// Whether no box has a symbol twice. It is faster than a full check.
    pub(crate) fn fits_its_boxes(&self) -> bool {
        let (shape, mut repeated) = (self.shape(), 0);
        for band in self.numbers().chunks_exact(shape.side() * shape.box_rows()) {
            for left in (0..shape.side()).step_by(shape.box_columns()) {
                let mut seen = 0;
                for row in band.chunks_exact(shape.side()) {
                    for &number in &row[left..][..shape.box_columns()] {
                        let bit = bit_of(number);
                        (repeated, seen) = (repeated | seen & bit, seen | bit);
                    }
                }
            }
        }
        repeated == 0
    }

    /// A clash that is due to its boxes alone, and other boxes in which it would have none.
    pub(crate) fn fit_in_other_boxes(&self) -> Option<(Clash, Shape)> {
        if self.fits_its_boxes() {
            return None;
        }
        let clash = self.clash()?;
        let fits = |shape: &Shape| Self::from_checked(*shape, self.numbers()).clash().is_none();
        Some((clash, Shape::all_with_side(self.shape().side()).find(fits)?))
    }

    /// The first two cells that break the rules, if any do.
    pub fn clash(&self) -> Option<Clash> {
        let (height, width) = (self.shape().box_rows(), self.shape().box_columns());
        let box_of = |at: Position| at.row / height * height + at.column / width;
        let mut seen = [[0u64; Shape::MAX_SIDE]; 3];
        for (row, numbers) in self.rows().enumerate() {
            for (block, numbers) in numbers.chunks_exact(width).enumerate() {
                let in_box = row / height * height + block;
                for (column, &number) in (block * width..).zip(numbers) {
                    let bit = bit_of(number);
                    for (kind, house) in [row, column, in_box].into_iter().enumerate() {
                        if seen[kind][house] & bit != 0 {
                            let is_in_house =
                                |at: &Position| [at.row, at.column, box_of(*at)][kind] == house;
                            let first = self.places_of(number).find(is_in_house)?;
                            return Some(Clash { first, second: Position { row, column }, number });
                        }
                        seen[kind][house] |= bit;
                    }
                }
            }
        }
        None
    }

    fn places_of(&self, number: u8) -> impl Iterator<Item = Position> {
        let holders = self.shape().cells().zip(self.numbers()).filter(move |(_, n)| **n == number);
        holders.map(|(cell, _)| cell.position(self.shape()))
    }
}

impl Puzzle {
    /// Checks that `solution` is full, obeys the rules and agrees with this puzzle.
    pub fn check(&self, solution: &Grid) -> Result<(), Flaw> {
        let shape = self.shape();
        if solution.shape() != shape {
            return Err(Flaw::OtherShape(solution.shape()));
        }
        for (cell, (&given, &number)) in
            shape.cells().zip(self.givens().numbers().iter().zip(solution.numbers()))
        {
            if number == 0 {
                return Err(Flaw::Blank(cell.position(shape)));
            }
            if (given != 0) & (given != number) {
                return Err(Flaw::NotAllowed(cell.position(shape)));
            }
        }
        for &(cell, symbols) in self.pencil_marks() {
            if !solution.get(cell).is_some_and(|symbol| symbols.contains(symbol)) {
                return Err(Flaw::NotAllowed(cell.position(shape)));
            }
        }
        solution.clash().map_or(Ok(()), |clash| Err(Flaw::Clash(clash)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grid(digits: &str) -> Grid {
        let numbers: Vec<u8> = digits.bytes().map(|digit| digit - b'0').collect();
        Grid::new(Shape::for_side(4).unwrap(), &numbers).unwrap()
    }

    #[test]
    fn a_clash_names_both_cells_in_a_row_column_or_box() {
        let message = |digits| grid(digits).clash().unwrap().to_string();
        assert_eq!(message("1001000000000000"), "r1c1 and r1c4 both hold 1");
        assert_eq!(message("0200000000000200"), "r1c2 and r4c2 both hold 2");
        assert_eq!(message("0000000000300003"), "r3c3 and r4c4 both hold 3");
    }

    #[test]
    fn each_kind_of_wrong_solution_is_caught() {
        let puzzle = Puzzle::from(grid("1000000000000000"));
        assert_eq!(puzzle.check(&grid("1234341221434321")), Ok(()));
        assert!(matches!(puzzle.check(&grid("1234341221434320")), Err(Flaw::Blank(_))));
        assert!(matches!(puzzle.check(&grid("2134342112434312")), Err(Flaw::NotAllowed(_))));
        assert!(matches!(puzzle.check(&grid("1234234134124123")), Err(Flaw::Clash(_))));
        assert!(matches!(puzzle.check(&Grid::empty(Shape::CLASSIC)), Err(Flaw::OtherShape(_))));
    }
}
