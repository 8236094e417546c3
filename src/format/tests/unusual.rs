//! Layouts that do not keep to one row a line, and those that are refused.

use super::*;

#[test]
fn spaces_may_be_blanks() {
    assert_among_others(&NINE.replace('.', " "));
    assert_nine(&format!("[\"{}\"]", NINE.replace('.', " ")));
    assert_nine(&format!("[\"{}\"]", rows(NINE, "").join("\",\n\"").replace('.', " ")));
    for between in ["", " "] {
        let text = block(NINE, between).replace('.', " ");
        assert_among_others(&text);
        assert_among_others(&text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"));
        assert_refused(&text.lines().skip(1).collect::<Vec<_>>().join("\n"), "found 8 rows");
    }
    let sixteen =
        solved(Shape::for_side(16).unwrap()).to_string().replace(['2', '3', 'B', '7'], ".");
    assert_eq!(summary(format!("{NINE}\n{}\n", sixteen.replace('.', " "))).len(), 2);
    assert_eq!(summary("1  4\n  1 \n 1  \n4  1\n"), ["1..4..1..1..4..1"]);
    let gapped = format!("{}{}{}", &NINE[..36], ".".repeat(9), &NINE[45..]);
    assert_eq!(summary(block(&gapped, "").replace('.', " ")), [gapped]);
}

#[test]
fn a_line_may_be_wrapped() {
    let wrap = |text: &str, width| text.as_bytes().chunks(width).collect::<Vec<_>>().join(&b'\n');
    let sixteen = solved(Shape::for_side(16).unwrap()).to_string().replace(['2', 'B', '7'], ".");
    for width in [20, 27, 40, 60, 64, 72, 76, 78, 79, 80] {
        let text = [NINE, &sixteen, NINE].map(|cells| wrap(cells, width)).join(&b'\n');
        assert_eq!(summary(text), [NINE, &sixteen, NINE], "{width}");
        let sparse = format!("{}{}", &NINE[..18], ".".repeat(62) + "9");
        let many = vec![wrap(&sparse, width); 100].join(&b'\n');
        assert_eq!(summary(many), [&*sparse; 100], "{width}");
        let spaced = rows(&NINE.replace('.', "0"), " ").join(" ");
        assert_nine(str::from_utf8(&wrap(&spaced, width & !1)).unwrap());
    }
    let cells = rows(&NINE.replace('.', "0"), " ").join(" ");
    assert_among_others(&format!(
        " [1] {}\n[39] {}\n[77] {}",
        &cells[..75],
        &cells[76..151],
        &cells[152..]
    ));
    let cells = cells.replace(' ', ", ");
    assert_among_others(&format!(
        "array([{}\n       {}\n       {}])",
        &cells[..90],
        &cells[90..180],
        &cells[180..]
    ));
    assert_eq!(read(format!("1\n{NINE}\n2\n{}\n3\n{NINE}\n", &NINE[..80]))[1].line, 4);
    assert!(read(format!("1\n{NINE}\n2\n{}\n6\n{NINE}\n", &NINE[..80]))[1].puzzle.is_err());
}

#[test]
fn slashes_may_part_the_rows() {
    for text in [
        rows(NINE, "").join("/"),
        rows(NINE, "").join("/") + "/",
        rows(NINE, "").join(" / "),
        rows(NINE, " ").join(" / "),
        rows(NINE, ",").join("/"),
        format!("7 {} easy", rows(NINE, "").join("/")),
    ] {
        assert_among_others(&text);
    }
    assert_nine(&format!(r#"{{"puzzle":"{}"}}"#, rows(NINE, "").join("/")));
    assert_eq!(summary("1..4/..1./.1../4..1"), ["1..4..1..1..4..1"]);
    assert_refused(&rows(NINE, "").join("/").replacen("./", "/.", 1), "1: found 82 cells");
    assert_refused(&rows(NINE, "")[1..].join("/"), "1: found 72 cells");
}

#[test]
fn a_rare_layout_is_one_message_that_says_what_is_accepted() {
    let beside = |between: &str, gap: &str, count: usize| {
        let row = |row: &String| vec![row.clone(); count].join(gap) + "\n";
        rows(NINE, between).iter().map(row).collect::<String>()
    };
    for text in
        [beside("", "  ", 2), beside(" ", "    ", 3), beside(",", ",,", 2), beside(" ", "\t", 4)]
    {
        assert_refused(&text, "grids side by side; write each puzzle on one line");
    }
    let givens = || NINE.chars().zip(0..).filter(|(cell, _)| *cell != '.');
    for (open, between, close) in [("", " ", ""), ("", ",", ""), ("", "", ""), ("(", ", ", "),")] {
        let triple = |(n, at): (char, u8)| {
            format!("{open}{}{between}{}{between}{n}{close}\n", at / 9, at % 9)
        };
        for count in 12..=givens().count() {
            let list = givens().take(count).map(triple).collect::<String>();
            assert_refused(&list, "rows, columns and values");
        }
    }
    let objects =
        givens().map(|(n, at)| format!(r#"{{"row":{},"col":{},"value":{n}}}"#, at / 9, at % 9));
    let objects = objects.collect::<Vec<_>>().join(",\n");
    assert_refused(&format!("[{objects}]"), "an object for each cell");
    assert_refused(&format!(r#"{{"cells":[{objects}]}}"#), "an object for each cell");
    assert_refused("2x3:a4c1b6_2f3d5_1e2c4a", "a game ID of Solo");
}

#[test]
fn cells_in_an_unknown_layout_are_reported_once() {
    let dressed = |between, line: fn(&String) -> String| -> String {
        rows(NINE, between).iter().map(line).collect()
    };
    for text in [
        dressed(" ", |row| format!("{row} is the next row\n")),
        dressed(" ", |row| format!("next row {row}\n")),
        dressed("\n", |row| format!("{}\n", row.replace('.', "0"))),
        "r1c2=5\n".repeat(30),
    ] {
        let found = summary(format!("{OTHER_NINE}\n{text}{OTHER_NINE}\n"));
        assert!(found.len() == 3 && found[1].starts_with("2: found "), "{found:#?}");
    }
    let statistics =
        "Givens: 25\nSingles: 37\nGuesses: 0\nTriples: 1\nPairs: 12\nWings: 10\nFish: 100\n";
    assert_nine(&format!("{NINE}\n{statistics}"));
    assert_eq!(read(format!("{NINE}\n0030\n{NINE}\n")).len(), 3);
}

#[test]
fn json_lines_with_an_object_for_each_cell_are_one_message() {
    let object = |(n, at): (char, u8)| {
        format!("{{\"row\":{},\"col\":{},\"value\":\"{n}\"}}\n", at / 9, at % 9)
    };
    let objects: String = NINE.chars().zip(0..).map(object).collect();
    assert_refused(&objects, "1: found an object for each cell");
    let found = summary(format!("{objects}{{\"puzzle\":\"{NINE}\"}}\n{objects}"));
    assert!(found.len() == 3 && found[1] == NINE && found[2].starts_with("83: "), "{found:#?}");
}

#[test]
fn grids_whose_blanks_and_box_gaps_are_all_spaces_are_not_lost() {
    for cells in ["1..4..1..1..4..1", ".2..3....4.1..2.", "12.4..1.21..4.21"] {
        for (cell_gap, box_gap, band_gap) in [("", " ", ""), (" ", "  ", ""), (" ", "   ", "\n")] {
            let row = |row: &String| {
                let cells: Vec<_> = row.chars().map(String::from).collect();
                cells[..2].join(cell_gap) + box_gap + &cells[2..].join(cell_gap) + "\n"
            };
            let rows: Vec<_> = rows(&cells.replace('.', " "), "").iter().map(row).collect();
            let grid = rows[..2].concat() + band_gap + &rows[2..].concat();
            let text = format!("{grid}\n{grid}");
            let (found, height) = (read(&text), grid.lines().count() as u64);
            let is_right = |it: &Record| it.puzzle.iter().all(|read| *read == puzzle(cells));
            assert!(found.iter().all(is_right), "{:#?} in\n{text}", summaries(&found));
            let halves: Vec<_> = found.iter().map(|record| record.line > height).collect();
            assert_eq!(halves, [false, true], "{:#?} in\n{text}", summaries(&found));
        }
    }
}
