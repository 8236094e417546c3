//! Headers, numbers, rules and blanks that could pass for one another.

use super::*;

fn in_letters(side: usize) -> String {
    let letter = |&number: &u8| char::from(b'A' + number - 1);
    solved(Shape::for_side(side).unwrap()).numbers().iter().map(letter).collect()
}

#[test]
fn a_header_is_passed_over_however_it_is_spaced() {
    for between in ["", " ", "  ", " | ", "|", ",", "\t"] {
        for (prefix, first) in [("", 1), ("", 0), ("c", 1), ("V", 0)] {
            let labels = Vec::from_iter((first..first + 9).map(|n| format!("{prefix}{n}")));
            let text = format!("{}\n{}", labels.join(between), block(NINE, between));
            assert_eq!(summary(text.repeat(2)), [NINE, NINE], "in\n{text}");
        }
    }
    assert_nine(&format!("A  B  C  D  E  F  G  H  I\n{}", block(NINE, "  ")));
    let sixteen = solved(Shape::for_side(16).unwrap()).to_string().replace(['2', 'B'], ".");
    for header in ["12345678910111213141516", "ABCD  EFGH  IJKL  MNOP"] {
        assert_eq!(summary(format!("{header}\n{}", block(&sixteen, ""))), [&*sixteen]);
    }
}

#[test]
fn a_list_may_number_its_puzzles_on_lines_of_their_own() {
    for (cells, digits) in [(NINE, 1), (NINE, 4), (FOUR, 1), (FOUR, 4)] {
        let text: String =
            (1..=120).map(|number| format!("{number:0digits$}\n{cells}\n")).collect();
        assert_eq!(summary(text), [cells; 120]);
    }
}

#[test]
fn titles_with_one_letter_or_a_rating_in_stars_are_no_rows() {
    let six = solved(Shape::for_side(6).unwrap()).to_string().replace(['2', '5'], ".");
    for [before, after] in [["p11", ""], ["Puzzle ", ": ******"]] {
        let grid = |number| format!("{before}{number}{after}\n{}", block(&six, ""));
        assert_eq!(summary(String::from_iter((1..=3).map(grid))), [&*six; 3], "{before}");
    }
}

