//! Each basic technique as the first step on a board that is empty but for its pattern, and the
//! same board with one more candidate, on which it must not apply.

use super::sketch::{Shown, Sketch};
use crate::logic::{Grade, House, Step, Technique, explain, grade, propagate};

impl Sketch {
    /// Also checks that propagation, where it has the technique, gets as far as the explanation.
    fn first_step(mut self) -> Step {
        let puzzle = self.puzzle();
        let explanation = explain(&puzzle);
        let step = explanation.steps()[0].clone();
        assert_eq!(grade(&puzzle), explanation.grade());
        if step.technique().grade() <= Grade::Hard {
            assert_eq!(propagate(&mut self.0), Ok(()));
            assert_eq!(self.0, explanation.remaining().candidates());
        }
        step
    }

    #[track_caller]
    fn reads(self, sentence: &str) -> Shown {
        let step = self.clone().first_step();
        assert_eq!(step.to_string(), sentence);
        Shown { sketch: self, technique: step.technique() }
    }
}

#[test]
fn a_cell_with_one_candidate_is_a_naked_single() {
    let board = Sketch::new("3x3").only(47, &[2, 5]).only(41, &[2]);
    board.reads("Naked single: r4c7 is 5, its only candidate.").but_not_with(6, 47);
}

#[test]
fn a_number_with_one_place_is_a_hidden_single() {
    let board = Sketch::new("3x3").one_in(4, &[7]);
    board.reads("Hidden single: r4c7 is 1, which has no other place in row 4.").but_not_with(1, 41);
}

#[test]
fn a_box_points_along_a_column() {
    Sketch::new("2x3")
        .without(&[4], [11, 12, 21, 22])
        .reads(
            "Locked candidates: in box 1, 4 fits only in column 3 (r1c3 and r2c3), \
         so r3c3, r4c3, r5c3 and r6c3 cannot be 4.",
        )
        .but_not_with(4, 11);
}

#[test]
fn a_row_claims_a_number_from_a_box() {
    Sketch::new("2x3")
        .one_in(3, &[4, 6])
        .reads(
            "Locked candidates: in row 3, 1 fits only in box 4 (r3c4 and r3c6), \
         so r4c4, r4c5 and r4c6 cannot be 1.",
        )
        .but_not_with(1, 31);
}

#[test]
fn a_naked_pair_clears_the_rest_of_its_house() {
    Sketch::new("2x3")
        .only(11, &[1, 2])
        .only(14, &[1, 2])
        .without(&[2], [16])
        .reads(
            "Naked pair: in row 1, r1c1 and r1c4 must hold 1 and 2 between them, \
         so r1c2, r1c3 and r1c5 cannot be 1 or 2; r1c6 cannot be 1.",
        )
        .but_not_with(3, 11);
}

#[test]
fn a_hidden_pair_clears_its_own_cells() {
    Sketch::new("2x3")
        .without(&[5, 6], [21, 31, 41, 51])
        .reads(
            "Hidden pair: in column 1, 5 and 6 fit only in r1c1 and r6c1, \
         so r1c1 and r6c1 cannot be 1, 2, 3 or 4.",
        )
        .but_not_with(5, 21);
}

#[test]
fn a_naked_triple_needs_no_cell_with_all_three_numbers() {
    Sketch::new("3x3")
        .only(11, &[1, 2])
        .only(22, &[2, 3])
        .only(33, &[1, 3])
        .reads(
            "Naked triple: in box 1, r1c1, r2c2 and r3c3 must hold 1, 2 and 3 between them, \
         so r1c2, r1c3, r2c1, r2c3, r3c1 and r3c2 cannot be 1, 2 or 3.",
        )
        .but_not_with(4, 11);
}

#[test]
fn a_hidden_triple_needs_no_number_in_all_three_cells() {
    let board = Sketch::new("3x3").without(&[1, 2, 3], [12, 13, 15, 16, 18, 19]);
    board
        .without(&[1], [11])
        .without(&[2], [14])
        .without(&[3], [17])
        .reads(
            "Hidden triple: in row 1, 1, 2 and 3 fit only in r1c1, r1c4 and r1c7, \
         so r1c1, r1c4 and r1c7 cannot be 4, 5, 6, 7, 8 or 9.",
        )
        .but_not_with(1, 12);
}

#[test]
fn an_x_wing_on_columns_clears_two_rows() {
    Sketch::new("2x3")
        .without(&[1], [21, 31, 41, 61, 24, 34, 44, 64])
        .reads(
            "X-wing: in columns 1 and 4, 1 fits only in rows 1 and 5 (r1c1, r5c1, r1c4 and r5c4), \
         so r1c2, r1c3, r1c5, r1c6, r5c2, r5c3, r5c5 and r5c6 cannot be 1.",
        )
        .but_not_with(1, 21);
}

#[test]
fn a_swordfish_on_rows_clears_three_columns() {
    let board = Sketch::new("3x3").one_in(1, &[1, 4]).one_in(4, &[4, 7]).one_in(7, &[1, 7]);
    let step = board.clone().first_step();
    Shown { sketch: board, technique: Technique::Swordfish }.but_not_with(1, 12);
    assert_eq!((step.technique(), step.numbers()), (Technique::Swordfish, &[1][..]));
    assert_eq!(step.houses(), [[0, 3, 6].map(House::Row), [0, 3, 6].map(House::Column)].concat());
    assert_eq!((step.cells().len(), step.eliminations().len(), step.placement()), (6, 18, None));
    assert!(step.eliminations().iter().all(|(at, _)| at.row % 3 != 0 && at.column % 3 == 0));
}

#[test]
fn an_xy_wing_clears_the_cells_that_see_both_wings() {
    Sketch::new("3x3")
        .only(11, &[1, 2])
        .only(15, &[1, 3])
        .only(22, &[2, 3])
        .reads(
            "XY-wing: whether r1c1 is 1 or 2, r1c5 or r2c2 must be 3, \
         so r1c2, r1c3, r2c4, r2c5 and r2c6 cannot be 3.",
        )
        .but_not_with(4, 11);
}
