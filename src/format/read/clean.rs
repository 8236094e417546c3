//! Undoes what word processors, web pages and terminals do to a line.

use std::borrow::Cow;

const ESCAPE: char = '\x1b';
/// DOS ends a text file with this.
const END_OF_FILE: char = '\x1a';

pub(super) fn clean(line: &str) -> Cow<'_, str> {
    if line.is_ascii() && !line.contains([ESCAPE, END_OF_FILE]) {
        return line.into();
    }
    let mut cleaned = String::with_capacity(line.len());
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            ESCAPE if let Some(rest) = past_colour(characters.as_str()) => {
                characters = rest.chars()
            }
            END_OF_FILE if characters.as_str().is_empty() => {}
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => {}
            '·' | '•' | '∙' | '⋅' | '□' => cleaned.push('.'),
            '…' => cleaned.push_str("..."),
            '‐'..='—' | '−' => cleaned.push('-'),
            '“' | '”' | '«' | '»' => cleaned.push('"'),
            '‘' | '’' => cleaned.push('\''),
            '！'..='～' => {
                cleaned.push(char::from((character as u32 - '！' as u32) as u8 + b'!'))
            }
            _ if character.is_whitespace() && character != '\t' => cleaned.push(' '),
            _ => cleaned.push(character),
        }
    }
    cleaned.into()
}

/// Takes off what a forum, a mail or a web page puts around a line: `> `, `[code]`, `<br>`.
pub(super) fn without_markup(mut line: &str) -> &str {
    const OPENING: [&str; 8] = ["> ", ">> ", "[code]", "<pre>", "<code>", "<p>", "<li>", "<td>"];
    const CLOSING: [&str; 9] =
        ["[/code]", "</pre>", "</code>", "</p>", "</li>", "</td>", "<br>", "<br/>", "<br />"];
    while let Some(rest) = OPENING.iter().find_map(|tag| line.strip_prefix(tag)) {
        line = rest;
    }
    while let Some(rest) = CLOSING.iter().find_map(|tag| line.strip_suffix(tag)) {
        line = rest;
    }
    line.strip_prefix('`').and_then(|code| code.strip_suffix('`')).unwrap_or(line)
}

/// What follows the `[1;36m` of a colour code.
fn past_colour(text: &str) -> Option<&str> {
    text.strip_prefix('[')?
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == ';')
        .strip_prefix('m')
}