#[test]
fn a_long_number_beside_a_named_puzzle_is_no_second_puzzle() {
    for cells in [NINE, FOUR] {
        let time = "1700000000120345";
        assert_eq!(summary(format!("time,puzzle\n{time},{cells}\n")), [cells]);
        assert_eq!(summary(format!(r#"{{"time":"{time}","puzzle":"{cells}"}}"#)), [cells]);
    }
    for key in ["0000000000000012", "00000000-0000-0000-0000-000000000001"] {
        assert_nine(&format!("key,puzzle\n{key},{NINE}\n"));
    }
    assert_nine(&format!("time,cells\n1700000000000000,{NINE}\n"));
}

#[test]
fn dashes_before_a_marker_are_blanks() {
    let cells = "1..4..1..1..4...";
    for between in ["", " ", ","] {
        let line = rows(cells, between).join(between).replace('.', "-");
        assert_eq!(puzzle(&format!("{line} box=2x2")).givens().to_string(), cells);
    }
    let titled = read(format!("Monday - box=3x3\n{}", block(NINE, "")));
    assert_eq!(titled[0].title.as_deref(), Some("Monday"));
}

#[test]
fn the_line_format_passes_over_rules() {
    let options = ReadOptions { format: InputFormat::Line, ..ReadOptions::default() };
    let records = read_with(format!("{NINE}\n=====\n{NINE}\n~~~\n{NINE}\n"), options).unwrap();
    assert_eq!(summaries(&records), [NINE; 3]);
}

#[test]
fn a_rule_in_the_blanks_own_mark_is_told_by_its_spacing_or_its_regularity() {
    let spaced = rows(&FOUR.replace('.', "-"), " ");
    let grid = format!("{}\n----\n{}\n----\n", spaced[..2].join("\n"), spaced[2..].join("\n"));
    assert_eq!(summary(grid.repeat(3)), [FOUR; 3]);
    for mark in ["-", "_", "*"] {
        let grids = vec![block(NINE, "").replace('.', mark); 6];
        assert_eq!(summary(grids.join(&(mark.repeat(9) + "\n"))), [NINE; 6], "{mark}");
    }
    assert_eq!(summary(format!("{NINE}\n~~~\nTitle\n=====\n{NINE}\n")), [NINE, NINE]);
}

#[test]
fn a_row_of_blanks_in_a_grid_with_a_row_too_many_is_no_rule() {
    let extra = format!(". . . . . . . . .\n{}", block(NINE, " "));
    for blank in ["?", "o", "=", "#"] {
        assert_refused(&extra.replace('.', blank), "1: found 10 rows");
    }
    let text = format!("{0}{0}{extra}{0}", block(OTHER_NINE, " ")).replace('.', "-");
    assert_eq!(read(text).iter().filter(|record| record.puzzle.is_ok()).count(), 2);
    let labelled = "Row 1: - - - -\nRow 2: 4 2 - -\nRow 3: 1 - - 2\nRow 4: 4 3 - -\nRow 5: - 1 - -";
    assert!(read(labelled).iter().any(|record| record.puzzle.is_err()));
    assert_refused("ooo1\noooo\noooo\n1243\no3o2\n", "found 5 rows");
}

#[test]
fn a_row_of_blanks_waits_for_the_rows_that_show_its_blank() {
    assert_eq!(
        summary("symbols=digits\n- - - -\n4 1 3 2\n- 2 - 3\n3 - - -\n"),
        ["....4132.2.33..."]
    );
}

#[test]
fn a_small_grid_that_is_mostly_blank_or_full_is_not_lost() {
    assert_refused("[o, o, o, o],\n[o, o, o, o],\n[4, 1, 3, 2]\n", "found");
    let records = read("________________\n______3_1_______\n");
    let givens = records.into_iter().map(|it| it.puzzle.unwrap().givens().to_string());
    assert_eq!(Vec::from_iter(givens), ["................", "......3.1......."]);
}

#[test]
fn a_spare_row_is_not_lent_across_a_rule_to_a_grid_that_lacks_one() {
    let long = format!("{}{}\n+---+---+\n", block(OTHER_NINE, " "), rows(NINE, " ")[0]);
    let found = summary(long + &rows(NINE, " ")[1..].join("\n"));
    assert!(!found.contains(&NINE.into()) && found.len() == 2, "{found:#?}");
}

#[test]
fn a_framed_row_that_lacks_a_cell_gets_no_blank_in_its_place() {
    let text = "| 1 2 | 3 |\n| . . | 1 . |\n| . 1 | . . |\n| 4 . | . 1 |\n";
    assert_refused(text, "1: row 1 has");
}

#[test]
fn a_date_above_a_small_damaged_grid_is_not_one_of_its_rows() {
    assert_refused("15.3.2024\n???1\n?432\n4??3\n", "2: found 3 rows");
}

#[test]
fn a_damaged_row_that_starts_with_its_blank_is_no_comment() {
    assert_refused("32#15#\n###3##\n#1#64#\n#3#z2#\n#5###6\n#6##35\n", "4: r4c4 holds 'z'");
}

#[test]
fn a_lone_comma_or_semicolon_is_no_part_of_a_cell() {
    let zeros = NINE.replace('.', "0");
    assert_nine(&block(&zeros, ",").replace('\n', ";\n"));
    assert_nine(&block(NINE, " ").replace('\n', ",\n"));
    assert_nine(&format!("\"{}\"", rows(&zeros, ",").join("\"\n\"")));
    let with_id = format!("1,{}", rows(&OTHER_NINE.replace('.', "0"), " ").join(" "));
    assert_refused(&with_id, "found 82 cells");
}

#[test]
fn cells_that_count_up_or_spell_a_name_are_still_cells() {
    assert_eq!(
        summary("1 | 1 . 4 .\n2 | 2 4 . .\n3 | 3 2 1 4\n4 | 4 1 2 .\n"),
        ["1.4.24..3214412."]
    );
    let thirty = format!("R5{}", ".".repeat(898));
    assert_eq!(puzzle(&block(&thirty, " ")).givens().to_string(), thirty);
    let kept = |(at, cell)| if at % 25 < 5 || at > 50 { cell } else { '-' };
    let mut cells: String = in_letters(25).char_indices().map(kept).collect();
    cells.replace_range(30..35, "X-V--");
    let drawn = |row: &String| row.as_bytes().chunks(10).collect::<Vec<_>>().join(&b"| "[..]);
    let text = rows(&cells, " ").iter().map(drawn).collect::<Vec<_>>().join(&b'\n');
    assert_eq!(puzzle(str::from_utf8(&text).unwrap()).givens().numbers()[30..33], [24, 0, 22]);
}

#[test]
fn the_candidates_of_a_25x25_on_one_line_are_no_list_of_small_grids() {
    let shape = Shape::for_side(25).unwrap();
    let cells = vec![format!("12{}", ".".repeat(23)); shape.cell_count()];
    assert_eq!(puzzle(&cells.join(" ")).shape(), shape);
}
